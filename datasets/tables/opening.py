"""Getting the bytes of a path or an upload, within the limits."""

import gzip
import io
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from datasets import limits
from datasets.messages import DataError, inert, quoted
from engine.errors import InputError

Source = str | os.PathLike[str] | bytes | IO[bytes]

_PIECE = 2**24
_PICKLE = "Pickles are never read, since opening one can run code. Export an edge list or GraphML."
_REFUSED_MARKS = {
    (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"): _PICKLE,
    (b"\xd0\xcf\x11\xe0",): "It is an old or password-protected Office file. Save it as .xlsx or CSV.",
    (
        b"BZh91AY",
        b"\xfd7zXZ",
        b"\x28\xb5\x2f\xfd",
        b"7z\xbc\xaf",
        b"\x1f\x8b",
    ): "It is an archive. Unpack it.",
    (b"%PDF-", b"\x89PNG", b"\xff\xd8\xff", b"{\\rtf"): "It is a document or a picture, not a data file.",
}


@dataclass
class File:
    """A file being read, with the user's options for it and the notices gathered so far."""

    name: str
    data: bytes
    sheet: str | int | None = None
    encoding: str | None = None
    decimal: str | None = None
    reader: str = ""  # The function that reads it, where its settings are not those of a network's file.
    notices: list[str] = field(default_factory=list)
    advice: str = ""  # Added to any error, for a choice that may well be its cause.

    def setting(self, name: str, value: str | None = None) -> str:
        """How a message names one of this file's own settings."""
        text = name if value is None else f"{name}={inert(repr(value))}"
        return f"`{self.reader}({text})`" if self.reader else f"`{text}`"

    @property
    def suffix(self) -> str:
        return Path(self.name.lower().removesuffix(".gz")).suffix

    @property
    def is_zip(self) -> bool:
        return self.data.startswith(b"PK\x03\x04")


@contextmanager
def opened(
    source: Source,
    name: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    reader: str = "",
) -> Iterator[File]:
    """The unpacked file. Any `DataError` raised while it is open gains the file's name."""
    if decimal not in (None, ".", ","):
        raise DataError(f"`decimal` is '.' or ',', not {quoted(decimal)}.")
    given = source if isinstance(source, str | os.PathLike) else getattr(source, "name", "the file")
    file = File(name or Path(str(given)).name or str(given), b"", sheet, encoding, decimal, reader)
    try:
        if file.suffix in (".pickle", ".pkl", ".gpickle", ".picklez"):
            raise DataError(_PICKLE)
        file.data = _unpacked(_content(source))
        for marks, reason in _REFUSED_MARKS.items():
            if file.data.startswith(marks):
                raise DataError(reason)
        yield file
    except InputError as error:
        cause = error if isinstance(error, DataError) else inert(error)
        raise DataError(f"{inert(file.name)}: {cause} {file.advice}".rstrip()) from None
    except MemoryError:
        raise DataError(f"{inert(file.name)}: There is not enough memory to read it.") from None


def _content(source: Source) -> bytes:
    if isinstance(source, bytes | bytearray | memoryview):
        _check_size(len(source))
        return bytes(source)
    if not isinstance(source, str | os.PathLike):
        if not hasattr(source, "read") or isinstance(source, io.TextIOBase):
            raise DataError("Give a path, bytes, or a file opened in binary mode.")
        if source.seekable():
            source.seek(0)  # A page reads the same upload at every rerun.
        return _drain(source, limits.MAX_BYTES)
    try:
        path = Path(source).expanduser()
        if path.is_dir():
            raise DataError("It is a folder, not a file.")
        _check_size(path.stat().st_size)
        with path.open("rb") as stream:
            return stream.read() if path.is_file() else _drain(stream, limits.MAX_BYTES)
    except FileNotFoundError:
        raise DataError(f"There is no file {inert(source)}.") from None
    except OSError as error:
        raise DataError(f"It cannot be read: {error.strerror}.") from None


def _check_size(size: int) -> None:
    limits.check_limit(size, limits.MAX_BYTES, "bytes")


def expansion_limit(packed: int) -> int:
    return min(limits.MAX_BYTES, max(limits.FREE_EXPANSION_BYTES, limits.MAX_EXPANSION * packed))


def _unpacked(data: bytes) -> bytes:
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        return _drain(gzip.GzipFile(fileobj=io.BytesIO(data)), expansion_limit(len(data)), "bytes unpacked")
    except (OSError, EOFError, zlib.error):
        raise DataError("The gzip file is damaged or cut short.") from None


def _drain(stream: IO[bytes] | gzip.GzipFile, limit: int, what: str = "bytes") -> bytes:
    content = io.BytesIO()
    while piece := stream.read(_PIECE):
        content.write(piece)
        limits.check_limit(content.tell(), limit, what)
    return content.getvalue()
