"""What `locate` and `investigate` share: their options, reading their files, and printing an answer."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from engine.settings import DEFAULT_NOISE, check_count
from sourceloc.cli.groups import Command, option_group
from sourceloc.cli.options import PriorOption
from sourceloc.cli.output import print_json, print_table, print_text
from sourceloc.investigations.options import Assumptions, CaseOptions
from sourceloc.networks import NetworkOptions, resolve_network
from sourceloc.reporting import Reporter

if TYPE_CHECKING:
    from sourceloc.investigations.answer import Answer
    from storage import Database
    from storage.investigations import Investigation

_PRINTED_NODES = 10

TestsOption = Annotated[int, Option("--tests", help="Suggest this many nodes to test together.")]


@dataclass(frozen=True)
class Display:
    """Which parts of an answer to give, and how."""

    tests: int = 1
    top: int | None = None
    why: list[str] | None = None
    out: list[Path] | None = None


displays = option_group(
    "display",
    Display(),
    {
        "tests": TestsOption,
        "top": Annotated[
            int | None, Option("--top", help=f"Nodes to list.  [default: {_PRINTED_NODES}, or all as JSON]")
        ],
        "why": Annotated[
            list[str] | None, Option("--why", metavar="NODE", help="Say why this node is in or out.")
        ],
        "out": Annotated[
            list[Path] | None,
            Option("--out", metavar="FILE", help="Write the ranking to a .csv, or a report to a .html."),
        ],
    },
)

assumes = option_group(
    "assumptions",
    Assumptions(),
    {
        "noise": Annotated[
            float | None,
            Option(
                "--noise",
                help=f"How far a delay may be from its weight, 0 to 1.  [at first: {DEFAULT_NOISE}]",
            ),
        ],
        "law": Annotated[
            str | None,
            Option(
                "--law", help="Delays are uniform, gaussian, or (with no guarantee) gamma or exponential."
            ),
        ],
        "prior": PriorOption,
        "untestable": Annotated[
            Path | None, Option("--untestable", help="A list of nodes that cannot be tested.")
        ],
        "exclude": Annotated[
            list[str] | None, Option("--exclude", metavar="NODE", help="One node that cannot be tested.")
        ],
    },
)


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
    from sourceloc.investigations import entries, settings

    encoding, decimal = options.encoding, options.decimal
    cases = replace(cases, encoding=cases.encoding or encoding, decimal=cases.decimal or decimal)
    if not Path(network).is_file():
        options = replace(options, encoding=None, decimal=None)
    named = resolve_network(database, network, options, report)
    investigation = settings.begin(named.name if name is None else name, named, report)
    investigation = entries.with_scale(investigation, cases)
    investigation = settings.assuming(investigation, assumptions, report, encoding=encoding, decimal=decimal)
    if observations is not None:
        investigation = entries.with_file(investigation, observations, cases)
        report.understood(*investigation.entries[-1].notes)
    return investigation


def check_display(display: Display) -> None:
    """Refuse bad options before any work is done."""
    from sourceloc.investigations.report import check_export

    if display.top is not None:
        check_count(display.top, "--top", 1)
    for path in display.out or ():
        check_export(path)


def print_answer(
    answer: Answer, display: Display, as_json: bool, report: Reporter, extra: dict | None = None
) -> None:
    """Work everything out before printing any of it, so that bad input prints nothing but its error."""
    from sourceloc.investigations import report as reports
    from sourceloc.investigations import wording

    reasons = {name: wording.why(answer, name) for name in display.why or ()}
    tests = answer.next_tests(display.tests)
    for path in display.out or ():
        reports.export(answer, tests, path)
        report.notice(f"Wrote {path}.")
    if as_json:
        print_json({**(extra or {}), "why": reasons, **reports.as_json(answer, tests, display.top)})
        return
    print_lines(wording.summary(answer))
    if answer.cases:
        print_text()
        print_table(*reports.ranking_table(answer, display.top or _PRINTED_NODES))
    print_lines(["", *reasons.values(), wording.advice(answer, tests)])


def print_lines(lines: Sequence[str]) -> None:
    print_text("\n".join(lines))
