"""The one table reader: any text table or sheet, as a header and rows of text."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from datasets import limits
from datasets.messages import DataError, in_rows, listed, quoted
from datasets.tables import header_rows, header_words
from datasets.tables.cells import SPACES, Cells, split_line, split_text, without_padding
from datasets.tables.encodings import decode
from datasets.tables.numbers import is_number, parse_numbers
from datasets.tables.opening import File
from datasets.tables.separators import SEPARATORS, find_separator

Columns = str | Sequence[str | int]

_SAMPLE_ROWS = 200
_RULE = re.compile(r":?[-=+]{3,}:?")


@dataclass
class Table:
    """A file's rows. `header` is empty until `find_header` has found one."""

    file: File
    format: str
    separator: str | None
    cells: Cells
    header: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.cells)

    @property
    def width(self) -> int:
        return len(self.header) or header_rows.usual_width(self.cells.head(_SAMPLE_ROWS))

    def texts(self, index: int) -> list[str]:
        return self.cells.column(index).to_pylist()

    def sample(self, index: int) -> list[str]:
        """The first filled cells of a column."""
        return [row[index] for row in self.cells.head(_SAMPLE_ROWS) if len(row) > index and row[index]]

    def distinct(self, index: int) -> list[str]:
        """The first different cells of a whole column, since a sorted file hides some from a sample."""
        return [cell for cell in pc.unique(self.cells.column(index))[:_SAMPLE_ROWS].to_pylist() if cell]

    def is_numeric(self, index: int) -> bool:
        return all(map(is_number, self.sample(index)))

    def has_values(self, index: int) -> bool:
        """Whether a column holds any number or date."""
        return any(map(header_rows.is_value, self.sample(index)))

    def numbers(self, cells: pa.ChunkedArray | list[str], rows: np.ndarray) -> np.ndarray:
        return parse_numbers(cells, rows, self.file.decimal, self.separator == ";")

    def label(self, index: int) -> str:
        return quoted(self.header[index]) if self.header and self.header[index] else f"column {index + 1}"

    def labels(self, indices: Iterable[int] | None = None) -> str:
        return listed(map(self.label, range(self.width) if indices is None else indices))

    def named(self, test: Callable[[str], bool]) -> list[int]:
        return [index for index, name in enumerate(self.header) if test(name)]

    def index(self, column: str) -> int:
        """The place of a column given by its number from 1, or by its header."""
        if column.isdecimal() and len(column) < 9:
            if 1 <= int(column) <= self.width:
                return int(column) - 1
        elif found := self.named(lambda name: header_words.key(name) == header_words.key(column)):
            return found[0]
        raise DataError(
            f"It has no column {quoted(column)}. Its columns, numbered from 1, are {self.labels()}."
        )

    def note_unused(self, used: Iterable[int], advice: str = "") -> None:
        unused = [index for index in sorted(set(range(self.width)) - set(used))[:100] if self.sample(index)]
        if unused:
            self.file.notices.append(f"Did not use {self.labels(unused)}.{advice}")

    def drop_title(self, count: int) -> None:
        if count:
            lines = (" ".join(filter(None, row)) for row in self.cells.head(count))
            shown = in_rows(zip(self.cells.rows, lines, strict=False))
            self.file.notices.append(f"Skipped as a title: {shown}.")
            self.cells = self.cells.after(count)

    def find_header(self, named: Sequence[str] = (), is_node: Callable[[str], bool] | None = None) -> None:
        """Split off a title and a header. `named` are the user's columns; `is_node` knows the nodes."""
        nodes_known, is_node = is_node is not None, is_node or self.recurs
        self._drop_footer(is_node)
        sample = self.cells.head(_SAMPLE_ROWS)
        wanted = {header_words.key(column) for column in named if not column.isdecimal()}
        for place, row in enumerate(sample[: header_rows.TITLE_ROWS]):
            if (wanted and wanted <= set(map(header_words.key, row))) or self._is_header(
                place, sample, is_node
            ):
                self.drop_title(place)
                self._take_header(row, wanted)
                break
            if not row[0] and header_rows.is_exported_header(sample[place:]):
                if place > header_rows.title_rows(sample, self.separator, is_node):
                    continue
                self.drop_title(place)
                self._take_header(row, wanted)
                break
        else:
            self.drop_title(header_rows.title_rows(sample, self.separator, is_node))
            sample = self.cells.head(_SAMPLE_ROWS)
            first = sample[0]
            worded = any(map(header_words.is_known, first)) and not any(map(header_rows.is_value, first))
            worded = worded and (nodes_known or len(sample) > 2)
            headed = worded or header_rows.differs_from_rows(sample) or header_rows.is_exported_header(sample)
            if commented := self._commented_header(wanted):
                self.header = commented
            elif headed and not any(map(is_node, first[: 1 if first[0] == "0" else 2])):
                shown = listed(map(quoted, without_padding(first)))
                self.file.notices.append(f"Took row {self.cells.rows[0]} for a header: {shown}.")
                self._take_header(first, wanted)
        self._refuse_second_table(is_node)
        self._check_widths()
        self._note_comments()

    def set_header(self, header: tuple[str, ...]) -> None:
        """Name the columns of a format that has no header row."""
        self.header = header
        self._check_widths()

    def _drop_footer(self, is_node: Callable[[str], bool]) -> None:
        last = self.cells.after(len(self) - 1)
        filled = [cell for cell in last.head(1)[0] if cell]
        if len(self) > 2 and header_rows.is_footer(filled) and not is_node(filled[0]):
            self.file.notices.append(f"Skipped as a footer: {in_rows([(last.rows[0], ' '.join(filled))])}.")
            self.cells = self.cells.before(len(self) - 1)

    def _refuse_second_table(self, is_node: Callable[[str], bool]) -> None:
        for place in np.flatnonzero(np.diff(self.cells.rows) > 1)[:_SAMPLE_ROWS] + 1:
            row = self.cells.lists[place].as_py()
            if header_words.is_header(row) and not any(map(is_node, row[:2])):
                shown = in_rows([(self.cells.rows[place], " ".join(row).strip())])
                raise DataError(f"A second table seems to start at {shown}. Keep one table a file or sheet.")

    def _is_header(self, place: int, sample: list[list[str]], is_node: Callable[[str], bool]) -> bool:
        """Whether a row of known words is the header, and neither a title nor nodes with such names."""
        row, below = sample[place], sample[place + 1 :]
        if len(without_padding(row)) == 1:
            return (
                header_rows.usual_width(sample) == 1 and header_words.is_known(row[0]) and not is_node(row[0])
            )
        if not header_words.is_header(row):
            return False
        misfit = self.separator == SPACES and below and len(row) != header_rows.usual_width(below)
        if misfit and (
            not all(map(header_words.is_known, row)) or any(map(header_words.is_header, below[:3]))
        ):
            return False
        for above in map(without_padding, sample[:place]):
            if any(map(is_node, above[: 2 if len(above) == len(without_padding(row)) else 1])):
                return False
        return row in below or not all(map(is_node, row[:2])) or header_rows.differs_from_rows(sample[place:])

    def recurs(self, text: str) -> bool:
        """Whether a cell's text is found twice in the first two columns, as a node's name may be."""
        first = self.cells.before(100_000)
        return bool(text) and sum(pc.sum(pc.equal(first.column(i), text)).as_py() or 0 for i in (0, 1)) > 1

    def _take_header(self, row: list[str], wanted: set[str]) -> None:
        self.cells = self.cells.after(1)
        if len(self) and all(_RULE.fullmatch(cell) for cell in self.cells.head(1)[0] if cell):
            self.cells = self.cells.after(1)  # Markdown and SQL shells underline a header.
        header = without_padding(row)
        below = self.cells.head(_SAMPLE_ROWS)
        if self.separator in (SPACES, "\t") and all(
            len(cells) == len(header) + 1 and cells[0] == str(number) for number, cells in enumerate(below, 1)
        ):
            header = ["", *header] if below else header  # R's write.table gives row numbers no header.
        self.header = tuple(header if wanted else header_rows.without_index_names(header, below))
        repeated = pc.equal(self.cells.column(0), header[0]).to_numpy()
        if repeated.any() and len(header) > 1:
            repeated = repeated & pc.equal(self.cells.column(1), header[1]).to_numpy()
            if repeated.any():
                self.file.notices.append(
                    f"Skipped the repeated header in row {listed(self.cells.rows[repeated])}."
                )
                self.cells = self.cells.where(~repeated)

    def _commented_header(self, wanted: set[str]) -> tuple[str, ...]:
        """A header behind a comment mark, as SNAP and numpy write it."""
        above = [line for row, line in self.cells.comments if len(self) and row < self.cells.rows[0]]
        for line in reversed(above if self.separator else []):
            for text in (line.lstrip("#% \t"), line.lstrip("#%")):
                row = without_padding(split_line(text, self.separator or SPACES))
                named = wanted <= set(map(header_words.key, row)) if wanted else header_words.is_header(row)
                if (
                    named
                    and len(row) == self.width
                    and (self.separator != SPACES or all(map(header_words.is_known, row)))
                ):
                    return tuple(row)
        return ()

    def _check_widths(self) -> None:
        """Refuse cells beyond the last column: a separator inside a name or number has shifted them."""
        width = self.width
        if not self.header:  # Rows that lack a weight are for the caller to name.
            width = max(width, len(without_padding(self.cells.head(1)[0])) if len(self) else 0)
        long = self.cells.widths() > width
        if not long.any():
            return
        suspects = self.cells.where(long)
        spill = pc.binary_join(pc.list_slice(suspects.lists, width), "")
        spilled = suspects.where(pc.not_equal(spill, "").to_numpy())
        if len(spilled):
            lines = ((self.separator or ",").join(row) for row in spilled.head(10))
            shown = in_rows(zip(spilled.rows, lines, strict=False), len(spilled))
            raise DataError(
                f"There are more cells than the table's {width} columns in {shown}. "
                "Put cells that hold the separator in double quotes, and give every column a header."
            )

    def _note_comments(self) -> None:
        width = self.width
        like_rows = [
            (row, line)
            for row, line in self.cells.comments
            if self.separator
            and re.match(r"[#%][^\s#%]", line)
            and len(cells := without_padding(split_line(line.lstrip("#%"), self.separator))) == width
            and tuple(cells) != self.header
        ]
        if broken := [(row, line) for row, line in like_rows if header_rows.SPREADSHEET_ERROR.match(line)]:
            raise DataError(f"A spreadsheet's error stands in {in_rows(broken)}. Mend or remove the row.")
        if like_rows:
            self.file.notices.append(
                f"Skipped as comments: {in_rows(like_rows)}. Quote a name that starts with # or %."
            )


def read_table(
    file: File, decoded: bool = False, separator: str | None = None, max_rows: int | None = None
) -> Table:
    """All rows of a text table or a workbook, before any header is looked for."""
    if file.is_zip:
        from datasets.tables.workbook import read_sheet

        sheet, cells = read_sheet(file)
        table = Table(file, f"sheet {quoted(sheet)}", None, cells)
    else:
        if not decoded:
            decode(file)
        if re.match(rb'\s*(<[?!]?[A-Za-z][^,;\t\n]*>\s*(<|$)|[\[{]\s*["{\[])', file.data[:2000]):
            raise DataError("It holds HTML, XML or JSON, not a table. Export it as CSV.")
        separator = separator or find_separator(file.data)
        table = Table(
            file,
            f"separated by {SEPARATORS[separator]}",
            separator,
            split_text(file.data, separator, max_rows),
        )
        if re.match(rb'"?sep=.?"?\n', file.data):
            table.cells = table.cells.after(1)
    file.data = b""  # A large file's text need not stay in memory beside its cells.
    limits.check_limit(len(table), max_rows or limits.MAX_EDGES, "rows")
    if not len(table):
        raise DataError("It is empty, or holds only comments.")
    return table


def column_list(columns: Columns | None) -> list[str]:
    if columns is None:
        return []
    names = [str(column).strip() for column in (columns.split(",") if isinstance(columns, str) else columns)]
    return names if any(names) else []
