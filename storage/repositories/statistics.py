"""The figures that describe a stored network."""

from dataclasses import asdict, dataclass

from storage.connection.database import Database


@dataclass(frozen=True)
class Statistics:
    """The paper's Table 1. If `sampled`, the mean distance and the clustering are estimates."""

    nodes: int
    edges: int
    components: int
    mean_degree: float
    mean_distance: float | None
    clustering: float
    sampled: bool
    dmd: int | None = None


def save_statistics(database: Database, network_id: str, statistics: Statistics, version: str) -> None:
    values = {name: value for name, value in asdict(statistics).items() if name not in ("nodes", "edges")}
    with database.write() as connection:
        connection.execute(
            "INSERT INTO network_statistics "
            "VALUES ($id, $components, $mean_degree, $mean_distance, $clustering, $sampled, $dmd, $by) "
            "ON CONFLICT DO UPDATE SET dmd = excluded.dmd, dmd_version = $by WHERE excluded.dmd IS NOT NULL",
            {"id": network_id, "by": None if statistics.dmd is None else version, **values},
        )


def load_statistics(database: Database, network_id: str, version: str) -> Statistics | None:
    """The DMD is a heuristic's result, so one that another `version` computed is left out."""
    records = database.records(
        "SELECT n.nodes, n.edges, s.* EXCLUDE (network_id, dmd_version) "
        "REPLACE (if(dmd_version = ?, dmd, NULL) AS dmd) "
        "FROM network_statistics s JOIN networks n USING (network_id) WHERE network_id = ?",
        [version, network_id],
    )
    return Statistics(**records[0]) if records else None
