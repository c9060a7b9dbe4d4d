"""Size-Gain (paper, Proposition 3 and Appendix B): the expected number of candidates that a test removes."""

import math

import numpy as np

from engine.compiled import kernel
from engine.gains.forecast import Forecast
from engine.gains.outcomes import outcomes
from engine.gains.situation import Gain, Situation


def score(situation: Situation) -> np.ndarray:
    count = len(situation.candidates)
    if situation.noise == 0:
        return count - outcomes(situation)[1]
    forecast = Forecast.current(situation)
    now = float(forecast.in_bins(situation, situation.now))
    present = math.floor(min(max(now + 0.5 + 1e-7, 0), forecast.mass.shape[1]))
    weight = situation.prior[situation.candidates].sum()
    sums = forecast.mass, forecast.opening, forecast.closing, forecast.at_present(now)
    return _expected_removal(*sums, situation.choices, present, count, weight) / weight


@kernel
def _expected_removal(
    mass: np.ndarray,
    opening: np.ndarray,
    closing: np.ndarray,
    at_present: np.ndarray,
    choices: np.ndarray,
    present: int,
    count: int,
    weight: float,
) -> np.ndarray:
    """Sum over the results of a test: a past bin, the `present` bin up to now, or still healthy."""
    gains = np.empty(len(choices))
    for at, node in enumerate(choices):
        healthy_mass, healthy, fresh = at_present[node, 0], at_present[node, 1], at_present[node, 2]
        gain, opened, closed, past = (count - healthy) * healthy_mass, 0, 0, 0.0
        # As in the paper, only bins between the first and the last time that some candidate allows count.
        for index in range(np.uint64(present)):
            opened += opening[node, index]
            closed += closing[node, index]
            past += mass[node, index]
            if opened and closed < count:
                gain += (count - opened + closed) * mass[node, index]
        if fresh or (opened and healthy):
            gain += (count - fresh) * (weight - healthy_mass - past)
        gains[at] = gain
    return gains


GAIN = Gain(
    score, "picks the test that is expected to remove the most candidates", stalls=lambda noise: noise > 0
)
