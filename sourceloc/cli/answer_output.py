"""Printing an answer, and the options that say how much of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from engine.settings import check_count
from sourceloc.cli.option_groups import option_group
from sourceloc.cli.terminal import print_json, print_table, print_text
from sourceloc.reporting import Reporter

if TYPE_CHECKING:
    from sourceloc.investigations.answer import Answer

_PRINTED_NODES = 10

TestsOption = Annotated[int, Option("--tests", help="Suggest this many nodes to test together.")]


@dataclass(frozen=True)
class Display:
    """Which parts of an answer to give, and how."""

    tests: int = 1
    top: int | None = None
    why: list[str] | None = None
    out: list[Path] | None = None
    check: bool = False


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
        "check": Annotated[
            bool,
            Option("--check", help="Try the leader under other assumptions, and without single results."),
        ],
        "out": Annotated[
            list[Path] | None,
            Option(
                "--out",
                metavar="FILE",
                help="Write the ranking to a .csv or .geojson, or a report to a .html.",
            ),
        ],
    },
)


def check_display(display: Display) -> None:
    """Refuse bad options before any work is done."""
    from sourceloc.investigations.answer_files import check_export

    if display.top is not None:
        check_count(display.top, "--top", 1)
    for path in display.out or ():
        check_export(path)


def print_answer(
    answer: Answer, display: Display, as_json: bool, report: Reporter, extra: dict | None = None
) -> None:
    """Work everything out before printing any of it, so that bad input prints nothing but its error."""
    from sourceloc.investigations import answer_files, answer_json, answer_tables, wording
    from sourceloc.investigations.stability import stability

    reasons = {name: wording.why(answer, name) for name in display.why or ()}
    tests = answer.next_tests(display.tests)
    checks = stability(answer, report.progress("Checking")) if display.check and answer.cases else None
    for path in display.out or ():
        answer_files.export(answer, tests, path)
        report.notice(f"Wrote {path}.")
    if as_json:
        extra = {**(extra or {}), "why": reasons, "checks": checks and answer_json.stability_json(checks)}
        print_json({**extra, **answer_json.as_json(answer, tests, display.top)})
        return
    print_lines(wording.summary(answer, tests, flags=True))
    if answer.cases:
        print_text()
        print_table(*answer_tables.ranking_table(answer, display.top or _PRINTED_NODES))
    for sentence, table in answer_tables.stability_tables(answer, checks) if checks else ():
        print_table(*table, title=f"\n{sentence}")
    print_lines(["", *reasons.values(), wording.advice(answer, tests)])


def print_lines(lines: Sequence[str]) -> None:
    print_text("\n".join(lines))
