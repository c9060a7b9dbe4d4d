"""Results go to standard output; notices, progress and errors to standard error. Users' text stays text."""

from __future__ import annotations

import json
import re
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine.compiled import on_compile
from sourceloc.reporting import COMPILING, Progress, Reporter

if TYPE_CHECKING:
    import rich.progress

    from storage import Database

_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_NUMBER = re.compile(r"[-+]?[\d,.]+(e[-+]?\d+)?%?|-|")
# Work shorter than this gets no bar, and a log gets a line this often.
_BAR_AFTER, _LINE_EVERY = 0.3, 10.0


def plain(value: object) -> str:
    """Spell out control characters, which a terminal would obey."""
    return _CONTROLS.sub(lambda match: f"\\x{ord(match[0]):02x}", str(value))


def print_text(text: str = "") -> None:
    print(plain(text))


def print_error(text: str) -> None:
    print(f"Error: {plain(text)}", file=sys.stderr)


def confirm(question: str) -> bool:
    """Whether the user says yes. Nobody is asked in a script or a pipe."""
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
        return False
    print(f"{plain(question)} [y/N] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes")


def print_json(value: object) -> None:
    plainly = json.dumps(value, allow_nan=False)
    # Indenting is ten times slower, and nobody reads megabytes.
    print(plainly if len(plainly) > 2e6 else json.dumps(value, indent=2))


def print_table(columns: Sequence[str], rows: Iterable[Sequence[Any]], title: str | None = None) -> None:
    """Aligned columns, numbers to the right. No cell is ever cut short, however narrow the terminal."""
    from rich.cells import cell_len

    def cell(value: object) -> str:
        return "" if value is None else plain(value).replace("\n", "\\n").replace("\t", "\\t")

    lines = [[cell(value) for value in line] for line in (columns, *rows)]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    numeric = [all(map(_NUMBER.fullmatch, column[1:])) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    if title:
        print_text(title)
    for line in lines:
        gaps = [" " * (width - cell_len(text)) for text, width in zip(line, widths, strict=True)]
        cells = zip(line, gaps, numeric, strict=True)
        print("  ".join(gap + text if right else text + gap for text, gap, right in cells).rstrip())


class TerminalReporter(Reporter):
    """One bar at a time on a terminal, and an occasional line in a log. Each notice is given once."""

    def __init__(self) -> None:
        self._said: set[str] = set()
        self._bars: rich.progress.Progress | None = None
        self._shown: object = None

    def notice(self, text: str) -> None:
        if text not in self._said:
            self._said.add(text)
            # While a bar is up, rich stands in for stderr and keeps the line above the bar.
            print(plain(text), file=sys.stderr, flush=True)

    def progress(self, label: str) -> Progress:
        interactive = sys.stderr.isatty()
        due = time.monotonic() + (_BAR_AFTER if interactive else _LINE_EVERY)

        def update(done: int, total: int) -> None:
            nonlocal due
            if done >= total:
                if self._shown is update:
                    self.close()
            elif time.monotonic() >= due and interactive:
                self._draw(update, label, done, total)
            elif time.monotonic() >= due:
                due = time.monotonic() + _LINE_EVERY
                print(f"{plain(label)}: {done:,} of {total:,}", file=sys.stderr, flush=True)

        return update

    def _draw(self, work: object, label: str, done: int, total: int) -> None:
        from rich import progress
        from rich.console import Console

        if self._bars is None or self._shown is not work:
            self.close()
            self._shown = work
            self._bars = progress.Progress(
                progress.TextColumn("{task.description}", markup=False),
                progress.BarColumn(),
                progress.MofNCompleteColumn(),
                progress.TimeRemainingColumn(),
                console=Console(stderr=True),
                transient=True,
                redirect_stdout=False,
            )
            self._bars.add_task(plain(label), total=total, completed=done)
            self._bars.start()
        self._bars.update(self._bars.task_ids[0], completed=done, total=total)

    def close(self) -> None:
        if self._bars is not None:
            self._bars.stop()
        self._bars = self._shown = None


@contextmanager
def terminal() -> Iterator[Reporter]:
    reporter = TerminalReporter()
    on_compile(lambda: reporter.notice(COMPILING))
    try:
        yield reporter
    finally:
        reporter.close()


def open_database(path: Path | None, report: Reporter) -> Database:
    from storage import Database

    return Database(path, on_wait=report.notice)
