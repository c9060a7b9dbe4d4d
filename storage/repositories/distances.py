"""Distance tables, kept as one list per source node: a twentieth of the size of a row per pair."""

from collections.abc import Mapping

import numpy as np
import pyarrow as pa
from duckdb import ColumnExpression, ConstantExpression

from storage.connection.bulk_insert import incoming
from storage.connection.database import Database

# Rows move in pieces of this many distances, so that a table is never in memory twice.
_PIECE = 1 << 21


def stored_positions(database: Database, network_id: str) -> set[int]:
    rows = database.rows("SELECT position FROM distance_rows WHERE network_id = ?", [network_id])
    return {position for (position,) in rows}


def save_rows(database: Database, network_id: str, rows: Mapping[int, np.ndarray]) -> None:
    """Store those of the rows that are not there yet, in one transaction."""
    with database.write() as connection:
        missing = sorted(rows.keys() - stored_positions(database, network_id))
        if not missing:
            return
        size = len(rows[missing[0]])
        per_piece = max(1, _PIECE // size)
        for first in range(0, len(missing), per_piece):
            positions = missing[first : first + per_piece]
            values = np.concatenate([rows[position] for position in positions])
            lists = pa.ListArray.from_arrays(np.arange(len(positions) + 1, dtype=np.int32) * size, values)
            with incoming(connection, pa.table({"position": positions, "distances": lists})):
                connection.execute("INSERT INTO distance_rows SELECT ?, * FROM incoming", [network_id])


def load_rows(database: Database, network_id: str, size: int) -> tuple[np.ndarray, np.ndarray]:
    """The positions of the stored rows in rising order, and those rows as a matrix `size` wide."""
    with database.read() as connection:
        positions = np.array(sorted(stored_positions(database, network_id)), np.int64)
        matrix = np.empty((len(positions), size))
        rows = connection.table("distance_rows").filter(
            ColumnExpression("network_id") == ConstantExpression(network_id)
        )
        for piece in rows.select("position", "distances").to_arrow_reader(max(1, _PIECE // size)):
            at = np.searchsorted(positions, piece["position"].to_numpy())
            matrix[at] = piece["distances"].flatten().to_numpy().reshape(len(at), size)
    return positions, matrix
