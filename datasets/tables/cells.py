"""Cutting text into rows of cells. Arrow does the work, so that millions of rows take seconds."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from datasets import limits
from datasets.messages import DataError

SPACES = " "
COMMENT_MARKS = ("#", "%")
_BLOCK_BYTES = 2**23
_BLOCK_ROWS = 100_000
_KEPT_COMMENTS = 1000
# A quoted label, or a run without spaces; an apostrophe is part of a name.
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)')


@dataclass
class Cells:
    """Rows of trimmed text, without empty rows and comments. `rows` numbers them as an editor would."""

    lists: pa.ChunkedArray
    rows: np.ndarray
    comments: list[tuple[int, str]] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.rows)

    def head(self, count: int) -> list[list[str]]:
        return self.lists[:count].to_pylist()

    def before(self, count: int) -> "Cells":
        return Cells(self.lists[:count], self.rows[:count], self.comments)

    def after(self, count: int) -> "Cells":
        return Cells(self.lists[count:], self.rows[count:], self.comments)

    def where(self, keep: np.ndarray) -> "Cells":
        return Cells(self.lists.filter(pa.array(keep)), self.rows[keep], self.comments)

    def widths(self) -> np.ndarray:
        return pc.list_value_length(self.lists).to_numpy()

    def column(self, index: int) -> pa.ChunkedArray:
        """One cell of every row; empty where the row is too short."""
        pieces = []
        for block in self.lists.chunks:
            offsets = block.offsets.to_numpy()
            short = np.diff(offsets) <= index
            pieces.append(block.values.take(pa.array(offsets[:-1] + index, mask=short)).fill_null(""))
        return pa.chunked_array(pieces, pa.string())


def without_padding(row: list[str]) -> list[str]:
    """A row without the empty cells at its end, which spreadsheets add."""
    return row[: max((place for place, cell in enumerate(row, 1) if cell), default=0)]


def usual_width(sample: list[list[str]]) -> int:
    counts = Counter(len(without_padding(row)) for row in sample)
    return max(counts, key=lambda width: (counts[width], width), default=0)


def split_line(line: str, separator: str) -> list[str]:
    """One line's cells, forgiving of stray quotes: for guessing a file's layout."""
    if separator == SPACES:
        return [bare or label.replace('""', '"').strip() for label, bare in _WORD.findall(line)]
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
    except (csv.Error, StopIteration):
        return [line]


def split_text(data: bytes, separator: str, max_rows: int | None = None) -> Cells:
    """Split decoded text at a character, or at runs of white space for `SPACES`."""
    return _joined(_blocks(data, separator), max_rows)


def from_rows(rows: Iterable[tuple[int, list[str]]]) -> Cells:
    """Cells from numbered rows that are already split."""
    return _joined(_batches(iter(rows)))


def _joined(blocks: Iterable[Cells], max_rows: int | None = None) -> Cells:
    lists, rows = [], [np.zeros(0, np.int32)]
    comments: list[tuple[int, str]] = []
    total = 0
    for block in blocks:
        total += len(block)
        limits.check_limit(total, max_rows or limits.MAX_EDGES, "rows")
        limits.check_limit(block.widths().max(initial=0), limits.MAX_COLUMNS, "columns")
        lists += block.lists.chunks
        rows.append(block.rows.astype(np.int32))
        comments += block.comments[: _KEPT_COMMENTS - len(comments)]
    return Cells(pa.chunked_array(lists, pa.list_(pa.string())), np.concatenate(rows), comments)


def _blocks(data: bytes, separator: str) -> Iterator[Cells]:
    start, row = 0, 1
    while start < len(data):
        end = data.find(b"\n", start + _BLOCK_BYTES) + 1 or len(data)
        limits.check_limit(end - start - _BLOCK_BYTES, limits.MAX_LINE_BYTES, "bytes in a line")
        text = data[start:end]
        if (block := _plain_block(text, separator, row)) is not None:
            yield block
        else:
            stream = io.BytesIO(data)
            stream.seek(start)
            yield from _quoted_blocks(io.TextIOWrapper(stream, "utf-8", newline="\n"), separator, row)
            return
        start, row = end, row + text.count(b"\n")


def _plain_block(text: bytes, separator: str, first_row: int) -> Cells | None:
    """Split whole lines at once; None where a quoted cell holds a separator, a quote or a line end."""
    lines = pc.split_pattern(pa.array([text], pa.binary()).view(pa.string()), "\n").flatten()
    limits.check_limit(pc.max(pc.binary_length(lines)).as_py(), limits.MAX_LINE_BYTES, "bytes in a line")
    trimmed = pc.utf8_trim_whitespace(lines)
    commented = pc.or_(*(pc.starts_with(trimmed, mark) for mark in COMMENT_MARKS))
    comments = [
        (first_row + index, trimmed[index].as_py())
        for index in pc.indices_nonzero(commented)[:_KEPT_COMMENTS].to_pylist()
    ]
    keep = pc.and_not(pc.not_equal(pc.utf8_trim(trimmed, f'{separator} \t"'), ""), commented)
    if separator == SPACES:
        lines = trimmed.filter(keep)
        if b"# " in text:
            lines = pc.replace_substring_regex(lines, r'\s+# [^"]*$', "")
        lists = pc.ascii_split_whitespace(lines)
    else:
        lists = pc.split_pattern(lines.filter(keep), separator)
    cells = pc.utf8_trim_whitespace(lists.values)
    if b'"' in text and pc.any(pc.match_substring(cells, '"')).as_py():
        if not pc.all(pc.match_substring_regex(cells, '^("[^"]*"|[^"]*)$')).as_py():
            return None
        cells = pc.utf8_trim_whitespace(pc.utf8_trim(cells, '"'))
    lists = pa.ListArray.from_arrays(lists.offsets, cells)
    return Cells(pa.chunked_array([lists]), first_row + pc.indices_nonzero(keep).to_numpy(), comments)


def _quoted_blocks(lines: Iterable[str], separator: str, first_row: int) -> Iterator[Cells]:
    comments: list[tuple[int, str]] = []
    opened_at = 0  # The row at which the record being read began, or 0 between records.

    def uncommented() -> Iterator[str]:
        nonlocal opened_at
        for row, line in enumerate(lines, first_row):
            if len(line) > limits.MAX_LINE_BYTES:
                limits.check_limit(len(line), limits.MAX_LINE_BYTES, "bytes in a line")
            if opened_at or not line.lstrip().startswith(COMMENT_MARKS):
                opened_at = opened_at or row
                yield line
            elif len(comments) < _KEPT_COMMENTS:
                comments.append((row, line.strip()))

    def records() -> Iterator[tuple[int, list[str]]]:
        nonlocal opened_at
        reader: Iterable[list[str]]
        if separator == SPACES:
            reader = (split_line(re.sub(r'\s# [^"]*$', "", line), SPACES) for line in uncommented())
        else:
            # Strict reading stops a lost quote from swallowing the rows after it, but it would also
            # refuse the spaces that people leave after a closing quote.
            padding = re.compile(f'(?<=") +(?={re.escape(separator)}|$)')
            tidy = (padding.sub("", line) if '" ' in line else line for line in uncommented())
            reader = csv.reader(tidy, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            for record in reader:
                yield opened_at, record
                opened_at = 0
        except csv.Error:
            raise DataError(
                f'Row {opened_at} has a quotation mark (") that is not closed properly.'
            ) from None

    yield from _batches(records())
    yield Cells(pa.chunked_array([], pa.list_(pa.string())), np.zeros(0, np.int32), comments)


def _batches(rows: Iterator[tuple[int, list[str]]]) -> Iterator[Cells]:
    while batch := [(row, [cell.strip() for cell in cells]) for row, cells in islice(rows, _BLOCK_ROWS)]:
        batch = [(row, cells) for row, cells in batch if any(cells)]
        lists = pa.array([cells for _, cells in batch], pa.list_(pa.string()))
        yield Cells(pa.chunked_array([lists]), np.array([row for row, _ in batch], np.int32))
