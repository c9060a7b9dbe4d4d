"""Finding what separates a table's cells."""

import re
from collections import Counter

from datasets.tables.cell_kinds import is_value
from datasets.tables.cells import COMMENT_MARKS, SPACES, split_line
from datasets.tables.headers import is_header
from datasets.tables.numbers import is_number

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", SPACES: "spaces"}
_SAMPLE_BYTES = 2**17
_SAMPLE_LINES = 200
_FIRST_ROW = re.compile(rb"^[ \t]*[^#%\s]", re.MULTILINE)


def find_separator(data: bytes) -> str:
    if declared := re.match(rb'"?sep=([\t;,|])"?\n', data):  # Excel's own hint
        return declared[1].decode()
    start = first.start() if (first := _FIRST_ROW.search(data)) else 0
    sample = data[start : start + _SAMPLE_BYTES].decode(errors="ignore").split("\n")
    lines = [line for line in sample if line.strip() and not line.lstrip().startswith(COMMENT_MARKS)]
    lines = lines[:_SAMPLE_LINES]
    words = [split_line(line, SPACES) for line in lines]
    # Titles lack the separator, so the later lines have the say.
    later = [re.sub(r'"[^"]*"', "_", line) for line in lines[len(lines) // 2 :]]
    shares = {
        separator: sum(separator in line for line in later) / max(1, len(later)) for separator in "\t;,|"
    }
    if _tabs_are_padding(lines, words):
        return SPACES
    common = [separator for separator, share in shares.items() if share >= 0.5]
    for line in lines[:20]:
        for separator in common:
            if is_header(split_line(line, separator)):
                return separator
    common = [separator for separator in common if not _is_inside_names(separator, lines, words)]
    tables = {separator: [split_line(line, separator) for line in lines] for separator in common}
    headed = bool(lines) and re.search(r"[^\W\d],[^\W\d]", lines[0]) is not None
    others = [[] if headed else words, *(rows for separator, rows in tables.items() if separator != ",")]
    # In `12 345,12 346` the commas could be decimal ones, but for a name that is found at either end.
    if "," in common and not _spaced_name_recurs(tables[","]) and any(map(_commas_are_decimal, others)):
        common.remove(",")
    common = [mark for mark in common if shares[mark] == 1 or _evidence(tables[mark]) >= _evidence(words)]
    return max(common, key=lambda separator: _evidence(tables[separator]), default=SPACES)


def _evidence(rows: list[list[str]]) -> tuple[int, int]:
    """How many rows a separator cuts to one width, and of how many it frees a number or date at the end."""
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return max(widths.values(), default=0), sum(is_value(row[-1]) for row in rows if row)


def _tabs_are_padding(lines: list[str], words: list[list[str]]) -> bool:
    """Whether tabs and spaces are mixed freely, as in KONECT files and columns aligned by hand."""
    if len({len(row) for row in words}) != 1 or not any("\t" in line.strip() for line in lines):
        return False
    by_tab = [split_line(line.rstrip(), "\t") for line in lines]
    uneven = len({len(row) for row in by_tab}) > 1 or any("\t\t" in line.strip() for line in lines)
    if not uneven and _has_spaced_names(by_tab):
        return False
    if uneven and not any(" " in cell for row in by_tab if len(row) > 1 for cell in row):
        return True
    return all(is_number(word) for row in words for word in (row[-1:] if uneven else row))


def _spaced_names(rows: list[list[str]]) -> list[set[str]]:
    return [{cell for row in rows for cell in row[place : place + 1] if " " in cell} for place in (0, 1)]


def _spaced_name_recurs(rows: list[list[str]]) -> bool:
    return bool(set.intersection(*_spaced_names(rows)))


def _has_spaced_names(rows: list[list[str]]) -> bool:
    """Whether cells such as `12 345` are names: both ends of the edges are alike, or one is at either end."""
    first, second = _spaced_names(rows)
    shapes = [{re.sub(r"\d", "0", name).partition(" ")[2] for name in names} for names in (first, second)]
    return not first.isdisjoint(second) or bool(first and shapes[0] == shapes[1] != {"0"})


def _is_inside_names(separator: str, lines: list[str], words: list[list[str]]) -> bool:
    """Whether spaces make an even table, of which some rows do without the separator."""
    start = next((place for place, row in enumerate(words) if len(row) > 1), 0)
    if separator == "\t" or len({len(row) for row in words[start:]}) != 1:
        return False
    lacking = [row for line, row in zip(lines[start:], words[start:], strict=True) if separator not in line]
    ends_in_numbers = all(is_number(row[-1]) for row in words[start + 1 :])
    return any(is_header(row) or (ends_in_numbers and is_number(row[-1])) for row in lacking)


def _commas_are_decimal(rows: list[list[str]]) -> bool:
    """Whether rows, as some separator cuts them, hold commas and only inside numbers."""
    later = rows[len(rows) // 2 :]
    marked = [cell for row in later for cell in row if "," in cell]
    cut = all(len(row) > 1 and "," not in row[0] for row in later)
    return cut and bool(marked) and all(map(is_number, marked))
