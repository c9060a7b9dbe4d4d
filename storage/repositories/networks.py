"""Networks in the database, known by their content and found by their names."""

from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa

from engine import InputError, Network
from storage.connection.bulk_insert import incoming
from storage.connection.database import Database
from storage.repositories.contacts import StoredNetwork, load_contacts, save_contacts
from storage.repositories.places import load_places, save_places

if TYPE_CHECKING:
    import pandas as pd


def save_network(database: Database, network: Network, name: str) -> str:
    """Store the network unless it is there already, and let `name` refer to it from now on."""
    identity = _save_graph(database, network, name)
    save_places(database, network)
    return identity


def _save_graph(database: Database, network: Network, name: str) -> str:
    identity, weights = network.fingerprint, network.weight_kind
    if database.rows(
        "SELECT 1 FROM network_names WHERE name = ? AND network_id = ? AND weights = ?",
        [name, identity, weights],
    ):
        return identity
    with database.write() as connection:
        connection.execute("INSERT OR REPLACE INTO network_names VALUES (?, ?, ?)", [name, identity, weights])
        if connection.execute("SELECT 1 FROM networks WHERE network_id = ?", [identity]).fetchall():
            return identity
        size = len(network), network.edge_count
        connection.execute(
            "INSERT INTO networks VALUES (?, ?, ?, ?, ?, ?, ?, make_timestamp(epoch_us(now())), ?)",
            [identity, name, *size, network.directed, weights, network.time_unit, network.delay_unit],
        )
        nodes = {
            "position": np.arange(len(network)),
            "name": list(map(str, network.names)),
            "degree": network.degrees,
        }
        edges = {
            "position": np.arange(network.edge_count),
            "source": network.sources,
            "target": network.targets,
            "weight": network.weights,
        }
        for table, columns in (("nodes", nodes), ("edge_positions", edges)):
            with incoming(connection, pa.table(columns)):
                connection.execute(f"INSERT INTO {table} SELECT ?, * FROM incoming", [identity])
        save_contacts(database, network)
    return identity


def load_network(database: Database, identity: str, weights: str | None = None) -> Network:
    """The same edges may be stored under several names, each with its own kind of `weights`.

    The default is the kind with which they were first stored.
    """
    with database.read() as connection:
        heading = connection.execute(
            "SELECT directed, time_unit, delay_unit, weights FROM networks WHERE network_id = ?", [identity]
        ).fetchone()
        if heading is None:
            raise InputError(f"There is no network {identity!r} in {database.path}.")
        names = connection.execute(
            "SELECT name FROM nodes WHERE network_id = ? ORDER BY position", [identity]
        ).fetchnumpy()["name"]
        edges = connection.execute(
            "SELECT source, target, weight FROM edge_positions WHERE network_id = ? ORDER BY position",
            [identity],
        ).fetchnumpy()
    directed, time_unit, delay_unit, first_weights = heading
    network = StoredNetwork(
        list(names), edges["source"], edges["target"], edges["weight"], directed=directed, time_unit=time_unit
    )
    network.delay_unit, network.weight_kind = delay_unit, weights or first_weights
    load_contacts(database, identity, network)
    load_places(database, identity, network)
    return network


def look_up_network(database: Database, reference: str) -> tuple[str, str, str] | None:
    """The id, name and meaning of the weights for a stored name, an id, or a file's name less its ending."""
    found = database.rows(
        """
        SELECT 0 AS closeness, network_id, name, weights FROM network_names WHERE name = $reference
        UNION ALL SELECT 1, network_id, name, weights FROM networks WHERE network_id = $reference
        UNION ALL SELECT 2, network_id, name, weights FROM network_names
            WHERE regexp_replace(name, '\\.\\w+(\\.gz)?$', '') = $reference
        ORDER BY closeness, name
        """,
        {"reference": reference},
    )
    if len(found) > 1 and found[0][0] == 2:
        raise InputError(f"{reference!r} could be the stored network {' or '.join(row[2] for row in found)}.")
    return found[0][1:] if found else None


def list_networks(database: Database) -> "pd.DataFrame":
    """A row for each name, with the columns of `networks`, newest first.

    A network whose name has passed to another is listed by that name and the start of its id.
    """
    return database.query(
        """
        SELECT n.* REPLACE (
            coalesce(a.name, format('{} (earlier, {})', n.name, n.network_id[:8])) AS name,
            coalesce(a.weights, n.weights) AS weights
        )
        FROM networks n LEFT JOIN network_names a USING (network_id) ORDER BY stored DESC, name
        """
    )
