"""The exact rule against a brute force, and the explanations that it gives."""

import math
from itertools import product

import pytest
from hypothesis import example, given, settings

from engine import RULES, Localizer, Network, Observation, candidates, spread
from tests.engine.strategies import build, puzzles

SCALE = 400
"""Times are in quarters, so in these units they are whole, and 1 is small enough to mean "just after"."""


def brute_force(edges, directed, seen, noise):
    """Try every tree of who infected whom, and ask whether some times fit it."""
    arcs = edges if directed else edges + [(v, u, weight) for u, v, weight in edges]
    return {source for source in build(edges).names if some_tree_fits(arcs, source, seen, noise)}


def some_tree_fits(arcs, source, seen, noise):
    infected = reached(source, arcs)
    if any(observation.is_infected and observation.node not in infected for observation in seen):
        return False
    arcs = [arc for arc in arcs if arc[0] in infected]
    # (a, b, gap) stands for time[b] − time[a] ≤ gap.
    limits = [(u, v, (1 + noise) * weight * SCALE) for u, v, weight in arcs]
    for observation in seen:
        if observation.node in infected and observation.latest is not None:
            limits.append(("zero", observation.node, observation.latest * SCALE))
        if observation.node in infected and observation.earliest is not None:
            gap = -observation.earliest * SCALE - (observation.latest is None)
            limits.append((observation.node, "zero", gap))
    for tree in product(*([arc for arc in arcs if arc[1] == node] for node in infected - {source})):
        waits = [(v, u, -(1 - noise) * weight * SCALE) for u, v, weight in tree]
        if reached(source, tree) == infected and solvable(limits + waits, [*infected, "zero"]):
            return True
    return False


def reached(source, arcs):
    nodes = {source}
    while new := {v for u, v, _ in arcs if u in nodes} - nodes:
        nodes |= new
    return nodes


def solvable(limits, unknowns):
    times = dict.fromkeys(unknowns, 0)
    for _ in unknowns:
        for a, b, gap in limits:
            times[b] = min(times[b], times[a] + gap)
    return all(times[b] <= times[a] + gap for a, b, gap in limits)


# From 0 the edge 0–1 would have to be fast for node 2 and slow for node 3.
FORK = [(0, 1, 4.0), (1, 2, 1.0), (1, 3, 1.0)]
TWO_SPEEDS = [Observation.infected(2, at=0), Observation.infected(3, at=1.5)]


@settings(max_examples=400)
@given(puzzles())
@example((FORK, False, TWO_SPEEDS, 0.25))
def test_the_exact_rule_keeps_what_some_epidemic_explains(puzzle):
    edges, directed, seen, noise = puzzle
    exact = candidates(build(edges, directed), seen, noise, "exact")
    assert exact == brute_force(*puzzle)
    assert exact <= candidates(build(edges, directed), seen, noise, "pairwise")


def assert_is_an_epidemic(witness, edges, directed, noise):
    times, arcs = witness.times, edges if directed else edges + [(v, u, weight) for u, v, weight in edges]
    assert times[witness.source] == witness.start == min(times.values())
    assert all(times[v] <= times[u] + (1 + noise) * weight + 1e-6 for u, v, weight in arcs)
    # Every infected node hangs from the source by edges whose delays are in range.
    slow_enough = [arc for arc in arcs if times[arc[1]] >= times[arc[0]] + (1 - noise) * arc[2] - 1e-6]
    slow_enough = [arc for arc in slow_enough if times[arc[1]] < math.inf]
    assert reached(witness.source, slow_enough) == {node for node in times if times[node] < math.inf}


@pytest.mark.parametrize("rule", RULES)
@settings(max_examples=200)
@given(puzzles(most=8))
@example((FORK, False, TWO_SPEEDS, 0.25))
def test_every_node_has_a_witness_or_a_minimal_case_against_it(rule, puzzle):
    edges, directed, seen, noise = puzzle
    network = build(edges, directed)
    search = Localizer(network, noise, rule)
    search.tell(*seen)
    for node in network.names:
        why = search.explain(node)
        assert why.candidate == (node in search.candidates)
        assert (why.witness is not None) == (node in candidates(network, seen, noise, "exact"))
        if why.witness:
            assert why.witness.source == node
            assert_is_an_epidemic(why.witness, edges, directed, noise)
            for observation in seen:
                time = why.witness.times[observation.node]
                if observation.latest is None:
                    assert time > observation.earliest
                else:
                    assert time <= observation.latest
                    assert observation.earliest is None or time >= observation.earliest
        else:
            judge = "exact" if why.candidate else rule
            assert set(why.against) <= set(seen)
            assert node not in candidates(network, why.against, noise, judge)
            for spare in why.against:
                assert node in candidates(network, set(why.against) - {spare}, noise, judge)


def test_explanations_read_as_sentences():
    search = Localizer(build(FORK), 0.25, "pairwise", prior={0: 1, 1: 1, 2: 1})
    search.tell(*TWO_SPEEDS)
    facts = "2 was infected at 0 and 3 was infected at 1.5."
    assert str(search.explain(0)).startswith("0 passes the pairwise rule, but no epidemic from there")
    assert str(search.explain(1)).startswith("1 is ruled out:")
    assert str(search.explain(1)).endswith(facts)
    assert str(search.explain(2)).startswith("2 can be the source: an epidemic that starts there at 0 ")
    untold = Localizer(build(FORK), prior={0: 1})
    assert str(untold.explain(3)) == "3 is ruled out by the prior."


@pytest.mark.parametrize("rule", RULES)
def test_many_cases_give_the_same_set_at_once_as_in_parts(rule):
    """With hundreds of cases and few candidates, the rules change from backward searches to forward ones."""
    side = 32
    cells = product(range(side), repeat=2)
    grid = Network.from_edges([((x, y), to) for x, y in cells for to in ((x + 1, y), (x, y + 1))])
    epidemic = spread(grid, 0.5, seed=3, source=(9, 20))
    seen = [Observation(node, time - 0.6, time + 0.6) for node, time in epidemic.times.items()]
    for told in (seen, [*seen[:-1], Observation.infected(seen[-1].node, by=seen[-1].latest - 12)]):
        search = Localizer(grid, 0.5, rule)
        for at in range(0, len(told), 100):
            search.tell(*told[at : at + 100])
        assert candidates(grid, told, 0.5, rule) == search.candidates
        assert (epidemic.source in search.candidates) == (told is seen)


def test_hundreds_of_undated_cases_still_bound_the_start():
    edges = [(node, node + 1, 1.0) for node in range(299)]
    search = Localizer(build(edges), 0.5, prior={0: 1})
    search.tell(*(Observation.infected(node, by=5) for node in range(300)))
    assert search.start_window()[1] == pytest.approx(5 - 299 * 0.5)
    assert_is_an_epidemic(search.explain(0).witness, edges, False, 0.5)
