"""The engine against a literal reading of the paper."""

from copy import copy

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from engine import GAINS, Localizer, count_classes, localize, place_sensors, spread
from engine.gains.forecast import Forecast
from tests.engine import reference
from tests.engine.strategies import FRACTIONAL, SEEDS, UNIT, WHOLE, build, edge_lists


@st.composite
def outbreaks(draw, noises, weights=None, least=3):
    edges = draw(edge_lists(weights, least=least, most=12))
    network, noise = build(edges), draw(noises)
    static = draw(st.lists(st.sampled_from(network.names), min_size=1, max_size=3, unique=True))
    return edges, network, noise, spread(network, noise, draw(SEEDS)), static


def as_readings(observations):
    return [(seen.node, seen.latest) for seen in observations]


def scores(search, gain, now):
    situation = search._situation(now, [seen.node for seen in search.observations], 1)
    return dict(zip(situation.choices.tolist(), GAINS[gain].score(situation), strict=True))


@given(outbreaks(st.just(0), st.one_of(UNIT, WHOLE)), st.sampled_from(["pairwise", "exact"]), SEEDS)
def test_with_exact_delays_both_rules_follow_propositions_1_and_2(outbreak, rule, seed):
    edges, network, _, epidemic, static = outbreak
    d, _ = reference.shortest_paths(edges)
    run = localize(network, epidemic, static, 0, rule, "random", seed=seed)
    first = [seen.node for seen in run.steps[0].observations if seen.is_infected]
    expected, search = reference.first_candidates(d, static, first), Localizer(network, 0, rule)
    for step in run.steps:
        search.tell(*step.observations)
        if step.index:
            known = first[0], run.steps[0].time
            expected = reference.update(d, expected, known, as_readings(step.observations), step.time)
        assert search.candidates == expected
        assert step.candidates == len(expected)


@given(outbreaks(st.sampled_from([0.05, 0.2, 0.5, 1])), st.sampled_from([1, 0.6]), SEEDS)
def test_the_pairwise_rule_is_proposition_4(outbreak, tolerance, seed):
    edges, network, noise, epidemic, static = outbreak
    d, _ = reference.shortest_paths(edges)
    run = localize(network, epidemic, static, noise, "pairwise", "random", 0.7, None, seed, None, tolerance)
    search = Localizer(network, noise, "pairwise", tolerance=tolerance)
    for step in run.steps:
        search.tell(*step.observations)
        readings = as_readings(search.observations)
        state = readings, step.time, noise * tolerance
        expected = {v for v in d if reference.compatible(d, v, *state)}
        # With fractional weights, a tie with "still healthy" may be rounding, and the engine keeps the node.
        tied = set() if network.whole_weights else {v for v in d if reference.compatible(d, v, *state, -1e-9)}
        assert expected <= search.candidates <= expected | tied


@given(outbreaks(st.just(0), st.one_of(UNIT, WHOLE, FRACTIONAL)), st.sampled_from([0.5, 1, 3]), SEEDS)
def test_size_and_drs_with_exact_delays(outbreak, wait, seed):
    edges, network, _, epidemic, static = outbreak
    d, _ = reference.shortest_paths(edges)
    prior = dict(enumerate(np.random.default_rng(seed).uniform(0.1, 1, len(network))))
    first = min(((node, epidemic.times[node]) for node in static), key=lambda case: case[1])
    search, now = Localizer(network, 0, "pairwise", prior=prior), first[1] + wait
    search.tell(*(epidemic.observe(node, first[1]) for node in static))
    for c, score in scores(search, "size", now).items():
        assert score == pytest.approx(reference.size_gain(d, search.candidates, c, first, now, prior))
    for c, score in scores(search, "drs", now).items():
        assert score == reference.drs_gain(d, search.candidates, c, first, now)


@settings(max_examples=60)
@given(st.booleans(), st.data(), SEEDS)
def test_size_with_noise_is_appendix_b_at_every_step(unit, data, seed):
    # These noises keep the ends of a candidate's window off the bins' centres, where rounding would decide.
    noises = st.sampled_from([0.1371, 0.3113, 0.8237])
    edges, network, noise, epidemic, static = data.draw(outbreaks(noises, UNIT if unit else WHOLE, least=6))
    assume(unit or not network.equal_weight)
    d, squares = reference.shortest_paths(edges)
    prior = dict(enumerate(np.random.default_rng(seed).uniform(0.1, 1, len(network))))
    run = localize(network, epidemic, static, noise, "pairwise", "random", seed=seed)
    search = Localizer(network, noise, "pairwise", "rc", prior=prior)
    search.as_told = True  # The paper measures times from the sensor that detects.
    first = next(reading for reading in as_readings(run.steps[0].observations) if reading[1] is not None)
    for step in run.steps[:-1]:
        search.tell(*step.observations)
        state = first, as_readings(search.observations), step.time, step.time + 1, noise, prior, unit
        for c, score in scores(search, "size", step.time + 1).items():
            expected = reference.noisy_size_gain(d, squares, search.candidates, c, *state)
            assert score == pytest.approx(expected, abs=2e-3)


def test_a_corrected_forecast_equals_a_fresh_one():
    network = build([(n, m, 1 + (n * m) % 3) for n in range(40) for m in (n + 1, n + 7) if m < 40])
    reused = 0
    for seed in range(10):
        run = localize(network, spread(network, 0.6, seed), [0], 0.6, "pairwise", "random", 0.3, seed=seed)
        search = Localizer(network, 0.6, "pairwise", "rc")
        for step in run.steps[:-1]:
            search.tell(*step.observations)
            before = search._memory.get(Forecast)
            corrected = scores(search, "size", step.time + 0.3)
            reused += search._memory[Forecast] is before
            fresh = copy(search)
            fresh._memory = {}
            assert corrected == pytest.approx(scores(fresh, "size", step.time + 0.3), abs=1e-6)
    assert reused > 10


@settings(max_examples=25)
@given(outbreaks(st.sampled_from([0, 0.2]), UNIT))
def test_the_reference_search_finds_the_source_too(outbreak):
    edges, _, noise, epidemic, static = outbreak
    found, _ = reference.search(*reference.shortest_paths(edges), epidemic.times, static, noise, True)
    assert found == {epidemic.source}


@settings(max_examples=60)
@given(edge_lists(least=4), st.integers(2, 4))
def test_kdrs_tells_as_many_sources_apart_as_appendix_a(edges, count):
    network, (d, _) = build(edges), reference.shortest_paths(edges)
    sensors = place_sensors(network, count)
    assert len(set(sensors)) == count
    assert count_classes(network, sensors) == reference.classes(d, sensors)
    assert reference.classes(d, sensors) >= reference.classes(d, reference.kdrs(d, count))
