"""Which observed nodes to compare with each other."""

import numpy as np

from engine.graph.network import Network
from engine.graph.paths import arrival_times, build_arcs


def neighbouring_pairs(network: Network, nodes: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """A shortest tree that joins the `nodes` through the network, as pairs of positions among them.

    Only nodes whose surroundings touch need be tried (Mehlhorn, 1988). Importing scipy's spanning tree would
    take longer than a small ranking.
    """
    # Lengths that tie must not be told apart by the order of the names.
    lengths, count = network.weights * rng.uniform(1, 1.001, network.edge_count), len(nodes)
    away, nearest = _nearest(network, lengths, nodes)
    one, other = nearest[network.sources], nearest[network.targets]
    crossing = np.flatnonzero((one != other) & (one >= 0) & (other >= 0))
    through = away[network.sources[crossing]] + lengths[crossing] + away[network.targets[crossing]]
    crossing = crossing[np.argsort(through)]
    pairs = np.minimum(one[crossing], other[crossing]) * count + np.maximum(one[crossing], other[crossing])
    leaders, tree = list(range(count)), []
    for pair in pairs[np.sort(np.unique(pairs, return_index=True)[1])].tolist():
        ends = list(divmod(pair, count))
        for side in (0, 1):
            while leaders[ends[side]] != ends[side]:
                leaders[ends[side]] = ends[side] = leaders[leaders[ends[side]]]
        if ends[0] != ends[1]:
            leaders[ends[0]] = ends[1]
            tree.append(divmod(pair, count))
    return np.array(sorted(tree), np.int64).reshape(-1, 2)


def _nearest(network: Network, lengths: np.ndarray, nodes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each node's distance from the `nodes`, in either direction, and the position of the nearest, or -1."""
    size, ends = len(network), (network.sources, network.targets)
    arcs = build_arcs(size, *ends, lengths, True) if network.directed else network.out_arcs
    away, before = arrival_times(arcs._replace(weight=lengths[arcs.edge]), nodes), np.arange(size)
    for tails, heads in (ends, ends[::-1]):
        near, far = away[tails], away[heads]
        last = np.flatnonzero((near < far) & (near + lengths == far))
        before[heads[last]] = tails[last]
    while ((further := before[before]) != before).any():
        before = further
    positions = np.full(size, -1)
    positions[nodes] = np.arange(len(nodes))
    return away, positions[before]
