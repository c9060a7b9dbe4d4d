"""The distribution of the sum of the delays along a shortest path (paper, Appendix B)."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from engine.compiled import inner, kernel
from engine.graph.network import Network
from engine.graph.paths import Arcs

MOST_TERMS = 64
"""A sum of more uniform delays than this is taken as Gaussian, which is within 0.0005 of it."""

REACH = 4.5
"""The distributions end this many standard deviations from their mean."""

_POINTS = 2048


class Shells(NamedTuple):
    """All nodes, grouped by the mean and variance of their delay from one source."""

    nodes: np.ndarray
    """Shell after shell."""
    table: np.ndarray
    """A row a shell: its distance, the sum of squared weights along its paths, and its number of nodes."""

    @property
    def nbytes(self) -> int:
        return self.nodes.nbytes + self.table.nbytes


def shells(network: Network, source: int) -> Shells:
    return network.cache.get(("shells", source), _shells, network, source)


def _shells(network: Network, source: int) -> Shells:
    row = network.distances.rows([source])[0]
    order = np.argsort(row)
    if network.equal_weight:
        squares = row * network.equal_weight
    else:
        squares = _sum_squares(network.out_arcs, row, order)
        order = np.lexsort((squares, row))
    row, squares = row[order], squares[order]
    firsts = np.flatnonzero(np.r_[True, (row[1:] != row[:-1]) | (squares[1:] != squares[:-1])])
    table = np.column_stack([row[firsts], squares[firsts], np.diff(firsts, append=len(row))])
    return Shells(order.astype(np.uint32), table)


@kernel
def _sum_squares(arcs: Arcs, row: np.ndarray, order: np.ndarray) -> np.ndarray:
    """The least sum of squared weights along a shortest path to each node."""
    first, head, weight, _ = arcs
    squares = np.full(len(row), np.inf)
    squares[order[0]] = 0
    for node in order:
        for arc in range(first[node], first[node + 1]):
            if row[node] + weight[arc] <= row[head[arc]] * (1 + 1e-12):
                squares[head[arc]] = min(squares[head[arc]], squares[node] + weight[arc] ** 2)
    return squares


@cache
def distributions() -> np.ndarray:
    """Row n is the distribution of a standardised sum of n uniforms (Irwin–Hall); row 0 is Gaussian."""
    z = np.linspace(-REACH, REACH, _POINTS + 1)
    table = np.empty((MOST_TERMS + 1, _POINTS + 2))
    table[0, :-1] = [math.erfc(-value / math.sqrt(2)) / 2 for value in z]
    # F_n(x) = (x·F_{n-1}(x) + (n − x)·F_{n-1}(x − 1)) / n is stable where the alternating sum is not.
    x = np.arange(MOST_TERMS * 512 + 1) / 512
    below = np.ones(len(x))
    for n in range(1, MOST_TERMS + 1):
        below = np.where(x < n, (x * below + (n - x) * np.pad(below[:-512], (512, 0))) / n, 1.0)
        table[n, :-1] = np.interp(n / 2 + z * math.sqrt(n / 12), x, below)
    table[:, 0], table[:, -2:] = 0, 1
    return table


@inner
def chance_below(table: np.ndarray, terms: int, deviations: float) -> float:
    """The chance that a sum of `terms` delays is at most so many standard deviations above its mean."""
    point = min(max((deviations / (2 * REACH) + 0.5) * _POINTS, 0.0), _POINTS)
    whole = np.uint64(point)
    left = table[terms, whole]
    return left + (point - whole) * (table[terms, whole + np.uint64(1)] - left)
