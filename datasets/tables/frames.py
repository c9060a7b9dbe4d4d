"""Tables whose columns have types: Parquet files and pandas DataFrames."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from datasets import limits
from datasets.messages import DataError
from datasets.tables.cells import Cells
from datasets.tables.header_rows import has_default_names
from datasets.tables.numbers import typed_text
from datasets.tables.opening import File
from datasets.tables.table import Table, cell_key

_BLOCK_CELLS = 2**20
_NUMBERS = (pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal)
_DATES = (pa.types.is_date, pa.types.is_timestamp)


def read_frame(file: File, max_rows: int) -> Table:
    """Its rows are numbered as they would be in a CSV file, from 2 under a header."""
    loose: list[np.ndarray] = []
    if file.frame is None:
        names, columns = _parquet_columns(file.data, max_rows)
    else:
        names, columns = _pandas_columns(file.frame, loose)
    limits.check_limit(len(names), limits.MAX_COLUMNS, "columns")
    if not names:
        raise DataError("It has no columns.")
    typed = tuple(
        at for at, column in enumerate(columns) if any(test(column.type) for test in _NUMBERS + _DATES)
    )
    headed = len(names) == 1 or not has_default_names(names)
    blocks = [pa.array([names] * headed, pa.list_(pa.string()))]
    step, count = max(1, _BLOCK_CELLS // len(names)), len(columns[0])
    for start in range(0, count, step):
        texts = [_texts(column[start : start + step]) for column in columns]
        order = np.arange(len(texts) * len(texts[0])).reshape(len(texts), -1).T.ravel()
        offsets = np.arange(0, len(order) + 1, len(texts), dtype=np.int32)
        blocks.append(pa.ListArray.from_arrays(offsets, pa.concat_arrays(texts).take(order)))
    cells = Cells(pa.chunked_array(blocks), np.arange(2 - headed, count + 2, dtype=np.int32))
    if len(cells):
        cells = cells.where(pc.not_equal(pc.binary_join(cells.lists, ""), "").to_numpy())
    format = "Parquet" if file.frame is None else "DataFrame"
    singles = np.concatenate([np.zeros(0, np.int64), *loose])
    return Table(file, format, None, cells, headed=headed, typed_columns=typed, typed_cells=singles)


def _parquet_columns(data: bytes, max_rows: int) -> tuple[list[str], list[Any]]:
    from pyarrow import parquet

    try:
        source = parquet.ParquetFile(pa.BufferReader(data))
        about = source.metadata
        limits.check_limit(about.num_rows, max_rows, "rows")
        limits.check_limit(about.num_rows * about.num_columns, 4 * limits.MAX_EDGES, "cells")
        size = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
        limits.check_limit(size, limits.MAX_BYTES, "bytes unpacked")
        table = source.read()
        table.validate(full=True)
        names = table.column_names
        columns = [_with_periods(field, table.column(at)) for at, field in enumerate(table.schema)]
    except (pa.ArrowException, OSError, UnicodeError):
        raise DataError("It is a Parquet file, but is damaged, cut short or encrypted.") from None
    # pandas stores a frame's index last, under a name of its own.
    order = sorted(range(len(names)), key=lambda at: not names[at].startswith("__index_level_"))
    names = ["" if name.startswith("__index_level_") else name.strip() for name in names]
    return [names[at] for at in order], [columns[at] for at in order]


def _pandas_columns(frame: Any, loose: list[np.ndarray]) -> tuple[list[str], list[Any]]:
    """`loose` gains the typed cells of columns that mix them with text."""
    named = [(name, frame.iloc[:, at]) for at, name in enumerate(frame.columns)]
    index = frame.index
    square = len(frame) > 1 and list(index) == list(frame.columns) if len(frame) == len(named) else False
    if any(index.names) or index.dtype.kind not in "iu" or (square and index[0] != 0):
        named[:0] = [(name, index.get_level_values(at).to_series()) for at, name in enumerate(index.names)]
    columns = []
    for at, (_, series) in enumerate(named):
        try:
            column = pa.chunked_array([pa.array(series, from_pandas=True)])
            columns.append(_with_periods(pa.field("", column.type), column))
        except (pa.ArrowException, OverflowError, TypeError):
            cells = [None if gap else cell for cell, gap in zip(series, series.isna(), strict=True)]
            columns.append(pa.chunked_array([list(map(typed_text, cells))], pa.string()))
            loose.append(cell_key(np.flatnonzero([not isinstance(cell, str) for cell in cells]) + 2, at))
    return [typed_text(name) for name, _ in named], columns


def _with_periods(field: pa.Field, column: pa.ChunkedArray) -> pa.ChunkedArray:
    """A column of pandas' periods as text. Arrow holds them as numbers, which count from 1970."""
    if pa.types.is_dictionary(field.type):
        column = column.combine_chunks().dictionary_decode()
        return _with_periods(field.with_type(column.type), pa.chunked_array([column]))
    about = field.metadata or {}
    if getattr(field.type, "extension_name", "") == "pandas.period":
        step, column = field.type.freq, column.cast(pa.int64())
    elif about.get(b"ARROW:extension:name") == b"pandas.period":
        step = about.get(b"ARROW:extension:metadata", b"").decode("latin-1").rstrip('"}').split('"')[-1]
    else:
        return column
    counts = pc.unique(column).drop_null()
    try:
        texts = pa.array([_period_text(count, step) for count in counts.to_pylist()], pa.string())
    except (ValueError, OverflowError, TypeError):
        raise DataError("A column of periods holds values that cannot be read.") from None
    return pa.chunked_array(pc.take(texts, pc.index_in(column, counts)).chunks, pa.string())


def _period_text(count: int, step: str) -> str:
    """A week or quarter that is not the calendar's keeps both its ends, and so gets a question."""
    import pandas as pd

    period = pd.Period(ordinal=count, freq=step)
    if step == "W-SUN":
        return f"{period.start_time:%G-W%V}"
    if "-" in step and not step.endswith("-DEC"):
        return f"from {period.start_time:%Y-%m-%d} to {period.end_time:%Y-%m-%d}"
    return str(period)


def _texts(column: pa.ChunkedArray) -> pa.Array:
    values = column.combine_chunks()
    if pa.types.is_dictionary(values.type):
        values = values.dictionary_decode()
    try:
        if pa.types.is_duration(values.type):  # Its bare number would pass for a delay in any unit.
            raise pa.ArrowInvalid
        texts = pc.cast(values, pa.string())
    except pa.ArrowException:
        try:
            texts = pa.array(map(typed_text, values.to_pylist()), pa.string())
        except (ValueError, OverflowError, pa.ArrowException):
            raise DataError(f"A column of the type {values.type} holds values that cannot be read.") from None
    if pa.types.is_float64(values.type):  # A column of ids turns to floats at its first gap.
        whole = pc.and_(pc.equal(pc.floor(values), values), pc.less(pc.abs(values), 1e15))
        integers = pc.cast(pc.cast(pc.if_else(whole, values, 0.0), pa.int64()), pa.string())
        texts = pc.if_else(whole, integers, pc.if_else(pc.is_nan(values), "", texts))
    return pc.utf8_trim_whitespace(texts.fill_null(""))
