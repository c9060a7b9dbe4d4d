"""An answer as files to hand on."""

import codecs
import json
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa

from engine import InputError
from sourceloc.exports import to_csv, write_file
from sourceloc.investigations.answer import Answer
from sourceloc.investigations.answer_tables import ranking_rows

_COLLECTION = {"type": "FeatureCollection", "name": "sourceloc ranking"}
# How an earlier export begins, where a user's own data may have the same ending.
_OPENINGS = {".csv": b"rank,node,", ".geojson": json.dumps(_COLLECTION)[:-1].encode()}


def _exported_rows(answer: Answer, tests: Sequence[Any]) -> list[dict[str, Any]]:
    order = {node: place for place, node in enumerate(tests, 1)}
    return [
        {"probability" if key == "score" else key: value for key, value in row.items()}
        | {"test_next": order.get(row["node"])}
        for row in ranking_rows(answer)
    ]


def as_csv(answer: Answer, tests: Sequence[Any]) -> bytes:
    """Every node, the best first."""
    return to_csv(pa.Table.from_pylist(_exported_rows(answer, tests)))


def as_geojson(answer: Answer, tests: Sequence[Any]) -> bytes:
    """A point for every node, the best first. One with no place has no geometry."""
    places = answer.network.places
    if not (places and answer.network.geographic):
        raise InputError("GeoJSON needs the nodes' latitudes and longitudes, and this network has none.")

    def feature(row: dict[str, Any]) -> dict[str, Any]:
        point = None
        if place := places.get(row["node"]):
            point = {"type": "Point", "coordinates": [place[0] - 360 * (place[0] > 180), place[1]]}
        return {"type": "Feature", "geometry": point, "properties": row}

    return json.dumps(_COLLECTION | {"features": list(map(feature, _exported_rows(answer, tests)))}).encode()


def _as_html(answer: Answer, tests: Sequence[Any]) -> bytes:
    from sourceloc.investigations.html_report import as_html  # It loads the charts.

    return as_html(answer, tests)


EXPORTS = {".geojson": as_geojson, ".csv": as_csv, ".html": _as_html}


def check_export(path: Path) -> None:
    if path.suffix.lower() not in EXPORTS:
        *others, last = EXPORTS
        raise InputError(f"--out takes a file that ends in {', '.join(others)} or {last}, not {path}.")
    opening = _OPENINGS.get(path.suffix.lower())
    if opening and os.access(path, os.R_OK) and path.is_file():
        # An investigation outlives the command that read its files.
        with path.open("rb") as file:
            found = file.read(100).removeprefix(codecs.BOM_UTF8)
        if found and not found.startswith(opening):
            raise InputError(f"--out would overwrite {path}, which is not a ranking. Choose another name.")


def export(answer: Answer, tests: Sequence[Any], path: Path) -> None:
    check_export(path)
    write_file(path, EXPORTS[path.suffix.lower()](answer, tests))
