"""Probabilities when delays do not vary: a source is as likely as its window of possible starts is long."""

import numpy as np

from engine.evidence import Evidence
from engine.lanes import LANES
from engine.possible.rules import Bounds


class SteadyBelief:
    fits = True

    def __init__(self, evidence: Evidence, bounds: Bounds, prior: np.ndarray) -> None:
        self.evidence, self.blur = evidence, np.zeros(len(prior))
        sources = np.flatnonzero(prior)
        self._opens, self._closes = np.zeros((2, len(prior)))
        self._opens[sources], self._closes[sources] = bounds.start_windows(sources)
        # Where a time is exact, all windows are as long, but for rounding.
        instant = 1e3 * evidence.slack + 4 * evidence.model.noise * (
            evidence.span + evidence.network.time_unit
        )
        weights = prior * np.maximum(self._closes - self._opens, instant)
        self.probabilities = weights / weights.sum()

    def starts(self, sources: np.ndarray) -> np.ndarray:
        return np.linspace(self._opens[sources], self._closes[sources], LANES, axis=1)

    def beginnings(self, sources: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return self.starts(sources), np.ones(len(sources))
