"""Adjacency matrices, with or without the names of rows and columns."""

import re
from dataclasses import dataclass
from itertools import permutations

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from datasets.limits import MAX_COLUMNS
from datasets.messages import DataError, counted, in_rows, listed, quoted
from datasets.networks.edges import Edges
from datasets.node_names import folded
from datasets.tables import headers
from datasets.tables.cells import Cells, without_padding
from datasets.tables.header_rows import drop_title, has_default_names
from datasets.tables.numbers import is_number
from datasets.tables.table import Table, refuse_errors

_TRUE, _FALSE = ["TRUE", "True", "true"], ["FALSE", "False", "false"]
_NO_EDGE = ["", "0", "0.0", "0,0", *_FALSE]
_MARGINS = {"total", "totals", "grandtotal", "sum", "all"}
_AMBIGUOUS = "It could be a matrix or an edge list. Give `columns='matrix'`, or `columns='{}'`."
_TITLE_ROWS = 5


@dataclass(frozen=True)
class Layout:
    """Where a matrix's numbers lie. `across` and `down` are the names of its columns and rows."""

    title: int
    across: list[str] | None
    down: list[str] | None
    size: int
    places: list[int] | None = None  # Each column's row, or -1 for a column of notes.


def find_matrix(table: Table, demanded: bool) -> Layout | None:
    """The layout of the matrix, or None if the table is an edge list."""
    if len(table) <= MAX_COLUMNS + _TITLE_ROWS:
        for title, row in enumerate(table.cells.head(_TITLE_ROWS + 1)):
            if layout := _layout(table.cells.after(title), title, demanded):
                return layout
            if sum(map(bool, row)) > 1 and (table.separator != " " or any(map(is_number, row[:1]))):
                break
    if demanded:
        raise DataError("It is no square matrix of numbers, with or without names along its sides.")
    return None


def _layout(cells: Cells, title: int, demanded: bool) -> Layout | None:
    height = len(cells)
    top = cells.head(6)
    if height < 2 or max(map(len, top)) < height - 1:
        return None
    first = without_padding(top[0])
    if not first:
        return None
    down = cells.column(0).to_pylist()
    worded = not all(map(_is_entry, first))

    def numeric(rows: list[list[str]], skip: int) -> bool:
        entries = [cell for row in rows for cell in row[skip:]]
        return sum(map(_is_entry, entries)) > 0.6 * len(entries)

    if height > 2 and numeric(top[1:], 1):
        # R writes no corner cell.
        across = first if len(top[1]) > len(top[0]) and first[0] else first[1:]
        places = _places(across, down[1:]) if len(across) == len(first) or not is_number(first[0]) else None
        notes = [
            row[at]
            for at, place in enumerate(places or [], 1)
            if place < 0
            for row in top[1:]
            if at < len(row)
        ]
        if places and not any(map(is_number, notes)):
            diagonal = [cell for at, row in enumerate(top[1:], 1) for cell in row[at : at + 1]]
            if height < 5 and has_default_names(across) and set(diagonal) - set(_NO_EDGE) and not demanded:
                raise DataError(_AMBIGUOUS.format("2,3" if height == 3 else "2,3,4"))
            return Layout(title, across, down[1:], len(across), places)
        cornered = len(first) == height and not headers.is_header(first) and worded
        if cornered and (demanded or (not first[0] and height > 4)):
            odd = listed(map(quoted, sorted(set(first[1:]) ^ set(down[1:]))))
            raise DataError(f"The matrix's rows and columns have different names: {odd}.")

    def square(rows: list[list[str]], skip: int, size: int, named: bool) -> bool:
        return size > 1 and numeric(rows, skip) and (demanded or _is_matrix(rows, skip, size, named))

    width = max(len(without_padding(row)) for row in top)
    named_across = len(set(first)) == width and (demanded or not _names_ends(first))
    if width == height - 1 and named_across and square(top[1:], 0, width, worded):
        return Layout(title, first, None, width)
    named_down = len(set(down)) == height and not any(map(is_number, down))
    if width == height + 1 and named_down and square(top, 1, height, True):
        return Layout(title, None, down, height)
    if width == height and not worded and square(top, 0, height, False):
        return Layout(title, None, None, height)
    return None


def _names_ends(row: list[str]) -> bool:
    worded = [cell for cell in row[:10] if len(cell) > 1]
    return headers.is_header(row) or any(headers.are_ends(*pair) for pair in permutations(worded, 2))


def _is_entry(cell: str) -> bool:
    return not cell or is_number(cell) or cell in _TRUE or cell in _FALSE


def _places(across: list[str], down: list[str]) -> list[int] | None:
    """For each column the row of the same name, or -1. None unless every row has exactly one column."""
    for spelling in (str, folded, _as_r_spells):
        place = {spelling(name): index for index, name in enumerate(down)}
        places = [place.get(spelling(name), -1) for name in across]
        if sorted(index for index in places if index >= 0) == list(range(len(down))):
            return places
    return None


def _as_r_spells(name: str) -> str:
    """R's read.csv turns "New York" into "New.York" and "1" into "X1" or "V1", along the top only."""
    return re.sub(r"^[XV](?=\d)", "", re.sub(r"\W", ".", name))


def _is_matrix(rows: list[list[str]], skip: int, size: int, named: bool) -> bool:
    """Whether a square of numbers is a matrix. A small one could be an edge list with numbered nodes."""
    if size > 4:
        return True
    square = np.array([[*row[skip:], *[""] * size][:size] for row in rows])
    absent = np.char.strip(square, "0.,") == ""
    if size == 2:
        return named and bool(absent.diagonal().all())
    if absent.diagonal().all():  # The third row would be an edge of weight 0.
        return True
    if (square == square.T).all() or np.isin(square, ["0", "1"]).all():
        if absent[:, 2].any():
            return True
        raise DataError(_AMBIGUOUS.format("1,2,3"))
    if not named and any(re.fullmatch(r"0[.,]\d*[1-9]\d*", cell) for cell in square[:, :2].flat):
        raise DataError(_AMBIGUOUS.format("1,2,3"))
    return False


def read_matrix(table: Table, layout: Layout) -> Edges:
    drop_title(table, layout.title)
    cells = table.cells.after(layout.across is not None)
    skip = int(layout.down is not None)
    names = layout.down or layout.across or [str(number) for number in range(1, layout.size + 1)]
    if not (layout.down or layout.across):
        table.file.notices.append(
            f"The matrix has no names, so its nodes are numbered from 1 to {layout.size}."
        )
    if "" in names:
        raise DataError("A row or column of the matrix has no name.")
    short = cells.widths() < layout.size + skip
    if short.any():
        raise DataError(
            f"The matrix has {layout.size} columns, but row {listed(cells.rows[short])} has fewer."
        )

    entries = pc.list_flatten(cells.lists)
    filled = pc.indices_nonzero(pc.invert(pc.is_in(entries, pa.array(_NO_EDGE)))).to_numpy().astype(np.int64)
    starts = np.concatenate([[0], np.cumsum(cells.widths())])
    sources = np.searchsorted(starts, filled, side="right") - 1
    targets = filled - starts[sources] - skip
    if (long := targets >= layout.size).any():
        raise DataError(
            f"The matrix has {layout.size} columns, but row {cells.rows[sources[long][0]]} has more."
        )
    # The -1 at the end is where the column of row names, at target -1, lands.
    targets = np.array([*(layout.places or range(layout.size)), -1])[targets]
    filled, sources, targets = (values[targets >= 0] for values in (filled, sources, targets))
    if notes := [
        name for name, place in zip(layout.across or [], layout.places or [], strict=False) if place < 0
    ]:
        table.file.notices.append(f"Did not use {listed(map(quoted, notes))}.")

    texts, rows = entries.take(filled), cells.rows[sources]
    texts = pc.if_else(pc.is_in(texts, pa.array(_TRUE)), "1", texts)
    weights = table.numbers(texts, rows, filled - starts[sources])
    bad = np.flatnonzero(~(weights >= 0) & (sources != targets))  # A diagonal may hold NA or a dash.
    if len(bad):
        shown = in_rows(((rows[i], texts[i].as_py()) for i in bad), len(bad))
        refuse_errors((rows[i], texts[i].as_py()) for i in bad)
        raise DataError(f"A matrix holds numbers above 0, and 0 for no edge, unlike {shown}.")
    present = weights > 0
    absent = len(names) * (len(names) - 1) - int((present & (sources != targets)).sum())
    if 0 < 10 * absent < len(names) ** 2:
        table.file.notices.append(
            f"Took its {counted(absent, 'zero')} for no edge, though nearly all other pairs have one."
        )
    if folded(names[-1]) in _MARGINS:  # A pivot table's sums.
        table.file.notices.append(f"Left out the row and column {quoted(names[-1])}.")
        names = names[:-1]
        present &= (sources < len(names)) & (targets < len(names))
    return matrix_edges(
        f"matrix, {table.format}", names, sources[present], targets[present], weights[present]
    )


def matrix_edges(
    format: str, names: list[str], sources: np.ndarray, targets: np.ndarray, weights: np.ndarray
) -> Edges:
    """A matrix's entries as edges. A symmetric one lists each edge twice, which must not double a flow."""
    forward, backward = np.lexsort((targets, sources)), np.lexsort((sources, targets))
    if np.array_equal(sources[forward], targets[backward]) and (
        np.array_equal(targets[forward], sources[backward])
        and np.array_equal(weights[forward], weights[backward])
    ):
        upper = sources <= targets
        return Edges(format, names, sources[upper], targets[upper], weights[upper], two_way=True)
    triangle = (sources <= targets).all() or (sources >= targets).all()
    return Edges(format, names, sources, targets, weights, one_way=not triangle)
