"""The options that say how to read a network and a file of results."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

from typer import Option

from sourceloc.cli.option_groups import Command, option_group
from sourceloc.investigations.case_options import CaseOptions
from sourceloc.networks.named_network import (
    DEFAULT_OPTIONS,
)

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
