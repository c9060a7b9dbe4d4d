"""An answer as JSON, and as files to hand on."""

import codecs
import json
import math
import os
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pyarrow as pa

from engine import InputError, Observation
from engine.probable.ranking import Start
from sourceloc.exports import to_csv, write_file
from sourceloc.investigations import wording
from sourceloc.investigations.answer import Answer, start_of
from sourceloc.investigations.answer_tables import ranking_rows
from sourceloc.investigations.stability import Check, Stability

_COLLECTION = {"type": "FeatureCollection", "name": "sourceloc ranking"}
# How an earlier export begins, where a user's own data may have the same ending.
_OPENINGS = {".csv": b"rank,node,", ".geojson": json.dumps(_COLLECTION)[:-1].encode()}


def as_json(answer: Answer, tests: Sequence[Any], top: int | None = None) -> dict[str, Any]:
    """The whole answer. A time is a number, or text where the results are dated."""
    given, clock, found = answer.investigation, answer.clock, answer.diagnosis

    def time(value: float | None) -> float | str | None:
        if value is None or not math.isfinite(value):
            return None
        return clock.format(value) if clock.dates else value

    def start(found: Start | None) -> dict[str, Any] | None:
        return None if found is None else {name: time(value) for name, value in asdict(found).items()}

    def result(seen: Observation) -> dict[str, Any]:
        return {"node": seen.node, "earliest": time(seen.earliest), "latest": time(seen.latest)}

    return {
        "network": given.network_name,
        "nodes": len(answer.network),
        "weights": given.model.weights,
        "noise": given.model.noise,
        "law": given.model.law,
        "model": asdict(answer.model),
        "confidence": given.confidence,
        "now": time(clock.now),
        "status": answer.status,
        "guarantee": bool(answer.allowed),
        "fits": answer.fits,
        "fitting_model": answer.fitting_model and asdict(answer.fitting_model),
        "ranking_model": asdict(answer.ranking.model or answer.model),
        "summary": wording.summary(answer, tests, flags=True),
        "next": list(tests),
        "start": start(answer.start),
        "start_window": answer.start_window and list(map(time, answer.start_window)),
        "diagnosis": found
        and {
            "smallest_noise": found.smallest_noise,
            "removals": [list(map(result, removal)) for removal in found.removals],
            "complete": found.complete,
        },
        "candidates": answer.candidates,
        "shortlist": answer.shortlist,
        "fewest": answer.search.fewest,
        "complete": answer.search.complete,
        "explanations": [sorted(nodes, key=str) for nodes in answer.search.explanations()],
        "introductions": [
            {
                "cases": list(part.cases),
                "shared": list(part.shared),
                "start": start(start_of(part.ranking)),
                "suspects": [{"node": node, "chance": chance} for node, chance in answer.suspects(part)],
            }
            for part in answer.introductions
        ],
        "chain": [
            {"source": giver, "target": taker, "time": time(moment)}
            for giver, taker, moment in (answer.chain(answer.leaders[0]) if answer.cases else ())
        ],
        "score": "probability",
        "ranking": ranking_rows(answer, top),
    }


def stability_json(found: Stability) -> dict[str, Any]:
    def checked(check: Check) -> dict[str, Any]:
        change = (
            {"without": check.without.node}
            if check.without
            else {"model": check.model and asdict(check.model)}
        )
        return change | {
            "rank": check.place,
            "score": check.probability,
            "leader": check.leader,
            "fits": check.fits,
        }

    return {"models": list(map(checked, found.models)), "results": list(map(checked, found.results))}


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
