"""What a gain knows when it scores the next test."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from engine.evidence import Evidence
from engine.graph.network import Network
from engine.possible.rules import Bounds

_CASES, _HEALTHY = 10, 4


@dataclass(frozen=True)
class Situation:
    """The state of a search that has at least one case. Times are in the evidence's time."""

    bounds: Bounds
    noise: float
    """The noise that the rule uses: the stated one times the tolerance."""
    exact: bool
    """Whether the rule is the exact one."""
    prior: np.ndarray
    choices: np.ndarray
    """The nodes that may be tested."""
    detector: Hashable
    """The name of the first case told."""
    now: float
    delay: float
    """The time until the healthy sensors are read again, or 0 if they may never be."""
    rng: np.random.Generator
    memory: dict[Any, Any]
    """Where a gain may keep its work from one step of the search to the next."""

    @property
    def evidence(self) -> Evidence:
        return self.bounds.evidence

    @property
    def network(self) -> Network:
        return self.evidence.network

    @cached_property
    def candidates(self) -> np.ndarray:
        return np.flatnonzero(self.bounds.possible)

    @cached_property
    def chances(self) -> np.ndarray:
        """The prior over the candidates, summing to 1."""
        return self.prior[self.candidates] / self.prior[self.candidates].sum()

    @cached_property
    def first_case(self) -> tuple[int, float]:
        """The paper's reference observation: the sensor s₀ and its time τ₀."""
        evidence = self.evidence
        if self.detector in self.network:
            row = np.flatnonzero(evidence.nodes == self.network.index(self.detector))[0]
        else:  # A shortlist may leave it out.
            row = evidence.latest.argmin()
        return int(evidence.nodes[row]), float(evidence.middle[row])

    def sample(self, count: int) -> np.ndarray:
        """The candidates, or `count` of them at random if there are more."""
        if len(self.candidates) <= count:
            return self.candidates
        return np.sort(self.rng.choice(self.candidates, count, replace=False))

    def telling_rows(self, away: np.ndarray) -> np.ndarray:
        """The observations that say most: the first cases, and the healthy nodes least far `away`."""
        evidence = self.evidence
        cases, healthy = np.flatnonzero(evidence.infected), np.flatnonzero(~evidence.infected)
        cases = cases[np.argsort(evidence.latest[cases], kind="stable")[:_CASES]]
        healthy = healthy[np.argsort(away[evidence.nodes[healthy]], kind="stable")[:_HEALTHY]]
        return np.concatenate([cases, healthy])


@dataclass(frozen=True)
class Gain:
    """A way to choose the next test."""

    score: Callable[[Situation], np.ndarray]
    """A score for each of the situation's choices. The highest is tested; minus infinity cannot help."""
    reads_first: bool = False
    """Whether a simulation reads the sensors already placed before it asks. The paper's loop does not."""
    stalls: Callable[[float], bool] = lambda noise: False
    """Whether, at this noise, two tests without progress restrict the choice to candidates."""
    needs_distances: bool = True
    """Whether it must be given a small part of a large network to work on."""
    together: Callable[[Situation, int], np.ndarray] | None = None
    """Chooses several tests that complement each other. Without it, the highest scores are taken."""

    def best(self, situation: Situation, count: int) -> np.ndarray:
        """Up to `count` nodes to test. Ties break at random."""
        if count > 1 and self.together:
            return self.together(situation, count)
        scores = np.round(self.score(situation), 9)
        draws = situation.rng.random(len(scores))
        useful = np.flatnonzero(scores > -np.inf)
        if count == 1 and len(useful):  # Spares sorting every node of a large network.
            useful = np.flatnonzero(scores == scores.max())
        return situation.choices[useful[np.lexsort((draws[useful], -scores[useful]))[:count]]]
