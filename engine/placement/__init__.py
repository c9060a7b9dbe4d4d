"""Where to put the static sensors, which detect the epidemic and start the search."""

from collections.abc import Callable, Hashable, Iterable

import numpy as np

from engine.errors import InputError
from engine.graph.distances import TABLE_LIMIT
from engine.graph.equal_times import resolution
from engine.graph.network import Network, check_network
from engine.graph.paths import arrival_times
from engine.placement.kdrs import ALL_STARTS_LIMIT, FAR_STARTS, best_greedy, class_labels, far_apart
from engine.settings import DEFAULT_PLACEMENT, Progress, choose, random_stream, sensor_count

Placement = Callable[[Network, int, np.random.Generator, Progress | None], list[int]]

_SAMPLED_SOURCES = 20_000
_SEARCH_BUDGET = 10**9
"""On a large network, the number of possible sensors tried is at most this over the number of edges."""


def kdrs(network: Network, count: int, rng: np.random.Generator, progress: Progress | None) -> list[int]:
    """Tell the most sources apart (paper, Appendix A)."""
    if network.is_large:
        pool, columns = _sample(network, count, rng, progress)
        return pool[best_greedy(columns, [0], count, resolution(network), None)].tolist()
    columns = _all_columns(network)
    return far_apart(
        columns, count, best_greedy(columns, _starts(columns), count, resolution(network), progress)
    )


def kmedian(network: Network, count: int, rng: np.random.Generator, progress: Progress | None) -> list[int]:
    """Detect early: greedily lower the mean distance from a source to its nearest sensor."""
    if network.is_large:
        pool, columns = _sample(network, count, rng, progress)
    else:
        pool, columns = np.arange(len(network)), _all_columns(network)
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


PLACEMENTS: dict[str, Placement] = {
    "kdrs": kdrs,
    "kmedian": kmedian,
    "degree": degree,
    "betweenness": betweenness,
    "random": random,
}


def place_sensors(
    network: Network,
    count: int | str,
    method: str = DEFAULT_PLACEMENT,
    seed: int = 0,
    progress: Progress | None = None,
) -> list[Hashable]:
    """Choose static sensors: a number of them, or a share of the nodes such as "2%".

    >>> sorted(place_sensors(Network.from_edges([("a", "b"), ("b", "c"), ("c", "d")]), 2))
    ['a', 'd']
    """
    check_network(network)
    place, count = choose(PLACEMENTS, method, "placement method"), sensor_count(count, len(network))
    rng = random_stream(seed, "placement")
    chosen = place(network, count, rng, progress)
    if len(chosen) < count:  # A sample may hold fewer useful sensors than were asked for.
        chosen += rng.permutation(np.setdiff1d(np.arange(len(network)), chosen))[
            : count - len(chosen)
        ].tolist()
    return [network.names[node] for node in chosen]


def placement_notice(network: Network, method: str) -> str | None:
    """What a user should know about the shortcut that `method` takes on this network, if it takes one."""
    if network.is_large and method in ("kdrs", "kmedian", "betweenness"):
        return f"The {method} sensors are chosen from a sample of the nodes, since the network is large."
    if method == "kdrs" and len(network) > ALL_STARTS_LIMIT:
        return (
            f"Above {ALL_STARTS_LIMIT} nodes, kdrs tries {FAR_STARTS} far-out first sensors, not every node."
        )
    return None


def count_classes(network: Network, sensors: Iterable[Hashable]) -> int:
    """The number of groups of sources that these sensors tell apart when delays are exact."""
    check_network(network)
    labels, reference = np.zeros(len(network), np.int64), None
    for sensor in sensors:
        column = arrival_times(network.in_arcs, [network.index(sensor)])
        reference = column if reference is None else reference
        labels = class_labels(labels, column, reference, resolution(network))
        if labels.max() + 1 == len(network):
            break
    return int(labels.max()) + 1


def approximate_dmd(network: Network, progress: Progress | None = None) -> list[Hashable]:
    """Sensors that tell every source apart when delays are exact. Their number approximates the DMD.

    The double metric dimension is what a placement with no dynamic sensors would need (paper, section 2.2).
    """
    check_network(network)
    if network.is_large:
        raise InputError(
            f"The DMD needs a full distance table, which is limited to {TABLE_LIMIT:,} nodes; "
            f"this network has {len(network):,}."
        )
    if network.components(strong=True).any():
        raise InputError("The DMD is defined only where every node can infect every other.")
    columns = _all_columns(network)
    chosen = best_greedy(columns, _starts(columns), len(network), resolution(network), progress)
    return [network.names[node] for node in chosen]


def _all_columns(network: Network) -> np.ndarray:
    everyone = np.arange(len(network))
    return network.distances.columns(everyone) if network.directed else network.distances.rows(everyone)


def _starts(columns: np.ndarray) -> list[int]:
    return (
        list(range(len(columns))) if len(columns) <= ALL_STARTS_LIMIT else far_apart(columns, FAR_STARTS, [])
    )


def _sample(
    network: Network, count: int, rng: np.random.Generator, progress: Progress | None
) -> tuple[np.ndarray, np.ndarray]:
    """A pool of possible sensors, and the distances to each from a sample of sources."""
    size = min(max(3 * count, 64), 1024, max(_SEARCH_BUDGET // (4 * network.edge_count + 1), 16))
    pool, sources = rng.permutation(len(network))[:size], rng.permutation(len(network))[:_SAMPLED_SOURCES]
    columns = np.empty((len(pool), len(sources)))
    for at, node in enumerate(pool):
        columns[at] = arrival_times(network.in_arcs, [node])[sources]
        if progress:
            progress(at + 1, len(pool))
    return pool, columns
