"""Raw data of the real networks: from SOURCELOC_DATA, the user's cache, or the publisher."""

import gzip
import hashlib
import io
import os
import tempfile
import zlib
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from engine.errors import InputError

_MAX_BYTES = 64 * 2**20


class DataUnavailableError(InputError):
    """A built-in network's raw data is not on this machine and could not be downloaded.

    The message says what file to put where.

    >>> issubclass(DataUnavailableError, InputError)
    True
    """


@dataclass(frozen=True)
class RawFile:
    """A published file. The checksum is of its uncompressed content, since mirrors compress differently."""

    url: str
    sha256: str

    @property
    def name(self) -> str:
        return self.url.rsplit("/", 1)[1]

    def read(self) -> bytes:
        """The uncompressed, verified content."""
        import pooch

        if folder := os.environ.get("SOURCELOC_DATA"):
            # Browsers unpack a .gz as they save it.
            for name in (self.name, self.name.removesuffix(".gz")):
                if (path := Path(folder).expanduser() / name).is_file():
                    return self._supplied(path)
        cached = Path(pooch.os_cache("sourceloc")) / self.name
        with suppress(DataUnavailableError):
            return self._supplied(cached)
        return self._download(cached, folder)

    def _supplied(self, path: Path) -> bytes:
        try:
            with path.open("rb") as file:
                content = self._verified(file.read(_MAX_BYTES))
        except OSError as error:
            raise DataUnavailableError(f"Cannot read {path}: {error.strerror}.") from error
        if content is None:
            raise DataUnavailableError(
                f"{path} is not the expected file (its checksum differs). Replace it with {self.url}"
            )
        return content

    def _verified(self, content: bytes) -> bytes | None:
        if content.startswith(b"\x1f\x8b"):
            try:
                content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(_MAX_BYTES)
            except (OSError, EOFError, zlib.error):
                return None
        return content if hashlib.sha256(content).hexdigest() == self.sha256 else None

    def _download(self, cached: Path, folder: str | None) -> bytes:
        from datasets.builtin.transfer import TransferError, fetch

        try:
            content = fetch(self.url, self._verified, _MAX_BYTES)
        except TransferError as error:
            own_place = f"{cached.parent}, or in a folder named by SOURCELOC_DATA"
            raise DataUnavailableError(
                f"Could not download {self.name}: {error}. Get it from {self.url} "
                f"and put it in {f'{folder} (SOURCELOC_DATA)' if folder else own_place}."
            ) from error
        # Where it cannot be kept, it is downloaded again the next time.
        with suppress(OSError):
            cached.parent.mkdir(parents=True, exist_ok=True)
            # Only a whole file gets its name in the cache, so processes can download at once.
            with tempfile.TemporaryDirectory(dir=cached.parent) as scratch:
                draft = Path(scratch) / self.name
                draft.write_bytes(gzip.compress(content) if cached.suffix == ".gz" else content)
                draft.replace(cached)
        return content
