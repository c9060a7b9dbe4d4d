"""Storing an investigation, so that changes from several users at once are all kept."""

from collections.abc import Callable
from dataclasses import replace
from itertools import count

from engine import InputError
from sourceloc.investigations.answer import candidate_curve
from sourceloc.investigations.investigation import Investigation
from sourceloc.investigations.investigation_rows import NetworkLoader, load_investigation, save_investigation
from sourceloc.investigations.investigation_setup import check_name
from sourceloc.networks.stored_distances import attach_distances
from sourceloc.reporting import SILENT, Reporter
from storage import Database
from storage.repositories.investigations import list_investigations


def create(database: Database, investigation: Investigation) -> Investigation:
    check_name(investigation.name)
    saved = save_investigation(database, _with_curve(investigation))
    if saved is None:
        raise InputError(f"There is already an investigation {investigation.name!r}. Choose another name.")
    return saved


def create_copy(database: Database, investigation: Investigation) -> Investigation:
    """Store it under its own name, with a number added if that is taken."""
    taken, wanted = {row["name"] for row in list_investigations(database)}, investigation.name
    names = (wanted if number == 1 else f"{wanted} {number}" for number in count(1))
    return create(database, replace(investigation, name=next(name for name in names if name not in taken)))


def reopen(database: Database, name: str, report: Reporter = SILENT) -> Investigation:
    """A stored investigation, with the stored distance table if suggesting a test will need it."""
    investigation = load_investigation(database, name)
    model, network = investigation.assumed, investigation.network
    if model.is_decisive and model.delays(network) is network and not network.is_large:
        attach_distances(database, network, report)
    return investigation


def update(
    database: Database,
    name: str,
    change: Callable[[Investigation], Investigation],
    networks: NetworkLoader | None = None,
) -> Investigation:
    """Apply `change` to the stored investigation. If another user got in first, apply it again to theirs."""
    while True:
        before = load_investigation(database, name, networks)
        if saved := save_investigation(database, _with_curve(change(before)), before):
            return saved


def curve_query(investigation: Investigation) -> str:
    """SQL for the stored candidate curve, with nothing left to bind."""
    return (
        "SELECT step, candidates\nFROM investigation_steps JOIN investigations USING (investigation_id)\n"
        f"WHERE name = {_literal(investigation.name)}\nORDER BY step"
    )


def results_query(investigation: Investigation) -> str:
    return (
        "SELECT entry, node, status, earliest, latest, earliest_date, latest_date\n"
        f"FROM investigation_observations\nWHERE investigation = {_literal(investigation.name)}\n"
        "ORDER BY step"
    )


def _literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def _with_curve(investigation: Investigation) -> Investigation:
    return replace(investigation, curve=candidate_curve(investigation))
