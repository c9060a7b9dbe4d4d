"""The ways to place static sensors. Each takes a network, a count, a generator and a progress callback."""

import numpy as np

from engine.graph.distances import TABLE_LIMIT
from engine.graph.equal_times import resolution
from engine.graph.lengths import lengths
from engine.graph.network import Network
from engine.graph.paths import arrival_times
from engine.placement.kdrs import all_columns, best_greedy, far_apart, first_sensors
from engine.placement.noisy import most_telling
from engine.settings import Progress

_SAMPLED_SOURCES = 20_000
_SEARCH_BUDGET = 10**9
"""On a large network, the number of possible sensors tried is at most this over the number of edges."""


def kdrs(network: Network, count: int, rng: np.random.Generator, progress: Progress | None) -> list[int]:
    """Tell the most sources apart (paper, Appendix A)."""
    if network.is_large:
        pool, columns = _sample(network, count, rng, progress)
        return pool[best_greedy(columns, [0], count, resolution(network), None)].tolist()
    columns = all_columns(network)
    return far_apart(
        columns, count, best_greedy(columns, first_sensors(columns), count, resolution(network), progress)
    )


def noisy(
    network: Network, count: int, rng: np.random.Generator, progress: Progress | None, noise: float
) -> list[int]:
    """Tell the most sources apart at this noise."""
    network = lengths(network, "delay", 1)  # Refuses weights that the simulator cannot hold.
    if not network.is_large:
        return most_telling(
            network, np.arange(len(network)), all_columns(network), count, noise, rng, progress
        )
    pool, columns = _sample(network, count, rng, progress, hubs=True)
    return most_telling(network, pool, columns[:, :TABLE_LIMIT], count, noise, rng, None)


def kmedian(network: Network, count: int, rng: np.random.Generator, progress: Progress | None) -> list[int]:
    """Detect early: greedily lower the mean distance from a source to its nearest sensor."""
    if network.is_large:
        pool, columns = _sample(network, count, rng, progress)
    else:
        pool, columns = np.arange(len(network)), all_columns(network)
    # Missing a source altogether costs more than any detour.
    nearest = np.full(
        columns.shape[1], (1 + np.max(columns, initial=0, where=columns < np.inf)) * len(network)
    )
    savings, chosen = np.full(len(pool), np.inf), list[int]()
    while len(chosen) < min(count, len(pool)):
        # Savings only fall, so a sensor that is still ahead after its own update is the best.
        best = int(savings.argmax())
        savings[best] = np.maximum(nearest - columns[best], 0).sum()
        if savings.argmax() == best:
            chosen.append(best)
            nearest, savings[best] = np.minimum(nearest, columns[best]), -1
    return pool[chosen].tolist()


def degree(network: Network, count: int, rng: np.random.Generator, progress: Progress | None) -> list[int]:
    return np.argsort(-network.degrees, kind="stable")[:count].tolist()


def betweenness(
    network: Network, count: int, rng: np.random.Generator, progress: Progress | None
) -> list[int]:
    sources = rng.permutation(len(network))[:64].tolist() if network.is_large else None
    weights = None if network.equal_weight else "weight"
    centrality = np.array(network.to_igraph().betweenness(weights=weights, sources=sources))
    return np.argsort(-centrality, kind="stable")[:count].tolist()


def random(network: Network, count: int, rng: np.random.Generator, progress: Progress | None) -> list[int]:
    return rng.permutation(len(network))[:count].tolist()


def _sample(
    network: Network, count: int, rng: np.random.Generator, progress: Progress | None, hubs: bool = False
) -> tuple[np.ndarray, np.ndarray]:
    """A pool of possible sensors, half of them `hubs` if wanted, and their distances from sampled sources."""
    size = min(max(3 * count, 64), 1024, max(_SEARCH_BUDGET // (4 * network.edge_count + 1), 16))
    pool, sources = rng.permutation(len(network))[:size], rng.permutation(len(network))[:_SAMPLED_SOURCES]
    if hubs:
        pool = np.array(list(dict.fromkeys([*degree(network, size // 2, rng, None), *pool]))[:size])
    columns = np.empty((len(pool), len(sources)))
    for at, node in enumerate(pool):
        columns[at] = arrival_times(network.in_arcs, [node])[sources]
        if progress:
            progress(at + 1, len(pool))
    return pool, columns
