"""The console's child process: a request as JSON in, Arrow rows out, and the outcome in the exit code.

The guards are on the connection, never on the text: statement types are no guide to what SQL does.
"""

from __future__ import annotations

import json
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

import duckdb
import psutil
import pyarrow as pa

from engine import InputError, SourcelocError
from storage import Database

TRUNCATED, REFUSED, UNAVAILABLE, OUT_OF_TIME, OUT_OF_MEMORY = range(10, 15)

_RESULT_BYTES = 500_000_000
_GRACE_SECONDS = 1.0
_BATCH_ROWS = 10_000
_CONFIG = {
    "temp_directory": "",
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "allow_persistent_secrets": False,
    "python_enable_replacements": False,
}


def _watch(seconds: float, memory: int, finished: threading.Event) -> None:
    """End the process at the limits. DuckDB's own are soft: one long function call passes both."""
    deadline = time.monotonic() + seconds + _GRACE_SECONDS
    process = psutil.Process()
    most = process.memory_info().rss + 1.5 * memory
    while not finished.wait(0.05):
        if time.monotonic() > deadline:
            os._exit(OUT_OF_TIME)
        if process.memory_info().rss > most:
            os._exit(OUT_OF_MEMORY)


def _fetch(connection: duckdb.DuckDBPyConnection, sql: str, rows: int) -> tuple[pa.Table, bool]:
    relation = connection.sql(sql)
    if relation is None:
        raise InputError("That gives no rows to show. Write a query, such as: SELECT * FROM runs LIMIT 10")
    reader = relation.to_arrow_reader(min(rows + 1, _BATCH_ROWS))
    batches, count, size = [], 0, 0
    for batch in reader:
        if size > _RESULT_BYTES:
            rows, count = count, count + 1
            break
        batches.append(batch)
        count += batch.num_rows
        size += batch.nbytes
        # One row beyond the limit tells a result that was cut off from one that just fits.
        if count > rows:
            break
    table = pa.Table.from_batches(batches, reader.schema).slice(0, rows)
    return table.rename_columns(_distinct(table.column_names)), count > rows


def _distinct(names: list[str]) -> list[str]:
    """Number repeated column names, which JSON, Parquet and charts would otherwise merge."""
    distinct: list[str] = []
    for name in names:
        new, repeat = name, 0
        while new in distinct or (repeat and new in names):
            repeat += 1
            new = f"{name}_{repeat}"
        distinct.append(new)
    return distinct


def _fail(code: int, message: str) -> int:
    sys.stderr.buffer.write(message.encode("utf-8", "replace"))
    return code


def _explain(error: Exception) -> int:
    # An error met while rows stream comes through Arrow, with DuckDB's text but not its class.
    message = str(error)
    if message.startswith("INTERRUPT Error"):
        return OUT_OF_TIME
    if message.startswith("Out of Memory Error") or isinstance(error, MemoryError):
        return OUT_OF_MEMORY
    if message.startswith("Permission Error"):
        message = f"The console cannot use other files. {message}"
    elif "read-only mode" in message:
        message = f"The console cannot change the database. {message}"
    return _fail(REFUSED, message)


@contextmanager
def guarded(database: Database, seconds: float, memory: int) -> Iterator[duckdb.DuckDBPyConnection]:
    """A connection that can read the database, and can neither do more nor be told to."""
    with database.read({**_CONFIG, "memory_limit": f"{memory}B"}) as connection:
        connection.execute(f"SET max_execution_time = {max(1, round(seconds * 1000))}")
        connection.execute("SET enable_progress_bar = false")
        connection.execute("SET enable_external_access = false")
        # The database's own path stays allowed after that, so SQL could attach it again to write.
        # This stops every file from being opened; the one that is open already goes on working.
        connection.execute("SET disabled_filesystems = 'LocalFileSystem'")
        connection.execute("SET lock_configuration = true")
        yield connection


def _answer(path: str, sql: str, rows: int, seconds: float, memory: int, wait: float) -> int:
    # Standard output is for the rows alone, and SQL can make DuckDB print there.
    output = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    finished = threading.Event()
    try:
        with guarded(Database(path, wait), seconds, memory) as connection:
            threading.Thread(target=_watch, args=(seconds, memory, finished), daemon=True).start()
            try:
                table, truncated = _fetch(connection, sql.encode("utf-8", "replace").decode(), rows)
            except (duckdb.Error, pa.ArrowException, InputError, OSError, MemoryError) as error:
                return _explain(error)
    except SourcelocError as error:
        return _fail(UNAVAILABLE, str(error))
    finished.set()
    with output, pa.ipc.new_stream(output, table.schema) as writer:
        writer.write_table(table)
    return TRUNCATED if truncated else 0


if __name__ == "__main__":
    sys.exit(_answer(**json.load(sys.stdin)))
