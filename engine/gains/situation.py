"""What a gain knows when it scores the next test."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from engine.evidence import Evidence
from engine.graph.network import Network
from engine.model import Model
from engine.possible.rules import Bounds
from engine.probable.belief import Belief
from engine.probable.ranking import shortlist_size

_CASES, _HEALTHY = 10, 4


@dataclass(frozen=True)
class Situation:
    """The state of a search that has at least one case. Times are in the evidence's time."""

    bounds: Bounds
    belief: Belief
    exact: bool
    """Whether the rule is the exact one."""
    prior: np.ndarray
    choices: np.ndarray
    """The nodes that may be tested."""
    detector: Hashable
    """The name of the case that set off a simulated search. With None, the earliest case stands for it."""
    now: float
    delay: float
    """The time until the healthy sensors are read again, or 0 if they may never be."""
    rng: np.random.Generator
    memory: dict[Any, Any]
    """Where a gain may keep its work from one step of the search to the next."""
    probabilities: np.ndarray | None = None
    """Each node's, for a gain that `weighs` its candidates."""

    @property
    def evidence(self) -> Evidence:
        return self.bounds.evidence

    @property
    def network(self) -> Network:
        return self.evidence.network

    @property
    def noise(self) -> float:
        """The noise that the rule uses: the stated one times the tolerance."""
        return self.evidence.model.noise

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
        row = evidence.latest.argmin()
        # A neighbourhood may leave the detector out, and a further test may show it to be false.
        if self.detector in self.network and self.network.names[evidence.nodes[row]] != self.detector:
            row = next(
                iter(
                    np.flatnonzero(evidence.infected & (evidence.nodes == self.network.index(self.detector)))
                ),
                row,
            )
        return int(evidence.nodes[row]), float(evidence.middle[row])

    def sample(self, count: int) -> np.ndarray:
        """The candidates, or `count` of them at random if there are more."""
        if len(self.candidates) <= count:
            return self.candidates
        return np.sort(self.rng.choice(self.candidates, count, replace=False))

    def likely(self, count: int) -> np.ndarray:
        """As `sample`, but with `probabilities` the most probable ones."""
        if self.probabilities is None:
            return self.sample(count)
        return np.sort(
            self.candidates[np.argsort(-self.probabilities[self.candidates], kind="stable")[:count]]
        )

    def suspects(self, count: int, doubt: float) -> tuple[np.ndarray, np.ndarray]:
        """Up to `count` nodes that stand for the belief, and their weights: the leaders, and some others.

        A share of `doubt` goes to a flatter belief, so that a leader always has rivals.
        """
        chances = self.belief.probabilities
        order = np.argsort(-chances, kind="stable")[: np.count_nonzero(chances)]
        flatter = chances[order] ** 0.2
        chances = (1 - doubt) * chances[order] + doubt * flatter / flatter.sum()
        if len(order) <= count:
            return order, chances
        # Resampling without repeats (Fearnhead and Clifford, 2003).
        shares = np.cumsum(chances[::-1])[::-1][:count] / np.arange(count, 0, -1)
        kept = int(np.argmax(np.append(chances[: count - 1] < shares[:-1], True)))
        marks = (np.arange(count - kept) + self.rng.random()) * shares[kept]
        drawn = kept + np.searchsorted(np.cumsum(chances[kept:-1]), marks)
        return np.append(order[:kept], order[drawn]), np.append(
            chances[:kept], np.full(len(drawn), shares[kept])
        )

    def on_shortlist(self, level: float) -> "Situation":
        """For the paper's gains outside its world: the shortlist as candidates, and delays taken as exact."""
        ranking, estimate = self.belief.ranking, self.belief.estimate
        shortlist = ranking.order[: max(shortlist_size(ranking.scores[ranking.order], level), 2)]
        possible = np.isin(np.arange(len(ranking.scores)), shortlist) & (ranking.scores > 0)
        bounds = replace(self.bounds, evidence=estimate.evidence.under(Model(noise=0)), possible=possible)
        exact = replace(self, bounds=bounds, prior=ranking.scores)
        detection, pace = exact.first_case[1], estimate.beginnings(shortlist[:1])[1][0]
        return replace(exact, now=detection + (self.now - detection) / pace)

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
    meaning: str
    """Completes a sentence that begins with its name, for help texts."""
    reads_first: bool = False
    """Whether a simulation reads the sensors already placed before it asks. The paper's loop does not."""
    stalls: Callable[[float], bool] = lambda noise: False
    """Whether, at this noise, two tests without progress restrict the choice to candidates."""
    needs_distances: bool = True
    """Whether it must be given a small part of a large network to work on."""
    together: Callable[[Situation, int], np.ndarray] | None = None
    """Chooses several tests that complement each other. Without it, the highest scores are taken."""
    weighs: bool = False
    """Whether it is given the probabilities within the bounds too, at the price of a ranking a step."""
    weak: float = 0.0
    """On a large network, a best score below this may be the luck of the sample: see `crowd`."""
    by_probability: bool = False
    """Whether it works from the probabilities, under any model, and not from the candidates."""
    beyond_bounds: "Gain | None" = None
    """Takes over where probabilities guide the search. Without one, this gain works on the shortlist."""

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
