"""A search as a person drives it."""

import math

import pytest

from engine import GAINS, RULES, InputError, Localizer, Network, Observation, SourcelocError, candidates
from tests.engine.strategies import told

PATH = Network.from_edges(zip("abcdef", "bcdefg", strict=True))
STAR = Network.from_edges([("hub", leaf) for leaf in "uvwxyz"])


@pytest.mark.parametrize("rule", RULES)
def test_healthy_is_an_open_bound(rule):
    def left(time):
        return candidates(PATH, [Observation.infected("a", at=0), Observation.healthy("c", at=time)], 0, rule)

    assert left(-0.5) == {"a", "b"}
    assert left(0) == left(1.99) == {"a"}
    assert left(2) == set()


@pytest.mark.parametrize("rule", RULES)
def test_the_tolerance_scales_the_noise(rule):
    seen = [Observation.infected("a", at=0), Observation.infected("g", at=0)]
    assert candidates(PATH, seen, 0.4, rule) == set("cde")
    assert candidates(PATH, seen, 0.4, rule, tolerance=0.8) == {"d"}
    assert told(PATH, seen, noise=0.4, rule=rule, tolerance=0.8).candidates == {"d"}


def test_a_node_with_prior_0_is_never_a_candidate():
    assert told(PATH, [], prior={"a": 3, "b": 0, "c": 1e-9}).candidates == {"a", "c"}


@pytest.mark.parametrize("rule", RULES)
def test_only_the_component_of_the_cases_can_hold_the_source(rule):
    islands = Network.from_edges([("a", "b"), ("x", "y")], nodes=["alone"])
    search = told(islands, [Observation.infected("a", at=0), Observation.healthy("x", at=99)], rule=rule)
    assert search.candidates == {"a", "b"}
    search.tell(Observation.infected("y", at=200))
    assert search.candidates == set()


def test_a_later_observation_narrows_the_earlier_one():
    search = told(
        PATH, [Observation.healthy("a", at=1), Observation.infected("a", by=4), Observation("a", 0, 3)]
    )
    assert search.observations == (Observation("a", 1, 3),)


@pytest.mark.parametrize("rule", RULES)
def test_dating_a_case_more_closely_rules_more_out(rule):
    search = told(
        PATH, [Observation.infected("a", by=9), Observation.infected("g", at=4)], noise=0, rule=rule
    )
    assert search.candidates == set("abcdef")
    search.tell(Observation.infected("a", by=2))
    assert search.candidates == set("abc")


@pytest.mark.parametrize("bad", [Observation.infected("a", at=1), Observation.infected("nobody", at=1), "a"])
def test_a_refused_observation_changes_nothing(bad):
    search = told(PATH, [Observation.healthy("a", at=1)])
    with pytest.raises(InputError):
        search.tell(Observation.infected("g", at=0), bad)
    assert search.observations == (Observation.healthy("a", at=1),)
    assert search.candidates == set(PATH.names)


@pytest.mark.parametrize("gain", GAINS)
class TestEveryGain:
    def test_asking_changes_nothing_and_repeats(self, gain):
        search = told(PATH, [Observation.infected("a", at=0)], gain=gain, seed=5)
        assert len({search.ask(now=1) for _ in range(5)}) == 1
        assert search.candidates == set(PATH.names)

    def test_excluded_and_known_nodes_are_not_suggested(self, gain):
        search = told(STAR, [Observation.infected("hub", at=0), Observation.healthy("u", at=0.5)], gain=gain)
        assert search.ask(now=0.5, exclude=list("vwxy")) == "z"
        assert search.ask(now=0.5, exclude=list("vwxyz")) is None
        chosen = search.ask_many(3, now=0.5, exclude=["z"])
        assert len(set(chosen)) == 3
        assert set(chosen) <= set("vwxy")

    def test_there_is_nothing_to_ask_with_one_candidate_or_none(self, gain):
        search = told(PATH, [Observation.infected("a", at=0), Observation.infected("g", at=0)], gain=gain)
        assert (search.candidates, search.ask(now=9)) == ({"d"}, None)
        search.tell(Observation.healthy("d", at=9))
        assert (search.candidates, search.ask(now=9)) == (set(), None)

    def test_ties_break_by_the_seed(self, gain):
        first = Observation.infected("hub", at=0)
        assert len({told(STAR, [first], gain=gain, seed=seed).ask(now=3) for seed in range(12)}) > 2

    @pytest.mark.parametrize("scale", [1e-9, 1e12])
    @pytest.mark.parametrize("case", [Observation("a", None, 0), Observation("a", -1, 0)])
    def test_vague_cases_and_odd_scales_get_a_suggestion(self, gain, scale, case):
        network = PATH.with_weights(PATH.weights * scale)
        assert told(network, [case], gain=gain).ask(now=scale) in set("bcdefg")

    def test_with_no_case_the_hub_goes_first(self, gain):
        assert Localizer(STAR, gain=gain).ask() == "hub"


@pytest.mark.parametrize("gain", ["size", "drs", "lookahead"])
def test_the_far_end_of_a_path_says_most(gain):
    assert told(PATH, [Observation.infected("a", at=0)], noise=0, gain=gain).ask(now=99) == "g"


@pytest.mark.parametrize("gain", ["size", "drs"])
def test_several_tests_come_best_first(gain):
    assert told(PATH, [Observation.infected("a", at=0)], noise=0, gain=gain).ask_many(3, now=99) == list(
        "gfe"
    )


def test_rc_tests_candidates_and_random_tests_any_node():
    seen = Observation.infected("a", at=0), Observation.healthy("g", at=0)

    def picks(gain):
        return {told(PATH, seen, noise=0, gain=gain, seed=seed).ask(now=0) for seed in range(40)}

    assert picks("rc") == set("bc")
    assert picks("random") == set("bcdef")


@pytest.mark.parametrize("gain", ["size", "drs"])
def test_after_two_fruitless_tests_the_papers_gains_test_a_candidate(gain):
    # Only x tells p, q and r all apart, and it is no candidate. The leaves of the hub say nothing.
    edges = [("hub", node, 1) for node in ("p", "q", "r", "s", 1, 2)]
    network = Network.from_edges([*edges, ("p", "x", 1), ("q", "x", 2)])
    prior = dict.fromkeys("pqr", 1)
    first = Observation.infected("hub", at=0), Observation.infected("s", at=1)
    search = told(network, first, noise=0.01, gain=gain, prior=prior | {"s": 1})
    assert search.ask(now=9) == "x"
    search.tell(Observation.infected(1, at=1))
    assert search.ask(now=9) == "x"
    search.tell(Observation.infected(2, at=1))
    assert search.ask(now=9) in prior


def test_a_healthy_node_may_be_tested_again_later():
    search = told(PATH, [Observation.infected("a", at=0), Observation.healthy("g", at=-99)], noise=0)
    assert search.ask(now=99) == "g"


def test_the_start_window_spans_the_candidates():
    search = told(PATH, [Observation.infected("a", at=10)], noise=0.5, prior={"b": 1, "d": 1})
    assert search.start_window() == pytest.approx((10 - 3 * 1.5, 10 - 0.5))
    assert Localizer(PATH).start_window() is None


def test_a_search_ranks_its_candidates_and_diagnoses_a_contradiction():
    search = told(PATH, [Observation.infected("a", at=0), Observation.infected("g", at=0)], noise=0.4)
    assert search.diagnose() is None
    assert search.ranking().top(1)[0][0] == "d"
    assert {node for node, chance in search.ranking().top() if chance > 0} <= search.candidates
    search.tell(Observation.infected("d", at=-1.5))
    assert search.diagnose().smallest_noise == 0.5


def test_a_contradiction_that_rests_on_an_open_bound_is_diagnosed():
    seen = Observation.infected("a", at=0), Observation.healthy("b", at=1.25), Observation.infected("b", by=5)
    assert told(PATH, seen, noise=0.25).diagnose().smallest_noise == 0.251


@pytest.mark.filterwarnings("error")
def test_extreme_seeds_and_waits_work_and_extreme_weights_are_refused():
    search = told(PATH, [Observation.infected("a", at=0)], seed=2**70)
    assert search.ask(now=1e200, delay=1e200) == "g"
    assert search.ranking().scores.sum() == pytest.approx(1)
    with pytest.raises(InputError, match="1e\\+20"):
        told(PATH.with_weights(PATH.weights * 1e39), [Observation.infected("a", at=0)]).ask()


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"noise": 1.5}, "between 0 and 1"),
        ({"noise": -0.1}, "between 0 and 1"),
        ({"noise": math.nan}, "finite number"),
        ({"noise": "0.2"}, "finite number"),
        ({"tolerance": 0}, "above 0"),
        ({"tolerance": 1.1}, "at most 1"),
        ({"gain": "best"}, "Choose from: lookahead"),
        ({"rule": None}, "Unknown rule"),
        ({"seed": -1}, "whole number"),
        ({"prior": {"a": -1}}, "0 or more"),
        ({"prior": {"a": 0}}, "every node weight 0"),
        ({"prior": {"nobody": 1}}, "no node 'nobody'"),
        ({"prior": [1, 2]}, "map node names"),
    ],
)
def test_impossible_settings_are_refused(settings, cause):
    with pytest.raises(ValueError, match=cause) as caught:
        Localizer(PATH, **settings)
    assert isinstance(caught.value, SourcelocError)


@pytest.mark.parametrize("bounds", [(2, 1), (math.nan, None), (None, math.inf), ("3", None)])
def test_impossible_observations_are_refused(bounds):
    with pytest.raises(InputError, match="'a'"):
        Observation("a", *bounds)
