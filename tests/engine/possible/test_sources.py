"""Several sources: the smallest sets that explain the cases, and a search that narrows them to one."""

import json
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import InputError, Localizer, Model, Network, Observation, localize, rank, spread
from engine.possible import covers
from tests.engine.strategies import SEEDS, build, edge_lists, models, puzzles, told

infected = Observation.infected
PATH = Network.from_edges([(node, node + 1) for node in range(20)])
TWO = [infected(node, min(abs(node - 3), 0.5 + abs(node - 16))) for node in (0, 6, 9, 13, 20)]


def test_every_vector_is_matched():
    for line in (
        (Path(__file__).parents[1] / "vectors/sources.jsonl").read_text(encoding="utf-8").splitlines()
    ):
        case = json.loads(line)
        network, seen = (
            Network.from_edges(case["edges"]),
            [Observation(**one) for one in case["observations"]],
        )
        search = told(network, seen, model=Model(noise=case["noise"], sources=9))
        assert (search.fewest, search.candidates) == (case["fewest"], set(case["candidates"])), case
        if (case["fewest"] or 0) > 1:
            too_few = told(network, seen, model=Model(noise=case["noise"], sources=case["fewest"] - 1))
            assert (too_few.candidates, too_few.explanations(), too_few.fewest) == (set(), [], case["fewest"])


@given(st.lists(st.integers(0, 127), min_size=1, max_size=9))
def test_the_smallest_covers_are_those_that_trying_all_finds(sets):
    cover, expected = covers.Cover(np.array(sets, np.uint8)[:, None], 7), []
    for size in range(1, 8):
        tried = combinations(range(len(sets)), size)
        expected = expected or [
            nodes for nodes in tried if np.bitwise_or.reduce([sets[v] for v in nodes]) == 127
        ]
    assert sorted(cover.explanations(np.ones(len(sets)), 1000)) == expected
    assert cover.least == (cover.fewest or 0)
    assert set(np.flatnonzero(cover.possible)) == set().union(*expected)


@given(st.data(), st.booleans(), models(false_positive=0, false_negative=0, sources=2), SEEDS)
def test_no_source_is_lost_once_both_have_left_a_trace(data, directed, model, seed):
    network = build(data.draw(edge_lists(directed=directed, least=4)), directed)
    epidemic = spread(network, model=model, seed=seed)
    nodes = data.draw(st.sets(st.sampled_from(network.names), min_size=2))
    search = told(network, [epidemic.observe(node, epidemic.start + 4) for node in nodes], model=model)
    assert search.fewest <= 2
    assert search.fewest < 2 or set(epidemic.sources) <= search.candidates


@settings(max_examples=15)
@given(puzzles(most=7), models(false_positive=0, false_negative=0, sources=3))
def test_any_evidence_gets_probabilities_and_tests(puzzle, model):
    edges, directed, seen, _ = puzzle
    search = told(build(edges, directed), seen, model=model, confidence=1)
    ranking, cases = search.ranking(), {one.node for one in seen if one.is_infected}
    assert ranking.scores.sum() == pytest.approx(1) and 0.7 < ranking.sources < 3.01
    assert not set(search.ask_many(3, now=5)) & cases
    assert all(str(search.explain(node)) for node in search.network.names)


def test_cases_come_in_groups_one_an_introduction():
    search = told(PATH, TWO, model=Model(noise=0.05, sources=2))
    assert (search.fewest, search.explanations(1)) == (2, [frozenset({3, 16})])
    first, second = search.ranking().introductions
    assert {0, 6} <= set(first.cases) and {13, 20} <= set(second.cases)
    assert (search.sources_of(0), search.sources_of(20)) <= ({3}, search.candidates - {3})
    assert search.ranking().chance(3) > 0.9 and "beside 16" in str(search.explain(3))
    assert told(PATH, TWO, noise=0.05).fewest == 2


def test_introductions_are_in_the_order_of_their_starts_and_not_of_their_cases():
    seen = [infected(0, 5), infected(10, 5), infected(18, 3), infected(20, 3)]
    ranking = rank(PATH, seen, model=Model(noise=0.05, sources=2))
    assert [part.ranking.top(1)[0][0] for part in ranking.introductions] == [5, 19]
    assert ranking.start.probable == pytest.approx(0, abs=0.3)


@pytest.mark.parametrize("scale", [1, None])
def test_unbounded_delays_give_each_node_a_chance_of_being_a_source(scale):
    seen = [infected(node, min(abs(node - 3), 0.5 + abs(node - 16))) for node in range(0, 21, 2)]
    ranking = rank(PATH, seen, model=Model(law="gamma", shape=20, scale=scale, sources=3))
    assert ranking.sources == pytest.approx(2, abs=0.4)
    assert ranking.chance(3) > 0.5 and sum(map(ranking.chance, (15, 16, 17))) > 0.7


def test_a_search_ends_with_one_explanation():
    model = Model(sources=2)
    runs = [
        localize(PATH, spread(PATH, model=model, seed=seed), [0, 5, 10, 15, 20], model=model)
        for seed in range(8)
    ]
    # A source that left no trace ends with one candidate.
    assert all(len(run.candidates) == 1 or run.found for run in runs) and sum(run.right for run in runs) >= 3


def test_past_its_limit_the_search_gives_a_superset_and_says_so(monkeypatch):
    exact = told(PATH, TWO, model=Model(sources=2))
    monkeypatch.setattr(covers, "_MOST_STEPS", 0)
    hasty = told(PATH, TWO, model=Model(sources=2))
    assert exact.complete and not hasty.complete and hasty.candidates > exact.candidates
    assert hasty.ranking().chance(3) < 0.9 < exact.ranking().chance(3)


def test_a_search_cut_short_still_knows_that_too_few_sources_are_allowed(monkeypatch):
    seen = [infected(node, 0) for node in range(0, 21, 5)] + [infected(node, 2) for node in (2, 8, 12, 18)]
    searches = []
    for steps in range(0, 600, 20):
        monkeypatch.setattr(covers, "_MOST_STEPS", steps)
        searches.append(told(PATH, seen, model=Model(noise=0.5, sources=2)))
    refuted = [search for search in searches if not search.complete and not search.candidates]
    assert refuted and not any(search.explanations() for search in refuted)


def test_combinations_that_are_not_supported_are_refused_by_name():
    with pytest.raises(InputError, match="false positives"):
        Model(sources=2, false_negative=0.1)
    with pytest.raises(InputError, match="pairwise"):
        Localizer(PATH, rule="pairwise", model=Model(sources=2))


def test_a_node_of_every_explanation_is_surely_a_source_even_if_its_cases_are_unlikely():
    # Every delay is at its very limit.
    seen = [infected(node, 1.2 * min(abs(node - 3), abs(node - 16))) for node in range(21)]
    ranking = rank(PATH, seen, model=Model(sources=2))
    assert (ranking.chance(3), ranking.chance(16)) == pytest.approx((1, 1))
