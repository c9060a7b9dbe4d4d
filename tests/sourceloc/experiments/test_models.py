"""Experiments outside the paper's model."""

from dataclasses import replace
from functools import partial
from math import inf

import pytest

from engine import InputError, Model, Network, localize, spread
from sourceloc.execution.workers import open_workers
from sourceloc.experiments import (
    Arm,
    Experiment,
    create_experiment,
    load_experiment,
    load_run,
    run_experiment,
)
from sourceloc.experiments.arm import combine_arms
from sourceloc.experiments.arm_labels import arm_labels
from sourceloc.experiments.simulated_epidemics import detected_epidemic
from sourceloc.networks.named_network import NetworkOptions
from storage import Database
from tests.sourceloc.driving import all_rows, command

PATH = Network.from_edges([(n, n + 1) for n in range(5)])
MESSY = Model(law="gamma", shape=9, scale=2, chance=0.6, lag=(0, 1), false_negative=0.2)
KNOWING = Arm(model=MESSY, budget=2)
ARMS = (KNOWING, replace(KNOWING, naive=True, budget=None), replace(KNOWING, mode="same time"))
EXPERIMENT = Experiment("rt", ARMS, runs=4, options=NetworkOptions(nodes=12))


@pytest.fixture(scope="module")
def messy(tmp_path_factory):
    database = Database(tmp_path_factory.mktemp("messy") / "runs.duckdb")
    run_experiment(database, create_experiment(database, EXPERIMENT))
    return database


@pytest.mark.parametrize(
    ("settings", "assumed", "confidence"),
    [
        ({"law": "gamma", "shape": 2}, {}, None),
        ({"law": "gamma", "confidence": 0.9}, {"law": "gamma"}, 0.9),
        ({"law": "gamma", "chance": 0.5}, {"law": "gamma", "chance": 0.5}, 0.95),
        ({"lag": (1, 2), "assumed_noise": 0.4}, {"lag": (1, 2), "noise": 0.4}, None),
        ({"scale": None, "answers": "status", "confidence": 0.9, "naive": True}, {}, None),
    ],
)
def test_what_the_search_is_told(settings, assumed, confidence):
    arm = Arm().but(**settings)
    assert (arm.search_model, arm.search_confidence) == (Model(weights="delay", **assumed), confidence)


@pytest.mark.parametrize(("settings", "count"), [({}, 1), ({"law": ["gamma"]}, 1), ({"chance": [0.5]}, 2)])
def test_a_naive_arm_is_added_only_where_it_would_search_otherwise(settings, count):
    assert len(combine_arms(**settings, naive=[False, True])) == count


def test_a_stored_run_is_what_the_engine_gives_under_the_whole_model(messy):
    assert load_experiment(messy, 1) == EXPERIMENT
    for row in messy.records("FROM runs WHERE arm = 0"):
        stored = load_run(messy, row["run_id"])
        assert Model(**{name: row[name] for name in vars(MESSY)}) == replace(MESSY, weights="delay")
        epidemic = spread(stored.network, model=MESSY, seed=row["epidemic_seed"])
        run = localize(
            stored.network, epidemic, stored.static_sensors, model=MESSY, budget=2, seed=row["search_seed"]
        )
        names = ("source", "leader", "probability", "shortlist", "covered")
        assert [row[name] for name in names] == [getattr(run, name) for name in names]
        assert (row["is_right"], row["confidence"], row["delay"]) == (run.right, 0.95, 2)
        assert [(s.entropy, s.shortlist) for s in stored.steps] == [
            (s.entropy, s.shortlist) for s in run.steps
        ]


def test_two_workers_redraw_and_search_as_one_does(messy, tmp_path):
    assert messy.rows("SELECT max(redraws) FROM runs") > [(0,)]
    database = Database(tmp_path / "two.duckdb")
    with open_workers(2) as workers:
        run_experiment(database, create_experiment(database, EXPERIMENT), workers)
    assert all_rows(database) == all_rows(messy)


def test_an_epidemic_is_drawn_again_until_it_reaches_a_sensor():
    def draw(chance, seed):
        return spread(PATH, model=Model(chance=chance), source=0, seed=seed)

    epidemic, redraws = detected_epidemic(partial(draw, 0.5), 1, [[5]])
    assert draw(0.5, 1).times[5] == inf > epidemic.times[5]
    assert redraws > 0
    assert detected_epidemic(partial(draw, 1), 1, [[5]])[0].seed == 1
    with pytest.raises(InputError, match="Raise the chance"):
        detected_epidemic(partial(draw, 1e-9), 1, [[5]])


def test_labels_name_the_model_and_the_search():
    arms = [Arm().but(lag=(1, 4), confidence=0.9), Arm().but(lag=(1, 4), naive=True), Arm().but(scale=None)]
    assert arm_labels(arms) == [
        "lookahead, lag 1..4, confidence 0.9",
        "lookahead, lag 1..4, naive",
        "lookahead, scale unknown",
    ]


def test_run_reports_how_often_it_is_right_and_how_sure(tmp_path):
    database = Database(tmp_path / "runs.duckdb")
    line = "run rt --nodes 12 --runs 3 --answers status --budget 2 --confidence 0.8 --naive --json"
    arms = command(*line.split(), "--db", database.path).json["arms"]
    assert [(arm["answers"], arm["confidence"], arm["naive"]) for arm in arms] == [
        ("status", 0.8, False),
        ("status", None, True),
    ]
    stored = database.rows(
        "SELECT count(*) FILTER (leader = source), avg(probability), count(*) FILTER (covered) FROM runs "
        "GROUP BY arm ORDER BY arm"
    )
    assert [(arm["right"], arm["mean_probability"], arm["covered"]) for arm in arms] == [
        pytest.approx(row) for row in stored
    ]


@pytest.mark.parametrize(
    ("kind", "flags", "scale", "network"),
    [
        ("distance", "", 1, "net.csv"),
        ("distance", "--confidence 0.9", None, "net.csv"),
        ("flow", "--scale unknown", None, "net.csv (lengths)"),
    ],
)
def test_a_files_weights_are_delays_unless_told_otherwise(tmp_path, kind, flags, scale, network):
    (file := tmp_path / "net.csv").write_text("from,to,weight\na,b,2\nb,c,3\nc,d,1\n")
    line = f"--weights {kind} --runs 1 --budget 1 --json {flags}"
    answer = command("run", file, *line.split(), "--db", tmp_path / "runs.duckdb").json
    assert (answer["arms"][0]["scale"], answer["network"]) == (scale, network)
