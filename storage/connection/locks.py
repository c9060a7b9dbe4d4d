"""Sharing one file: waiting for whoever holds it, and knowing which work is being done."""

from __future__ import annotations

import random
import re
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from storage.connection.errors import DatabaseBusy, StorageError

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection
    from filelock import BaseFileLock

# Our own processes hold the file for a fraction of a second; a longer wait is worth a notice.
_QUIET_SECONDS = 2.0
_HELD = ("Could not set lock on file", "being used by another process", "File is already open in")


def connect(
    path: Path,
    read_only: bool,
    wait: float,
    on_wait: Callable[[str], None] | None = None,
    config: Mapping[str, Any] | None = None,
) -> DuckDBPyConnection:
    """Open the file, trying for `wait` seconds while another process holds it."""
    import duckdb

    # Without the first setting DuckDB 1.x cannot read what we write.
    settings: dict[str, Any] = {
        "storage_compatibility_version": "v1.0.0",
        "autoinstall_known_extensions": False,
    }
    began, pause = time.monotonic(), 0.01
    while True:
        try:
            return duckdb.connect(str(path), read_only=read_only, config={**settings, **(config or {})})
        except duckdb.Error as error:
            if not any(sign in str(error) for sign in _HELD):
                raise
            held = f"The database {path} is held by {_holder(str(error))}."
        waited = time.monotonic() - began
        if waited >= wait:
            raise DatabaseBusy(held)
        if on_wait and waited >= _QUIET_SECONDS:
            on_wait(f"{held} Waiting until it is closed there.")
            on_wait = None
        # Jitter keeps two waiting processes from colliding in step.
        time.sleep(pause * (0.5 + random.SystemRandom().random()))
        pause = min(2 * pause, 0.2)


def _holder(message: str) -> str:
    named = re.search(r"(?:is held in|already open in)\s+(.*?PID \d+\)?)", message, re.DOTALL)
    return named[1] if named else "another process"


def side_folder(path: Path) -> Path:
    """The folder beside the database for locks, jobs, and work that waits to be written."""
    return path.with_name(path.name + ".jobs")


def file_lock(path: Path, name: str) -> BaseFileLock:
    """A lock that the operating system releases however its holder dies."""
    from filelock import FileLock

    return FileLock(side_folder(path) / f"{name}.lock")


@contextmanager
def holding(path: Path, name: str, on_wait: Callable[[], None]) -> Iterator[None]:
    """Be the only process that does the work called `name`, waiting for any other to end."""
    lock = file_lock(path, name)
    try:
        try:
            # Others take the lock for an instant, to see whether it is free.
            lock.acquire(timeout=1)
        except TimeoutError:
            on_wait()
            lock.acquire()
    except OSError as error:
        raise StorageError(f"Cannot write in {side_folder(path)}: {error.strerror}.") from error
    try:
        yield
    finally:
        lock.release()


def is_held(path: Path, name: str) -> bool:
    lock = file_lock(path, name)
    if not Path(lock.lock_file).exists():
        return False
    try:
        with lock.acquire(timeout=0):
            return False
    except OSError:
        # Timeout is an OSError. A lock that we may not even open is another user's.
        return True


def experiment_key(experiment_id: int) -> str:
    """What an experiment's lock and its job are called."""
    return f"experiment-{experiment_id}"


def is_being_run(path: Path, experiment_id: int) -> bool:
    return is_held(path, experiment_key(experiment_id))
