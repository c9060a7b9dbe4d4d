import numpy as np
import pytest

from engine import Localizer, Network, Observation, localize, spread
from engine.gains.crowd import crowd, leaves_notice


def star(leaves, tail=3, shared=()):
    """A hub with leaves and a tail. Each range of leaves in `shared` has a further neighbour in common."""
    edges = [("hub", leaf) for leaf in range(leaves)] + [("hub", "t0")]
    edges += [(f"t{at}", f"t{at + 1}") for at in range(tail)]
    return Network.from_edges(edges + [(f"g{at}", leaf) for at, group in enumerate(shared) for leaf in group])


def beside_the_hub(network):
    search = Localizer(network, 0.2)
    search.tell(Observation.infected("hub", at=1), Observation.infected("t0", at=2))
    return search


def test_the_largest_group_comes_first():
    network = star(100, shared=[range(5), range(5, 20), range(20, 30)])
    found = crowd(beside_the_hub(network)._situation(9, (), None))
    assert [network.names[node] for node in found.tests[:3]] == ["g1", "g2", "g0"]
    assert found.shares[0] == pytest.approx(0.15, abs=0.01)


def test_a_large_network_tests_a_group_that_a_sample_would_miss():
    groups = [range(at, at + 3) for at in range(0, 1500, 3)] + [range(2000, 2030)]
    network = star(3000, tail=2000, shared=groups)
    assert network.is_large
    search = beside_the_hub(network)
    assert search.ask(9) == "g500"
    assert "g500" not in search.ask_many(3, 9, exclude=["g500"])


def test_the_tests_to_expect_are_those_that_searches_take():
    network = star(30)
    runs = [localize(network, spread(network, source=leaf), ["hub", "t0"], gain="rc") for leaf in range(30)]
    hub, neighbours, tests = beside_the_hub(network).one_by_one()
    assert (hub, neighbours) == ("hub", 30)
    assert tests == pytest.approx(np.mean([len(run.dynamic_sensors) for run in runs]), rel=0.3)


def test_candidates_that_a_test_can_halve_are_no_crowd():
    assert beside_the_hub(star(100, shared=[range(40)])).one_by_one() is None
    assert Localizer(star(100)).one_by_one() is None


def test_many_leaves_are_warned_of():
    assert "Up to 100 leaves" in leaves_notice(star(100))
    assert "about 48 tests" in leaves_notice(star(100))
    assert leaves_notice(star(6)) is None


def test_leaves_count_whatever_their_weights_unless_they_are_watched():
    weighted = Network.from_edges([("hub", leaf, 1 + leaf / 100) for leaf in range(100)])
    assert "Up to 100 leaves" in leaves_notice(weighted)
    assert "Up to 60 leaves" in leaves_notice(weighted, range(40))
    assert leaves_notice(weighted, range(90)) is None
