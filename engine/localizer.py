"""One search for a source: tell it what was observed, and ask it whom to test next."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from engine.evidence import Evidence
from engine.gains import GAINS
from engine.gains.neighbourhood import shortlist
from engine.gains.situation import Situation
from engine.graph.network import Network
from engine.laws import DEFAULT_LAW
from engine.observation import Observation
from engine.possible.diagnosis import Diagnosis, diagnose
from engine.possible.explanation import Explanation, explain
from engine.possible.rules import RULES, Bounds
from engine.prior import Prior, prior_array
from engine.ranking import Ranking, rank
from engine.settings import (
    DEFAULT_GAIN,
    DEFAULT_NOISE,
    DEFAULT_RULE,
    check_count,
    check_delay,
    check_noise,
    check_number,
    check_seed,
    check_tolerance,
    choose,
    random_stream,
)

_PATIENCE = 2
"""Tests without progress after which some gains choose among the candidates only (paper, Appendix B)."""


class Localizer:
    """Narrows down the source of one epidemic (Spinelli, Celis and Thiran, 2017, Algorithm 1).

    While every delay is within `noise` of its edge's weight and `tolerance` is 1, the true source stays
    among the candidates. The `prior` maps names to weights; a node that it leaves out is never a candidate.

    >>> search = Localizer(Network.from_edges([("a", "b"), ("b", "c"), ("c", "d")]), noise=0.2)
    >>> search.tell(Observation.infected("a", at=3), Observation.healthy("c", at=3.2))
    >>> sorted(search.candidates), search.ask(now=3.2)
    (['a', 'b'], 'b')
    >>> search.tell(Observation.infected("b", at=3.9))
    >>> search.candidates, search.ask(now=5)
    ({'a'}, None)
    """

    def __init__(
        self,
        network: Network,
        noise: float = DEFAULT_NOISE,
        rule: str = DEFAULT_RULE,
        gain: str = DEFAULT_GAIN,
        seed: int = 0,
        prior: Prior = None,
        tolerance: float = 1.0,
    ) -> None:
        self._rule, self._gain = choose(RULES, rule, "rule"), choose(GAINS, gain, "gain")
        self.network, self.rule, self.gain, self.seed = network, rule, gain, check_seed(seed)
        self.noise, self.tolerance = check_noise(noise), check_tolerance(tolerance)
        self.prior = prior_array(network, prior)
        self._named_prior = prior
        self._bounds = Bounds.initial(network, self.prior > 0)
        self._fruitless = 0
        self._detector: Hashable = None
        self._memory: dict[Any, Any] = {}

    @property
    def candidates(self) -> set[Hashable]:
        """The nodes that can still be the source. The set never grows, and is empty when nothing fits."""
        return {self.network.names[node] for node in np.flatnonzero(self._bounds.possible).tolist()}

    @property
    def candidate_count(self) -> int:
        return int(np.count_nonzero(self._bounds.possible))

    @property
    def evidence(self) -> Evidence:
        return self._bounds.evidence

    @property
    def observations(self) -> tuple[Observation, ...]:
        """Everything told so far, as one observation a node."""
        return tuple(self.evidence)

    def tell(self, *observations: Observation) -> None:
        """Add observations. If one names an unknown node or conflicts with its node's others, none is."""
        if not observations:
            return
        count, known = self.candidate_count, len(self.evidence)
        evidence = self.evidence.extended(observations)
        if evidence.infected.any() and not self.evidence.infected.any():
            self._detector = self.network.names[evidence.nodes[evidence.latest.argmin()]]
        self._bounds = self._rule(evidence, self.noise * self.tolerance, self._bounds)
        self._fruitless = 0 if self.candidate_count < count else self._fruitless + (len(evidence) > known)

    def ask(
        self, now: float | None = None, exclude: Iterable[Hashable] = (), delay: float | None = None
    ) -> Hashable | None:
        """The node to test at time `now`, or None when no test can help.

        `now` defaults to the latest time told. A node last seen healthy before `now` may be tested again,
        and nodes in `exclude` never are. Give a `delay` if the healthy sensors, the new one among them,
        will be read again that much later: the choice then counts on what they will say.
        """
        return next(iter(self.ask_many(1, now, exclude, delay)), None)

    def ask_many(
        self,
        count: int,
        now: float | None = None,
        exclude: Iterable[Hashable] = (),
        delay: float | None = None,
    ) -> list[Hashable]:
        """Up to `count` nodes to test together, the most useful first. See `ask` for the other arguments."""
        count = check_count(count, "The number of tests", 1)
        situation = self._situation(now, exclude, delay)
        if self.candidate_count <= 1 or not len(situation.choices):
            return []
        if not self.evidence.infected.any():
            # With no case there is nothing to split yet, and hubs are the first to show one.
            chosen = situation.choices[np.argsort(-self.network.degrees[situation.choices], kind="stable")]
        elif self.network.is_large and self._gain.needs_distances:
            situation, nodes = shortlist(situation)
            chosen = nodes[self._gain.best(situation, count)]
        else:
            chosen = self._gain.best(situation, count)
        return [self.network.names[node] for node in chosen[:count]]

    def explain(self, node: Hashable) -> Explanation:
        """An epidemic from `node` that fits every observation, or a few observations that rule it out."""
        return explain(self._bounds, self.noise * self.tolerance, self._rule, self.network.index(node))

    def ranking(self, law: str = DEFAULT_LAW) -> Ranking:
        """Each node's chance of being the source if delays follow `law`, and when it probably started.

        On a network read from a file of flows or distances, it is a score that ignores the candidates.
        """
        return rank(
            self.network,
            self.evidence,
            noise=self.noise,
            law=law,
            prior=self._named_prior,
            seed=self.seed,
            allowed=self.candidates,
        )

    def diagnose(self) -> Diagnosis | None:
        """When nothing fits: the smallest noise that would, and the observations to doubt. Otherwise None."""
        if self.candidate_count:
            return None
        noise, told = self.noise * self.tolerance, self.evidence.in_full()
        return diagnose(self.network, told, noise=noise, rule=self.rule, prior=self._named_prior)

    def start_window(self) -> tuple[float, float] | None:
        """The earliest and latest start that any candidate allows; None with no case or no candidate."""
        bounds, evidence = self._bounds, self.evidence
        if not self.candidate_count or not evidence.infected.any():
            return None
        latest = float(bounds.ceiling[bounds.possible].max()) - evidence.slack
        earliest = min(float(bounds.floor[bounds.possible].min()) + evidence.slack, latest)
        return earliest + evidence.origin, latest + evidence.origin

    def _situation(self, now: float | None, exclude: Iterable[Hashable], delay: float | None) -> Situation:
        evidence, noise = self.evidence, self.noise * self.tolerance
        now = evidence.span if now is None else check_number(now, "The time now") - evidence.origin
        delay = 0.0 if delay is None else check_delay(delay)
        testable = np.ones(len(self.network), bool)
        testable[evidence.nodes[evidence.infected | (evidence.earliest >= now)]] = False
        excluded = [exclude] if isinstance(exclude, str) else exclude
        testable[[self.network.index(name) for name in excluded]] = False
        # The seed and the state fix the answer, however often one asks.
        rng = random_stream(self.seed, "ask", len(evidence))
        choices = np.flatnonzero(testable)
        exact = self.rule == "exact"
        situation = Situation(
            self._bounds, noise, exact, self.prior, choices, self._detector, now, delay, rng, self._memory
        )
        if self._fruitless >= _PATIENCE and self._gain.stalls(noise):
            untested = np.flatnonzero(testable & self._bounds.possible)
            return replace(situation, choices=untested) if len(untested) else situation
        return situation
