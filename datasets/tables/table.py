"""A table as a header and rows of text, and what each of its columns holds."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from datasets import limits
from datasets.messages import DataError, in_rows, listed, quoted
from datasets.tables import header_words, headers
from datasets.tables.cell_kinds import ANSWERS, GAPS, SPREADSHEET_ERROR, UNCALCULATED, kind_of
from datasets.tables.cells import Cells, usual_width
from datasets.tables.numbers import Typed, parse_numbers
from datasets.tables.opening import File

SAMPLE_ROWS = 200
_GAPS = pa.array(sorted(GAPS))


class Column:
    """What one column holds. All rows have a say, since a sorted file hides some values from a sample."""

    def __init__(self, index: int, name: str, cells: Cells) -> None:
        self.index, self.name, self._cells = index, name, cells
        self.label = quoted(name) if name else f"column {index + 1}"

    @property
    def words(self) -> set[str]:
        """Its header's words, without those that say nothing."""
        return set(headers.tokens(self.name)) - header_words.FILLERS

    def mentions(self, words: frozenset[str] | set[str]) -> bool:
        return headers.mentions(self.name, words)

    def means(self, words: frozenset[str], besides: frozenset[str] = frozenset()) -> bool:
        return headers.means(self.name, words, besides)

    @cached_property
    def cells(self) -> pa.ChunkedArray:
        return self._cells.before(limits.MAX_OBSERVATIONS).column(self.index)

    @cached_property
    def distinct(self) -> pa.Array:
        return pc.unique(self.cells)

    @cached_property
    def sample(self) -> list[str]:
        """The first cells that are not empty."""
        return self.cells.filter(pc.not_equal(self.cells, ""))[:SAMPLE_ROWS].to_pylist()

    @cached_property
    def values(self) -> list[str]:
        """The first different cells, without those that mark a gap."""
        return self.distinct.filter(_are_filled(self.distinct))[:SAMPLE_ROWS].to_pylist()

    @cached_property
    def filled(self) -> np.ndarray:
        return _are_filled(self.cells).to_numpy()

    @cached_property
    def kinds(self) -> Counter[str]:
        return Counter(map(kind_of, self.values))

    @property
    def kind(self) -> str:
        """What most values are: `number`, `date`, `clock` or `text`; or `empty`."""
        return max(self.kinds, key=lambda kind: (self.kinds[kind], kind != "text"), default="empty")

    @property
    def is_numeric(self) -> bool:
        return set(self.kinds) == {"number"}

    @property
    def varies(self) -> bool:
        return len(self.distinct) > 1 and bool(self.values)

    @property
    def is_unique(self) -> bool:
        return len(self.distinct) == len(self.cells)

    @property
    def answers(self) -> set[bool]:
        """The answers in a column of nothing but yes and no."""
        found = [ANSWERS.get(value.casefold()) for value in self.values]
        female = [value.casefold() for value in self.values] == ["f"]
        return set() if None in found or female else set(map(bool, found))

    def has(self, pattern: str) -> bool:
        return bool(pc.any(pc.match_substring_regex(self.distinct, pattern, ignore_case=True)).as_py())

    def __str__(self) -> str:
        """Its name with a few of its values, by which a user knows it."""
        shown = ", ".join(quoted(value[:30]) for value in self.values[:3])
        return f"{self.label} ({shown or 'empty'}{', ...' if len(self.values) > 3 else ''})"


def _are_filled(cells: pa.Array | pa.ChunkedArray) -> pa.Array | pa.ChunkedArray:
    return pc.invert(pc.is_in(pc.utf8_lower(cells), _GAPS))


@dataclass
class Table:
    """A file's rows. `header` is empty until `find_header` has found one.

    A number or date that the file holds as such is never parsed as text: the `typed_columns` hold only
    those, and `typed_cells` lists single ones, each by its `cell_key`.
    """

    file: File
    format: str
    separator: str | None
    cells: Cells
    header: tuple[str, ...] = ()
    headed: bool | None = None  # Whether the first row is a header, where the format says so.
    typed_columns: tuple[int, ...] = ()
    typed_cells: np.ndarray = field(default_factory=lambda: np.zeros(0, np.int64))

    def __len__(self) -> int:
        return len(self.cells)

    @property
    def width(self) -> int:
        return len(self.header) or usual_width(self.cells.head(SAMPLE_ROWS))

    def columns(self) -> list[Column]:
        return [
            Column(index, name, self.cells) for index, name in enumerate(self.header or [""] * self.width)
        ]

    def index(self, column: str) -> int:
        """The place of a column given by its number from 1, or by its header."""
        if column.isdecimal() and len(column) < 9 and 1 <= int(column) <= self.width:
            return int(column) - 1
        for spelling in (str, headers.key):
            if found := [at for at, name in enumerate(self.header) if spelling(name) == spelling(column)]:
                return found[0]
        known = listed(column.label for column in self.columns())
        raise DataError(f"It has no column {quoted(column)}. Its columns, numbered from 1, are {known}.")

    def column(self, index: int) -> pa.ChunkedArray:
        """The cells of a column that is to be read, in which a spreadsheet's error is no gap."""
        cells = self.cells.column(index)
        marked = pc.indices_nonzero(pc.starts_with(cells, "#")).to_numpy() if len(cells) else ()
        suspects = (
            zip(self.cells.rows[marked], cells.take(marked).to_pylist(), strict=True) if len(marked) else ()
        )
        refuse_errors(suspects)
        return cells

    def texts(self, index: int) -> list[str]:
        texts = self.column(index).to_pylist()
        for place in np.flatnonzero(self.are_typed(self.cells.rows, index)):
            texts[place] = Typed(texts[place])
        return texts

    def are_typed(self, rows: np.ndarray, columns: np.ndarray | int) -> np.ndarray:
        typed = np.broadcast_to(np.isin(columns, self.typed_columns), len(rows))
        return typed | np.isin(cell_key(rows, columns), self.typed_cells) if len(self.typed_cells) else typed

    def numbers(
        self, cells: pa.ChunkedArray | list[str], rows: np.ndarray, columns: np.ndarray | int
    ) -> np.ndarray:
        """Some of the table's cells as numbers, with NaN for those that are none."""
        typed = self.are_typed(rows, columns)
        return parse_numbers(cells, rows, self.file.decimal, self.separator == ";", typed)

    def recurs(self, text: str) -> bool:
        """Whether a cell's text is found twice in the first two columns, as a node's name may be."""
        first = self.cells.before(100_000)
        return bool(text) and sum(pc.sum(pc.equal(first.column(i), text)).as_py() or 0 for i in (0, 1)) > 1


def cell_key(rows: np.ndarray, columns: np.ndarray | int) -> np.ndarray:
    return rows.astype(np.int64) * 2**20 + columns


def refuse_errors(cells: Iterable[tuple[int, str]]) -> None:
    errors = [(row, text) for row, text in cells if SPREADSHEET_ERROR.fullmatch(text)]
    if rows := [row for row, text in errors if text == UNCALCULATED]:
        raise DataError(
            f"The formulas in row {listed(dict.fromkeys(rows))} were never calculated. "
            "Open the workbook in a spreadsheet program and save it again."
        )
    if errors:
        raise DataError(f"A spreadsheet's error value stands in {in_rows(errors)}. Mend the error cell.")
