"""Contact logs: SocioPatterns' lists, tables of dated contacts or movements, and connection logs."""

import numpy as np
import pyarrow as pa

from datasets.cases.time_scale import TimeScale
from datasets.messages import DataError, counted
from datasets.networks.contact_roles import find_contact_roles
from datasets.networks.contact_times import contact_times
from datasets.networks.edge_list import named_edges
from datasets.networks.edges import Request
from datasets.networks.faulty_names import join_twins, note_lookalikes
from datasets.networks.file_network import FileNetwork
from datasets.tables.table import Table
from datasets.time_units import UNITS
from engine import InputError, Network
from engine.graph.contacts import Contacts


def read_contact_log(table: Table, request: Request, date_format: str | None) -> FileNetwork:
    roles, file = find_contact_roles(table, request), table.file
    labels = roles.finish()
    if not len(table):
        raise DataError("It holds no contacts.")
    edges = named_edges(roles, pa.chunked_array([], pa.string()))
    starts, ends, clock = contact_times(roles, TimeScale(date_format=date_format))
    join_twins(edges, file.notices)
    note_lookalikes(edges.names, file.notices)
    try:
        log = Contacts.checked(len(edges.names), edges.sources, edges.targets, starts, ends, request.directed)
    except InputError as error:
        raise DataError(str(error)) from None
    if loops := len(table) - len(log):
        file.notices.append(f"Dropped {counted(loops, 'contact')} of a node with itself.")
    if not request.directed and table.header and roles["source"].mentions({"from", "origin", "orig", "src"}):
        file.notices.append(
            "A contact can pass the infection either way. Give `directed=True` if it goes only from "
            f"{labels['source']} to {labels['target']}."
        )
    network = _log(edges.names, log, clock.unit if clock.dates else None, clock.offset)
    contacts = counted(len(log), "one-way contact" if request.directed else "contact")
    period = (
        f"from {clock.format(float(log.starts[0]))} to {clock.format(float(log.ends.max()) - _edge(clock))}"
    )
    found = f"{counted(len(network), 'node')} and {contacts}, {period},"
    network.reading = file.reading(f"contact log, {table.format}", len(table), found, labels)
    return network


def _edge(clock: TimeScale) -> float:
    """Half a minute, so that the last second of a day is not rounded to the next day."""
    return 29.9 / UNITS[clock.unit] if clock.dates else 0.0


def _log(names: list[str], contacts: Contacts, unit: str | None, zone: float | None) -> FileNetwork:
    network = FileNetwork.of_log(names, contacts)
    assert isinstance(network, FileNetwork)
    network.delay_unit, network.zone_minutes, network.aliases = unit, zone, {}
    return network


def log_in_unit(network: Network, unit: str) -> Network:
    """A dated log with its times counted in another of the `UNITS`. Any other network is left as it is.

    Args:
        network: As `read_network` gives it.
        unit: What its times, and so the latent time and the observations, are to count in.

    Returns:
        The same contacts, with the zone and the places.

    >>> from datasets import read_network
    >>> log = read_network(b"from,to,time\\na,b,1970-01-02 06:00\\n", contacts=True)
    >>> log.contacts.starts.tolist(), log_in_unit(log, "hours").contacts.starts.tolist()
    ([1.25], [30.0])
    """
    unit = TimeScale(unit).unit
    log, before = network.contacts, network.delay_unit
    if log is None or before is None or before == unit:
        return network
    # By way of whole seconds, so that a time still equals the same time in an observation.
    starts, ends = (np.round(times * UNITS[before], 5) / UNITS[unit] for times in (log.starts, log.ends))
    contacts = Contacts.checked(log.size, log.givers, log.takers, starts, ends, log.directed)
    other = _log(list(network.names), contacts, unit, getattr(network, "zone_minutes", None))
    other.places, other.geographic = network.places, network.geographic
    return other
