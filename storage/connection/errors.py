"""What can go wrong with the file, in words that say what to do about it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from engine import InputError, SourcelocError

_DAMAGE = (
    "Corrupt database",
    "Could not read enough bytes",
    "Failure while replaying WAL",
    "Serialization Error",
)
_FAILED_WRITE = ("Could not write", "Could not fsync", "Could not truncate")
_FULL = ("No space left", "not enough space", "Disk quota exceeded")


class StorageError(SourcelocError):
    """The database could not be read or written, as on a full disk."""


class DatabaseBusy(StorageError):
    """Another process held the database for longer than we were prepared to wait. `held` says which."""

    def __init__(self, held: str) -> None:
        super().__init__(held)
        self.held = held

    def __str__(self) -> str:
        return f"{self.held} Try again when it is free."


def refusal(path: Path, reason: str) -> InputError:
    return InputError(f"{path} {reason}. It was left untouched; name another file with --db or SOURCELOC_DB.")


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn DuckDB's failures of the file into ours. Mistakes in SQL pass unchanged."""
    import duckdb

    try:
        yield
    except (duckdb.Error, RuntimeError) as error:
        detail = str(error).partition("\n")[0]
        # This is how DuckDB reports Ctrl-C: during a query, and while it is calling back into Python.
        if detail == "Query interrupted" or "KeyboardInterrupt:" in str(error):
            raise KeyboardInterrupt from None
        if "cannot encode str as UTF-8" in detail:
            raise InputError("A name that was given has bytes that are not UTF-8 text.") from error
        if isinstance(error, duckdb.ProgrammingError | duckdb.DataError):
            raise
        if any(sign in detail for sign in _DAMAGE):
            raise refusal(path, f"is damaged ({detail})") from error
        if "with version number" in detail or "storage version" in detail:
            raise refusal(path, "was written by a newer DuckDB: upgrade sourceloc to read it") from error
        if any(sign in detail for sign in _FULL):
            raise StorageError(f"Cannot write to the database {path}: its disk is full.") from error
        if isinstance(error, duckdb.IOException | duckdb.FatalException) or any(
            sign in detail for sign in _FAILED_WRITE
        ):
            raise StorageError(f"Cannot use the database {path}: {detail}") from error
        raise
