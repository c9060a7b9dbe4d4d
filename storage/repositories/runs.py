"""Runs in the database. A run, its steps and its readings are always written in the same transaction."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import pyarrow as pa

from engine import InputError, Observation, Step
from storage.connection.bulk_insert import incoming
from storage.connection.database import Database

Record = dict[str, Any]
"""The columns of `runs`, with `seconds` and the lists `steps` and `readings` from `step_records`."""


def step_records(steps: Sequence[Step]) -> Record:
    """The rows of `steps` and `readings` for one run."""
    readings: list[Record] = []
    healthy: dict[object, Record] = {}
    for step in steps:
        index = step.index
        for seen in step.observations:
            still_healthy = seen.latest is None and seen.earliest == step.time
            streak = healthy.get(seen.node)
            if still_healthy and streak and streak["last_step"] == index - 1:
                streak["last_step"] = index
                continue
            reading = {"node": seen.node, "first_step": index, "last_step": index}
            readings.append(
                reading | {"earliest": None if still_healthy else seen.earliest, "latest": seen.latest}
            )
            if still_healthy:
                healthy[seen.node] = readings[-1]
    rows = [
        {
            "step": s.index,
            "time": s.time,
            "sensor": s.sensor,
            "candidates": s.candidates,
            "infected": s.infected,
            "entropy": s.entropy,
            "shortlist": s.shortlist,
        }
        for s in steps
    ]
    return {"steps": rows, "readings": readings}


def save_runs(database: Database, runs: pa.Table) -> None:
    """Store a table of records in one transaction. Runs that are there already are skipped."""
    identities = runs["run_id"].to_pylist()
    with database.write() as connection:
        stored = connection.execute(
            "SELECT run_id FROM runs WHERE run_id BETWEEN ? AND ?", [min(identities), max(identities)]
        ).fetchall()
        known = {run_id for (run_id,) in stored}
        with incoming(connection, runs.filter([run_id not in known for run_id in identities])):
            connection.execute(
                """
                INSERT INTO runs BY NAME SELECT * EXCLUDE (seconds, steps, readings) FROM incoming;
                INSERT INTO run_timings SELECT run_id, seconds FROM incoming;
                INSERT INTO steps BY NAME SELECT run_id, unnest(steps, recursive := true) FROM incoming;
                INSERT INTO readings BY NAME SELECT run_id, unnest(readings, recursive := true) FROM incoming;
                """
            )


def stored_epidemics(database: Database, experiment_id: int) -> set[int]:
    rows = database.rows("SELECT DISTINCT epidemic FROM runs WHERE experiment_id = ?", [experiment_id])
    return {epidemic for (epidemic,) in rows}


def load_run_row(database: Database, run_id: int) -> Record:
    records = database.records("SELECT * FROM runs WHERE run_id = ?", [int(run_id)])
    if not records:
        raise InputError(f"There is no run {run_id} in {database.path}.")
    return records[0]


def load_steps(database: Database, run_id: int) -> tuple[Step, ...]:
    with database.read():
        steps = database.rows(
            "SELECT step, time, sensor, candidates, infected, entropy, shortlist FROM steps "
            "WHERE run_id = ? ORDER BY step",
            [run_id],
        )
        readings = database.rows(
            "SELECT step, node, earliest, latest FROM observations WHERE run_id = ? ORDER BY ALL", [run_id]
        )
    seen = defaultdict(list)
    for index, *reading in readings:
        seen[index].append(Observation(*reading))
    return tuple(
        Step(
            index=index,
            time=time,
            sensor=sensor,
            candidates=left,
            infected=infected,
            observations=tuple(seen[index]),
            entropy=entropy or 0.0,
            shortlist=shortlist or 0,
        )
        for index, time, sensor, left, infected, entropy, shortlist in steps
    )
