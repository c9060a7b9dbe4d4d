"""Finished runs on their way into the database.

They are gathered for a moment, since each transaction has a fixed cost. While another process holds the
database they wait in files instead, where they outlive this process.
"""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress

import pyarrow as pa
from pyarrow import parquet

from storage.connection.database import Database
from storage.connection.errors import DatabaseBusy, StorageError
from storage.repositories.experiments import Request, work_folder, writing_for
from storage.repositories.runs import Record, save_runs

_LEAST_PAUSE, _LONGEST_PAUSE = 1.0, 10.0
# Writing may take one part in this many of the time.
_WRITE_SHARE = 40
_BRIEF_WAIT = 0.5


class Outbox:
    def __init__(self, database: Database, request: Request, on_held: Callable[[str], None]) -> None:
        self._database, self._request, self._on_held = database, request, on_held
        self._folder = work_folder(database, request)
        self._records: list[Record] = []
        self._due = time.monotonic() + _LEAST_PAUSE
        self._failures = 0

    def add(self, records: Sequence[Record]) -> None:
        """Take whole epidemics, and write what has gathered if it is time."""
        self._records.extend(records)
        began = time.monotonic()
        if began < self._due:
            return
        pause = _LEAST_PAUSE
        try:
            # A holder that has stayed for two tries must not slow the work at every further one.
            self.flush(_BRIEF_WAIT if self._failures < 2 else 0)
            self._failures = 0
            pause = min(max(pause, _WRITE_SHARE * (time.monotonic() - began)), _LONGEST_PAUSE)
        except DatabaseBusy as error:
            # One miss is only another sourceloc process at work.
            self._failures += 1
            if self._failures == 2:
                self._on_held(f"{error.held} Finished runs are kept in {self._folder} until it is free.")
        self._due = time.monotonic() + pause

    def flush(self, wait: float) -> None:
        """Write everything. Whatever cannot be written is on disk before this waits any longer, or raises."""
        try:
            self._write(min(wait, _BRIEF_WAIT))
        except DatabaseBusy:
            self._set_aside()
            if wait <= _BRIEF_WAIT:
                raise
            self._write(wait)
        except StorageError:
            with suppress(StorageError):
                self._set_aside()
            raise

    def _write(self, wait: float) -> None:
        waiting = sorted(self._folder.glob("runs-*.parquet"))
        if not waiting and not self._records:
            return
        with writing_for(self._database.waiting(wait), self._request):
            for file in waiting:
                # A file that is spoiled or gone is dropped, and its epidemics are simulated again.
                with suppress(pa.ArrowInvalid, OSError), parquet.ParquetFile(file) as source:
                    save_runs(self._database, source.read())
            if self._records:
                save_runs(self._database, pa.Table.from_pylist(self._records))
        self._records = []
        for file in waiting:
            file.unlink(missing_ok=True)

    def _set_aside(self) -> None:
        if not self._records:
            return
        draft = self._folder / "draft.parquet"
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            parquet.write_table(pa.Table.from_pylist(self._records), draft)
            draft.replace(self._folder / f"runs-{self._records[0]['run_id']}.parquet")
        except OSError as error:
            raise StorageError(f"Cannot keep finished runs in {self._folder}: {error}") from error
        self._records = []
