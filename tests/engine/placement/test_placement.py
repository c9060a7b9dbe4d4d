"""Static sensors and the approximate DMD."""

import numpy as np
import pytest
from hypothesis import given, settings

from datasets import load_network
from engine import (
    PLACEMENTS,
    InputError,
    Network,
    all_static,
    approximate_dmd,
    count_classes,
    place_sensors,
    spread,
)
from engine.graph.distances import DistanceRows
from engine.placement import placement_notice
from tests.engine import reference
from tests.engine.strategies import build, edge_lists

# A hub with three leaves, at the end of a path.
BROOM = [("hub", leaf) for leaf in "xyz"] + [("hub", 1)] + [(node, node + 1) for node in range(1, 8)]


@pytest.mark.parametrize("tableless", [False, True])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("method", PLACEMENTS)
def test_every_method_gives_as_many_different_nodes_as_asked(method, directed, tableless):
    network = Network.from_edges([*BROOM, ("far", "away")], directed)
    if tableless:
        network.distances = DistanceRows(network)
    for count in (1, 3, len(network)):
        sensors = place_sensors(network, count, method, seed=2)
        assert len(set(sensors) & set(network.names)) == len(sensors) == count
        assert sensors == place_sensors(network, count, method, seed=2)


def test_kdrs_does_not_repeat_a_sensor_that_some_source_cannot_reach():
    assert sorted(place_sensors(Network.from_edges([("a", "b")], directed=True), 2)) == ["a", "b"]


def test_each_method_picks_what_its_name_says():
    network = Network.from_edges(BROOM)
    assert place_sensors(network, 1, "degree") == ["hub"]
    assert place_sensors(network, 1, "betweenness") == [2]
    assert set(place_sensors(network, 4, "kdrs")) == {*"xyz", 8}
    assert len({place_sensors(network, 1, "random", seed)[0] for seed in range(20)}) > 4


@settings(max_examples=40)
@given(edge_lists(least=4))
def test_kmedian_adds_the_node_that_lowers_the_total_distance_most(edges):
    sensors, (d, _) = place_sensors(build(edges), 3, "kmedian"), reference.shortest_paths(edges)

    def total(chosen):
        return sum(min(d[v][sensor] for sensor in chosen) for v in d)

    for count in range(3):
        assert total(sensors[: count + 1]) == pytest.approx(min(total([*sensors[:count], c]) for c in d))


@settings(max_examples=40)
@given(edge_lists())
def test_the_dmd_tells_every_source_apart_in_any_unit(edges):
    network = build(edges)
    sensors = approximate_dmd(network)
    assert count_classes(network, sensors) == len(network) > count_classes(network, sensors[:-1])
    # Small whole distances are counted in bits, and all others in a hash table.
    assert approximate_dmd(network.with_weights(network.weights * 1000.5)) == sensors


def test_the_dmd_of_a_tree_is_its_leaves():
    assert set(approximate_dmd(Network.from_edges(BROOM))) == {*"xyz", 8}


def test_shortcuts_are_announced_and_limits_are_named():
    paths = [Network.from_edges([(node, node + 1) for node in range(size - 1)]) for size in (500, 501, 5001)]
    assert placement_notice(paths[0], "kdrs") is None
    assert "far-out" in placement_notice(paths[1], "kdrs")
    assert set(place_sensors(paths[1], 2)) == {0, 500}
    assert "sample" in placement_notice(paths[2], "kdrs")
    with pytest.raises(InputError, match="5,000 nodes"):
        approximate_dmd(paths[2])


@pytest.mark.parametrize("count", [0, 13, "101%", "some", 1.5, "nan%"])
def test_impossible_counts_are_refused(count):
    with pytest.raises(InputError, match="sensors"):
        place_sensors(Network.from_edges(BROOM), count)


def test_noisy_sensors_leave_fewer_candidates_under_noise_than_kdrs():
    network = load_network("ba")

    def left(method):
        sensors = place_sensors(network, 8, method, noise=0.4)
        epidemics = (spread(network, 0.4, seed) for seed in range(60))
        return np.mean(
            [np.log(len(all_static(network, one, sensors, 0.4, until=1e3).candidates)) for one in epidemics]
        )

    assert left("noisy") < left("kdrs") - 0.2


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("noise", [0, 1])
def test_noisy_sensors_are_placed_where_nodes_cannot_reach_each_other(noise):
    network = Network.from_edges([("a", "b"), ("b", "c"), ("d", "e"), ("f", "e")], directed=True)
    assert len(set(place_sensors(network, 4, "noisy", noise=noise))) == 4


def test_noisy_refuses_weights_that_it_cannot_simulate():
    with pytest.raises(InputError, match="A delay must be from"):
        place_sensors(Network.from_edges([("a", "b", 1e60)]), 1, "noisy")
