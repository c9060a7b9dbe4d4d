"""Tables as CSV, JSON and Parquet, with users' text kept as text."""

from __future__ import annotations

import csv
import datetime
import decimal
import io
import json
import math
import os
import re
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine import InputError

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


def rows(table: pa.Table | pd.DataFrame) -> Iterator[tuple[Any, ...]]:
    """Each row as a tuple of the values that JSON has: text, numbers, booleans, None, lists and dicts."""
    for batch in _as_arrow(table).to_batches(max_chunksize=10_000):
        yield from zip(
            *([_plain(value) for value in _values(column)] for column in batch.columns), strict=True
        )


def cell_text(value: Any) -> str:
    """One value of `rows` as the text of a cell."""
    if value is None:
        return ""
    if isinstance(value, bool | list | dict):
        return json.dumps(value, ensure_ascii=False)
    return str(value)


def to_csv(table: pa.Table | pd.DataFrame) -> bytes:
    """UTF-8 CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe.

    Excel takes a file for UTF-8 only if it opens with a byte order mark, so one that is not ASCII does.
    """
    from datasets.node_names import FORMULA

    table = _as_arrow(table)
    text = io.StringIO()
    writer = csv.writer(text)
    quoting = csv.writer(text, quoting=csv.QUOTE_ALL)
    for row in chain([table.column_names], rows(table)):
        cells = [_inert(value, FORMULA) for value in row]
        # Unquoted, a row that starts so would be read back as a comment.
        (quoting if cells[0].startswith(("#", "%")) else writer).writerow(cells)
    content = text.getvalue()
    return content.encode("utf-8" if content.isascii() else "utf-8-sig")


def to_json(table: pa.Table | pd.DataFrame) -> bytes:
    """A list of objects, one a line. JSON has no NaN or infinity, so those become null."""
    table = _as_arrow(table)
    objects = (dict(zip(table.column_names, map(_finite, row), strict=True)) for row in rows(table))
    lines = ",\n ".join(json.dumps(entry, ensure_ascii=False) for entry in objects)
    return f"[{lines}]\n".encode()


def to_parquet(table: pa.Table | pd.DataFrame) -> bytes:
    """Parquet, with every value and type as it is."""
    import pyarrow as pa
    import pyarrow.parquet as parquet

    data = io.BytesIO()
    try:
        parquet.write_table(_as_arrow(table), data)
    except pa.ArrowNotImplementedError as error:
        raise InputError(f"Parquet cannot hold one of these columns; cast it to VARCHAR. {error}") from None
    return data.getvalue()


FORMATS: dict[str, Callable[[Any], bytes]] = {"csv": to_csv, "json": to_json, "parquet": to_parquet}


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {folder}: {error.strerror}.") from None


def write_file(path: Path | str, data: bytes) -> None:
    """Write all of `data` or none of it: a failure leaves an existing file as it was."""
    target = Path(path)
    try:
        if target.exists() and not target.is_file():
            # A pipe or device must be written to, not replaced; a folder fails here with its own message.
            target.write_bytes(data)
            return
        target = target.resolve()
        partial = target.with_name(f".{target.name}.{os.getpid()}.partial")
        try:
            partial.write_bytes(data)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from None


def _as_arrow(table: pa.Table | pd.DataFrame) -> pa.Table:
    import pyarrow as pa

    return table if isinstance(table, pa.Table) else pa.Table.from_pandas(table, preserve_index=False)


def _values(column: pa.Array) -> list[Any]:
    try:
        return column.to_pylist()
    except (OverflowError, ValueError):
        raise InputError(
            f"A value of type {column.type} is outside the range that can be shown; cast it to VARCHAR."
        ) from None


def _plain(value: Any) -> Any:
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, decimal.Decimal):
        # DuckDB's sums of integers are 128-bit, which Arrow carries as decimals.
        return int(value) if value.as_tuple().exponent == 0 else float(value)
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, bytes):
        return value.hex()
    if isinstance(value, dict):
        return {key: _plain(entry) for key, entry in value.items()}
    if hasattr(value, "nanoseconds") and hasattr(value, "months"):
        return f"P{value.months}M{value.days}DT{value.nanoseconds / 1e9:.6f}S"
    if isinstance(value, list | tuple):
        return [_plain(entry) for entry in value]
    return str(value)


def _finite(value: Any) -> Any:
    if isinstance(value, list):
        return [_finite(entry) for entry in value]
    if isinstance(value, dict):
        return {key: _finite(entry) for key, entry in value.items()}
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _inert(value: Any, formula: re.Pattern[str]) -> str:
    text = cell_text(value)
    if isinstance(value, str) and formula.match(text) and not _NUMBER.fullmatch(text):
        return "'" + text
    return text
