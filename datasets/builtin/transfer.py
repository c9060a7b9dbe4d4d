"""One file over HTTP: tried again where that may help, and otherwise refused with the true cause."""

import io
import socket
import time
from collections.abc import Callable, Iterator
from typing import Any

import pooch
import requests

_SILENT_SECONDS = 15.0
_PAUSES = (1.0, 3.0)
_PASSING_STATUSES = (408, 429, 500, 502, 503, 504)


class TransferError(Exception):
    """Why a download failed, as a clause. It is `passing` if another attempt may succeed."""

    def __init__(self, cause: str, passing: bool = False) -> None:
        super().__init__(cause)
        self.passing = passing


def fetch(url: str, verify: Callable[[bytes], bytes | None], most_bytes: int) -> bytes:
    """What `verify` makes of the file at `url`. It returns None for the wrong bytes."""
    pauses = list(_PAUSES)
    while True:
        try:
            if (content := verify(_attempt(url, most_bytes))) is not None:
                return content
            raise TransferError("what arrived has the wrong checksum", passing=True)
        except TransferError as error:
            if not error.passing:
                raise
            if not pauses:
                raise TransferError(f"{error} (tried {len(_PAUSES) + 1} times)") from error
        time.sleep(pauses.pop(0))


def _attempt(url: str, most_bytes: int) -> bytes:
    class Bounded(io.BytesIO):
        def write(self, piece: Any) -> int:
            if self.tell() > most_bytes:
                raise TransferError("the server sent far more than this file holds")
            return super().write(piece)

    received = Bounded()
    try:
        pooch.HTTPDownloader(timeout=_SILENT_SECONDS)(url, received, None)
    except requests.RequestException as error:
        raise _explained(error) from error
    return received.getvalue()


def _explained(error: requests.RequestException) -> TransferError:
    def arose_from(*kinds: type) -> bool:
        return any(isinstance(link, kinds) for link in _chain(error))

    if isinstance(error, requests.HTTPError) and error.response is not None:
        status = error.response.status_code
        return TransferError(f"the server answered {status}", status in _PASSING_STATUSES)
    if isinstance(error, requests.exceptions.ProxyError):
        return TransferError("the proxy did not pass the request on")
    if arose_from(TimeoutError):
        return TransferError(f"the server was silent for {_SILENT_SECONDS:g} s", passing=True)
    if isinstance(error, requests.exceptions.ChunkedEncodingError) or arose_from(
        ConnectionResetError, ConnectionAbortedError
    ):
        return TransferError("the connection broke off", passing=True)
    if arose_from(socket.gaierror):
        return TransferError("the server's name was not found, so this machine may be offline")
    reason = getattr([*_chain(error)][-1], "strerror", None) or error
    secure = "secure " if isinstance(error, requests.exceptions.SSLError) else ""
    return TransferError(f"no {secure}connection could be made ({reason})")


def _chain(error: BaseException) -> Iterator[BaseException]:
    """requests wraps the socket's own error in several of its own, which say less."""
    yield error
    if (earlier := error.__cause__ or error.__context__) and not isinstance(earlier, TransferError):
        yield from _chain(earlier)
