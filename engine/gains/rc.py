"""RC-Gain (paper, section 3.1): test a candidate at random."""

import numpy as np

from engine.gains.situation import Gain, Situation


def score(situation: Situation) -> np.ndarray:
    return situation.bounds.possible[situation.choices].astype(float)


GAIN = Gain(score, "tests a random candidate", needs_distances=False)
