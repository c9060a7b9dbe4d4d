"""Probabilities for distances and flows, from the pattern of arrivals alone, with no law of delays.

The constants are fitted by benchmarks/scale_free.py, on real and simulated spreads. The start's is fitted
on the simulated ones alone.
"""

import numpy as np

from engine.evidence import Evidence
from engine.graph.network import Network
from engine.graph.paths import arrival_times
from engine.lanes import LANES
from engine.probable.correlation import arrival_pattern, distances_to
from engine.probable.ranking import normalised

WEIGHTS = np.array([2.2, 0.8, 1.0])
"""Of the `features`, in the logarithm of a probability."""

_DOUBT, _DOUBTFUL_POWER = 0.15, 0.4
"""This share of the probability goes to a flatter belief, for the spreads whose first reports mislead."""

_MOST_CASES = 100
"""More cases than this make the pattern no surer, since neighbours repeat each other."""

_START_SPREAD = 0.4
"""The time from the start to the first report is log-logistic, with this scale in the logarithm."""


def features(evidence: Evidence, network: Network) -> np.ndarray:
    """As [feature, node]: how lateness goes with distance, nearness to the first cases, and total flow."""
    correlation, nearness = arrival_pattern(evidence)
    sureness = np.sqrt(min(evidence.infected.sum(), _MOST_CASES)) - 1
    traffic = np.zeros(len(network))
    if evidence.model.weights == "flow":
        flows = np.tile(network.weights / network.greatest_weight, 2)
        traffic = np.log(
            np.bincount(np.append(network.sources, network.targets), flows, len(network)) + 1e-300
        )
    return np.array([sureness * np.arctanh(np.clip(2 * correlation - 1, -0.99, 0.99)), nearness, traffic])


def with_doubt(logs: np.ndarray) -> np.ndarray:
    """Probabilities from the weighted sum of the features."""
    return (1 - _DOUBT) * normalised(logs) + _DOUBT * normalised(_DOUBTFUL_POWER * logs)


class PatternBelief:
    """Needs a dated case. It claims no more than the order of arrivals does, and so always fits."""

    fits = True

    def __init__(self, evidence: Evidence, network: Network, prior: np.ndarray) -> None:
        self.evidence, self.blur = evidence, np.zeros(len(prior))
        # No report is so late that the source is still healthy when half of the cases have shown.
        healthy = ~evidence.infected & (evidence.earliest >= np.median(evidence.latest[evidence.infected]))
        plausible = (prior > 0) & (
            arrival_times(evidence.network.in_arcs, evidence.nodes[evidence.infected]) < np.inf
        )
        plausible[evidence.nodes[healthy]] &= evidence.model.false_negative > 0
        logs = np.where(
            plausible if plausible.any() else prior > 0, WEIGHTS @ features(evidence, network), -np.inf
        )
        chances = with_doubt(logs) * (prior / prior.max()).clip(1e-30)
        chances[evidence.nodes[healthy]] *= evidence.model.false_negative or 1
        self.probabilities = chances / chances.sum()

    def starts(self, sources: np.ndarray) -> np.ndarray:
        starts, _, scatter = self._lines(sources)
        shares, first = (np.arange(LANES) + 0.5) / LANES, self.evidence.latest.min()
        # The line dates the source's report, which comes later the more the reports scatter.
        leads = np.maximum(first - starts, 0) + scatter
        return first - leads[:, None] * (shares / (1 - shares)) ** -_START_SPREAD

    def beginnings(self, sources: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return self.starts(sources), self._lines(sources)[1]

    def _lines(self, sources: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The first cases' times against their distance from each source: intercept, slope and scatter."""
        evidence = self.evidence
        rows = np.flatnonzero(evidence.dated)
        rows = rows[
            np.argsort(evidence.middle[rows], kind="stable")[: 12 if evidence.network.is_large else 40]
        ]
        times = evidence.middle[rows]
        far = np.array([distances_to(evidence.network, node)[sources] for node in evidence.nodes[rows]]).T
        far = np.where(far < np.inf, far, far.max(where=far < np.inf, initial=1))
        weights = 1 / np.searchsorted(times, times, "right")
        weights /= weights.sum()
        late, farther = times - weights @ times, far - (far @ weights)[:, None]
        spread = max(np.sqrt(weights @ late**2), evidence.vagueness / 2) or evidence.span or 1.0
        # Distances err as much as times do, so the slope is the ratio of their spreads.
        paces = spread / np.sqrt(farther**2 @ weights + 0.25)
        starts = np.minimum(weights @ times - paces * (far @ weights), times[0])
        scatter = np.sqrt((late - paces[:, None] * farther) ** 2 @ weights + (times[0] - starts) ** 2 / 4)
        return starts, paces, scatter
