"""Static sensors that have been chosen before."""

from dataclasses import astuple, dataclass

from storage.connection.database import Database


@dataclass(frozen=True)
class PlacementKey:
    """All that decides a placement."""

    network_id: str
    method: str
    count: int
    seed: int
    version: str


@dataclass(frozen=True)
class Placement:
    sensors: tuple[str, ...]
    classes: int | None


def save_placement(database: Database, key: PlacementKey, placement: Placement) -> None:
    with database.write() as connection:
        connection.execute(
            "INSERT INTO placements VALUES (?, ?, ?, ?, ?, ?, ?) "
            "ON CONFLICT DO UPDATE SET classes = coalesce(excluded.classes, classes)",
            [*astuple(key), list(placement.sensors), placement.classes],
        )


def load_placement(database: Database, key: PlacementKey) -> Placement | None:
    rows = database.rows(
        "SELECT sensors, classes FROM placements "
        "WHERE network_id = ? AND method = ? AND count = ? AND seed = ? AND version = ?",
        astuple(key),
    )
    return Placement(tuple(rows[0][0]), rows[0][1]) if rows else None
