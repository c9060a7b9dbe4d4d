"""Rankings of small outbreaks whose answer can be seen by eye."""

import numpy as np
import pytest
from pytest import approx

from engine import InputError, Localizer, Model, Network, Observation, candidates, rank
from engine.graph.lengths import effective_lengths

infected, healthy = Observation.infected, Observation.healthy
PATH = Network.from_edges([(node, node + 1) for node in range(10)])


def grid(side, weight=1.0):
    across = [((row, column - 1), (row, column), weight) for row in range(side) for column in range(1, side)]
    return Network.from_edges(across + [(u[::-1], v[::-1], w) for u, v, w in across])


def arrivals_from(source, nodes, speed=1.0, start=0.0):
    return [infected(node, start + np.abs(np.subtract(node, source)).sum() / speed) for node in nodes]


RIM = [(0, 0), (0, 4), (0, 8), (4, 8), (8, 8), (8, 4), (8, 0), (4, 0), (2, 2), (5, 5), (3, 7)]


def test_the_middle_of_a_path_leads_and_the_start_follows():
    ranking = rank(PATH, [infected(0, 104), infected(10, 106)], noise=0.3)
    assert ranking.top(1)[0][0] == 4
    assert ranking.start.earliest < 100 < ranking.start.latest
    assert ranking.start.probable == approx(100, abs=0.2)


def test_the_prior_multiplies_the_odds_and_a_node_left_out_gets_nothing():
    star = Network.from_edges([("hub", leaf) for leaf in "abc"])
    ranking = rank(star, [infected("hub", 1)], prior={"a": 3, "b": 1})
    assert dict(ranking.top()) == approx({"a": 0.75, "b": 0.25, "c": 0, "hub": 0}, abs=0.01)
    assert ranking.credible_set(0.7) == ["a"]
    assert ranking.credible_set(0.9) == ranking.credible_set(1) == ["a", "b"]


def test_a_healthy_node_counts_against_its_side_even_with_unbounded_delays():
    ranking = rank(PATH, [infected(5, 0), healthy(3, 1.5)], law="gamma")
    assert ranking.score(6) > 20 * ranking.score(4) > 0


def test_a_mistyped_time_leaves_no_candidate_but_the_same_leader():
    seen = [*arrivals_from((3, 5), RIM), infected((7, 7), -365)]
    assert not candidates(grid(9), seen, 0.2)
    assert rank(grid(9), seen).top(1)[0][0] == (3, 5)


def test_the_localizer_gives_the_same_ranking_for_the_same_seed():
    seen = [infected(0, 4), infected(10, 6)]
    search = Localizer(PATH, noise=0.5, seed=3)
    search.tell(*seen)
    assert search.ranking().top() == rank(PATH, seen, noise=0.5, seed=3).top()
    assert search.ranking().top() != rank(PATH, seen, noise=0.5, seed=4).top()


@pytest.mark.parametrize("weights", ["distance", "flow"])
def test_the_scale_free_score_ignores_the_scales_of_time_and_of_weights(weights):
    ranking = rank(grid(9), arrivals_from((3, 5), RIM), weights=weights)
    rescaled = rank(grid(9, 250.0), arrivals_from((3, 5), RIM, speed=0.01, start=1e9), weights=weights)
    assert ranking.place((3, 5)) <= 2
    assert rescaled.scores == approx(ranking.scores)
    assert (3, 5) in ranking.credible_set()


def test_the_scale_free_start_extends_the_line_of_arrivals():
    ranking = rank(PATH, arrivals_from(4, range(11), speed=0.1, start=50), weights="distance")
    assert (ranking.place(4), ranking.start.probable) == (1, approx(50, abs=3))


def test_a_larger_flow_is_a_shorter_way():
    lengths = effective_lengths(Network.from_edges([("a", "b", 90.0), ("a", "c", 10.0)]))
    assert lengths.weights.tolist() == approx([1 - np.log(0.9), 1 - np.log(0.1), 1, 1])


def test_a_scale_free_score_respects_the_prior_and_the_components():
    network = Network.from_edges([("a", "b"), ("b", "c"), ("x", "y")])
    seen = [infected("a", 1), infected("b", 2), infected("c", 3)]
    assert rank(network, seen, weights="distance").top(1)[0][0] == "a"
    ranking = rank(network, seen, weights="distance", prior={"b": 1, "x": 1})
    assert [node for node, score in ranking.top() if score > 0] == ["b"]


def test_tests_from_the_ranking_find_the_source_sooner_than_random_ones():
    network, rng = grid(9), np.random.default_rng(0)

    def final_place(source, pick):
        seen = arrivals_from(source, [(0, 0), (8, 8)])
        for _ in range(4):
            seen += arrivals_from(source, [pick(seen)])
        return rank(network, seen, weights="distance").place(source)

    def suggested(seen):
        search = Localizer(network, model=Model(weights="distance"), confidence=1)
        search.tell(*seen)
        return search.ask(now=20) or seen[0].node

    sources = network.names[::7]
    by_chance = [final_place(source, lambda _: network.names[rng.integers(81)]) for source in sources]
    assert np.mean([final_place(source, suggested) for source in sources]) < 0.7 * np.mean(by_chance)


@pytest.mark.parametrize("wrong", [{"weights": "speed"}, {"law": "cauchy"}, {"noise": 2}, {"seed": -1}])
def test_bad_settings_are_refused(wrong):
    with pytest.raises(InputError):
        rank(PATH, [infected(0, 0)], **wrong)


def test_tests_that_err_keep_the_leader_over_distances():
    seen = [*arrivals_from((3, 5), RIM), healthy((3, 4), at=20)]
    sure = rank(grid(9), seen, model=Model(weights="distance", law="rough"))
    fallible = rank(grid(9), seen, model=Model(weights="distance", false_positive=0.01, false_negative=0.1))
    assert fallible.top(1)[0][0] == sure.top(1)[0][0]
    assert fallible.score((3, 4)) > sure.score((3, 4)) == 0


@pytest.mark.parametrize("cases", [range(3), range(9, 12)])
def test_a_snapshot_at_a_computed_time_ranks_the_cases_first(cases):
    """Such a time may be off by rounding, so the healthy nodes stay possible."""
    network, now = Network.from_edges([(at, at + 1, 1.1) for at in range(11)]), 10 / 3
    search = Localizer(network, model=Model(law="gamma"))
    search.tell(*(Observation.infected(at, by=now) for at in cases))
    search.tell(*(Observation.healthy(at, at=now) for at in range(12) if at not in cases))
    assert sum(map(search.ranking().score, cases)) > 0.99


def test_looser_assumptions_start_no_source_after_its_own_report():
    seen = [infected(0, at=0), infected(5, at=26), infected(10, at=49)]
    ranking = rank(PATH, seen, prior={0: 1})
    assert not ranking.fits
    assert ranking.start.latest <= 0
    unsure = rank(PATH, [infected(0, at=0), infected(3, at=9)], prior={0: 5, 2: 1, 3: 1, 4: 1})
    assert (unsure.fits, unsure.place(0)) == (False, 1) and unsure.start.latest <= 0


@pytest.mark.parametrize("step", [1e-60, 1e19])
def test_several_sources_at_an_unknown_pace_take_times_of_any_size(step):
    seen = [Observation.infected(node, at=step * time) for node, time in [(0, 1), (2, 3), (8, 2), (10, 4)]]
    assert rank(PATH, seen, model=Model(law="gamma", scale=None, sources=2)).scores.sum() == approx(1)
