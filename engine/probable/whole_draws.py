"""The likelihood with no approximation, where a fair number of draws match all the results at once."""

import numpy as np

from engine.compiled import kernel
from engine.probable.results import Curves

_DRAWS_A_SUSPECT = 15
"""With this many matching draws for each serious suspect, they count as much as the scores do."""


def blended(
    chances: np.ndarray, prior: np.ndarray, times: np.ndarray, curves: Curves, oldest: float
) -> tuple[np.ndarray, float, float]:
    """The sources' `chances`, moved toward what whole draws say; how far; and the variance of their logs.

    `times` is [source, observed node, draw]. The tests must be sure, and the scale known.
    """
    total, squares = _starts_that_match(times, curves.low[0], curves.high[0], oldest) * [prior, prior**2]
    if not total.any():
        return chances, 0.0, 0.0
    matching, exact = total.sum() ** 2 / squares.sum(), total / total.sum()
    suspects = 1 / ((chances / chances.sum()) ** 2).sum()
    share = matching / (matching + _DRAWS_A_SUSPECT * suspects)
    return (1 - share) * chances + share * exact * chances.sum(), share, suspects / matching


@kernel
def _starts_that_match(times: np.ndarray, low: np.ndarray, high: np.ndarray, oldest: float) -> np.ndarray:
    """For each source, over its draws: the sum of the lengths of those stretches of time, and of squares."""
    sources, nodes, draws = times.shape
    sums, opens, closes = np.zeros((2, sources)), np.empty(draws), np.empty(draws)
    for source in range(sources):
        opens[:], closes[:] = -np.inf, np.inf
        for node in range(nodes):
            for draw in range(draws):
                time = np.float64(times[source, node, draw])
                if low[node] > -np.inf:
                    opens[draw] = max(opens[draw], low[node] - time)
                if high[node] < np.inf:
                    closes[draw] = min(closes[draw], high[node] - time)
        for draw in range(draws):
            length = closes[draw] - (opens[draw] if opens[draw] > -np.inf else -oldest)
            if length > 0:
                sums[0, source] += length
                sums[1, source] += length**2
    return sums
