"""Probabilities mean what they say: against exact posteriors, and over simulated outbreaks."""

import json
from pathlib import Path

import numpy as np
import pytest

from engine import Model, Network, Observation, rank, spread
from tests.engine.strategies import told

SIDE = 7
GRID = Network.from_edges(
    [(n, n + 1) for n in range(SIDE**2) if (n + 1) % SIDE] + [(n, n + SIDE) for n in range(SIDE**2 - SIDE)]
)


def test_posteriors_from_many_simulations_are_matched():
    distances = []
    for line in (
        (Path(__file__).parents[1] / "vectors/posterior.jsonl").read_text(encoding="utf-8").splitlines()
    ):
        case = json.loads(line)
        network = Network.from_edges(case["edges"], nodes=range(len(case["posterior"])))
        seen = [Observation(**one) for one in case["observations"]]
        ranking = rank(network, seen, model=Model(law=case["law"], chance=case["chance"]))
        distances.append(abs(ranking.scores - case["posterior"]).sum() / 2)
    assert np.mean(distances) <= 0.05 and max(distances) <= 0.2


def snapshot(model, seed, count=12):
    epidemic = spread(GRID, model=model, seed=seed)
    now = np.quantile(epidemic.time_array[epidemic.time_array < np.inf], 0.6) + model.lag[1]
    sensors = np.random.default_rng(seed).choice(len(GRID), count, replace=False).tolist()
    return epidemic, [epidemic.observe(node, now) for node in sensors]


@pytest.mark.parametrize(
    "model",
    [
        Model(noise=0.5, lag=(0, 1)),
        Model(law="exponential", chance=0.8),
        Model(law="gamma", answers="status", false_positive=0.05, false_negative=0.1),
        Model(law="rough"),
    ],
    ids=repr,
)
def test_the_shortlist_and_the_start_hold_the_truth_and_the_model_fits(model):
    rows = []
    for seed in range(40):
        epidemic, seen = snapshot(model, seed)
        ranking = rank(GRID, seen, model=model)
        start, bits = ranking.start, np.log2(ranking.score(epidemic.source) * len(GRID))
        dated = start is None or start.earliest <= epidemic.start <= start.latest
        rows.append((epidemic.source in ranking.credible_set(), dated, ranking.fits, bits))
    covered, dated, fits, bits = np.mean(rows, axis=0)
    # With 40 outbreaks, a true 90% falls below 75% once in 700 times.
    assert covered >= 0.75 and dated >= 0.75 and fits >= 0.9 and bits > 0.7


def test_a_wrong_pace_does_not_fit_and_the_setting_that_would_is_named():
    epidemic, seen = snapshot(Model(law="gamma", scale=30), 1, count=20)
    search = told(GRID, seen, model=Model(law="gamma"))
    assert not search.ranking().fits and search.ranking().model.law == "rough"
    assert epidemic.source in search.ranking().credible_set(0.99)
    assert search.fitting_model().differences(search.model) == {"scale": None}


def test_every_observation_counts():
    path = Network.from_edges([(node, node + 1) for node in range(199)])
    seen = [Observation(n, None, 0) if 120 <= n <= 140 else Observation(n, 0, None) for n in range(200)]
    ranking = rank(path, seen, model=Model(law="gamma", answers="status"))
    assert set(ranking.credible_set(1)) == set(range(120, 141))
    assert abs(ranking.top(1)[0][0] - 130) <= 1


def test_a_repeated_test_outweighs_one_that_errs():
    path, model = (
        Network.from_edges([(n, n + 1) for n in range(8)]),
        Model(false_positive=0.1, false_negative=0.1),
    )
    seen = [Observation.infected(0, by=1), Observation.healthy(4, at=1), Observation.infected(8, by=1)]
    before = rank(path, seen, model=model).scores
    after = rank(path, seen + [Observation.healthy(0, at=1)] * 3 + [seen[2]] * 3, model=model).scores
    assert before[5:].sum() == pytest.approx(before[:4].sum())
    assert after[5:].sum() > 5 * after[:4].sum()


@pytest.mark.parametrize("count", [5, 45])
def test_the_few_draws_of_a_large_network_still_find_the_source(monkeypatch, count):
    monkeypatch.setattr("engine.probable.draws.affordable_passes", lambda *_: 40)
    model = Model(law="gamma", shape=30)
    epidemic, seen = snapshot(model, 2, count)
    ranking = rank(GRID, seen, model=model)
    assert ranking.fits and ranking.score(epidemic.source) > 2 / len(GRID)
