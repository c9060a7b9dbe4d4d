"""Brief connections to the database.

A DuckDB writer locks out every other process, so nothing keeps the file open: each read or write connects,
does its work and closes. Threads take turns, since one process cannot open a file in two modes at once.
DuckDB is imported at the first connection, which a command on files alone never makes.
"""

from __future__ import annotations

import atexit
import math
import os
import re
import shutil
import tempfile
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine import InputError
from storage.connection import migrations
from storage.connection.errors import DatabaseBusy, StorageError, explained, refusal
from storage.connection.locks import connect, file_lock, is_being_run, side_folder

if TYPE_CHECKING:
    import pandas as pd
    from duckdb import DuckDBPyConnection

DEFAULT_NAME = "sourceloc.duckdb"
# Longer than the SQL console's time limit, so that a slow query never fails a writer.
DEFAULT_WAIT = 60.0
# Up to this size every table is read once before the first write, so that damage is met before any change.
# In a larger file, DuckDB's checksums report it when the damaged block is first read.
_SCAN_BYTES = 32 << 20

Parameters = Sequence[Any] | Mapping[str, Any]


@dataclass
class _Turn:
    """What the threads of this process share about one file."""

    lock: threading.RLock = field(default_factory=threading.RLock)
    connection: DuckDBPyConnection | None = None
    writing: bool = False
    accepted: tuple[int, int] | None = None


_turns: dict[Path, _Turn] = {}


class Database:
    """A sourceloc database. Making one opens nothing.

    `wait` is how many seconds to wait for a process that holds the file, and `on_wait` is told who it is.
    It is also told when the file is brought to a newer format.
    """

    def __init__(
        self,
        path: str | os.PathLike[str] | None = None,
        wait: float = DEFAULT_WAIT,
        on_wait: Callable[[str], None] | None = None,
    ) -> None:
        self.path = Path(path or os.environ.get("SOURCELOC_DB") or DEFAULT_NAME).expanduser().resolve()
        self.wait = wait
        self.on_wait = on_wait

    def __repr__(self) -> str:
        return f"Database({str(self.path)!r})"

    @property
    def folder(self) -> Path:
        return side_folder(self.path)

    def waiting(self, seconds: float) -> Database:
        """The same database with more or less patience."""
        return Database(self.path, seconds, self.on_wait)

    def rows(self, sql: str, parameters: Parameters = ()) -> list[tuple[Any, ...]]:
        with self.read() as connection:
            return connection.execute(sql, parameters).fetchall()

    def records(self, sql: str, parameters: Parameters = ()) -> list[dict[str, Any]]:
        with self.read() as connection:
            rows = connection.execute(sql, parameters).fetchall()
            columns = [column[0] for column in connection.description]
        return [dict(zip(columns, row, strict=True)) for row in rows]

    def query(self, sql: str, parameters: Parameters = ()) -> pd.DataFrame:
        with self.read() as connection:
            return connection.execute(sql, parameters).df()

    def ensure(self) -> None:
        """Make the file exist and be up to date, for a client that opens it by its path."""
        with self._turn() as turn:
            if turn.connection is None:
                with self.read() if self._exists() else self.write():
                    pass

    @contextmanager
    def read(self, config: Mapping[str, Any] | None = None) -> Iterator[DuckDBPyConnection]:
        """A read-only connection. A missing file reads as an empty database, and is not created."""
        with self._turn() as turn:
            if turn.connection is not None:
                yield turn.connection
                return
            with self._open_to_read(config) as connection:
                turn.connection = connection
                try:
                    yield connection
                finally:
                    turn.connection = None

    @contextmanager
    def write(self) -> Iterator[DuckDBPyConnection]:
        """One transaction: all of it is stored or none. Reads and writes inside it join it."""
        with self._turn() as turn:
            if turn.connection is not None:
                assert turn.writing, "a write cannot start inside a read"
                yield turn.connection
                return
            if not self._exists():
                self._create()
            elif turn.accepted != self._identity():
                self._accept()
            turn.accepted = self._identity()
            # Closing rolls back whatever was not committed.
            with connect(self.path, False, self.wait, self.on_wait) as connection:
                turn.connection, turn.writing = connection, True
                try:
                    self._migrate(connection)
                    connection.begin()
                    self._mark_abandoned(connection)
                    yield connection
                    connection.commit()
                finally:
                    turn.connection, turn.writing = None, False

    @contextmanager
    def _turn(self) -> Iterator[_Turn]:
        turn = _turns.setdefault(self.path, _Turn())
        if not turn.lock.acquire(timeout=-1 if math.isinf(self.wait) else max(self.wait, DEFAULT_WAIT)):
            raise DatabaseBusy(f"The database {self.path} is busy with other work of this program.")
        try:
            with explained(self.path):
                yield turn
        finally:
            turn.lock.release()

    def _exists(self) -> bool:
        """Whether there is a DuckDB file; anything else at the path is refused.

        Only call it with no connection open: closing any handle on the file drops this process's lock.
        """
        # DuckDB reads what follows a ? as a URL's query, and would put its log somewhere else.
        if re.search(r"[?\ud800-\udfff]", str(self.path).removeprefix(self.path.anchor)):
            raise InputError(f"A database's path must be UTF-8 text without a '?', unlike {self.path}.")
        if self.path.exists() and not self.path.is_file():
            raise refusal(self.path, "is not a file")
        try:
            with self.path.open("rb") as file:
                header = file.read(12)
        except FileNotFoundError:
            return False
        except OSError as error:
            if os.name == "nt" and isinstance(error, PermissionError):
                return True  # Windows bars even reading a file that DuckDB holds; connect() waits for it.
            raise InputError(f"Cannot open the database {self.path}: {error.strerror}.") from error
        # DuckDB would open a CSV or SQLite file as if it were a database.
        if header and header[8:] != b"DUCK":
            raise refusal(self.path, "is not a sourceloc database, or its header is damaged")
        return bool(header)

    def _identity(self) -> tuple[int, int]:
        status = self.path.stat()
        return status.st_dev, status.st_ino

    def _create(self) -> None:
        """Build the file aside and move it into place, so that nobody ever meets half a database."""
        if not self.path.parent.is_dir():
            raise InputError(f"Cannot create the database {self.path}: its folder does not exist.")
        draft = self.folder / "draft" / "draft.duckdb"
        try:
            with file_lock(self.path, "create"):
                if self._exists():
                    return
                # A log left by a deleted database would be replayed into the new one.
                Path(f"{self.path}.wal").unlink(missing_ok=True)
                shutil.rmtree(draft.parent, ignore_errors=True)
                draft.parent.mkdir()
                try:
                    with connect(draft, False, self.wait) as connection:
                        migrations.migrate(connection, draft)
                        connection.execute("CHECKPOINT")
                    draft.replace(self.path)
                finally:
                    shutil.rmtree(draft.parent, ignore_errors=True)
        except OSError as error:
            raise StorageError(f"Cannot create the database {self.path}: {error.strerror}.") from error

    def _migrate(self, connection: DuckDBPyConnection) -> None:
        before, now = migrations.migrate(connection, self.path), migrations.current_format()
        if 0 < before < now and self.on_wait:
            self.on_wait(
                f"The database {self.path} was brought from format {before} to {now}, "
                "which older releases of sourceloc cannot open."
            )

    def _accept(self) -> None:
        """Check the file read-only first: merely opening it to write may change it."""
        with connect(self.path, True, self.wait, self.on_wait) as connection:
            migrations.is_current(connection, self.path)
            if self.path.stat().st_size <= _SCAN_BYTES:
                for (table,) in connection.execute(
                    'SELECT format(\'"{}"."{}"\', replace(schema_name, \'"\', \'""\'), '
                    "replace(table_name, '\"', '\"\"')) FROM duckdb_tables() WHERE estimated_size > 0"
                ).fetchall():
                    connection.execute(f"SELECT max(hash(COLUMNS(*))) FROM {table}").fetchall()

    def _open_to_read(self, config: Mapping[str, Any] | None) -> DuckDBPyConnection:
        if not self._exists():
            return _empty_database().cursor()
        connection = connect(self.path, True, self.wait, self.on_wait, config)
        try:
            current = migrations.is_current(connection, self.path)
            if current and not self._abandoned(connection):
                return connection
        except BaseException:
            connection.close()
            raise
        connection.close()
        if current:
            # A stale status is no reason to fail a read on a full or read-only disk.
            with suppress(StorageError), self.waiting(min(self.wait, 2.0)).write():
                pass
        elif os.access(self.path, os.W_OK) and os.access(self.path.parent, os.W_OK):
            with self.write():
                pass
        else:
            copy = _updated_copy(self.path, self.path.stat().st_mtime_ns)
            return connect(copy, True, self.wait, self.on_wait, config)
        return connect(self.path, True, self.wait, self.on_wait, config)

    def _abandoned(self, connection: DuckDBPyConnection) -> list[int]:
        """Experiments stored as running whose process is gone, and so could not say otherwise."""
        running = connection.execute("SELECT experiment_id FROM requests WHERE status = 'running'").fetchall()
        return [number for (number,) in running if not is_being_run(self.path, number)]

    def _mark_abandoned(self, connection: DuckDBPyConnection) -> None:
        for number in self._abandoned(connection):
            connection.execute(
                "UPDATE requests SET status = 'interrupted', reason = 'Its process ended too soon.' "
                "WHERE experiment_id = ?",
                [number],
            )


@cache
def _updated_copy(path: Path, modified: int) -> Path:
    """A temporary copy, in the current format, of an older file that may be read and not written."""
    folder = tempfile.mkdtemp(prefix="sourceloc-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    copy = Path(folder) / path.name
    try:
        shutil.copyfile(path, copy)
        with suppress(FileNotFoundError):
            shutil.copyfile(f"{path}.wal", f"{copy}.wal")
    except OSError as error:
        raise StorageError(
            f"The database {path} is read-only and of an older format, "
            f"and no copy of it can be made in {folder}: {error.strerror}."
        ) from error
    Database(copy).ensure()
    return copy


@cache
def _empty_database() -> DuckDBPyConnection:
    import duckdb

    connection = duckdb.connect(":memory:")
    migrations.migrate(connection, Path(":memory:"))
    return connection
