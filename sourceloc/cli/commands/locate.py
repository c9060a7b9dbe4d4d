"""``sourceloc locate``"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument

from engine import InputError
from sourceloc.cli.answer_output import Display, check_display, displays, print_answer
from sourceloc.cli.common_options import DatabaseOption, JsonOption, NetworkArgument, SeedOption
from sourceloc.cli.file_options import reads_cases, reads_network
from sourceloc.cli.file_reading import read_investigation
from sourceloc.cli.model_options import assumes, takes_model
from sourceloc.cli.terminal import open_database, terminal
from sourceloc.investigations.assumptions import Assumptions
from sourceloc.investigations.case_options import CaseOptions
from sourceloc.model_fields import ModelChanges
from sourceloc.networks.named_network import NetworkOptions


@reads_cases(with_network=True)
@reads_network
@displays
@assumes
@takes_model(without=["weights"])
def command(
    network: NetworkArgument,
    options: NetworkOptions,
    cases: CaseOptions,
    assumptions: Assumptions,
    changes: ModelChanges,
    display: Display,
    observations: Annotated[
        Path | None, Argument(metavar="[OBSERVATIONS]", help="A table of nodes, times and perhaps statuses.")
    ] = None,
    seed: SeedOption = 0,
    db: DatabaseOption = None,
    as_json: JsonOption = False,
) -> None:
    """Say where an outbreak started, and whom to test next. Stores nothing.

    One file alone is a line list with coordinates, and the network joins its nearest places.
    """
    from sourceloc.investigations.answer import SIMULATING, Answer
    from sourceloc.investigations.first_use import working_on

    assumptions = replace(assumptions, changes=changes)
    check_display(display)
    if observations is None and not Path(network).is_file():
        raise InputError(
            f"There is no file {network}. Give a NETWORK and its OBSERVATIONS, "
            "or one line list with coordinates."
        )
    source: str | Path = network
    if observations is None:
        source = observations = Path(network)
    with terminal() as report:
        investigation = read_investigation(
            open_database(db, report), None, source, observations, options, cases, assumptions, report
        )
        with working_on(investigation):
            print_answer(Answer(investigation, seed, report.progress(SIMULATING)), display, as_json, report)
