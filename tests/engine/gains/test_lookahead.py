"""What the look-ahead gain knows that the paper's gains do not."""

from itertools import product

import numpy as np
import pytest

from engine import RULES, Localizer, Network, Observation, candidates, localize, place_sensors, spread
from engine.gains import lookahead
from engine.gains.neighbourhood import MOST_NODES, neighbourhood
from engine.gains.worlds import imagine, witnesses
from engine.graph.distances import DistanceRows


def grid(side):
    cells = product(range(side), repeat=2)
    edges = [((x, y), to) for x, y in cells for to in ((x + 1, y), (x, y + 1)) if max(to) < side]
    return Network.from_edges(edges)


def forks(seed=0, **lengths):
    """Candidates 0–3 next to a hub, and far nodes that each lie closer to some of them."""
    edges = [("hub", node, 1) for node in range(4)]
    edges += [(node, far, length) for far, near in lengths.items() for node, length in near.items()]
    search = Localizer(Network.from_edges(edges), 0.01, seed=seed, prior=dict.fromkeys(range(4), 1))
    search.tell(Observation.infected("hub", at=0))
    return search


HALVES = {"left": {0: 5, 1: 5}, "also left": {0: 5, 1: 5}, "even": {0: 5, 2: 5}}


def test_tests_chosen_together_complement_each_other():
    chosen = forks(**HALVES).ask_many(2, now=99, exclude=range(4))
    assert "even" in chosen
    assert len(forks(**HALVES).ask_many(3, now=99, exclude=range(4))) == 3


@pytest.mark.parametrize("seed", range(4))
def test_it_counts_on_what_the_waiting_sensors_will_say(seed):
    for waiting, best in (("left", {"even"}), ("even", {"left", "also left"})):
        search = forks(seed, **HALVES)
        search.tell(Observation.healthy(waiting, at=1))
        assert search.ask(now=1, exclude=range(4), delay=99) in best
        assert set(search.ask_many(3, now=1, exclude=range(4), delay=99)) == best


def test_no_test_is_suggested_when_none_could_tell_the_candidates_apart():
    search = forks(everyone=dict.fromkeys(range(4), 5), left={0: 5, 1: 5})
    assert search.ask(now=99, exclude=range(4)) == "left"
    assert search.ask(now=99, exclude=[*range(4), "left"]) is None
    # Whoever the source is, "left" is still healthy now.
    assert search.ask(now=1, exclude=range(4)) is None


def test_a_test_is_expected_to_be_dated_as_loosely_as_the_cases_were():
    everyone = dict.fromkeys(range(4), 5)
    for width, suggestion in ((1, "left"), (10, None)):
        search = forks(one=everyone, two=everyone, left={0: 5, 1: 5})
        search.tell(*(Observation(node, 4 - width / 2, 4 + width / 2) for node in ("one", "two")))
        assert search.ask(now=99, exclude=range(4)) == suggestion


def test_the_prior_says_which_candidate_to_test_first():
    star = Network.from_edges([("hub", leaf) for leaf in range(9)])
    for favourite in (2, 7):
        search = Localizer(star, prior=dict.fromkeys(range(9), 1) | {favourite: 1.5})
        search.tell(Observation.infected("hub", at=0))
        assert search.ask(now=5) == favourite


def test_a_likely_candidate_is_tested_before_an_unlikely_one():
    # Each leaf can be the source, but only "likely" needs no extreme delays for both cases to come together.
    edges = [
        ("a", "likely", 10),
        ("b", "likely", 10),
        ("a", 1, 8.5),
        ("b", 1, 11.5),
        ("a", 2, 11.5),
        ("b", 2, 8.5),
    ]
    for seed in range(5):
        search = Localizer(Network.from_edges(edges), 0.2, seed=seed)
        search.tell(Observation.infected("a", at=0), Observation.infected("b", at=0))
        assert search.candidates == {"likely", 1, 2}
        assert search.ask(now=1) == "likely"


def test_imagined_epidemics_fit_the_evidence_and_witnesses_are_the_earliest():
    network = grid(9)
    epidemic = spread(network, 0.4, seed=2, source=(3, 4), start=0)
    search = Localizer(network, 0.4)
    search.tell(*(epidemic.observe(node, 6) for node in [(0, 4), (5, 2), (8, 8), (3, 8)]))
    situation, evidence = search._situation(6, (), 1), search.evidence
    worlds = imagine(situation, np.zeros(len(network)), horizon=99)
    assert set(worlds.sources) <= set(situation.candidates)
    assert worlds.belief[situation.candidates].sum() == pytest.approx(1)
    assert (worlds.times[:, evidence.nodes] >= evidence.earliest - 1e-4).all()
    assert (worlds.times[:, evidence.nodes] <= evidence.latest + 1e-4).all()
    for node, times in zip(situation.candidates, witnesses(situation, situation.candidates, 99), strict=True):
        expected = search.explain(network.names[node]).witness.time_array - evidence.origin
        assert times == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("rule", RULES)
def test_a_rival_stands_if_the_rule_would_keep_it_and_falls_if_its_witness_is_too_late(rule, monkeypatch):
    network, imagined = grid(7), []
    epidemic = spread(network, 0.5, seed=1, source=(1, 1), start=0)
    search = Localizer(network, 0.5, rule)
    search.tell(*(epidemic.observe(node, 4.5) for node in [(0, 2), (3, 4), (6, 1), (2, 6)]))
    monkeypatch.setattr(lookahead, "imagine", lambda *given: imagined.append(imagine(*given)) or imagined[0])
    situation = search._situation(99, search.candidates | {seen.node for seen in search.observations}, None)
    standing, (worlds,) = lookahead._look_ahead(situation).standing, imagined
    rivals = [network.names[node] for node in situation.candidates]
    earliest = {rival: search.explain(rival).witness.times for rival in rivals if rule == "exact"}
    for world, choice in product(range(0, 64, 4), situation.choices):
        node, time = network.names[choice], float(worlds.times[world, choice]) + search.evidence.origin
        stand = {rival for bit, rival in enumerate(rivals) if int(standing[world, choice]) >> bit & 1}
        kept = candidates(network, [*search.observations, Observation.infected(node, at=time)], 0.5, rule)
        assert kept - {network.names[worlds.sources[world]]} <= stand
        assert all(time > earliest[rival][node] - 1e-3 for rival in stand & earliest.keys())


def test_it_needs_fewer_tests_than_size_with_a_table_or_without():
    network, tableless = grid(12), grid(12)
    tableless.distances, sensors = DistanceRows(tableless), place_sensors(network, 2)

    def tests(on, gain):
        runs = [localize(on, spread(on, 0.3, seed), sensors, 0.3, gain=gain) for seed in range(30)]
        return sum(len(run.dynamic_sensors) for run in runs)

    assert max(tests(network, "lookahead"), tests(tableless, "lookahead")) < tests(network, "size")


@pytest.mark.parametrize("gain", ["lookahead", "size", "drs", "rc"])
def test_a_large_network_gets_no_table_and_the_source_is_found(gain):
    network = grid(72)
    sensors = place_sensors(network, 6, "random")
    assert localize(network, spread(network, 0.2, seed=1), sensors, gain=gain).found
    assert isinstance(network.distances, DistanceRows)
    assert len(network.distances.held()) < 100


def test_a_shortlist_is_small_and_keeps_the_candidates_distances_to_the_cases():
    network = grid(72)
    search = Localizer(network)
    search.tell(Observation.infected((5, 5), at=100), Observation.infected((30, 9), at=103))
    part, nodes = neighbourhood(search._situation(104, (), None))
    assert len(nodes) < 2 * MOST_NODES
    assert {part.network.names[node] for node in part.candidates} <= search.candidates
    for case in ((5, 5), (30, 9)):
        inside = part.network.distances.columns([part.network.index(case)])[0][part.candidates]
        assert (inside == network.distances.columns([network.index(case)])[0][nodes[part.candidates]]).all()
