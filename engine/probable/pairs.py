"""Which observed nodes to compare with each other."""

import numpy as np

from engine.graph.network import Network


def neighbouring_pairs(network: Network, nodes: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """A shortest tree that joins the `nodes` through the network, as pairs of positions among them.

    Only nodes whose surroundings touch need be tried (Mehlhorn, 1988).
    """
    from scipy.sparse import csgraph, csr_array

    size, count = len(network), len(nodes)
    # Lengths that tie must not be told apart by the order of the names.
    lengths = network.weights * rng.uniform(1, 1.001, network.edge_count)
    matrix = csr_array((lengths, (network.sources, network.targets)), (size, size))
    away, _, nearest = csgraph.dijkstra(matrix, False, nodes, return_predecessors=True, min_only=True)
    one, other = nearest[network.sources], nearest[network.targets]
    crossing = np.flatnonzero(one != other)
    through = (away[network.sources] + lengths + away[network.targets])[crossing]
    shortest_first = crossing[np.argsort(through)]
    ends = np.sort(np.searchsorted(nodes, [one[shortest_first], other[shortest_first]]), axis=0)
    kept = np.unique(ends[0] * count + ends[1], return_index=True)[1]
    tree = csgraph.minimum_spanning_tree(
        csr_array((kept + 1.0, tuple(ends[:, kept].astype(np.int32))), (count, count))
    )
    return np.column_stack(tree.nonzero()).astype(np.int64)
