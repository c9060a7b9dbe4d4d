"""The likelihood with no approximation, where a fair number of draws match all the results at once."""

import numpy as np

from engine.compiled import kernel
from engine.lanes import each, larger, pick, smaller
from engine.probable.results import Curves


def matched(
    prior: np.ndarray, times: np.ndarray, curves: Curves, oldest: float
) -> tuple[np.ndarray, float] | None:
    """The sources' probabilities by the draws that match, and how many equal draws those are worth.

    `times` is [source, observed node, draw]. The tests must be sure, and the scale known.
    """
    weights = _starts_that_match(times, curves.low[0], curves.high[0], oldest) * prior[:, None]
    total = weights.sum(axis=1)
    return (total / total.sum(), total.sum() ** 2 / (weights**2).sum()) if total.any() else None


@kernel
def _starts_that_match(times: np.ndarray, low: np.ndarray, high: np.ndarray, oldest: float) -> np.ndarray:
    """The length of that stretch of time, as [source, draw]."""
    sources, nodes, draws = times.shape
    lengths, opens, closes = np.empty((sources, draws)), np.empty(draws), np.empty(draws)
    for source in range(sources):
        opens[:], closes[:] = -np.inf, np.inf
        for node in range(nodes):
            if low[node] > -np.inf:
                for draw in each(draws):
                    opens[draw] = larger(low[node] - times[source, node, draw], opens[draw])
            if high[node] < np.inf:
                for draw in each(draws):
                    closes[draw] = smaller(high[node] - times[source, node, draw], closes[draw])
        for draw in each(draws):
            since = pick(opens[draw] > -np.inf, opens[draw], -oldest)
            lengths[source, draw] = larger(closes[draw] - since, 0.0)
    return lengths
