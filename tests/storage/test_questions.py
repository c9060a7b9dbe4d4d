"""Each saved question on a database small enough to answer by hand.

The network is the path a - b - c - d with a static sensor on a. Three epidemics start at b, c and d.
"""

from math import log2
from pathlib import Path

import pytest
from pytest import approx
from scipy.stats import binomtest

from engine import Network
from storage import Database
from storage.questions import QUESTIONS
from storage.repositories.distances import save_rows
from storage.repositories.networks import save_network

# For each arm and epidemic: the candidates at each step, and the node tested after step 0 (- for none).
SEARCHES = {
    ("size", "pairwise", "online"): [([4, 1], "c"), ([4, 3, 1], "bc"), ([4, 4, 2, 1], "bcd")],
    ("rc", "pairwise", "online"): [([4, 4, 3, 1], "dcb"), ([4, 2, 1], "bc"), ([4, 4, 3], "-d")],
    ("size", "exact", "online"): [([1], ""), ([4, 0], "c"), ([4, 1], "c")],
    ("size", "pairwise", "at detection"): [([4], "")] * 3,
}
LOST = {(2, 1), (2, 2)}
SIZE, RC, EXACT, STATIC = (f"#1 path: arm {arm}" for arm in range(4))
START = 10


def insert(connection, table, **row):
    """Columns that no question reads get a filler."""
    filler = {"VARCHAR": "", "TIMESTAMP": "2020-01-01"}
    for name, kind, nullable, *_ in connection.execute(f"DESCRIBE {table}").fetchall():
        if nullable == "NO":
            row.setdefault(name, filler.get(kind, 0))
    connection.execute(
        f"INSERT INTO {table} ({', '.join(row)}) VALUES ({', '.join('?' * len(row))})", [*row.values()]
    )


@pytest.fixture(scope="module")
def database(tmp_path_factory):
    database = Database(tmp_path_factory.mktemp("questions") / "known.duckdb")
    path = Network.from_edges([("a", "b"), ("b", "c"), ("c", "d")])
    network_id = save_network(database, path, "path")
    save_rows(database, network_id, dict(enumerate(path.distances.rows(range(4)))))
    with database.write() as connection:
        insert(connection, "requests", experiment_id=1, network="path", status="finished")
        for arm, ((gain, rule, mode), searches) in enumerate(SEARCHES.items()):
            settings = {
                "experiment_id": 1,
                "arm": arm,
                "gain": gain,
                "rule": rule,
                "mode": mode,
                "noise": 0.2,
            }
            insert(connection, "arms", label=f"arm {arm}", **settings)
            for epidemic, (sizes, tested) in enumerate(searches):
                run_id, tests, alarm = 10 * arm + epidemic, len(tested.replace("-", "")), START + epidemic + 1
                insert(
                    connection,
                    "runs",
                    **settings,
                    run_id=run_id,
                    network="path",
                    network_id=network_id,
                    epidemic_seed=epidemic,
                    source="bcd"[epidemic],
                    start=START,
                    dynamic_sensors=tests,
                    cost=(1 + tests) / 4,
                    candidates=sizes[-1],
                    success=0 if (arm, epidemic) in LOST else 1 / sizes[-1],
                    leader="b" if sizes[-1] else None,
                    probability=1 / sizes[-1] if sizes[-1] else 0,
                    is_right=sizes[-1] == 1 and (arm, epidemic) not in LOST,
                    covered=(arm, epidemic) not in LOST,
                    elapsed=alarm - START + len(tested),
                )
                for step, (size, node) in enumerate(zip(sizes, "-" + tested, strict=True)):
                    at = {"run_id": run_id, "step": step, "time": alarm + step, "entropy": log2(size or 1)}
                    insert(connection, "steps", **at, candidates=size, sensor=None if node == "-" else node)
                    if node != "-" or step == 0:
                        reading = {"node": node if step else "a", "first_step": step, "latest": alarm}
                        insert(connection, "readings", run_id=run_id, **reading)
    return database


# Tests by source b, c, d: size 1, 2, 3; rc 3, 2, 1; exact 0, 1, 1. Their distances to a are 1, 2, 3.
ANSWERS = {
    "bits-per-test": [(SIZE, 3, 2, 1), (RC, 3, 2, (6 - log2(3)) / 6), (EXACT, 1, 2, 2)],
    "overconfidence": [
        (EXACT, 2, 1, 1 / 2, 1 / 2, 1 / 2),
        (STATIC, 3, 1 / 4, 0, 1, 1 / 4),
        (RC, 3, 7 / 9, 2 / 3, 1, 1 / 9),
        (SIZE, 3, 1, 1, 1, 0),
    ],
    "distance-histogram": [(1, "path", 6), (2, "path", 4), (3, "path", 2)],
    "distance-summary": [("path", 12, 0, 3, 20 / 12)],
    "eccentricity": [("b", "path", 2), ("c", "path", 2), ("a", "path", 3), ("d", "path", 3)],
    "pair-distance": [("path", "b", "d", 2)],
    "test-distance": [
        *((1, SIZE, 3, 4 / 3), (2, SIZE, 2, 1 / 2), (3, SIZE, 1, 0)),
        *((1, RC, 2, 3 / 2), (2, RC, 3, 1 / 3), (3, RC, 1, 0)),
        (1, EXACT, 2, 1 / 2),
    ],
    "first-alarms": [("a", "path", 3)],
    "hardest-sources": [
        ("c", "path", 2, 3, 5 / 3, 1 / 9),
        ("d", "path", 1, 3, 5 / 3, 1 / 9),
        ("b", "path", 2, 3, 4 / 3, -2 / 9),
    ],
    "lost-sources": [(EXACT, 3, 1, 1, 2 / 3), (SIZE, 3, 0, 0, 0), (RC, 3, 0, 0, 0), (STATIC, 3, 0, 0, 0)],
    "most-tested": [("c", "path", 2, 7), ("b", "path", 2, 4), ("d", "path", 1, 3)],
    "paired-gains": [("path, noise 0.2, pairwise: rc - size", 3, 1, 1, 1.96 * 2 / 3**0.5, 0)],
    "paired-rules": [("path, noise 0.2, size: exact - pairwise", 3, 3, 0, 1.96 / 3, -4 / 3)],
    "sensor-distance": [(SIZE, 3, 2, 1), (RC, 3, 2, -1), (EXACT, 3, 2, 3**0.5 / 2)],
    "source-degree": [(SIZE, 3, 5 / 3, -(3**0.5) / 2), (RC, 3, 5 / 3, 3**0.5 / 2), (EXACT, 3, 5 / 3, -0.5)],
    "steps-to-halve": [(SIZE, 3, 0, 5 / 3), (RC, 3, 1, 2), (EXACT, 2, 0, 1)],
    "tests-to-plan-for": [(SIZE, 3, 2, 3, 3), (RC, 3, 2, 3, 3), (EXACT, 3, 1, 1, 1)],
    "time-spent": [(SIZE, 3, 2, 2, 1 / 2), (RC, 3, 2, 7 / 3, 7 / 13), (EXACT, 3, 2, 2 / 3, 1 / 4)],
    "wasted-tests": [(SIZE, 6, 1 / 6), (RC, 6, 1 / 6), (EXACT, 2, 0)],
}


@pytest.mark.parametrize("name", QUESTIONS)
def test_question_has_the_right_answer(database, name):
    records = database.records(QUESTIONS[name].sql.replace("ZRH", "b").replace("JFK", "d"))
    rows = [tuple(value for column, value in record.items() if column != "network_id") for record in records]
    assert rows == [approx(row) for row in ANSWERS[name]]


@pytest.mark.parametrize("name", QUESTIONS)
def test_question_is_titled_and_has_no_rows_on_an_empty_database(tmp_path, name):
    assert QUESTIONS[name].title.endswith("?")
    assert Database(tmp_path / "none.duckdb").rows(QUESTIONS[name].sql) == []


def test_the_summary_has_the_textbook_intervals(database):
    (size,) = database.records("FROM cost_by_gain WHERE arm = 0")
    margin, wilson = 1.96 / 3**0.5, binomtest(3, 3).proportion_ci(method="wilson")
    assert (size["dynamic_low"], size["dynamic_high"]) == approx((2 - margin, 2 + margin))
    assert (size["success_low"], size["success_high"]) == approx(tuple(wilson), abs=1e-4)
    ends = database.rows("SELECT wilson_end(0.3, 40, -1), wilson_end(0.3, 40, 1)")[0]
    assert ends == approx(tuple(binomtest(12, 40).proportion_ci(method="wilson")), abs=1e-4)


def test_calibration_sets_each_band_of_probability_against_the_share_right(database):
    rows = database.rows(
        "SELECT arm, band, runs, mean_probability, share_right FROM calibration ORDER BY ALL"
    )
    expected = [(0, 0.99, 3, 1, 1), (1, 0.25, 1, 1 / 3, 0), (1, 0.99, 2, 1, 1), (2, 0.99, 2, 1, 0.5)]
    assert rows == [approx(row) for row in [*expected, (3, 0.25, 3, 0.25, 0)]]


def test_a_paired_difference_is_taken_epidemic_by_epidemic(database):
    query = "SELECT pairs, low, mean_difference, high FROM paired_differences WHERE baseline = 0 AND arm = ?"
    assert database.rows(f"{query} AND measure = 'tests'", [2]) == [
        approx((3, -4 / 3 - 1.96 / 3, -4 / 3, -4 / 3 + 1.96 / 3))
    ]
    assert database.rows(f"{query} AND measure = 'right'", [3]) == [(3, -1, -1, -1)]


def test_the_docs_list_every_question():
    page = (Path(__file__).parents[2] / "docs" / "sql.md").read_text(encoding="utf-8")
    assert [name for name, saved in QUESTIONS.items() if f"| `{name}` | {saved.title} |" not in page] == []
