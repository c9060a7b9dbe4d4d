"""Whether each node's probability of being one of the sources is true to its word, with unbounded delays."""

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from benchmarks.trials.scoring import means
from datasets import load_network
from engine import Model, Observation, rank

ROWS = {
    "gamma": ("er", Model(law="gamma", sources=3)),
    "gamma, rgg": ("rgg", Model(law="gamma", sources=3)),
    "exponential, ba": ("ba", Model(law="exponential", sources=3)),
    "unknown scale": ("er", Model(law="gamma", scale=None, sources=3)),
}


def outbreaks(network, model, rng, runs):
    """One to three sources start within a mean delay. 25 to 100 nodes are read when three in five are ill."""
    names, ends = network.names, np.array(network.to_igraph().get_edgelist()).T
    shape = 1 if model.law == "exponential" else model.shape
    for run in range(runs):
        sources = rng.choice(len(names), 1 + run % model.sources, replace=False)
        graph = csr_matrix((rng.gamma(shape, 1 / shape, ends.shape[1]), ends), (len(names),) * 2)
        times = (dijkstra(graph, directed=False, indices=sources) + rng.random((len(sources), 1))).min(axis=0)
        times *= model.scale or 10 ** rng.uniform(-1, 1.5)
        now = np.quantile(times, 0.6)
        seen = [
            Observation.infected(names[v], at=times[v])
            if times[v] <= now
            else Observation.healthy(names[v], at=now)
            for v in rng.choice(len(names), rng.integers(25, 101), replace=False)
        ]
        yield np.isin(np.arange(len(names)), sources), seen


def figures(truths, chances):
    """From whether each node is a source, and its stated chance of that, both as [outbreak, node]."""
    scores = chances / chances.sum(axis=1, keepdims=True)
    order = np.argsort(-scores, axis=1)
    falling = np.take_along_axis(scores, order, 1)
    listed = np.cumsum(falling, axis=1) - falling < 0.9
    blind = truths.mean(axis=1, keepdims=True)
    found = {
        "bits": np.log2(0.999 * chances / blind + 0.001)[truths].mean(),
        "covered": listed[np.take_along_axis(truths, order, 1)].mean(),
        "sources": truths.sum(axis=1).mean(),
        "sources stated": chances.sum(axis=1).mean(),
    }
    for low, high in ((0.1, 0.5), (0.5, 0.9), (0.9, 1)):
        if (within := (low < chances) & (chances <= high)).any():
            own = {"nodes": within.sum(), "stated": chances[within].mean(), "right": truths[within].mean()}
            found |= {f"{name} over {low}": value for name, value in own.items()}
    return means([found])


def several(seed, runs=90):
    for title, (name, model) in ROWS.items():
        network, truths, chances = load_network(name), [], []
        for truth, seen in outbreaks(network, model, np.random.default_rng(seed), runs):
            ranking = rank(network, seen, model=model)
            truths.append(truth)
            chances.append([ranking.chance(node) for node in network.names])
        yield title, figures(np.array(truths), np.array(chances))
