"""Raw data of the real networks: from SOURCELOC_DATA, the user's cache, or the publisher."""

import gzip
import hashlib
import os
import tempfile
import zlib
from dataclasses import dataclass
from pathlib import Path

from engine.errors import InputError

_TIMEOUT_SECONDS = 15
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
                path = Path(folder).expanduser() / name
                if path.is_file():
                    if content := self._verified(path):
                        return content
                    raise DataUnavailableError(
                        f"{path} is unreadable or not the expected file (its checksum differs). "
                        f"Replace it with {self.url}"
                    )
        cache = Path(pooch.os_cache("sourceloc"))
        return self._verified(cache / self.name) or self._download(cache, folder)

    def _verified(self, path: Path) -> bytes | None:
        try:
            with path.open("rb") as file:
                packed = file.read(2) == b"\x1f\x8b"
                file.seek(0)
                content = gzip.GzipFile(fileobj=file).read(_MAX_BYTES) if packed else file.read(_MAX_BYTES)
        except (OSError, EOFError, zlib.error):
            return None
        return content if hashlib.sha256(content).hexdigest() == self.sha256 else None

    def _download(self, cache: Path, folder: str | None) -> bytes:
        import pooch

        try:
            cache.mkdir(parents=True, exist_ok=True)
            # Only a whole, verified file gets its name in the cache, so processes can download at once.
            with tempfile.TemporaryDirectory(dir=cache) as scratch:
                path = Path(scratch) / self.name
                pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS)(self.url, str(path), None)
                if content := self._verified(path):
                    path.replace(cache / self.name)
                    return content
            cause = "what arrived has the wrong checksum"
        except OSError as error:  # The errors of requests are OSErrors too.
            status = getattr(getattr(error, "response", None), "status_code", None)
            cause = f"the server answered {status}" if status else error.strerror or "no connection"
        place = f"{folder} (SOURCELOC_DATA)" if folder else f"{cache}, or in a folder named by SOURCELOC_DATA"
        raise DataUnavailableError(
            f"Could not download {self.name}: {cause}. Get it from {self.url} and put it in {place}."
        )
