"""Probabilities for a contact log that is too long to sample: the candidates keep their prior."""

import numpy as np

from engine.evidence import Evidence
from engine.lanes import LANES


class UnweighedBelief:
    """It claims nothing beyond the rule, not even a start, and so always fits."""

    fits = True

    def __init__(self, evidence: Evidence, prior: np.ndarray) -> None:
        self.evidence, self.probabilities, self.blur = evidence, prior / prior.sum(), np.zeros(len(prior))

    def starts(self, sources: np.ndarray) -> np.ndarray:
        return np.full((len(sources), LANES), np.nan)

    def beginnings(self, sources: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return self.starts(sources), np.ones(len(sources))
