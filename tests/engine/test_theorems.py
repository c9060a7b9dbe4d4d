"""Theorems 1 and 2, for every rule and gain: the source is never dropped, and is found in the end."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import GAINS, RULES, Epidemic, Localizer, Observation, candidates, localize, spread
from engine.graph.distances import DistanceRows
from tests.engine.strategies import SEEDS, build, edge_lists

NOISES = st.sampled_from([0, 1e-6, 0.2, 0.5, 1])
STARTS = st.sampled_from([0.0, -3.7, 1e9 + 0.123, 1.7e9])


@pytest.mark.parametrize("gain", GAINS)
@pytest.mark.parametrize("rule", RULES)
@settings(max_examples=50)
@given(st.data(), NOISES, STARTS, SEEDS, st.sampled_from([0.1, 1, 5]), st.booleans(), st.booleans())
def test_the_set_shrinks_to_the_source(rule, gain, data, noise, start, seed, delay, directed, tableless):
    network = build(data.draw(edge_lists(directed=directed)), directed)
    if tableless:
        network.distances = DistanceRows(network)
    epidemic = spread(network, noise, seed, start=start)
    reached = [node for node, time in epidemic.times.items() if time < np.inf]
    static = [
        data.draw(st.sampled_from(reached)),
        *data.draw(st.sets(st.sampled_from(network.names), max_size=2)),
    ]
    run = localize(network, epidemic, static, noise, rule, gain, delay, seed=seed)

    search = Localizer(network, noise, rule)
    for step in run.steps:
        before = search.candidates
        search.tell(*step.observations)
        assert epidemic.source in search.candidates <= before
        assert step.candidates == len(search.candidates)
    assert run.candidates == {epidemic.source}
    sensors = [*run.static_sensors, *run.dynamic_sensors]
    assert len(set(sensors)) == len(sensors)


@pytest.mark.parametrize("rule", RULES)
@given(st.data(), NOISES, STARTS, st.sampled_from([1e-3, 1, 86400]))
def test_delays_at_the_very_limits_never_cost_the_source(rule, data, noise, start, scale):
    """Times are added up edge by edge from the start, with all the rounding that this brings."""
    edges = [(u, v, weight * scale) for u, v, weight in data.draw(edge_lists())]
    network = build(edges)
    delays = [(u, v, weight * (1 + noise * data.draw(st.sampled_from([-1, 1])))) for u, v, weight in edges]
    source, times = data.draw(st.sampled_from(network.names)), np.full(len(network), np.inf)
    times[source] = start
    for _ in network.names:
        for u, v, delay in delays:
            times[u], times[v] = min(times[u], times[v] + delay), min(times[v], times[u] + delay)
    epidemic, now = Epidemic(network, source, start, times), data.draw(st.sampled_from(times.tolist()))
    assert source in candidates(network, [epidemic.observe(node, now) for node in network.names], noise, rule)
    exact_times = [Observation.infected(node, at=time) for node, time in epidemic.times.items()]
    assert source in candidates(network, exact_times, noise, rule)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("start", [0, 1.7e9])
def test_a_healthy_reading_just_before_the_slowest_delay_never_costs_the_source(rule, start):
    network = build([(node, node + 1, 0.0009) for node in range(2000)])
    seen = [Observation.infected(0, at=start), Observation.healthy(1, at=start + 0.001)]
    assert 0 in candidates(network, seen, 0.2, rule)
    assert 0 in candidates(network, [*seen, Observation.infected(9, by=1e15)], 0.2, rule)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("noise", [0, 0.3])
def test_rounding_along_a_long_path_never_costs_the_source(rule, noise):
    network = build([(node, node + 1, 0.1) for node in range(3000)])
    time = start = 1.7e9
    for _ in range(3000):
        time += 0.1 * (1 - noise)
    seen = [Observation.infected(0, at=start), Observation.infected(3000, at=time)]
    assert 0 in candidates(network, seen, noise, rule)
