"""DRS-Gain (paper, section 3.1): the number of different results that a test can have."""

import numpy as np

from engine.gains.outcomes import outcomes
from engine.gains.situation import Gain, Situation


def score(situation: Situation) -> np.ndarray:
    return outcomes(situation)[0]


GAIN = Gain(score, "picks the test with the most possible outcomes", stalls=lambda noise: True)
