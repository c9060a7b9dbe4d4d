"""The options that say how to read a network and a file of results, and reading both."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from engine import InputError
from sourceloc.cli.option_groups import Command, option_group
from sourceloc.cli.terminal import confirm
from sourceloc.investigations.assumptions import Assumptions
from sourceloc.investigations.case_options import CaseOptions
from sourceloc.networks.named_network import (
    DEFAULT_OPTIONS,
    NamedNetwork,
    NetworkOptions,
    named_after_file,
    place_options,
    resolve_network,
)
from sourceloc.reporting import SILENT, Reporter
from sourceloc.setting_names import with_flags

if TYPE_CHECKING:
    from sourceloc.investigations.investigation import Investigation
    from storage import Database

_CONDITION = "COLUMN[!]=A,B"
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
    "contacts": Annotated[
        bool, Option("--contacts", help="Read the file as a log of who met whom and when.")
    ],
    "contact_date_format": Annotated[
        str | None, Option("--contact-date-format", help="A log's times: dmy, mdy, ymd, number or a pattern.")
    ],
    "columns": Annotated[
        str | None,
        Option("--columns", help="A file's from, to and weight columns, by name or number; or ROLE=COLUMN."),
    ],
    "sheet": Annotated[
        str | None, Option("--sheet", help="The sheet of a spreadsheet that holds the network.")
    ],
    "encoding": Annotated[
        str | None, Option("--encoding", help="The text encoding, if it is not recognised.")
    ],
    "decimal": Annotated[str | None, Option("--decimal", help="The decimal mark, if it is not recognised.")],
    "where": Annotated[
        list[str] | None,
        Option("--where", metavar=_CONDITION, help="Read only these rows of the network's file."),
    ],
    "coordinates": Annotated[
        Path | None,
        Option(
            "--coordinates", metavar="FILE", help="A table of the nodes' latitude and longitude, or x and y."
        ),
    ],
    "coordinate_columns": Annotated[
        str | None,
        Option("--coordinate-columns", help="Its node, latitude and longitude columns; or ROLE=COLUMN."),
    ],
    "coordinate_sheet": Annotated[
        str | None, Option("--coordinate-sheet", help="The sheet of a spreadsheet that holds it.")
    ],
    "neighbours": Annotated[
        int | None,
        Option("--neighbours", help="Join each place in a table to this many nearest ones.  [default: 6]"),
    ],
}

reads_network = option_group("options", DEFAULT_OPTIONS, _NETWORK_OPTIONS)
"""Offers every field of a command's parameter ``options: NetworkOptions`` as an option of its own."""


def reads_cases(*, with_network: bool) -> Callable[[Command], Command]:
    """The options for results. A command that reads no network lets them go without their `case-` too."""

    def flags(name: str) -> list[str]:
        return [f"--case-{name}", *([] if with_network else [f"--{name}"])]

    def text(name: str, help: str) -> object:
        return Annotated[str | None, Option(*flags(name), help=help)]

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
            str | None,
            Option("--date-format", help="dmy, mdy, ymd, iso, mmwr, number, or a pattern like %d/%m/%Y."),
        ],
        "skip_unknown": Annotated[
            bool, Option("--skip-unknown", help="Leave out rows whose node is not in the network.")
        ],
        "columns": text(
            "columns", "The results' node, time and status columns, by name or number; or ROLE=COLUMN."
        ),
        "where": Annotated[
            list[str] | None,
            Option(*flags("where"), metavar=_CONDITION, help="Read only these rows of the results."),
        ],
        "infected_values": Annotated[
            str | None, Option("--infected-values", metavar="A,B", help="The statuses that mean infected.")
        ],
        "healthy_values": Annotated[
            str | None, Option("--healthy-values", metavar="A,B", help="The statuses that mean healthy.")
        ],
        "threshold": Annotated[
            float | None,
            Option("--threshold", help="The count or concentration that a case exceeds.  [default: 0]"),
        ],
        "keep_first": Annotated[
            bool, Option("--keep-first", help="Where a node's rows conflict, take its first case.")
        ],
        "sheet": text("sheet", "The sheet of a spreadsheet that holds the results."),
        "encoding": text("encoding", "The text encoding of the results alone."),
        "decimal": text("decimal", "The decimal mark of the results alone."),
    }
    return option_group("cases", CaseOptions(), options)


def read_case_network(
    database: Database,
    network: str | Path,
    options: NetworkOptions,
    cases: CaseOptions,
    report: Reporter = SILENT,
) -> tuple[NamedNetwork, CaseOptions]:
    """The network, and how to read the results on it. --encoding and --decimal hold for both files.

    A `Path` is a line list that comes alone, whose network is built from its own or the given coordinates.
    """
    import datasets
    from sourceloc.investigations.investigation_setup import network_of_cases

    cases = replace(
        cases, encoding=cases.encoding or options.encoding, decimal=cases.decimal or options.decimal
    )
    if isinstance(network, str):
        if not Path(network).is_file():
            options = replace(options, encoding=None, decimal=None)
        return resolve_network(database, network, options, report), cases
    if stray := options.given(("nodes", "instance", "theta", "weights", "directed", "contacts")):
        raise InputError(f"--{next(iter(stray))} does not apply to a network that is built from coordinates.")
    cases = replace(
        cases,
        **{
            name: value
            for name, value in options.given(("columns", "sheet", "where")).items()
            if not getattr(cases, name)
        },
    )
    if options.coordinates is None:
        # Only a row without coordinates can be missing from this network, and a notice has named it.
        return network_of_cases(network, cases, options.neighbours, report), replace(cases, skip_unknown=True)
    places = datasets.read_places(options.coordinates, **place_options(options))
    return named_after_file(datasets.network_from_places(places, options.neighbours), report), cases


def read_investigation(
    database: Database,
    name: str | None,
    network: str | Path,
    observations: Path | None,
    options: NetworkOptions,
    cases: CaseOptions,
    assumptions: Assumptions,
    report: Reporter,
) -> Investigation:
    """A new investigation from a command's arguments."""
    from sourceloc.investigations import entries, investigation_setup

    named, cases = read_case_network(database, network, options, cases, report)
    investigation = investigation_setup.begin(named.name if name is None else name, named, report)
    investigation = entries.with_scale(investigation, cases)
    investigation = investigation_setup.assuming(
        investigation, assumptions, report, encoding=options.encoding, decimal=options.decimal
    )
    if observations is not None:
        investigation = _with_file(investigation, observations, cases)
    elif investigation_setup.is_built_from_places(named.network):
        try:  # It may be a line list, or only a table of places.
            investigation = _with_file(investigation, Path(network), replace(cases, skip_unknown=True))
        except InputError as error:
            report.notice(f"Entered no results from {with_flags(error)}")
    if investigation.entries:
        report.understood(*investigation.entries[-1].notes)
    return investigation


def _with_file(investigation: Investigation, path: Path, cases: CaseOptions) -> Investigation:
    """Where one setting would let a refused file be read, a user at a terminal is asked whether to go on."""
    from datasets import DataError
    from sourceloc.investigations import entries

    try:
        return entries.with_file(investigation, path, cases)
    except DataError as error:
        if not (error.offer and path.is_file() and confirm(f"{with_flags(error)}\nGo on so?")):
            raise
        accepted: dict[str, Any] = {error.offer: True}
        return _with_file(investigation, path, replace(cases, **accepted))
