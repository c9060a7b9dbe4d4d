"""What is said when no node fits."""

import pytest
from hypothesis import given, settings

from engine import Localizer, Model, Network, Observation, candidates, diagnose
from tests.engine.strategies import build, puzzles

infected = Observation.infected
PATH = Network.from_edges([(node, node + 1) for node in range(30)])


@settings(max_examples=150)
@given(puzzles(most=6))
def test_the_noise_is_the_smallest_that_fits_and_every_removal_mends(puzzle):
    edges, directed, seen, noise = puzzle
    network = build(edges, directed)

    def fits(noise, without=()):
        return bool(candidates(network, [one for one in seen if one not in without], noise))

    found = diagnose(network, seen, noise=noise)
    assert (found is None) == fits(noise)
    if found is None:
        return
    if found.smallest_noise is None:
        assert not fits(1)
    else:
        assert fits(found.smallest_noise) and not fits(found.smallest_noise - 0.001)
    assert found.complete and found.removals
    for removal in found.removals:
        assert fits(noise, removal)
        assert not any(fits(noise, set(removal) - {spared}) for spared in removal)
    singles = {removal[0] for removal in found.removals if len(removal) == 1}
    assert singles == {one for one in seen if fits(noise, [one])}


def test_two_wrong_times_among_many_are_the_ones_blamed():
    wrong = {infected(7, 60), infected(22, -40)}
    search = Localizer(PATH, noise=0.1)
    search.tell(*(infected(node, abs(node - 12)) for node in range(31) if node not in (7, 22)))
    assert search.diagnose() is None
    search.tell(*wrong)
    found = search.diagnose()
    assert (found.smallest_noise, [set(removal) for removal in found.removals]) == (None, [wrong])


def test_cases_in_two_components_are_grouped_and_the_stray_is_blamed():
    network = Network.from_edges([("a", "b"), ("x", "y")])
    stray, a, b = infected("x", 0), infected("a", 0), infected("b", 1)
    found = diagnose(network, [stray, a, b])
    assert (found.separated, found.removals) == (((a, b), (stray,)), ((stray,),))


def test_a_prior_that_bars_the_only_fit_is_diagnosed_too():
    seen = [infected(0, 0), infected(1, 1)]
    assert diagnose(PATH, seen) is None
    assert diagnose(PATH, seen, prior={5: 1}).smallest_noise is None


@pytest.mark.parametrize("model", [Model(law="rough"), Model(false_negative=0.1)], ids=repr)
def test_cases_that_no_paths_join_are_diagnosed_where_nothing_is_ruled_out(model):
    seen = infected("a", at=3), infected("b", at=4), infected("x", at=5)
    apart = Network.from_edges([("a", "b"), ("x", "y")])
    found = diagnose(apart, seen, model=model)
    assert (found.separated, found.removals) == ((seen[:2], seen[2:]), (seen[2:],))
    assert diagnose(apart, seen[:2], model=model) is diagnose(apart, [], model=model) is None
    inward = Network.from_edges([("a", "b"), ("x", "b")], directed=True)
    assert set(diagnose(inward, seen, model=model).removals) == {seen[:1], seen[2:]}
