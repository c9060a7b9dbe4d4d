"""The coordinates of a stored network's nodes."""

import pyarrow as pa
from duckdb import DuckDBPyConnection

from engine import Network
from storage.connection.bulk_insert import incoming
from storage.connection.database import Database

_Row = tuple[str, float, float, bool]


def save_places(database: Database, network: Network) -> None:
    """Replace the stored places by the network's own. A network without any leaves them as they are."""
    if not (places := network.places):
        return
    rows = [(str(name), *places[name], network.geographic) for name in network.names if name in places]
    with database.read() as connection:
        if set(rows) == set(_rows(connection, network.fingerprint)):
            return
    with database.write() as connection:
        connection.execute("DELETE FROM places WHERE network_id = ?", [network.fingerprint])
        if rows:
            with incoming(
                connection, pa.table(list(zip(*rows, strict=True)), ["node", "x", "y", "geographic"])
            ):
                connection.execute("INSERT INTO places SELECT ?, * FROM incoming", [network.fingerprint])


def load_places(database: Database, identity: str, network: Network) -> None:
    """Give the network the places that are stored under its id."""
    with database.read() as connection:
        if rows := _rows(connection, identity):
            network.places, network.geographic = {node: (x, y) for node, x, y, _ in rows}, rows[0][3]


def _rows(connection: DuckDBPyConnection, identity: str) -> list[_Row]:
    return connection.execute(
        "SELECT node, x, y, geographic FROM places WHERE network_id = ?", [identity]
    ).fetchall()
