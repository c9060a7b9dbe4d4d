"""Epidemics, the online loop and its metrics."""

import numpy as np
import pytest

from engine import (
    GAINS,
    LAWS,
    InputError,
    Localizer,
    Model,
    Network,
    Observation,
    all_static,
    localize,
    spread,
)

PATH = Network.from_edges([(node, node + 1) for node in range(9)])
STAR = Network.from_edges([("hub", leaf, 2) for leaf in range(4000)])


@pytest.mark.parametrize(
    ("law", "deviation"),
    [("uniform", 0.3 / 3**0.5), ("gaussian", 0.0987), ("gamma", 0.5), ("exponential", 1)],
)
def test_delays_follow_their_law(law, deviation):
    factors = spread(STAR, 0.3, source="hub", start=0, law=law).time_array[1:] / 2
    assert factors.mean() == pytest.approx(1, abs=0.05)
    assert factors.std() == pytest.approx(deviation, rel=0.06)
    assert (np.abs(factors - 1).max() <= 0.3) == (law in ("uniform", "gaussian"))


def test_a_seed_fixes_the_source_and_the_unknown_start():
    same = [spread(PATH, noise, 7, law=law) for noise in (0, 0.5) for law in LAWS]
    assert len({(epidemic.source, epidemic.start) for epidemic in same}) == 1
    others = [spread(PATH, seed=seed) for seed in range(60)]
    assert {epidemic.source for epidemic in others} == set(PATH.names)
    assert len({epidemic.start for epidemic in others}) == 60
    assert {spread(PATH, seed=seed, prior={3: 1, 4: 2}).source for seed in range(30)} == {3, 4}


def test_an_epidemic_follows_the_direction_of_edges():
    epidemic = spread(Network.from_edges([("a", "b"), ("b", "c")], directed=True), 0, source="b", start=1)
    assert epidemic.times == {"a": np.inf, "b": 1, "c": 2}
    assert [epidemic.observe("c", now) for now in (1.5, 2)] == [Observation("c", 1.5), Observation("c", 2, 2)]


def test_the_metrics_of_a_search_worked_by_hand():
    # Node 0 is infected at 13. Only nodes 1–9 can be tested, and 9 is infected at 16: then 3 is the source.
    epidemic = spread(PATH, 0, source=3, start=10)
    run = localize(PATH, epidemic, [0], 0, gain="size", delay=20)
    assert [(s.index, s.time, s.sensor, s.candidates, s.infected) for s in run.steps] == [
        (0, 13, None, 10, 7),
        (1, 33, 9, 1, 10),
    ]
    assert (run.cost, run.success, run.found, run.elapsed, run.infected_fraction) == (0.2, 1, True, 23, 1)


def test_a_budget_ends_the_search_and_success_is_shared_among_the_candidates():
    epidemic = spread(PATH, 0, source=2, start=10)
    run = localize(PATH, epidemic, [0, 9], 0, budget=0)
    assert run.candidates == {0, 1, 2, 3, 4}
    assert (run.cost, run.success, run.found, run.elapsed, run.infected_fraction) == (0.2, 0.2, False, 2, 0.5)
    star = Network.from_edges([("hub", leaf) for leaf in range(50)])
    assert len(localize(star, spread(star, source=7), [0], gain="rc", budget=3).dynamic_sensors) == 3


def test_a_lost_source_scores_0_even_with_one_candidate_left():
    run = all_static(PATH, spread(PATH, 0, source=2), [0], 0, prior={5: 1})
    assert (run.candidates, run.success, run.found) == ({5}, 0, False)


def test_all_static_learns_by_waiting():
    epidemic = spread(PATH, 0, source=2, start=10)
    sizes = [len(all_static(PATH, epidemic, [0, 9], 0, until=until).candidates) for until in (None, 14, 17)]
    assert sizes == [5, 4, 1]


def test_all_static_names_its_leader_by_the_seed_or_with_a_confidence_by_probability():
    epidemic, settings = spread(PATH, 0.5, source=4), {"sensors": [0, 9], "noise": 0.5, "until": 999}
    assert len({all_static(PATH, epidemic, **settings, seed=seed).leader for seed in range(9)}) > 1
    run = all_static(PATH, epidemic, **settings, confidence=0.9)
    assert run.probability > 1.2 / len(run.candidates)


def test_a_search_that_trusts_its_tests_hears_of_a_missed_case_as_a_new_one():
    model = Model(noise=0.9, false_negative=0.5)
    runs = [localize(PATH, spread(PATH, model=model, seed=seed), [0, 1, 2], 0.9) for seed in range(20)]
    cases = [seen for run in runs for step in run.steps for seen in step.observations if seen.is_infected]
    assert {round(seen.latest - seen.earliest) for seen in cases} == {0, 1}


def test_healthy_sensors_are_read_again_at_every_step():
    run = localize(PATH, spread(PATH, 0.5, source=1), [0, 9], 0.5, "pairwise", "random", delay=0.1, budget=3)
    assert len(run.steps) > 2
    for index, step in enumerate(run.steps):
        assert step.time == pytest.approx(run.steps[0].time + 0.1 * index)
        assert Observation.healthy(9, at=step.time) in step.observations


@pytest.mark.parametrize("gain", GAINS)
def test_only_the_newer_gains_read_first_and_so_spare_a_test(gain):
    run = localize(PATH, spread(PATH, 0, source=4), [0, 9], 0, gain=gain)
    assert run.found
    spared = gain in ("lookahead", "information", "informed")
    assert (len(run.dynamic_sensors), run.cost) == ((0, 0.2) if spared else (1, 0.3))


def test_on_a_log_only_a_new_case_is_told_before_a_test_is_chosen(monkeypatch):
    log = Network.from_contacts([(node, node + 1, node) for node in range(5)] + [(6, 7, 99)])
    tell, counts = Localizer.tell, []
    monkeypatch.setattr(Localizer, "tell", lambda self, *seen: (counts.append(len(seen)), tell(self, *seen)))
    run = localize(log, spread(log, source=1), [4, 7], model=Model(), budget=2)
    assert run.dynamic_sensors and np.count_nonzero(counts) == len(run.steps)


@pytest.mark.parametrize("gain", GAINS)
def test_one_seed_gives_one_search(gain):
    first, second = (localize(PATH, spread(PATH, 0.5, 3), [0], 0.5, gain=gain, seed=4) for _ in range(2))
    assert first == second


@pytest.mark.parametrize(
    ("sensors", "settings", "cause"),
    [
        ([], {}, "At least one static sensor"),
        (["nobody"], {}, "no node"),
        ([0], {"delay": 0}, "above 0"),
        ([0], {"budget": -1}, "whole number"),
    ],
)
def test_impossible_searches_are_refused(sensors, settings, cause):
    with pytest.raises(InputError, match=cause):
        localize(PATH, spread(PATH), sensors, **settings)


def test_an_epidemic_that_no_sensor_detects_is_refused():
    islands = Network.from_edges([("a", "b"), ("x", "y")])
    with pytest.raises(InputError, match="never reaches"):
        localize(islands, spread(islands, source="a"), ["x"])
