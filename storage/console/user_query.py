"""Users' SQL, answered read-only by a child process that can be killed (see `sandbox`)."""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa

from engine import InputError
from storage import Database, StorageError
from storage.connection.database import DEFAULT_WAIT
from storage.console import sandbox

DEFAULT_ROWS = 10_000
MOST_ROWS = 10_000_000
DEFAULT_SECONDS = 10.0
# A query keeps writers out while it runs, so it must end well before they give up waiting.
MOST_SECONDS = 30.0
MEMORY_BYTES = 2_000_000_000
# The child stops itself at the time limit. This is for starting Python, should it hang before that.
_START_SECONDS = 30.0


@dataclass(frozen=True)
class QueryResult:
    """The rows of a query, and whether there were more than these."""

    table: pa.Table
    truncated: bool

    @property
    def cut_off_notice(self) -> str | None:
        """A sentence that says so if rows were left out."""
        return f"Cut off: these are only the first {self.table.num_rows:,} rows." if self.truncated else None


def run_query(
    database: Database,
    sql: str,
    rows: int = DEFAULT_ROWS,
    seconds: float = DEFAULT_SECONDS,
    total_memory: int | None = None,
) -> QueryResult:
    """Answer `sql`, which can read this database and nothing else.

    Of several statements, the last gives the result. A missing database reads as an empty one.
    Raises `InputError` for SQL that is wrong, writes, or passes the limit on time or memory.
    A query gets at most half of the `total_memory`, where that is given.
    """
    if not 1 <= rows <= MOST_ROWS:
        raise InputError(f"The row limit must be from 1 to {MOST_ROWS:,}, not {rows:,}.")
    if not 0 < seconds <= MOST_SECONDS:
        raise InputError(f"The time limit must be above 0 and at most {MOST_SECONDS:g} s, not {seconds:g}.")
    memory = MEMORY_BYTES if total_memory is None else min(MEMORY_BYTES, total_memory // 2)
    with tempfile.TemporaryDirectory() as folder:
        if not database.path.exists():
            database = Database(Path(folder) / "empty.duckdb")
        database.ensure()
        wait = min(database.wait, DEFAULT_WAIT)
        limits = {"rows": rows, "seconds": seconds, "memory": memory, "wait": wait}
        request = {"path": str(database.path), "sql": sql, **limits}
        answer = _ask_child(request, timeout=_START_SECONDS + wait + seconds)
    if answer is None or answer.returncode == sandbox.OUT_OF_TIME:
        raise InputError(
            f"The query was stopped after {seconds:g} s. Narrow it with WHERE or LIMIT, "
            f"or raise the time limit (at most {MOST_SECONDS:g} s)."
        )
    if answer.returncode == sandbox.OUT_OF_MEMORY:
        raise InputError(
            f"The query was stopped because it needs more than {memory / 1e9:.2g} GB of memory. "
            "Narrow it with WHERE or LIMIT."
        )
    message = answer.stderr.decode("utf-8", "replace").strip()
    if answer.returncode == sandbox.REFUSED:
        raise InputError(message)
    if answer.returncode == sandbox.UNAVAILABLE:
        raise StorageError(message)
    if answer.returncode not in (0, sandbox.TRUNCATED):
        cause = message.splitlines()[-1] if message else f"exit code {answer.returncode}"
        raise StorageError(f"The query's process ended unexpectedly: {cause}")
    return QueryResult(pa.ipc.open_stream(answer.stdout).read_all(), answer.returncode == sandbox.TRUNCATED)


def _ask_child(request: dict[str, object], timeout: float) -> subprocess.CompletedProcess[bytes] | None:
    # -P: a folder named storage or engine in the user's working folder must not be imported.
    command = [sys.executable, "-P", "-m", sandbox.__name__]
    try:
        return subprocess.run(
            command, input=json.dumps(request).encode(), capture_output=True, timeout=timeout
        )
    except subprocess.TimeoutExpired:
        return None
