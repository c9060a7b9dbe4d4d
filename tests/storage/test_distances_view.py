"""The view `distances` is read a piece at a time, whatever it is joined to."""

import json

import numpy as np
import pytest

from engine import Network
from storage import Database
from storage.questions import QUESTIONS
from storage.repositories.distances import save_rows
from storage.repositories.networks import save_network

SIZES, LARGE = range(400, 420), 20_000
# Pairs of different nodes.
PAIRS = sum(size * (size - 1) for size in SIZES) + 2 * (LARGE - 1)
# Less than the pairs take when they are held together.
LITTLE = {"memory_limit": "120MB", "temp_directory": "", "threads": 1}
# More rows than there are nodes, as `runs` has after a study.
LONG = "SELECT 'n' || range % 100 AS source, 'n0' AS target FROM range(50000)"


@pytest.fixture(scope="module")
def database(tmp_path_factory):
    """Paths: some with their whole tables, and a large one with two rows."""
    database = Database(tmp_path_factory.mktemp("distances") / "paths.duckdb")
    with database.write():
        for size in (*SIZES, LARGE):
            nodes = np.arange(size)
            path = Network([f"n{node}" for node in nodes], nodes[:-1], nodes[1:])
            sources = (7, 9) if size == LARGE else range(size)
            rows = {source: np.abs(nodes - source).astype(float) for source in sources}
            save_rows(database, save_network(database, path, f"path of {size}"), rows)
    return database


@pytest.mark.parametrize(
    ("sql", "answer"),
    [
        ("SELECT count(*) FROM distances WHERE source <> target", PAIRS),
        (
            "SELECT sum(distance) FROM distances JOIN edges USING (network_id, source, target)",
            sum(size - 1 for size in SIZES) + 2,
        ),
        (
            f"SELECT sum(distance) FROM ({LONG}) JOIN distances USING (source, target)",
            500 * (len(SIZES) * sum(range(100)) + 7 + 9),
        ),
        (f"SELECT sum(pairs) FROM ({QUESTIONS['distance-histogram'].sql.rstrip()[:-1]})", PAIRS),
        (f"SELECT count(*) FROM ({QUESTIONS['eccentricity'].sql.rstrip()[:-1]})", sum(SIZES) + 2),
    ],
    ids=["count", "edges", "long table", "histogram", "eccentricity"],
)
def test_queries_over_all_pairs_need_little_memory(database, sql, answer):
    with database.read(LITTLE):
        assert database.rows(sql) == [(answer,)]


def test_a_lookup_unfolds_the_rows_of_its_source_alone(database):
    def operators(node):
        yield node
        for child in node.get("children", ()):
            yield from operators(child)

    lookup = "SELECT distance FROM distances WHERE source = 'n300' AND target = 'n3'"
    assert database.rows(lookup) == [(297,)] * len(SIZES)
    [(_, profile)] = database.rows(f"EXPLAIN (ANALYZE, FORMAT json) {lookup}")
    [plan] = json.loads(profile)["operator"]
    assert [each["intermediate_rows"] for each in operators(plan) if each["type"] == "UNNEST"] == [sum(SIZES)]
