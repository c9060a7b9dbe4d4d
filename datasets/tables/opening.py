"""Getting the bytes of a path or an upload, within the limits."""

import gzip
import io
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, Union

from datasets import limits
from datasets.messages import DataError, inert, quoted
from datasets.reading import Reading, Roles
from engine.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

Source = Union[str, os.PathLike[str], bytes, IO[bytes], "pd.DataFrame"]

_PIECE = 2**24
_PICKLE = "Pickles are never read, since opening one can run code. Export an edge list or GraphML."
_EXPORT = "which is not read. Export the table as CSV or Parquet."
# A file is recognised by its first bytes, so that a sound one is not called damaged.
_REFUSED_MARKS = {
    rb"\x80[\x02-\x05]": _PICKLE,
    rb"\xd0\xcf\x11\xe0": "It is an old (.xls) or password-protected Excel file. Save it as .xlsx or CSV.",
    rb"BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|\x1f\x8b|Rar!\x1a|.{257}ustar[\0 ]": (
        "It is an archive (bzip2, xz, zstd, 7z, rar or tar). Unpack it."
    ),
    rb"%PDF-|\x89PNG|\xff\xd8\xff|\{\\rtf": "It is a document or a picture: PDF, RTF, PNG or JPEG.",
    rb"ARROW1\0|FEA1.{0,8}\0": f"It is an Arrow or Feather file, {_EXPORT}",
    rb"SQLite format 3\0": f"It is an SQLite database or a GeoPackage, {_EXPORT}",
    rb".{8}DUCK.\0": f"It is a DuckDB database, {_EXPORT}",
    rb"\0\x01\0\0Standard (Jet|ACE)": f"It is an Access database, {_EXPORT}",
    rb"\x89HDF|CDF[\x01\x02]": f"It is an HDF5 or NetCDF file, {_EXPORT}",
    rb"MATLAB \d\.\d MAT-file": f"It is a MATLAB file, {_EXPORT}",
    rb"\x93NUMPY": f"It is a NumPy array, {_EXPORT}",
    rb"RD[XA]\d\n|X\n\0\0\0": f"It is an R data file (RDS or RData), {_EXPORT}",
    rb"\$FL[23]@": f"It is an SPSS file, {_EXPORT}",
    rb"<stata_dta>|[\x71-\x73][\x01\x02]\x01\0": f"It is a Stata file, {_EXPORT}",
    rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}": f"It is a SAS file, {_EXPORT}",
    rb"Obj\x01": f"It is an Avro file, {_EXPORT}",
    rb"ORC[\0-\x1f].{0,200}\0": f"It is an ORC file, {_EXPORT}",
    rb"\0\0\x27\x0a": f"It is a shapefile, {_EXPORT}",
    rb"\xd4\xc3\xb2\xa1|\xa1\xb2\xc3\xd4|\n\r\r\n.{4}\x4d\x3c": (
        "It is a packet capture (pcap). Give Zeek's conn.log of it."
    ),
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
    frame: Any = None  # A DataFrame, in place of `data`.
    roles: Callable[[], Roles | None] = lambda: None  # Those of its table, as far as they are known.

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

    @property
    def is_text(self) -> bool:
        return (
            self.frame is None
            and not self.is_zip
            and not re.match(rb"PAR[1E][\0-\x08\x0e-\x1f]", self.data[:5])
        )

    def reading(self, format: str, rows: int, found: str, columns: dict[str, str]) -> Reading:
        return Reading.of(self.name, format, rows, found, columns, self.notices, self.roles())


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
    is_frame = "pandas" in sys.modules and isinstance(source, sys.modules["pandas"].DataFrame)
    given = (
        "the DataFrame"
        if is_frame
        else source
        if isinstance(source, str | os.PathLike)
        else getattr(source, "name", "the file")
    )
    file = File(name or Path(str(given)).name or str(given), b"", sheet, encoding, decimal, reader)
    try:
        if file.suffix in (".pickle", ".pkl", ".gpickle", ".picklez"):
            raise DataError(_PICKLE)
        if is_frame:
            file.frame = source
        else:
            file.data = _unpacked(_content(source))
        for mark, reason in _REFUSED_MARKS.items():
            if re.match(mark, file.data[:512], re.DOTALL):
                raise DataError(reason)
        yield file
    except InputError as error:
        cause = error if isinstance(error, DataError) else inert(error)
        raise DataError(
            f"{inert(file.name)}: {cause} {file.advice}".rstrip(), file.roles(), getattr(error, "offer", None)
        ) from None
    except MemoryError:
        raise DataError(f"{inert(file.name)}: There is not enough memory to read it.") from None


def _content(source: Source) -> bytes:
    if isinstance(source, bytes | bytearray | memoryview):
        _check_size(len(source))
        return bytes(source)
    if not isinstance(source, str | os.PathLike):
        if not hasattr(source, "read") or isinstance(source, io.TextIOBase):
            raise DataError("Give a path, bytes, a file opened in binary mode, or a pandas DataFrame.")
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
