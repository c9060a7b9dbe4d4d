"""The rows of investigations."""

import uuid
from collections.abc import Iterable
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from engine import InputError
from storage.connection.bulk_insert import incoming
from storage.connection.database import Database

# The tables of an investigation's parts, and the column that orders each.
_PARTS = {
    "investigation_entries": "entry",
    "investigation_intervals": "step",
    "investigation_steps": "step",
    "investigation_nodes": "position",
}

Parts = dict[str, list[tuple]]
"""Rows by table, less their `investigation_id`."""


def save_rows(database: Database, heading: dict[str, Any], parts: Parts, replaces: str | None) -> str | None:
    """Store a new investigation, or a change to the revision that it `replaces`, and return the new revision.

    `heading` is its row of `investigations`. A table that `parts` leaves out stays as it is. Returns None,
    and stores nothing, if the name is taken or somebody else changed it in the meantime.
    """
    with database.write() as connection:
        found = database.rows(
            "SELECT investigation_id, revision FROM investigations WHERE name = ?", [heading["name"]]
        )
        if [revision for _, revision in found] != ([replaces] if replaces else []):
            return None
        [(number, *_)] = found or database.rows(
            "SELECT coalesce(max(investigation_id), 0) + 1 FROM investigations"
        )
        row = {**heading, "investigation_id": number, "revision": uuid.uuid4().hex}
        connection.execute(
            f"INSERT OR REPLACE INTO investigations ({', '.join(row)}, changed) "
            f"VALUES ({'?, ' * len(row)}make_timestamp(epoch_us(now())))",
            list(row.values()),
        )
        _delete(connection, number, parts)
        for table, rows in parts.items():
            if rows:
                columns = {f"c{place}": column for place, column in enumerate(zip(*rows, strict=True))}
                with incoming(connection, pa.table(columns)):
                    connection.execute(f"INSERT INTO {table} SELECT ?, * FROM incoming", [number])
    return row["revision"]


def load_rows(database: Database, name: str) -> tuple[dict[str, Any], Parts]:
    """The heading and the parts, as they were last stored."""
    with database.read():
        heading = _heading(database, name)
        return heading, {
            table: database.rows(
                f"SELECT * EXCLUDE (investigation_id) FROM {table} "
                f"WHERE investigation_id = ? ORDER BY {order}",
                [heading["investigation_id"]],
            )
            for table, order in _PARTS.items()
        }


def _delete(connection: DuckDBPyConnection, number: int, tables: Iterable[str]) -> None:
    for table in tables:
        connection.execute(f"DELETE FROM {table} WHERE investigation_id = ?", [number])


def _heading(database: Database, name: str) -> dict[str, Any]:
    found = database.records("SELECT * FROM investigations WHERE name = ?", [name])
    if not found:
        names = [row["name"] for row in list_investigations(database)[:10]]
        others = f"It has {', '.join(map(repr, names))}." if names else "It has none yet."
        raise InputError(f"There is no investigation {name!r} in {database.path}. {others}")
    return found[0]


def list_investigations(database: Database) -> list[dict[str, Any]]:
    """A summary of each investigation, the last changed first."""
    return database.records(
        """SELECT name, network, weights, noise, changed,
            (SELECT count(*) FROM investigation_intervals o WHERE o.investigation_id = i.investigation_id)
                AS results,
            (SELECT min(candidates) FROM investigation_steps s WHERE s.investigation_id = i.investigation_id)
                AS candidates
        FROM investigations i ORDER BY changed DESC, name"""
    )


def delete_investigation(database: Database, name: str) -> None:
    """Its network stays, since others may use it."""
    _heading(database, name)  # A mistyped name is no reason to create a database.
    with database.write() as connection:
        number = _heading(database, name)["investigation_id"]
        _delete(connection, number, (*_PARTS, "investigations"))
