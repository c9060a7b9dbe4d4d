"""Bulk writes, which go through Arrow: row by row, DuckDB is a thousand times slower."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

import duckdb
import pyarrow as pa


@contextmanager
def incoming(connection: duckdb.DuckDBPyConnection, table: pa.Table) -> Iterator[None]:
    """Let SQL read `table` under the name ``incoming``."""
    connection.register("incoming", table)
    try:
        yield
    finally:
        # After a failure the transaction takes no more statements, and that must not hide the cause.
        with suppress(duckdb.Error):
            connection.unregister("incoming")
