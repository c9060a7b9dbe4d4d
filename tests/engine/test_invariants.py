"""What holds for any network, model and observations."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from engine import LAWS, Localizer, Model, Network, Observation, localize, place_sensors, rank, spread
from engine.graph.lengths import WEIGHTS
from tests.engine.strategies import SEEDS, build, edge_lists, models, puzzles, told

infected, healthy = Observation.infected, Observation.healthy


@settings(max_examples=80)
@given(puzzles(most=7), models(), st.sampled_from([1, 1, 1e-9, 1e9]), st.sampled_from([0, 1.7e9]))
def test_any_evidence_gets_probabilities_and_tests(puzzle, model, stretch, shift):
    edges, directed, seen, _ = puzzle
    moved = [[None if t is None else shift + stretch * t for t in (one.earliest, one.latest)] for one in seen]
    seen = [Observation(one.node, *times) for one, times in zip(seen, moved, strict=True)]
    search = told(build(edges, directed), seen, model=model, confidence=1)
    ranking = search.ranking()
    assert (ranking.scores >= 0).all() and ranking.scores.sum() == approx(1)
    if start := ranking.start:
        assert -np.inf < start.earliest <= start.probable <= start.latest < np.inf
    if any(one.is_infected for one in seen):
        assert search.candidates or not ranking.fits
        if ranking.fits:
            assert set(ranking.credible_set(1)) <= search.candidates
        if ranking.fits and model.is_bounded:
            assert set(ranking.credible_set(1)) == search.candidates
    tests = search.ask_many(3, exclude=[0])
    sure_cases = {one.node for one in seen if one.is_infected and not model.false_positive}
    assert len(set(tests)) == len(tests) and not set(tests) & {0, *sure_cases}


@settings(max_examples=150)
@given(st.data(), st.booleans(), models(false_positive=0, false_negative=0), SEEDS)
def test_the_source_is_never_ruled_out(data, directed, model, seed):
    network = build(data.draw(edge_lists(directed=directed)), directed)
    epidemic, search = spread(network, model=model, seed=seed), Localizer(network, model=model)
    for node, later in data.draw(st.lists(st.tuples(st.sampled_from(network.names), st.floats(0, 6)))):
        search.tell(epidemic.observe(node, epidemic.start + later))
        assert epidemic.source in search.candidates


@settings(max_examples=25)
@given(puzzles(most=7), models(), st.randoms())
def test_the_order_of_telling_changes_nothing(puzzle, model, random):
    edges, directed, seen, _ = puzzle
    one = told(build(edges, directed), seen, model=model)
    other = Localizer(build(edges, directed), model=model)
    for observation in random.sample(seen, len(seen)):
        other.tell(observation)
    assert one.candidates == other.candidates
    assert one.ranking().top() == other.ranking().top()
    assert one.ask_many(2, now=5) == other.ask_many(2, now=5)


@pytest.mark.parametrize("law", LAWS)
def test_both_ends_of_a_path_count_alike(law):
    path = Network.from_edges([(node, node + 1) for node in range(8)])
    ranking = rank(path, [infected(0, by=10), infected(8, by=10)], law=law)
    assert ranking.scores == approx(ranking.scores[::-1])


@settings(max_examples=40)
@given(puzzles(most=7), models(), st.randoms())
def test_other_names_and_orders_move_a_probability_within_its_error(puzzle, model, random):
    edges, directed, seen, _ = puzzle
    shuffled = [(f"n{u}", f"n{v}", weight) for u, v, weight in random.sample(edges, len(edges))]
    renamed = Network.from_edges(shuffled, directed, time_unit=1)
    one = rank(build(edges, directed), seen, model=model)
    other = rank(renamed, [replace(each, node=f"n{each.node}") for each in seen], model=model)
    if one.model == other.model:  # At the very edge of fitting, either verdict is right.
        there = renamed.indices(f"n{name}" for name in one.network.names)
        error = 0 if one.error is None else one.error + other.error[there]
        assert (abs(one.scores - other.scores[there]) <= error + 0.02).all()


@settings(max_examples=25)
@given(models(), st.integers(3, 9))
def test_the_leaves_of_a_star_share_a_place(model, leaves):
    star = Network.from_edges([("hub", leaf) for leaf in range(leaves)])
    ranking = rank(star, [infected("hub", at=1), infected(0, at=2)], model=model)
    assert len({(ranking.place(leaf), ranking.score(leaf)) for leaf in range(1, leaves)}) == 1


@settings(max_examples=25)
@given(models(false_positive=0))
def test_cases_in_separate_parts_do_not_fit(model):
    search = told(
        Network.from_edges([("a", "b"), ("c", "d")]), [infected("b", 1), infected("d", 2)], model=model
    )
    assert not search.ranking().fits
    assert search.fitting_model() is None


@pytest.mark.parametrize("kind", WEIGHTS)
def test_a_part_of_a_network_keeps_its_kind_of_weight(kind):
    network = Network.from_edges([("a", "b", 2), ("b", "c", 3), ("x", "y", 1)])
    network.weight_kind = kind
    for part in (network.largest_component(), network.subnetwork([0, 1]), network.with_weights([1, 2, 3])):
        assert Localizer(part).model.weights == kind


@given(st.data(), models(), SEEDS)
def test_the_log_and_the_observations_can_be_told_again(data, model, seed):
    network = build(data.draw(edge_lists(most=5)))
    epidemic = spread(network, model=model, seed=seed, start=0)
    tests = data.draw(st.lists(st.tuples(st.sampled_from(network.names), st.integers(0, 5))))
    seen = [epidemic.observe(node, now) for node, now in tests]
    search = told(network, seen, model=model)
    assert search.log == tuple(seen)
    assert told(network, search.observations, model=model).candidates == search.candidates


def test_a_healthy_result_outlives_a_later_case():
    path = Network.from_edges([("a", "b"), ("b", "c")])
    search = told(path, [infected("a", at=0), healthy("b", at=1), infected("b", by=5)], noise=0)
    assert told(path, search.observations, noise=0).candidates == search.candidates == set()


def test_a_string_is_one_name():
    network = Network.from_edges([("hub", "ab"), ("hub", "a"), ("hub", "b")])
    search = told(network, [infected("hub", at=0)])
    assert set(search.ask_many(3, now=2, exclude="ab")) == {"a", "b"}
    assert localize(network, spread(network), sensors="ab").static_sensors == ("ab",)


@pytest.mark.parametrize(
    "model",
    [
        Model(law="gamma"),
        Model(lag=(0, 1), answers="status"),
        Model(law="gamma", scale=None),
        Model(false_positive=0.02, false_negative=0.1),
    ],
    ids=repr,
)
def test_a_search_stops_when_it_is_sure_enough(model):
    tree = Network.from_edges([(node, (node - 1) // 2) for node in range(1, 15)])
    sensors = place_sensors(tree, 3)
    runs = [
        localize(tree, spread(tree, model=model, seed=s), sensors, model=model, confidence=0.8, budget=6)
        for s in range(4)
    ]
    assert np.mean([run.steps[-1].entropy - run.steps[0].entropy for run in runs]) < -0.3
    assert all(run.covered or not run.right for run in runs)
    assert sum(run.covered for run in runs) >= 3
