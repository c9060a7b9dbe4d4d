"""Telling a table's title, header and row numbers from its data, by a sample of its rows."""

import re
from collections import Counter
from collections.abc import Callable

from datasets.tables import header_words
from datasets.tables.cells import SPACES, without_padding
from datasets.tables.numbers import is_number

TITLE_ROWS = 20
SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!)")
_FOOTER = re.compile(r"((grand )?totals?|sum)\b:?[^a-z]*|\(\d+ rows?( affected)?\)|`{3}", re.IGNORECASE)
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATED = re.compile(
    rf"\d{{4}}(?:-?W|年)\d|\d+[-/.] ?\d+[-/.] ?\d+"
    rf"|(?:[a-z]+\W+)?(?:\d{{1,4}}(?:st|nd|rd|th)?\W*(?:of )?{_MONTH}\W*\d"
    rf"|{_MONTH}\W+\d{{1,2}}(?:st|nd|rd|th)?\W+\d{{2}})|\d{{1,2}}\W+[a-z]{{3,9}}\W+\d{{2}}",
    re.IGNORECASE,
)
_MISSING = {"", "na", "n/a", "nan", "null", "none", "inf", "-", "?", "#n/a"}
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


def title_rows(sample: list[list[str]], separator: str | None, is_node: Callable[[str], bool]) -> int:
    """How many rows at the top are prose."""
    width = usual_width(sample)
    for place, row in enumerate(sample[: min(TITLE_ROWS, len(sample) - 1)]):
        filled = [cell for cell in row if cell]
        if len(filled) == 1:
            prose = width > 1 and not is_number(filled[0])
        elif separator == SPACES:
            prose = len(filled) > 2 and len(filled) != width and _is_prose(filled, sample[place + 1 :])
        else:
            prose = len(filled) < width and len(row) <= width and any(" " in cell for cell in filled)
            prose = prose and len(filled) < max(3, width - 1)
        if not prose or is_node(filled[0]):
            return place
    return min(TITLE_ROWS, len(sample) - 1)


def is_footer(row: list[str]) -> bool:
    """Whether a row is a sum, a SQL shell's count of rows, or the end of a Markdown block."""
    return _FOOTER.fullmatch(" ".join(filter(None, row))) is not None


def _is_prose(words: list[str], below: list[list[str]]) -> bool:
    seen = {cell for row in below for cell in row[:2] if not is_number(cell)}
    return not is_number(words[0]) and seen.isdisjoint(words[:2])


def usual_width(sample: list[list[str]]) -> int:
    counts = Counter(len(without_padding(row)) for row in sample)
    return max(counts, key=lambda width: (counts[width], width), default=0)


def is_value(cell: str) -> bool:
    return is_number(cell) or _DATED.match(cell) is not None


def differs_from_rows(sample: list[list[str]]) -> bool:
    """Whether the first row is a header in unknown words: text above numbers or dates, or `x_a` and `x_b`."""
    first, below = sample[0], sample[1:]
    if any(map(is_value, first)) or not below:
        return False
    if len(first) > 1 and header_words.are_ends(first[0], first[1]):
        return True
    if len(first) > 1 and header_words.is_pair(first[0], first[1]) and header_words.has_pair_stem(first[0]):
        stem = header_words.tokens(first[0])[:-1]
        if not any(header_words.tokens(cell)[:-1] == stem for row in below for cell in row[:2]):
            return True
    for place, name in enumerate(first[:100]):
        column = [row[place] for row in below if len(row) > place and row[place]]
        enough = len(column) > 1 or (len(column) == 1 and (len(name) > 1 or place > 1))
        if name.casefold() not in _MISSING and enough and sum(map(is_value, column)) >= 0.9 * len(column):
            return True
    return False


def counts_rows(column: list[str]) -> bool:
    """Whether a column runs 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(column == [str(start + step) for step in range(len(column))] for start in (0, 1))


def has_default_names(names: list[str]) -> bool:
    """Whether columns are named as pandas (0, 1) or R (V1, V2, or a lone x) names them when nobody did."""
    return names == ["x"] or any(
        names == [f"{stem}{number}" for number in range(start, start + len(names))]
        for stem, start in (("", 0), ("V", 1), ("X", 1), ("X", 0), ("_c", 0))
    )


def is_exported_header(sample: list[list[str]]) -> bool:
    """Whether the first row is what pandas or R wrote above a frame, in words that say nothing."""
    first, below = without_padding(sample[0]), sample[1:]
    column = [row[0] for row in below]
    if not below or not all(column):
        return False
    if not first[0]:  # The corner above the row names.
        names = first[1:]
        if not all(names) or len(first) != usual_width(below):
            return False
        return has_default_names(names) or (counts_rows(column) and not any(map(is_value, names)))
    alike = (re.sub(r"\d+", "", cell) == re.sub(r"\d+", "", first[0]) for row in below for cell in row[:2])
    if first[0] == "0":
        alike = (is_number(cell) for cell in column)
    return has_default_names(first) and len(first) == usual_width(below) and not any(alike)


def without_index_names(header: list[str], below: list[list[str]]) -> list[str]:
    """The header with a blank above row numbers, so that they are taken for nodes only as a last resort."""
    header = ["" if re.fullmatch(r"Unnamed: \d+", name) else name for name in header]
    indexed = len(header) > 2 and header[0].lower() in _INDEX_NAMES and header[1].lower() != "y"
    return ["", *header[1:]] if indexed and counts_rows([row[0] for row in below]) else header
