"""The options that say how to read a network and a file of results, and reading both."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from sourceloc.cli.option_groups import Command, option_group
from sourceloc.investigations.assumptions import Assumptions
from sourceloc.investigations.case_options import CaseOptions
from sourceloc.networks.named_network import DEFAULT_OPTIONS, NetworkOptions, resolve_network
from sourceloc.reporting import Reporter

if TYPE_CHECKING:
    from sourceloc.investigations.investigation import Investigation
    from storage import Database

_NETWORK_OPTIONS = {
    "nodes": Annotated[int | None, Option("--nodes", help="Size of a synthetic network.  [default: 250]")],
    "instance": Annotated[int, Option("--instance", help="Which random draw of a synthetic network.")],
    "theta": Annotated[
        float | None, Option("--theta", help="For wan: the share of passengers who are infected.")
    ],
    "weights": Annotated[
        str | None, Option("--weights", help="What a file's weights mean: delay, distance, flow or none.")
    ],
    "directed": Annotated[bool, Option("--directed", help="Read each edge of a file as one-way.")],
    "columns": Annotated[
        str | None,
        Option("--columns", help="A file's from, to and weight columns, by name or number, as in 2,3."),
    ],
    "sheet": Annotated[
        str | None, Option("--sheet", help="The sheet of a spreadsheet that holds the network.")
    ],
    "encoding": Annotated[
        str | None, Option("--encoding", help="The text encoding, if it is not recognised.")
    ],
    "decimal": Annotated[str | None, Option("--decimal", help="The decimal mark, if it is not recognised.")],
}

reads_network = option_group("options", DEFAULT_OPTIONS, _NETWORK_OPTIONS)
"""Offers every field of a command's parameter ``options: NetworkOptions`` as an option of its own."""


def reads_cases(*, with_network: bool) -> Callable[[Command], Command]:
    """The options for results. A command that reads no network lets them go without their `case-` too."""

    def text(flag: str, help: str) -> object:
        flags = [f"--case-{flag}", *([] if with_network else [f"--{flag}"])]
        return Annotated[str | None, Option(*flags, help=help)]

    options = {
        "now": Annotated[str | None, Option("--now", help="The present.  [default: the latest time given]")],
        "unit": Annotated[
            str | None,
            Option("--unit", help="With dates, delays are in seconds, minutes, hours, days or weeks."),
        ],
        "resolution": Annotated[
            float | None,
            Option(
                "--resolution",
                help="How coarse times are: the days that a date stands for, or a number's step.",
            ),
        ],
        "date_format": Annotated[
            str | None, Option("--date-format", help="dmy, mdy, ymd, number, or a pattern like %d/%m/%Y.")
        ],
        "skip_unknown": Annotated[
            bool, Option("--skip-unknown", help="Leave out rows whose node is not in the network.")
        ],
        "columns": text("columns", "The results' node, time and status columns, by name or number."),
        "sheet": text("sheet", "The sheet of a spreadsheet that holds the results."),
        "encoding": text("encoding", "The text encoding of the results alone."),
        "decimal": text("decimal", "The decimal mark of the results alone."),
    }
    return option_group("cases", CaseOptions(), options)


def read_investigation(
    database: Database,
    name: str | None,
    network: str,
    observations: Path | None,
    options: NetworkOptions,
    cases: CaseOptions,
    assumptions: Assumptions,
    report: Reporter,
) -> Investigation:
    """A new investigation from a command's arguments. --encoding and --decimal hold for all its files."""
    from sourceloc.investigations import entries, investigation_setup

    encoding, decimal = options.encoding, options.decimal
    cases = replace(cases, encoding=cases.encoding or encoding, decimal=cases.decimal or decimal)
    if not Path(network).is_file():
        options = replace(options, encoding=None, decimal=None)
    named = resolve_network(database, network, options, report)
    investigation = investigation_setup.begin(named.name if name is None else name, named, report)
    investigation = entries.with_scale(investigation, cases)
    investigation = investigation_setup.assuming(
        investigation, assumptions, report, encoding=encoding, decimal=decimal
    )
    if observations is not None:
        investigation = entries.with_file(investigation, observations, cases)
        report.understood(*investigation.entries[-1].notes)
    return investigation
