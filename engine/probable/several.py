"""Probabilities with several sources: split the cases among them, and treat each part as one outbreak."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from engine.evidence import Evidence
from engine.observation import Observation
from engine.possible.rules import Bounds, case_rows
from engine.probable.mixture import mixture

_MOST_SPLITS = 4
_SPLIT = 0.2
"""Sampling misses some suspects, and one split knows nothing of the others: this share goes by the split."""

_SURENESS = 0.8
"""The power of a node's odds. It and `_SPLIT` are fitted on simulated outbreaks of one to three sources."""

_GREEDY = 0.5
"""The doubt in a split that the search for the fewest sources gave at its limit."""


class Part(NamedTuple):
    """One introduction: the rows of its cases, and the belief in its source."""

    cases: np.ndarray
    belief: Any


class SeveralBelief:
    """`believe` gives the belief in one source, from some observations."""

    def __init__(
        self,
        evidence: Evidence,
        bounds: Bounds,
        prior: np.ndarray,
        seed: int,
        believe: Callable[[list[Observation]], Any],
    ) -> None:
        self.evidence, self._bounds, self._believe = evidence, bounds, believe
        self._cover = bounds.cover if evidence.model.is_decisive else None
        self._mixture = None if self._cover else mixture(evidence, prior, seed)
        self.parts = self._parts(self._mixture.groups if self._mixture else self._splits[0])

    @cached_property
    def _splits(self) -> list[list[np.ndarray]]:
        cases, splits = (
            case_rows(self.evidence),
            self._cover.partitions(_MOST_SPLITS + 1) if self._cover else [],
        )
        return [[cases[own] for own in split] for split in splits]

    @cached_property
    def _chances(self) -> np.ndarray:
        """That each node is one of the sources."""
        chances = np.sum([part.belief.probabilities for part in self.parts], axis=0)
        if found := self._mixture:
            alone = (
                self._parts([case_rows(self.evidence)])[0].belief.probabilities if found.several < 0.99 else 0
            )
            sampled = found.chances + (1 - found.several) * alone
            return _tempered((1 - _SPLIT) * sampled + _SPLIT * chances)
        for split in self._splits[1:_MOST_SPLITS]:
            chances += np.sum([part.belief.probabilities for part in self._parts(split)], axis=0)
        # Further ways to split the cases may have other suspects.
        possible, tried = self._bounds.possible, min(len(self._splits), _MOST_SPLITS)
        doubt = 0.2 if len(self._splits) > tried else 1e-6
        doubt = doubt if self._cover and self._cover.complete else _GREEDY
        return ((1 - doubt) * chances / tried + doubt * len(self.parts) / possible.sum()) * possible

    @property
    def count(self) -> float:
        """The expected number of sources."""
        return float(self._chances.sum())

    @property
    def probabilities(self) -> np.ndarray:
        return self._chances / self.count

    @property
    def blur(self) -> np.ndarray:
        return np.max([part.belief.estimate.blur for part in self.parts], axis=0)

    @property
    def fits(self) -> bool:
        return all(part.belief.fits for part in self.parts)

    def starts(self, sources: np.ndarray) -> np.ndarray:
        return self.parts[0].belief.estimate.starts(sources)

    def beginnings(self, sources: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return self.parts[0].belief.beginnings(sources)

    def _parts(self, groups: list[np.ndarray]) -> list[Part]:
        """The earliest first. Of another source's case, a part knows only that it did not come sooner."""
        evidence, parts = self.evidence, []
        for cases in sorted(groups, key=lambda rows: evidence.latest[rows].min()):
            seen = list(evidence)
            for row in np.setdiff1d(np.flatnonzero(evidence.infected), cases).tolist():
                earliest = seen[row].earliest
                seen[row] = Observation(
                    seen[row].node, None if earliest is None else earliest - 3 * evidence.slack
                )
            parts.append(Part(cases, self._believe(seen)))
        return parts


def _tempered(chances: np.ndarray) -> np.ndarray:
    """Less sure ones, with the same sum."""
    chances = np.minimum(chances, 1 - 1e-6)
    odds, low, high = (chances / (1 - chances)) ** _SURENESS, -20.0, 20.0
    for _ in range(40):
        found = odds / (odds + np.exp(middle := (low + high) / 2))
        low, high = (middle, high) if found.sum() > chances.sum() else (low, middle)
    return found
