"""An investigation as rows of the database, and back."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import asdict, fields, replace
from functools import partial
from typing import Any

from engine import Model, Network, Observation
from sourceloc.investigations.investigation import Entry, Investigation
from storage import Database
from storage.repositories.investigations import Parts, load_rows, save_rows
from storage.repositories.networks import load_network, save_network

NetworkLoader = Callable[[str, str], Network]
"""Serves a stored network by its id and kind of weight, as from a cache."""

_SETTINGS = ("name", "confidence", "unit", "resolution", "date_format")


def save_investigation(
    database: Database, investigation: Investigation, before: Investigation | None = None
) -> Investigation | None:
    """Store a new investigation, or a change to the one loaded as `before`.

    Returns None, and stores nothing, if the name is taken or somebody else changed it in the meantime.
    """
    heading = {setting: getattr(investigation, setting) for setting in _SETTINGS} | {
        "network_id": investigation.network.fingerprint,
        "network": investigation.network_name,
        **asdict(investigation.model),
        "notes": list(investigation.notes),
    }
    parts = _entry_rows(investigation)
    # A prior may list millions of nodes, and seldom changes.
    if before is None or _node_lists(before) != _node_lists(investigation):
        parts["investigation_nodes"] = [
            (role, position, str(node), float(nodes[node]) if role == "prior" else None)
            for role, nodes in _node_lists(investigation).items()
            for position, node in enumerate(nodes)
        ]
    with database.write():
        revision = save_rows(database, heading, parts, before.revision if before else None)
        if revision and before is None:
            save_network(database, investigation.network, investigation.network_name)
    return replace(investigation, revision=revision) if revision else None


def _entry_rows(investigation: Investigation) -> Parts:
    entries = investigation.entries
    results = ((entry.number, seen) for entry in entries for seen in entry.observations)
    return {
        "investigation_entries": [
            (e.number, e.notes, e.dates, e.zone_minutes, e.now, e.now_end, e.recorded) for e in entries
        ],
        "investigation_intervals": [
            (entry, step, str(seen.node), seen.earliest, seen.latest)
            for step, (entry, seen) in enumerate(results, 1)
        ],
        "investigation_steps": list(investigation.curve),
    }


def _node_lists(investigation: Investigation) -> dict[str, Any]:
    return {
        "sensor": investigation.sensors,
        "untestable": investigation.untestable,
        "prior": investigation.prior or {},
    }


def load_investigation(database: Database, name: str, networks: NetworkLoader | None = None) -> Investigation:
    """The investigation as it was last stored."""
    heading, parts = load_rows(database, name)
    observations = defaultdict(list)
    for entry, _, *interval in parts["investigation_intervals"]:
        observations[entry].append(Observation(*interval))
    roles: dict[str, dict[str, float]] = defaultdict(dict)
    for role, _, node, weight in parts["investigation_nodes"]:
        roles[role][node] = weight
    return Investigation(
        **{setting: heading[setting] for setting in _SETTINGS},
        network_name=heading["network"],
        network=(networks or partial(load_network, database))(heading["network_id"], heading["weights"]),
        model=Model(**{field.name: heading[field.name] for field in fields(Model)}),
        notes=tuple(heading["notes"]),
        entries=tuple(
            Entry(number, tuple(notes), dates, zone, now, now_end, recorded, tuple(observations[number]))
            for number, notes, dates, zone, now, now_end, recorded in parts["investigation_entries"]
        ),
        prior=roles["prior"] or None,
        untestable=tuple(roles["untestable"]),
        sensors=tuple(roles["sensor"]),
        curve=tuple(parts["investigation_steps"]),
        revision=heading["revision"],
    )
