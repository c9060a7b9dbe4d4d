"""The one way in for tables: text, a Zeek log, a workbook, Parquet or a DataFrame."""

import re

from datasets import limits
from datasets.messages import DataError
from datasets.tables.cells import split_text
from datasets.tables.encodings import decode
from datasets.tables.frames import read_frame
from datasets.tables.opening import File
from datasets.tables.separators import SEPARATORS, find_separator
from datasets.tables.table import Table

ZEEK = "Zeek log"
_MARKUP = re.compile(rb'\s*(<[?!]?[A-Za-z][^,;\t\n]*>\s*(<|$)|[\[{]\s*["{\[])')
_ZEEK_FIELDS = re.compile(rb"^#fields\t(.*)", re.MULTILINE)


def read_table(
    file: File, decoded: bool = False, separator: str | None = None, max_rows: int | None = None
) -> Table:
    """All rows of a table, before any header is looked for."""
    max_rows = max_rows or limits.MAX_EDGES
    if file.is_zip:
        from datasets.tables.workbook import read_sheet

        table = read_sheet(file)
    elif not file.is_text:
        table = read_frame(file, max_rows)
    else:
        if not decoded:
            decode(file)
        table = _read_text(file, separator, max_rows)
    file.data = b""  # A large file's text need not stay in memory beside its cells.
    limits.check_limit(len(table), max_rows, "rows")
    if not len(table):
        raise DataError("It is empty, or holds only comments.")
    return table


def _read_text(file: File, separator: str | None, max_rows: int) -> Table:
    if _MARKUP.match(file.data[:2000]):
        raise DataError("It holds HTML, XML or JSON, not a table. Export it as CSV.")
    if file.data.startswith(b"#") and (fields := _ZEEK_FIELDS.search(file.data, 0, 2**16)):
        if len({line.strip() for line in _ZEEK_FIELDS.findall(file.data)}) > 1:
            raise DataError("It joins Zeek logs that have different fields. Keep one kind of log a file.")
        # Zeek quotes nothing, so a quotation mark in a cell must not open a quoted one.
        cells = split_text(file.data.replace(b'"', b"'"), "\t", max_rows)
        return Table(file, ZEEK, "\t", cells, tuple(fields[1].decode().split()), headed=False)
    separator = separator or find_separator(file.data)
    cells = split_text(file.data, separator, max_rows)
    hinted = re.match(rb'"?sep=.?"?\n', file.data) is not None
    return Table(file, f"separated by {SEPARATORS[separator]}", separator, cells.after(hinted))
