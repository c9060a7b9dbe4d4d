"""Tables with a column for each node, or for each date, turned into a row for each reading."""

import re

import numpy as np

from datasets import limits
from datasets.messages import DataError, counted
from datasets.node_names import Matcher
from datasets.tables import header_words, headers
from datasets.tables.cell_kinds import is_gap, is_value, kind_of
from datasets.tables.cells import from_rows, usual_width, without_padding
from datasets.tables.header_rows import TITLE_ROWS, drop_footer, drop_title
from datasets.tables.table import Table

WIDE = "a column for each"
_TIME_NOTES = header_words.TEST.union(
    {"utc", "min", "elapsed", "step", "start", "ending"}, *header_words.UNITS.values()
)
_TIME_WORDS = header_words.TIME | {"days", "hours", "minutes", "seconds"}
_SHOWN_ROWS = 20


def lengthened(table: Table, matcher: Matcher) -> Table | None:
    """The table with a row for each reading, or None if it has that shape already."""
    top = [without_padding(row) for row in table.cells.head(TITLE_ROWS + _SHOWN_ROWS)]
    if table.headed is False:
        return None
    # A title is narrower than the table.
    place = next((at for at, row in enumerate(top) if len(row) >= max(2, usual_width(top))), TITLE_ROWS)
    if place >= min(TITLE_ROWS, len(top) - 1):
        return None
    row, below = top[place], top[place + 1 :]
    for role, find in (("node", _nodes_across), ("date", _dates_across)):
        if names := find(row, below, matcher):
            drop_footer(table, matcher.knows)
            drop_title(table, place)
            return _melted(table, row, role, names)
    return None


def _nodes_across(row: list[str], below: list[list[str]], matcher: Matcher) -> dict[int, str]:
    """The node above each column of readings. A name that is none is kept, to be reported as unknown."""
    names = {at: name for at, cell in enumerate(row) if (name := _node_in(cell, matcher))}
    others = [at for at in range(len(row)) if at not in names]
    if not names or any(is_value(row[at]) for at in others if at < min(names)):
        return {}
    timed = [at for at in others if headers.means(row[at], _TIME_WORDS, _TIME_NOTES)]
    worded = sum(not is_value(name) for name in names.values())
    if not timed and others[:1] == [0] and (worded > 1 or not row[0] or kind_of(below[-1][0]) == "date"):
        timed = [0] if all(is_value(cells[0]) for cells in below[1:] or below) else []
    listed_below = any(matcher.knows(cell) and not is_value(cell) for cells in below for cell in cells)
    sums = header_words.TRAITS - header_words.PLACE | {"total", "sum", "all"}
    unknown = {
        at: row[at] for at in others if at not in timed and row[at] and not headers.mentions(row[at], sums)
    }
    return (
        dict(sorted((names | unknown).items()))
        if timed and not listed_below and len(unknown) <= len(names)
        else {}
    )


def _node_in(cell: str, matcher: Matcher) -> str:
    """The node that a header names, perhaps with a unit after it or a word such as `sensor` beside it."""
    bare = re.sub(r"\s?[(\[][^(\[]*$", "", cell[:200])
    parts = re.split(r"[ _.:]+", bare, maxsplit=1)
    labels = header_words.COUNT | {"sensor", "node", "junction", "site", "quality"}
    rest = [parts[1 - at] for at in (0, 1) if len(parts) == 2 and header_words.plain(parts[at]) in labels]
    return next(filter(matcher.knows, [cell, bare, *rest]), "")


def _dates_across(row: list[str], below: list[list[str]], matcher: Matcher) -> dict[int, str]:
    dates = {at: cell for at, cell in enumerate(row) if kind_of(cell) == "date"}
    first = min(dates, default=0)
    if len(dates) < 2 or not first or any(map(matcher.knows, row[:first])):
        return {}
    readings = [cell for cells in below for cell in cells[first:] if not is_gap(cell)]
    return dates if readings and "date" not in map(kind_of, readings) else {}


def _melted(table: Table, header: list[str], role: str, names: dict[int, str]) -> Table:
    table.cells = table.cells.after(1)
    if len(table) > 1 and role == "node" and all(kind_of(cell) == "text" for cell in table.cells.head(1)[0]):
        drop_title(table, 1)  # the units
    if (table.cells.widths() > len(header)).any() and any(
        any(row[len(header) :]) for row in table.cells.head(len(table))
    ):
        raise DataError(f"It has a column for each {role}, but some rows have more cells than its header.")
    limits.check_limit(len(table) * len(names), limits.MAX_OBSERVATIONS, "readings")
    kept, rows = [at for at in range(len(header)) if at not in names], table.cells.rows
    leading = list(zip(*(table.texts(at) for at in kept), strict=True))
    texts = np.array([table.texts(at) for at in names], object).T.ravel()
    numbers = table.numbers(texts.tolist(), np.repeat(rows, len(names)), np.tile(list(names), len(rows)))
    numeric = np.isfinite(numbers).any() or not any(texts)
    readings = np.where(np.isfinite(numbers), numbers.astype(str), texts).reshape(len(rows), -1)
    cells = from_rows(
        (row, [*lead, name, reading])
        for row, lead, line in zip(rows.tolist(), leading, readings, strict=True)
        for name, reading in zip(names.values(), line, strict=True)
        if not is_gap(reading)
    )
    table.file.notices.append(
        f"Read the header as {counted(len(names), role)}, with a reading of each in every row."
    )
    titles = [header[at] or ("time" if role == "node" else "node") * (at == 0) for at in kept]
    typed = (*(place for place, at in enumerate(kept) if table.are_typed(rows, at).all()), len(kept) + 1)
    return Table(
        table.file,
        f"{WIDE} {role}, {table.format}",
        table.separator,
        cells,
        (*titles, role, "reading" if numeric else "status"),
        False,
        typed,
    )
