"""The paper's baseline (section 4.1): test any node at random."""

import numpy as np

from engine.gains.situation import Gain, Situation


def score(situation: Situation) -> np.ndarray:
    return np.zeros(len(situation.choices))


GAIN = Gain(score, "tests any node, as a baseline", needs_distances=False)
