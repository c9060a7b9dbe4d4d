"""Finding a sheet's error cells and uncalculated formulas, both of which calamine reads as empty."""

import io
import posixpath
import re
import zipfile

from defusedxml import ElementTree

from datasets.tables.cell_kinds import SPREADSHEET_ERROR, UNCALCULATED

_SUSPECT = re.compile(rb"""\bt\s*=\s*["']e["']|<(?:\w+:)?f[\s>/]""")


def faulty_cells(data: bytes, sheet: str) -> dict[tuple[int, int], str]:
    """The text that stands for each such cell, by its row and column from 0."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        book = archive.read("xl/workbook.xml")
        xml = archive.read(_path(archive, book, sheet))
    if not _SUSPECT.search(xml):
        return {}
    faults, results = {}, {}
    row = -1
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if _name(element.tag) != "row":
            continue
        row, column = int(element.get("r", row + 2)) - 1, -1
        for cell in element:
            letters = cell.get("r", "").rstrip("0123456789").upper()
            column = column_number(letters.encode()) - 1 if letters else column + 1
            parts = {_name(part.tag): part.text or "" for part in cell}
            value = parts.get("v", "")
            if cell.get("t") == "e":
                faults[row, column] = value if SPREADSHEET_ERROR.fullmatch(value) else "#ERROR!"
            elif "f" in parts and not value and cell.get("t") not in ("str", "inlineStr"):
                faults[row, column] = UNCALCULATED
            elif "f" in parts:
                results[row, column] = value
        element.clear()
    # Some libraries write 0 for every formula, and ask the spreadsheet to calculate when it opens the file.
    if set(results.values()) == {"0"} and re.search(rb"""fullCalcOnLoad=["'](1|true)""", book):
        faults |= dict.fromkeys(results, UNCALCULATED)
    return faults


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters[::-1][:12]))


def _path(archive: zipfile.ZipFile, book: bytes, sheet: str) -> str:
    entry = next(
        one
        for one in ElementTree.fromstring(book).iter()
        if _name(one.tag) == "sheet" and one.get("name") == sheet
    )
    relation = next(value for name, value in entry.items() if _name(name) == "id")
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(link.get("Target") for link in links if link.get("Id") == relation)
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")


def _name(tag: str) -> str:
    return tag.rpartition("}")[2]
