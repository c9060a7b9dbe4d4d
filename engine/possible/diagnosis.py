"""When no node can be the source: how much noise would fit, and which observations are to blame."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from engine.evidence import Evidence
from engine.graph.lengths import affordable_searches
from engine.graph.paths import arrival_times
from engine.observation import Observation
from engine.possible.explanation import needed
from engine.possible.rules import Rule

_STEPS = 1000


@dataclass(frozen=True)
class Diagnosis:
    """Why nothing fits, and what would mend it. `diagnose` and `Localizer.diagnose` make one.

    Attributes
    ----------
    smallest_noise
        That allows some source, rounded up to three decimals; None when no noise does.
    removals
        Alternatives: without the observations of any one of these, the model allows some source. They are the
        single observations that will do, the most suspect first, or else one larger set.
    separated
        The cases by component of the network, largest group first, when they lie in more than one.
    complete
        False when the search was cut short: the removals still mend, but others or smaller ones may exist.

    Examples
    --------
    >>> from engine import Network, diagnose
    >>> apart = Network.from_edges([("a", "b"), ("c", "d")])
    >>> len(diagnose(apart, [Observation.infected("b", at=0), Observation.infected("d", at=1)]).separated)
    2
    """

    smallest_noise: float | None
    removals: tuple[tuple[Observation, ...], ...]
    separated: tuple[tuple[Observation, ...], ...] = ()
    complete: bool = True


def diagnosis(
    evidence: Evidence, rule: Rule, allowed: np.ndarray, suspect: int, whole: Evidence
) -> Diagnosis:
    """For evidence that leaves none of the `allowed` nodes. What suits the `suspect` is trusted.

    Observations are named as they stand in the `whole` evidence, from which this one was taken.
    """
    network, model = evidence.network, evidence.model

    def fits_with(noise: float) -> bool:
        return bool(rule.allows(evidence.under(replace(model, noise=noise)), allowed).any())

    smallest = None
    if model.is_bounded and fits_with(1.0):
        low, high = math.floor(model.noise * _STEPS), _STEPS
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if fits_with(middle / _STEPS) else (middle, high)
        smallest = high / _STEPS

    # A check costs a few searches, and gathering the evidence costs about as much as 100 arcs an observation.
    # With several sources it costs a search for each case.
    work = 1e8 if model.sources == 1 else 1e8 / max(evidence.infected.sum() / 8, 1)
    checks = min(affordable_searches(network, work, 24, 3000), max(24, 3_000_000 // len(evidence)))
    search = _Mending(lambda rows: bool(rule.allows(evidence.subset(rows), allowed).any()), checks)
    removals = search.removals(_most_trusted_first(evidence, suspect))
    by_node = dict(zip(whole.nodes.tolist(), whole, strict=True))
    told = tuple(by_node[node] for node in evidence.nodes.tolist())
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


def _most_trusted_first(evidence: Evidence, source: int) -> list[int]:
    """The observations, by how well they agree with the rest about the start at the `source`."""
    network = evidence.network
    distance = arrival_times(network.out_arcs, [source])[evidence.nodes]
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
