"""The contacts of a stored network that is a log."""

import numpy as np
import pyarrow as pa

from engine import Network
from engine.graph.contacts import Contacts
from storage.connection.bulk_insert import incoming
from storage.connection.database import Database


class StoredNetwork(Network):
    zone_minutes: float | None = None
    """Of a dated log: the zone of its times, east of UTC."""


def save_contacts(database: Database, network: Network) -> None:
    """For a network that is being stored for the first time."""
    if (log := network.contacts) is None:
        return
    columns = [np.arange(len(log)), log.givers, log.takers, log.starts, log.ends]
    with database.write() as connection:
        connection.execute(
            "INSERT INTO contact_logs VALUES (?, ?, ?)",
            [network.fingerprint, len(log), getattr(network, "zone_minutes", None)],
        )
        with incoming(connection, pa.table(columns, ["position", "source", "target", "time", "until"])):
            connection.execute(
                "INSERT INTO contact_positions SELECT ?, * FROM incoming", [network.fingerprint]
            )


def load_contacts(database: Database, identity: str, network: StoredNetwork) -> None:
    """Give the network the contacts that are stored under its id, if there are any."""
    with database.read() as connection:
        heading = connection.execute(
            "SELECT zone_minutes FROM contact_logs WHERE network_id = ?", [identity]
        ).fetchone()
        if heading is None:
            return
        columns = connection.execute(
            "SELECT source, target, time, until FROM contact_positions "
            "WHERE network_id = ? ORDER BY position",
            [identity],
        ).fetchnumpy()
    givers, takers, starts, ends = columns.values()
    network.contacts = Contacts.checked(len(network), givers, takers, starts, ends, network.directed)
    network.weight_kind, network.zone_minutes = "contacts", heading[0]
