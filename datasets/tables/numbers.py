"""Reading numbers with either decimal mark, without guessing where `1,234` could be either."""

import datetime
import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from datasets.messages import DataError, in_rows

_GROUPING = " '’\xa0\u202f"


def _pattern(decimal: str, grouping: str) -> str:
    whole = f"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{grouping}{_GROUPING}][0-9]{{3}})+)"
    return f"^[-+−]?(?:{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][-+]?[0-9]+)?$"


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = r"^[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?$"
_NUMBER = re.compile("|".join(_PATTERNS.values()))


class Typed(str):
    """The text of a number or date that its file holds as such. No guess or option applies to it."""


def typed_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        # A float holds 15 digits, so a longer id must not look whole.
        return str(int(value)) if abs(value) < 1e15 else f"{value:.15E}"
    if isinstance(value, datetime.date):
        return value.isoformat()
    return "" if value is None else str(value).strip()


def is_number(text: str) -> bool:
    return _NUMBER.match(text) is not None


def parse_numbers(
    cells: pa.ChunkedArray | list[str],
    rows: np.ndarray,
    decimal: str | None = None,
    semicolons: bool = False,
    typed: np.ndarray | bool = False,
) -> np.ndarray:
    """The cells as floats, with NaN for those that are no finite number.

    The column as a whole settles the decimal mark. Where it cannot, the mark usual for the kind of file
    is accepted (a comma between semicolons, else a point) and the other one is refused. Cells that are
    `typed`, by their file or by its format, have a decimal point whatever the others have.
    """
    if isinstance(cells, list):
        typed = typed | np.array([isinstance(cell, Typed) for cell in cells], bool)
        cells = pa.chunked_array([cells], pa.string())
    if np.any(typed):
        plain = pa.array(typed & pc.match_substring_regex(cells, _PLAIN).to_numpy())
        known = _finite(pc.utf8_ltrim(pc.if_else(plain, cells, "nan"), "+"))
        if not plain.false_count:
            return known
        return np.where(plain, known, parse_numbers(pc.if_else(plain, "0", cells), rows, decimal, semicolons))
    if decimal == "." or (decimal is None and not semicolons):
        try:
            return _finite(cells)
        except pa.ArrowInvalid:
            pass
    point, comma = (pc.match_substring_regex(cells, pattern) for pattern in _PATTERNS.values())
    if decimal is None:
        marked = pc.match_substring_regex(cells, "[.,]")
        decimal = _settle(cells, rows, pc.and_(pc.and_(point, comma), marked), point, comma, semicolons)
        by_comma = pc.and_not(comma, point) if decimal == "." else comma
        valid = pc.or_(point, comma)
    else:
        valid = point if decimal == "." else comma
        by_comma = pc.and_(valid, decimal == ",")
    swapped = pc.replace_substring(pc.replace_substring(cells, ".", ""), ",", ".")
    plain = pc.replace_substring_regex(pc.if_else(by_comma, swapped, cells), f"[,{_GROUPING}]|^[+]", "")
    return _finite(pc.if_else(valid, pc.replace_substring(plain, "−", "-"), "nan"))


def _settle(
    cells: pa.ChunkedArray,
    rows: np.ndarray,
    either: pa.ChunkedArray,
    point: pa.ChunkedArray,
    comma: pa.ChunkedArray,
    semicolons: bool,
) -> str:
    shows_point, shows_comma = (
        bool(pc.any(pc.and_not(*pair)).as_py()) for pair in ((point, comma), (comma, point))
    )
    if shows_point != shows_comma:
        return "." if shows_point else ","
    usual, other = (",", ".") if semicolons else (".", ",")
    unclear = np.flatnonzero(pc.and_(either, pc.match_substring(cells, other)).to_numpy())
    if len(unclear):
        shown = in_rows(((rows[i], cells[i].as_py()) for i in unclear), len(unclear))
        raise DataError(
            f"In {shown}, '{other}' may mark decimals or thousands. Give `decimal='.'` or `decimal=','`."
        )
    return usual


def _finite(cells: pa.ChunkedArray) -> np.ndarray:
    values = pc.cast(cells, pa.float64()).to_numpy()
    return np.where(np.isfinite(values), values, np.nan)
