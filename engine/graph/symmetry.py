"""Nodes that nothing but their names tells apart."""

import numpy as np

from engine.graph.network import Network

_MOST_WORK = 3e7
"""Rounds times edges."""


def alike(network: Network, marks: np.ndarray) -> np.ndarray:
    """A class for each node, from 0, by colour refinement from the rows of `marks[kind, node]`.

    Nodes share a class if their marks are equal, and so are their neighbours' at every distance. If that
    takes too long to settle, each node is a class of its own.

    >>> path = Network.from_edges([("a", "b"), ("b", "c")])
    >>> a, b, c = alike(path, np.zeros((1, 3)))
    >>> bool(a == c != b)
    True
    """
    colours, classes = np.zeros(len(network), np.uint64), 0
    for row in marks:
        colours = _mixed(colours + (row + 0.0).view(np.uint64))
    sides = [network.out_arcs, network.in_arcs][: 1 + network.directed]
    for _ in range(int(_MOST_WORK / (2 * network.edge_count + 10 * len(network)))):
        distinct, labels = np.unique(colours, return_inverse=True)
        if len(distinct) in (classes, len(network)):
            return labels
        classes = len(distinct)
        for first, head, weight, _ in sides:
            sums = np.append(np.uint64(0), np.cumsum(_mixed(colours[head] + weight.view(np.uint64))))
            colours = _mixed(_mixed(colours) + np.diff(sums[first]))
    return np.arange(len(network))


def _mixed(values: np.ndarray) -> np.ndarray:
    values = (values ^ (values >> np.uint64(31))) * np.uint64(0x9E3779B97F4A7C15) + np.uint64(1)
    return (values ^ (values >> np.uint64(29))) * np.uint64(0xD6E8FEB86659FD93)
