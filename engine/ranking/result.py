"""A ranking of all nodes as the source, and when the outbreak probably started."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from engine.errors import InputError
from engine.graph.network import Network
from engine.settings import check_count, check_number


@dataclass(frozen=True)
class Start:
    """The most `probable` start, within a range meant to hold it nine times in ten."""

    earliest: float
    probable: float
    latest: float


@dataclass(frozen=True, eq=False)
class Ranking:
    """A score from 0 to 1 for each node of the network, in the order of its names.

    Where `is_probability`, scores sum to 1. Otherwise they only order the nodes, with no guarantee.
    """

    network: Network
    scores: np.ndarray
    is_probability: bool
    start: Start | None = None
    tiebreak: np.ndarray | None = None
    """Orders nodes of equal score, such as all those of probability 0."""

    def __repr__(self) -> str:
        return f"<Ranking of {len(self.scores):,} nodes, led by {self.top(1)[0][0]!r}>"

    @cached_property
    def order(self) -> np.ndarray:
        """The nodes' indices, best first."""
        return np.argsort(self.places, kind="stable")

    @cached_property
    def places(self) -> np.ndarray:
        """Each node's place, from 1. Nodes that cannot be told apart share one."""
        keys = -np.array([self.scores if self.tiebreak is None else self.tiebreak, self.scores])
        order = np.lexsort(keys)
        differs = np.append(True, np.diff(keys[:, order]).any(axis=0))
        places = np.empty(len(order), np.int64)
        places[order] = np.maximum.accumulate(np.where(differs, np.arange(1, len(order) + 1), 0))
        return places

    def top(self, count: int | None = None) -> list[tuple[Any, float]]:
        """The best `count` nodes with their scores; all of them by default."""
        best = self.order if count is None else self.order[: check_count(count, "The number of nodes")]
        return [(self.network.names[node], float(self.scores[node])) for node in best]

    def score(self, node: Any) -> float:
        return float(self.scores[self.network.index(node)])

    def place(self, node: Any) -> int:
        return int(self.places[self.network.index(node)])

    def credible_set(self, level: float = 0.9) -> list[Any] | None:
        """The fewest nodes whose probabilities add up to `level`; None where scores are not probabilities."""
        if not 0 < check_number(level, "The level") <= 1:
            raise InputError(f"The level must be above 0 and at most 1, not {level:g}.")
        if not self.is_probability:
            return None
        count = int(np.searchsorted(np.cumsum(self.scores[self.order]), level - 1e-12)) + 1
        return [name for name, score in self.top(count) if score > 0]
