"""A stored network's distances, which are computed once and then loaded."""

from typing import Any

from engine import Network
from engine.graph.distances import TABLE_LIMIT, DistanceRows, DistanceTable
from sourceloc.reporting import SILENT, Reporter
from storage import Database
from storage.repositories.distances import load_rows, save_rows, stored_positions

STORED_ROW_BYTES = 64 << 20
"""How much of a large network's distances is kept; any further row is searched again when it is needed."""


def attach_distances(database: Database, network: Network, report: Reporter = SILENT) -> None:
    """Give a stored network its distances: the stored table, or one that is computed now and stored."""
    positions, rows = load_rows(database, network.fingerprint, len(network))
    if network.is_large:
        report.notice(
            f"This network has {len(network):,} nodes, so no distance table is built (the limit is "
            f"{TABLE_LIMIT:,}). Candidates stay exact; sensors are chosen from samples."
        )
        on_demand = network.distances = DistanceRows(network)
        on_demand.preload(dict(zip(positions.tolist(), rows, strict=True)))
    elif len(positions) == len(network):
        network.distances = DistanceTable(rows)
    else:
        table = network.distances = DistanceTable.compute(network, report.progress("Computing distances"))
        save_rows(database, network.fingerprint, dict(enumerate(table.matrix)))


def row_allowance(network: Network) -> int:
    return STORED_ROW_BYTES // (8 * len(network))


def store_used_rows(database: Database, network: Network, rows: dict[int, Any]) -> None:
    """Keep distance rows that were searched on a large network, as far as its allowance goes."""
    stored = stored_positions(database, network.fingerprint)
    new = sorted(rows.keys() - stored)[: max(0, row_allowance(network) - len(stored))]
    if new:
        save_rows(database, network.fingerprint, {position: rows[position] for position in new})


def used_rows(network: Network) -> dict[int, Any]:
    return (
        network.distances.held() if network.is_large and isinstance(network.distances, DistanceRows) else {}
    )
