"""Turning a file's bytes into UTF-8 with LF line ends, which is all that the parsers see."""

import codecs
import re
from itertools import islice

from datasets.messages import DataError, quoted
from datasets.tables.opening import File

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_LATIN_PAGES = ("cp1252", "cp1250", "mac_roman", "cp850")
_OTHER_PAGES = [
    "cp1251",
    "koi8_r",
    "cp866",
    "cp1253",
    "cp1255",
    "cp1256",
    "cp932",
    "gb18030",
    "big5",
    "cp949",
]
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
_PIECE = 2**20


def decode(file: File) -> None:
    """Replace the file's bytes by their text."""
    data = file.data
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), file.encoding)
    encoding = encoding or _unmarked_utf16(data)
    if encoding is None and b"\0" not in data and not _is_utf8(data):
        _refuse_mixture(data)
        declared = _DECLARED.match(data)
        if declared and not declared[1].lower().startswith(b"utf"):
            encoding = declared[1].decode()
        else:
            encoding = _code_page(data)
            file.advice = f"It is not UTF-8; read as {encoding}. If names look wrong, give `encoding`."
            file.notices.append(file.advice)
    if encoding:
        try:
            data = data.decode(encoding).encode()
        except LookupError:
            raise DataError(
                f"There is no encoding {quoted(encoding)}. Give `encoding`, such as cp1252."
            ) from None
        except UnicodeError:
            raise DataError(f"It is damaged, or not {encoding} text. Give the right `encoding`.") from None
    if b"\0" in data:
        raise DataError("It is damaged, or is not a text file: it holds zero bytes.")
    if not data.isascii():
        data = data.replace(codecs.BOM_UTF8, b"")  # Joined files have a mark at each seam.
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    file.data = data.removesuffix(b"\x1a")  # DOS programs end a text file with this.


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + len(data[:2000]) / 16:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_utf8(data: bytes) -> bool:
    if data.isascii():
        return True
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(data), _PIECE):
            decoder.decode(data[start : start + _PIECE], final=start + _PIECE >= len(data))
    except UnicodeDecodeError:
        return False
    return True


def _refuse_mixture(data: bytes) -> None:
    """Any code page would accept UTF-8 with a few damaged bytes, and garble every other name."""
    text = data[:_PIECE].decode(errors="replace")
    damaged = text.count("\ufffd")
    if len(re.findall(r"[^\x00-\x7f]", text)) - damaged >= 2 * damaged > 0:
        row = text.count("\n", 0, text.index("\ufffd")) + 1
        raise DataError(f"It is UTF-8, but row {row} is damaged or in another encoding. Retype that row.")


def _code_page(data: bytes) -> str:
    # Statistical detection needs far more text than a few accented names give it. So where accents sit
    # singly among plain letters, take the first Latin page that spells words with them.
    runs = [match.span() for match in islice(re.finditer(rb"[\x80-\xff]+", data), 2000)]
    words = b" ".join(data[max(0, start - 1) : min(end, start + 100) + 1] for start, end in runs)
    oddities, latin = min(
        (_oddities(words.decode(page, "replace")), i) for i, page in enumerate(_LATIN_PAGES)
    )
    longest = max(end - start for start, end in runs)
    if longest > 3 or (longest > 1 and 2 * oddities > len(runs)):
        from charset_normalizer import from_bytes

        start = data.rfind(b"\n", 0, runs[0][0]) + 1
        sample = data[start : start + 2**16].rsplit(b"\n", 1)[0]
        if best := from_bytes(sample, cp_isolation=_OTHER_PAGES).best():
            return best.encoding
    return _LATIN_PAGES[latin]


def _oddities(text: str) -> int:
    symbols = sum(not (char.isascii() or char.isalpha() or char in "’‘“”–—°€£«»\xa0") for char in text)
    inside = re.findall(r"(?<=[a-z])[^\x00-\x7f]|(?<=[A-Z])[^\x00-\x7f](?=[a-z])", text)
    misplaced = sum(map(str.isupper, inside))
    return (
        symbols + misplaced + len(re.findall(r"[ƒˆºª]|[a-z][‘“”–—][a-z]", text)) + 1000 * text.count("\ufffd")
    )
