"""When no node can be the source: how much noise would fit, and which observations are to blame."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from engine.evidence import Evidence
from engine.graph.lengths import affordable_searches
from engine.graph.network import Network
from engine.graph.paths import arrival_times
from engine.observation import Observation
from engine.possible.explanation import needed
from engine.possible.rules import RULES, Bounds
from engine.prior import Prior, prior_array
from engine.ranking.correlation import correlation_scores
from engine.settings import DEFAULT_NOISE, DEFAULT_RULE, check_noise, choose

_STEPS = 1000


@dataclass(frozen=True)
class Diagnosis:
    """Why nothing fits, and what would mend it."""

    smallest_noise: float | None
    """Rounded up to three decimals; None when even a noise of 1 does not fit."""
    removals: tuple[tuple[Observation, ...], ...]
    """Alternatives: without the observations of any one of these, the stated noise fits. They are the single
    observations that will do, the most suspect first, or else one larger set."""
    separated: tuple[tuple[Observation, ...], ...] = ()
    """The cases by component of the network, largest group first, when they lie in more than one."""
    complete: bool = True
    """False when the search was cut short: the removals still mend, but others or smaller ones may exist."""


def diagnose(
    network: Network,
    observations: Iterable[Observation],
    *,
    noise: float = DEFAULT_NOISE,
    rule: str = DEFAULT_RULE,
    prior: Prior = None,
) -> Diagnosis | None:
    """Explain an empty candidate set. Returns None when there are candidates.

    >>> path = Network.from_edges([("a", "b"), ("b", "c")])
    >>> found = diagnose(path, [Observation.infected("a", at=0), Observation.infected("c", at=3)])
    >>> found.smallest_noise, sorted(seen.node for (seen,) in found.removals)
    (0.5, ['a', 'c'])
    """
    narrow, noise = choose(RULES, rule, "rule"), check_noise(noise)
    allowed = prior_array(network, prior) > 0
    before = Bounds.initial(network, allowed)
    evidence = before.evidence.extended(observations)

    def fits(part: Evidence, noise: float) -> bool:
        return bool(narrow(part, noise, before).possible.any())

    if fits(evidence, noise):
        return None
    smallest = None
    if fits(evidence, 1.0):
        low, high = math.floor(noise * _STEPS), _STEPS
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if fits(evidence, middle / _STEPS) else (middle, high)
        smallest = high / _STEPS

    # A check costs a few searches, and gathering the evidence costs about as much as 100 arcs an observation.
    checks = min(affordable_searches(network, 1e8, 24, 3000), max(24, 3_000_000 // len(evidence)))
    search = _Mending(lambda rows: fits(evidence.subset(rows), noise), checks)
    removals = search.removals(_most_trusted_first(evidence, allowed))
    told = tuple(evidence)
    named = tuple(tuple(told[row] for row in rows) for rows in removals)
    return Diagnosis(smallest, named, _separated(evidence, told), search.complete)


class _Mending:
    """Looks for observations to remove, with a limited number of checks."""

    def __init__(self, fits: Callable[[list[int]], bool], checks: int) -> None:
        self._fits, self._checks, self.complete = fits, checks, True

    def removals(self, rows: list[int]) -> list[list[int]]:
        kept: list[int] = []
        dropped = self._grow(kept, rows)
        if len(dropped) > 1:
            # The order may have trusted the one wrong observation, and blamed all that disagree with it.
            singles = self._singles([dropped[0]], kept, rows)
            return [[row] for row in singles] or [dropped[::-1]]
        return [dropped, *([row] for row in self._singles(dropped, kept, rows))]

    def _check(self, rows: list[int], otherwise: bool = False) -> bool:
        self._checks -= 1
        self.complete &= self._checks >= 0
        return self._fits(rows) if self.complete else otherwise

    def _grow(self, kept: list[int], rows: list[int]) -> list[int]:
        """Add to `kept` as many of `rows` as fit with it, in order, and return the rest."""
        if self._check(kept + rows):
            kept += rows
            return []
        if len(rows) == 1 or not self.complete:
            return rows
        return self._grow(kept, rows[: len(rows) // 2]) + self._grow(kept, rows[len(rows) // 2 :])

    def _singles(self, culprit: list[int], kept: list[int], rows: list[int]) -> list[int]:
        """Those of `kept` whose removal alone mends `rows`. Any one conflict holds them all."""
        if not kept or not self.complete:
            return []
        conflict = needed(lambda part: not self._check(part), culprit, kept)
        return [row for row in conflict[::-1] if self._check([other for other in rows if other != row])]


def _most_trusted_first(evidence: Evidence, allowed: np.ndarray) -> list[int]:
    """The observations, by how well they agree with the rest about the start at the best-ranked node."""
    network = evidence.network
    source = np.where(allowed, correlation_scores(network, evidence, work=1e8), -1).argmax()
    distance = arrival_times(network.out_arcs, [int(source)])[evidence.nodes]
    reached = distance < np.inf
    misfit = np.where(evidence.infected, np.inf, 0.0)
    if (cases := reached & evidence.infected).any():
        due = np.median((evidence.middle - distance)[cases]) + distance[reached]
        gap = np.maximum(evidence.earliest[reached] - due, due - evidence.latest[reached])
        misfit[reached] = gap / (distance[reached] + network.time_unit)
    return np.argsort(misfit, kind="stable").tolist()


def _separated(evidence: Evidence, told: tuple[Observation, ...]) -> tuple[tuple[Observation, ...], ...]:
    labels = evidence.network.components()[evidence.nodes]
    groups: dict[int, list[Observation]] = {}
    for row in np.flatnonzero(evidence.infected).tolist():
        groups.setdefault(int(labels[row]), []).append(told[row])
    return tuple(map(tuple, sorted(groups.values(), key=len, reverse=True))) if len(groups) > 1 else ()
