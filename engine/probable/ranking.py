"""A probability for every node of being the source, and when the outbreak probably started."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from engine.errors import InputError
from engine.graph.network import Network
from engine.model import Model
from engine.settings import check_count, check_number

SHORTLIST_LEVEL = 0.9
"""The probability that a shortlist holds."""


@dataclass(frozen=True)
class Start:
    """The most `probable` start, within a range meant to hold it nine times in ten.

    A time is minus infinity where it lies before a contact log, which cannot say how long before.
    """

    earliest: float
    probable: float
    latest: float


@dataclass(frozen=True)
class Introduction:
    """One source's own `cases`, those `shared` with another that could explain them, and its `ranking`."""

    cases: tuple[Any, ...]
    shared: tuple[Any, ...]
    ranking: "Ranking"


@dataclass(frozen=True, eq=False)
class Ranking:
    """Each node's probability of being the source. `Localizer.ranking` and `rank` make one.

    Attributes
    ----------
    scores
        The probabilities, in the order of the `network`'s names. They sum to 1.
    is_probability
        True for every ranking that sourceloc makes.
    start
        When it probably started; None if the observations do not say.
    tiebreak
        Orders nodes of equal score, such as all those of probability 0.
    fits
        Whether the stated model explains the observations.
    model
        The model that gave the scores. Where the stated one does not fit, it has the rough law.
    error
        For each score, how far another seed or other names for the nodes may move it: three standard errors
        of the simulation. Nodes within that of each other share a place.
    sources
        The expected number of sources. With several, a score is the node's share of them: see `chance`.
    introductions
        Where several sources are weighed: the likeliest groups of cases, the earliest first.
    is_weighed
        False for a contact log that is too long to sample. Its candidates then keep their prior.

    Examples
    --------
    >>> from engine import Observation, rank
    >>> star = Network.from_edges([("hub", leaf) for leaf in "abc"])
    >>> ranking = rank(star, [Observation.infected("a", at=0)], model=Model(law="gamma"))
    >>> ranking.fits, round(ranking.score("b"), 2), ranking.place("b") == ranking.place("c")
    (True, 0.25, True)
    """

    network: Network
    scores: np.ndarray
    is_probability: bool = True
    start: Start | None = None
    tiebreak: np.ndarray | None = None
    fits: bool = True
    model: Model | None = None
    error: np.ndarray | None = None
    sources: float = 1.0
    introductions: tuple[Introduction, ...] = ()
    is_weighed: bool = True

    def __repr__(self) -> str:
        return f"<Ranking of {len(self.scores):,} nodes, led by {self.top(1)[0][0]!r}>"

    @cached_property
    def order(self) -> np.ndarray:
        """The nodes' indices, best first."""
        return np.lexsort((-self._tiebreak, -self.scores))

    @property
    def _tiebreak(self) -> np.ndarray:
        return self.scores if self.tiebreak is None else self.tiebreak

    @cached_property
    def places(self) -> np.ndarray:
        """Each node's place, from 1. Nodes that cannot be told apart share one."""
        scores, second = self.scores[self.order], self._tiebreak[self.order]
        differs = np.append(True, (np.diff(scores) != 0) | (np.diff(second) != 0))
        if self.error is not None:
            # The first node of a place takes along all that are within its error, but none that is ruled out.
            lowest = scores * np.exp(-np.minimum(self.error[self.order] / (scores + 1e-300), 1))
            first, count, falling = 0, np.count_nonzero(scores), -scores
            while first < count:
                after = int(np.searchsorted(falling, -lowest[first], "right"))
                differs[first + 1 : after], first = False, after
        places = np.empty(len(scores), np.int64)
        places[self.order] = np.maximum.accumulate(np.where(differs, np.arange(1, len(scores) + 1), 0))
        return places

    def top(self, count: int | None = None) -> list[tuple[Any, float]]:
        """The best `count` nodes with their probabilities; all of them by default."""
        best = self.order if count is None else self.order[: check_count(count, "The number of nodes")]
        return [(self.network.names[node], float(self.scores[node])) for node in best]

    def score(self, node: Any) -> float:
        """The probability that `node` is the source."""
        return float(self.scores[self.network.index(node)])

    def chance(self, node: Any) -> float:
        """The probability that `node` is one of the sources. With one source, that is its score."""
        return min(self.score(node) * self.sources, 1.0)

    def place(self, node: Any) -> int:
        """The place of `node`, from 1."""
        return int(self.places[self.network.index(node)])

    def credible_set(self, level: float = SHORTLIST_LEVEL) -> list[Any]:
        """The fewest nodes whose probabilities add up to `level`, the most probable first."""
        if not 0 < check_number(level, "The level") <= 1:
            raise InputError(f"The level must be above 0 and at most 1, not {level:g}.")
        count = len(self.scores) if level == 1 else shortlist_size(self.scores[self.order], level)
        return [name for name, score in self.top(count) if score > 0]


def shortlist_size(falling: np.ndarray, level: float = SHORTLIST_LEVEL) -> int:
    """How many of these probabilities, the largest first, it takes to reach `level`."""
    return min(int(np.searchsorted(np.cumsum(falling), level - 1e-12)) + 1, len(falling))


def normalised(logs: np.ndarray) -> np.ndarray:
    """Probabilities from their logarithms. Only minus infinity gives 0."""
    weights = np.exp(np.maximum(logs - logs.max(), -600.0)) * (logs > -np.inf)
    return weights / weights.sum()


def drawn_by(logs: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """Up to `count` different positions, drawn by weights with these logarithms."""
    return np.argsort(-logs - rng.gumbel(size=len(logs)))[:count]
