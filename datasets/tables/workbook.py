"""The cells of an xlsx workbook."""

import io
import re
import zipfile
import zlib

import numpy as np
from python_calamine import CalamineWorkbook, SheetVisibleEnum

from datasets import limits
from datasets.messages import DataError, listed, quoted
from datasets.tables.cells import COMMENT_MARKS, Cells, from_rows
from datasets.tables.numbers import typed_text
from datasets.tables.opening import File, expansion_limit
from datasets.tables.sheet_errors import column_number, faulty_cells
from datasets.tables.table import Table, cell_key

_DAMAGED = "The workbook is damaged. Open it in a spreadsheet program and save it again."
_OTHER_ZIPS = {
    "content.xml": "an OpenDocument file (.ods)",
    "xl/workbook.bin": "a binary workbook (.xlsb)",
    "word/document.xml": "a Word document",
    "Index/Document.iwa": "a Numbers file",
}
_REFERENCE = re.compile(rb"""\b(?:r|ref)\s*=\s*["'](?:[A-Za-z]*[0-9]*:)?([A-Za-z]*)([0-9]*)["']""")
_STRING_COUNT = re.compile(rb"""uniqueCount\s*=\s*["']([0-9]{1,30})""")


def read_sheet(file: File) -> Table:
    """The chosen sheet, or the first visible one that holds anything."""
    _check_archive(file.data)
    try:
        name, values = _sheet_values(file)
        faults = faulty_cells(file.data, name)
    except (DataError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException:  # A panic in the Rust parser is no Exception.
        raise DataError(_DAMAGED) from None
    for (row, column), text in faults.items():
        if row < 0 or column < 0:
            raise DataError(_DAMAGED)
        limits.check_limit((row + 1) * (column + 1), limits.MAX_SHEET_CELLS, "cells")
        values += [[] for _ in range(row + 1 - len(values))]
        values[row] += [""] * (column + 1 - len(values[row]))
        values[row][column] = text
    rows, comments, typed = [], [], []
    for row, cells in enumerate(values, 1):
        texts = [typed_text(cell) for cell in cells]
        typed += [(row, column) for column, cell in enumerate(cells) if not isinstance(cell, str)]
        # A lone "#" heads a column of row numbers, and "#tag" beside other cells is a name.
        lone = texts and texts[0].startswith(COMMENT_MARKS) and not any(texts[1:])
        if lone and (row - 1, 0) not in faults:
            comments.append((row, texts[0]))
        else:
            rows.append((row, texts))
    found = from_rows(rows)
    keys = cell_key(*np.array(typed, np.int64).reshape(-1, 2).T)
    return Table(
        file, f"sheet {quoted(name)}", None, Cells(found.lists, found.rows, comments), typed_cells=keys
    )


def _sheet_values(file: File) -> tuple[str, list[list]]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(file.data))
    names = [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
    if file.sheet is not None:
        choices = {str(number): name for number, name in enumerate(names, 1)}
        choices |= {name.casefold(): name for name in book.sheet_names}
        if (chosen := choices.get(str(file.sheet).casefold())) is None:
            raise DataError(f"It has no sheet {quoted(file.sheet)}, only {listed(map(quoted, names))}.")
        names = [chosen]
    sheets = (sheet for sheet in map(book.get_sheet_by_name, names) if sheet.height)
    if (sheet := next(sheets, None)) is None:
        raise DataError("It is empty.")
    if sheet.width == 1:  # Notes on a cover sheet take one column.
        sheet = next((later for later in sheets if later.width > 1), sheet)
    if len(names) > 1:
        others = listed(quoted(other) for other in names if other != sheet.name)
        file.advice = (
            f"Read the sheet {quoted(sheet.name)}, not {others}. {file.setting('sheet')} picks another."
        )
        file.notices.append(file.advice)
    return sheet.name, sheet.to_python(skip_empty_area=False)


def _check_archive(data: bytes) -> None:
    """Refuse what would exhaust memory: the parser allocates a sheet's whole rectangle, or aborts."""
    limit = min(expansion_limit(len(data)), limits.MAX_DOCUMENT_BYTES)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if "xl/workbook.xml" not in archive.namelist():
                kinds = (kind for part, kind in _OTHER_ZIPS.items() if part in archive.namelist())
                kind = next(kinds, "a zip archive")
                raise DataError(f"It is {kind}, and no xlsx workbook. Unpack it, or save it as .xlsx or CSV.")
            limits.check_limit(sum(part.file_size for part in archive.infolist()), limit, "bytes unpacked")
            for part in archive.infolist():
                _check_extent(archive.read(part))
    except DataError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError):
        raise DataError(_DAMAGED) from None


def _check_extent(xml: bytes) -> None:
    if strings := _STRING_COUNT.search(xml, 0, 2000):
        limits.check_limit(int(strings[1]), limits.MAX_SHEET_CELLS, "cells")
    start, end = xml.find(b"sheetData"), xml.rfind(b"sheetData")
    height, last = 0, b""
    for match in _REFERENCE.finditer(xml, max(start, 0), max(end, 0)):
        letters, digits = match.groups()
        # Formatting alone, which often runs to the sheet's last row, takes no room.
        if letters and xml[xml.find(b">", match.end()) - 1] != ord("/"):
            height = max(height, int(digits[:12] or 0))
            if len(letters) >= len(last):
                last = max(last, letters.upper(), key=lambda column: (len(column), column))
    limits.check_limit(
        height * column_number(last), limits.MAX_SHEET_CELLS, "cells, counting the empty ones in between"
    )
