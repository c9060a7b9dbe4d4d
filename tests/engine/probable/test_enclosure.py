import numpy as np
import pytest

from engine import Localizer, Model, Network, Observation
from engine.probable.enclosure import sampled, sweeps

EDGES = [
    (0, 1, 1),
    (1, 2, 0.5),
    (2, 0, 2),
    (2, 3, 1),
    (3, 4, 1),
    (1, 5, 1),
    (4, 6, 1.5),
    (3, 7, 1),
    (3, 1, 1),
]
CASES, HEALTHY = [0, 1, 2, 3], [5, 6, 7]


def snapshot(model, directed=False):
    search = Localizer(Network.from_edges(EDGES, directed=directed), model=model)
    search.tell(*(Observation.infected(node, by=5) for node in CASES))
    search.tell(*(Observation.healthy(node, at=5) for node in HEALTHY))
    return search


def by_brute_force(shape, directed, draws=100_000):
    """A source's likelihood is the mean time for which an epidemic from it looks like the snapshot."""
    rng, times = np.random.default_rng(0), np.full((8, 8, draws), np.inf, np.float32)
    times[range(8), range(8)] = 0
    for tail, head, weight in EDGES:
        delays = rng.gamma(shape, weight / shape, draws)
        times[tail, head] = delays
        if not directed:
            times[head, tail] = delays
    for via in range(8):
        times = np.minimum(times, times[:, via, None] + times[via])
    return np.minimum(times[:, HEALTHY].min(axis=1), 1e3) - times[:, CASES].max(axis=1)


@pytest.mark.parametrize(("shape", "directed"), [(1, False), (4, False), (2, True)])
def test_the_chains_find_the_exact_probabilities(shape, directed):
    search = snapshot(Model(law="gamma", shape=shape), directed)
    prior = np.array([1.0, 2, 1, 1, 1, 0, 0, 0])
    exact = by_brute_force(shape, directed).clip(0).mean(axis=1) * prior
    places = search.network.indices(range(8))
    found, draws = sampled(search.evidence, prior[np.argsort(places)], places[:4], np.random.default_rng(0))
    assert np.abs(found[places] - exact / exact.sum()).sum() / 2 < 0.05
    assert draws > 50


def test_a_node_with_no_prior_is_never_the_source():
    search, prior = snapshot(Model(law="exponential")), np.array([1.0, 0, 1, 1, 0, 0, 0, 0])
    found, _ = sampled(search.evidence, prior, np.array([0, 2]), np.random.default_rng(0))
    assert found.sum() == pytest.approx(1)
    assert not found[prior == 0].any()


@pytest.mark.parametrize(
    "other", [{"lag": (0, 1)}, {"false_negative": 0.1}, {"law": "uniform"}, {"law": "rough"}]
)
def test_the_chains_keep_out_of_models_whose_likelihood_they_lack(other):
    assert sweeps(snapshot(Model(law="gamma")).evidence)
    assert not sweeps(snapshot(Model(**{"law": "gamma"} | other)).evidence)


def test_chains_that_never_leave_one_source_give_it_a_sampling_error():
    search = Localizer(Network.from_edges([("a", "b"), ("b", "c")]), model=Model(law="gamma"))
    search.tell(Observation.infected("b", by=5), *(Observation.healthy(node, at=5) for node in "ac"))
    assert sweeps(search.evidence)
    assert search.ranking().top(1) == [("b", 1)]
    assert np.isfinite(search.ranking().error).all()
