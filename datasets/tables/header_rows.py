"""Telling a table's title, header and footer from its data, by a sample of its rows."""

import re
from collections.abc import Callable, Sequence

import numpy as np
import pyarrow.compute as pc

from datasets.messages import DataError, in_rows, listed, quoted
from datasets.tables import header_words, headers
from datasets.tables.cell_kinds import SPREADSHEET_ERROR, is_gap, is_value, kind_of
from datasets.tables.cells import SPACES, split_line, usual_width, without_padding
from datasets.tables.numbers import is_number
from datasets.tables.table import SAMPLE_ROWS, Table, refuse_errors

IsNode = Callable[[str], bool]
Rows = list[list[str]]

TITLE_ROWS = 20
_FOOTER = re.compile(r"((grand )?totals?|sum)\b:?[^a-z]*|\(\d+ rows?( affected)?\)|`{3}", re.IGNORECASE)
_RULE = re.compile(r":?[-=+]{3,}:?")
_INDEX_NAMES = {
    "index",
    "idx",
    "x",
    "#",
    "row",
    "rownames",
    "row.names",
    "...1",
    "level_0",
    "no",
    "no.",
    "nr",
}


def find_header(table: Table, named: Sequence[str] = (), is_node: IsNode | None = None) -> None:
    """Split off all that is no data. `named` are the user's columns; `is_node` knows the network's nodes."""
    if table.headed is not None:
        if table.headed:
            table.header, table.cells = tuple(table.cells.head(1)[0]), table.cells.after(1)
        return check_widths(table)
    nodes_known, is_node = is_node is not None, is_node or table.recurs
    drop_footer(table, is_node)
    sample = table.cells.head(SAMPLE_ROWS)
    wanted = {headers.key(column) for column in named if not column.isdecimal()}
    title = _title_rows(sample, table.separator, is_node)
    if nodes_known and title and table.separator == SPACES and any(map(headers.is_known, sample[title - 1])):
        # Between spaces, empty last cells make the rows uneven, and all shorter than their header.
        widths = set(map(len, sample[title:]))
        title -= (
            len(widths) > 1 and max(widths) <= len(sample[title - 1]) and not headers.is_header(sample[title])
        )
    for place, row in enumerate(sample[:TITLE_ROWS]):
        exported = not row[0] and place <= title and _is_exported_header(sample[place:])
        asked_for = wanted and wanted <= set(map(headers.key, row))
        if asked_for or exported or _is_worded_header(sample, place, table.separator, is_node):
            drop_title(table, place)
            _take_header(table, bool(wanted), is_node, nodes_known)
            break
    else:
        drop_title(table, title)
        sample = sample[title:]
        first = sample[0]
        worded = any(map(headers.is_known, first)) and not any(map(is_value, first))
        headed = (worded and (nodes_known or len(sample) > 2)) or _differs_from_rows(sample)
        if commented := _commented_header(table, wanted):
            table.header = commented
        elif (headed or _is_exported_header(sample)) and not any(
            map(is_node, first[: 1 + (first[0] != "0")])
        ):
            shown = listed(map(quoted, without_padding(first)))
            table.file.notices.append(f"Took row {table.cells.rows[0]} for a header: {shown}.")
            _take_header(table, bool(wanted), is_node, nodes_known)
    _refuse_second_table(table, is_node)
    check_widths(table)
    _refuse_shifted_rows(table)
    _note_comments(table)


def drop_title(table: Table, count: int) -> None:
    if count:
        lines = (" ".join(filter(None, row)) for row in table.cells.head(count))
        table.file.notices.append(
            f"Skipped as a title: {in_rows(zip(table.cells.rows, lines, strict=False))}."
        )
        table.cells = table.cells.after(count)


def check_widths(table: Table) -> None:
    """Refuse cells beyond the last column: a separator inside a name or number has shifted them."""
    width = table.width
    if not table.header and len(table):  # Rows that lack a weight are for the caller to name.
        width = max(width, len(without_padding(table.cells.head(1)[0])))
    if not (long := table.cells.widths() > width).any():
        return
    suspects = table.cells.where(long)
    spilled = suspects.where(
        pc.not_equal(pc.binary_join(pc.list_slice(suspects.lists, width), ""), "").to_numpy()
    )
    if len(spilled):
        lines = ((table.separator or ",").join(row) for row in spilled.head(10))
        raise DataError(
            f"There are more cells than the table's {width} columns in "
            f"{in_rows(zip(spilled.rows, lines, strict=False), len(spilled))}. "
            "Put cells that hold the separator in double quotes, and give every column a header."
        )


def counts_rows(column: list[str]) -> bool:
    """Whether a column runs 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(column == [str(start + step) for step in range(len(column))] for start in (0, 1))


def has_default_names(names: list[str]) -> bool:
    """Whether columns are named as pandas (0, 1) or R (V1, V2, or a lone x) names them when nobody did."""
    return names == ["x"] or any(
        names == [f"{stem}{number}" for number in range(start, start + len(names))]
        for stem, start in (("", 0), ("V", 1), ("X", 1), ("X", 0), ("_c", 0))
    )


def _title_rows(sample: Rows, separator: str | None, is_node: IsNode) -> int:
    """How many rows at the top are prose."""
    width = usual_width(sample)
    for place, row in enumerate(sample[: min(TITLE_ROWS, len(sample) - 1)]):
        filled = [cell for cell in row if cell]
        if len(filled) == 1:
            prose = width > 1 and not is_number(filled[0])
        elif separator == SPACES:
            seen = {cell for below in sample[place + 1 :] for cell in below[:2] if not is_number(cell)}
            prose = 2 < len(filled) != width and not is_number(filled[0]) and seen.isdisjoint(filled[:2])
        else:
            prose = (
                len(filled) < min(width, max(3, width - 1)) and len(row) <= width and " " in "".join(filled)
            )
        if not prose or is_node(filled[0]):
            return place
    return min(TITLE_ROWS, len(sample) - 1)


def _is_worded_header(sample: Rows, place: int, separator: str | None, is_node: IsNode) -> bool:
    """Whether a row of known words is the header, and neither a title nor nodes with such names."""
    row, below = sample[place], sample[place + 1 :]
    if len(without_padding(row)) == 1:
        return usual_width(sample) == 1 and headers.is_known(row[0]) and not is_node(row[0])
    if not headers.is_header(row):
        return False
    misfit = separator == SPACES and below and len(row) != usual_width(below)
    if misfit and (not all(map(headers.is_known, row)) or any(map(headers.is_header, below[:3]))):
        return False
    for above in map(without_padding, sample[:place]):
        if any(map(is_node, above[: 2 if len(above) == len(without_padding(row)) else 1])):
            return False
    return row in below or not all(map(is_node, row[:2])) or _differs_from_rows(sample[place:])


def _differs_from_rows(sample: Rows) -> bool:
    """Whether the first row is a header in unknown words: text above numbers or dates, or `x_a` and `x_b`."""
    first, below = sample[0], sample[1:]
    if any(map(is_value, first)) or not below:
        return False
    if len(first) > 1 and headers.are_ends(*first[:2]):
        return True
    if any(map(headers.names_infector, first[:100])) and headers.means(
        first[0], header_words.NODE | {"child"}
    ):
        return True
    cases = [cell for cell in first[:2] if headers.key(cell) in header_words.PERSON]
    if cases and len(below) > 2 and not any(cell in first[:2] for row in below for cell in row[:2]):
        return True  # `case` is hardly a node of a pair that meets no one else.
    if len(first) > 1 and headers.is_pair(*first[:2]) and headers.mentions(first[0], header_words.PAIR_STEMS):
        stem = headers.tokens(first[0])[:-1]
        if not any(headers.tokens(cell)[:-1] == stem for row in below for cell in row[:2]):
            return True
    for place, name in enumerate(first[:100]):
        column = [row[place] for row in below if len(row) > place and not is_gap(row[place])]
        enough = len(column) > 1 or (len(column) == 1 and (len(name) > 1 or place > 1))
        named = not is_gap(name) and not SPREADSHEET_ERROR.fullmatch(name)
        values = sum(is_value(cell) or kind_of(cell) != "text" for cell in column) * (kind_of(name) == "text")
        if named and enough and values >= 0.9 * len(column):
            return True
    return False


def _is_exported_header(sample: Rows) -> bool:
    """Whether the first row is what pandas or R wrote above a frame, in words that say nothing."""
    first, below = without_padding(sample[0]), sample[1:]
    column = [row[0] for row in below]
    if not below or not all(column) or len(first) != usual_width(below):
        return False
    if not first[0]:  # The corner above the row names.
        names = first[1:]
        return all(names) and (
            has_default_names(names) or (counts_rows(column) and not any(map(is_value, names)))
        )
    alike = (re.sub(r"\d+", "", cell) == re.sub(r"\d+", "", first[0]) for row in below for cell in row[:2])
    return has_default_names(first) and not any(map(is_number, column) if first[0] == "0" else alike)


def _take_header(table: Table, as_written: bool, is_node: IsNode, nodes_known: bool) -> None:
    header, table.cells = without_padding(table.cells.head(1)[0]), table.cells.after(1)
    if len(table) and all(_RULE.fullmatch(cell) for cell in table.cells.head(1)[0] if cell):
        table.cells = table.cells.after(1)  # Markdown and SQL shells underline a header.
    if len(header) > 1:
        repeated = pc.and_(*(pc.equal(table.cells.column(i), header[i]) for i in (0, 1))).to_numpy()
        if repeated.any():
            table.file.notices.append(
                f"Skipped the repeated header in row {listed(table.cells.rows[repeated])}."
            )
            table.cells = table.cells.where(~repeated)
    for _ in range(2):
        below = table.cells.head(SAMPLE_ROWS)
        if len(below) > 1 and _is_further_header(below, is_node, nodes_known):
            shown = listed(map(quoted, filter(None, below[0])))
            table.file.notices.append(f"Took row {table.cells.rows[0]} for a second header row: {shown}.")
            header, table.cells = _joined_headers(header, without_padding(below[0])), table.cells.after(1)
    below = table.cells.head(SAMPLE_ROWS)
    numbered = all(len(row) == len(header) + 1 and row[0] == str(at) for at, row in enumerate(below, 1))
    if below and numbered and table.separator in (SPACES, "\t"):
        header = ["", *header]  # R's write.table gives row numbers no header.
    if not as_written:  # With no name, row numbers are taken for nodes only as a last resort.
        header = ["" if re.fullmatch(r"Unnamed: \d+", name) else name for name in header]
        indexed = len(header) > 2 and header[0].lower() in _INDEX_NAMES and header[1].lower() != "y"
        if indexed and counts_rows([row[0] for row in below]):
            header[0] = ""
    table.header = tuple(header)


def _is_further_header(sample: Rows, is_node: IsNode, nodes_known: bool) -> bool:
    """Whether the row under a header holds more names or units. A faulty first row of data does not."""
    row = sample[0]
    if any(map(is_value, row)) or any(map(is_node, row)):
        return False
    if not row[0] and all(map(is_gap, row)):  # a row of units, none of which is known
        return True
    worded = any(headers.mentions(cell, header_words.ROLE_WORDS) or headers.unit_of(cell) for cell in row[1:])
    paired = len(row) > 1 and headers.are_ends(*row[:2]) and not nodes_known
    return headers.is_header(row) or paired or (_differs_from_rows(sample) and (worded or not row[0]))


def _joined_headers(upper: list[str], lower: list[str]) -> list[str]:
    """The row that names the columns best, with the units and patterns of the other."""

    def worth(row: list[str]) -> tuple[int, int]:
        return len(set(filter(None, row))), sum(headers.mentions(cell, header_words.ALL) for cell in row)

    width = max(len(upper), len(lower))
    best, other = (row + [""] * (width - len(row)) for row in sorted((upper, lower), key=worth, reverse=True))
    return [
        f"{name} {note}".strip() if not name or headers.unit_of(note) or headers.date_order(note) else name
        for name, note in zip(best, other, strict=True)
    ]


def _commented_header(table: Table, wanted: set[str]) -> tuple[str, ...]:
    """A header behind a comment mark, as SNAP and numpy write it."""
    above = [line for row, line in table.cells.comments if row < table.cells.rows[0]]
    for line in reversed(above if table.separator else []):
        for text in (line.lstrip("#% \t"), line.lstrip("#%")):
            row = without_padding(split_line(text, table.separator or SPACES))
            named = wanted <= set(map(headers.key, row)) if wanted else headers.is_header(row)
            if (
                named
                and len(row) == table.width
                and (table.separator != SPACES or all(map(headers.is_known, row)))
            ):
                return tuple(row)
    return ()


def drop_footer(table: Table, is_node: IsNode) -> None:
    last = table.cells.after(len(table) - 1)
    filled = [cell for cell in last.head(1)[0] if cell]
    if len(table) > 2 and _FOOTER.fullmatch(" ".join(filled)) and not is_node(filled[0]):
        table.file.notices.append(f"Skipped as a footer: {in_rows([(last.rows[0], ' '.join(filled))])}.")
        table.cells = table.cells.before(len(table) - 1)


def _refuse_second_table(table: Table, is_node: IsNode) -> None:
    for place in np.flatnonzero(np.diff(table.cells.rows) > 1)[:SAMPLE_ROWS] + 1:
        row = table.cells.lists[place].as_py()
        if headers.is_header(row) and not any(map(is_value, row)) and not any(map(is_node, row[:2])):
            shown = in_rows([(table.cells.rows[place], " ".join(row).strip())])
            raise DataError(f"A second table seems to start at {shown}. Keep one table a file or sheet.")


def _refuse_shifted_rows(table: Table) -> None:
    """Spaces cannot mark an empty cell, so the cells after one move to the left."""
    if table.separator != SPACES or not table.header:
        return
    if not (short := table.cells.widths() < table.width).any():
        return
    whole, suspects = table.cells.lists.take(np.flatnonzero(~short)[:SAMPLE_ROWS]), table.cells.where(short)
    kinds = [set(map(kind_of, column)) for column in zip(*whole.to_pylist(), strict=False)]
    for row, cells in zip(suspects.rows, suspects.head(SAMPLE_ROWS) if kinds else [], strict=False):
        if kind_of(cells[-1]) not in kinds[len(cells) - 1] and kind_of(cells[-1]) in kinds[len(cells)]:
            raise DataError(
                f"A cell is missing in {in_rows([(row, ' '.join(cells))])}. Between spaces, write NA for it."
            )


def _note_comments(table: Table) -> None:
    like_rows, width = [], table.width
    for row, line in table.cells.comments if table.separator else ():
        cells = without_padding(split_line(line.lstrip("#%"), table.separator or SPACES))
        if len(cells) == width and tuple(cells) != table.header:
            if not line.startswith("##"):
                refuse_errors([(row, split_line(line, table.separator or SPACES)[0])])
            like_rows += [(row, line)] if re.match(r"[#%][^\s#%]", line) else []
    if like_rows:
        table.file.notices.append(
            f"Skipped as comments: {in_rows(like_rows)}. Quote a name that starts with # or %."
        )
