"""How well each node explains the observed times as the source, judged from simulated travel times.

The times at the sensors are taken as Gaussian, with the mean and covariance of the simulations, and the
unknown start is integrated out. That is quick, and good enough to pick the look-ahead's worlds.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.compiled import inner, kernel
from engine.evidence import Evidence
from engine.simulator import travel_times, uniform

_SHRINKAGE = 0.3
"""How far the covariance moves toward its diagonal, since it comes from few draws."""


class Fit(NamedTuple):
    """For each node asked about: its log likelihood, and its start time, in the evidence's time."""

    log_likelihood: np.ndarray
    start: np.ndarray
    start_variance: np.ndarray


def log_likelihood(evidence: Evidence, rows: np.ndarray, sources: np.ndarray) -> Fit:
    """Fit the observations at positions `rows` of the evidence, at least one of them a case, to each source.

    A source that cannot reach one of those cases gets minus infinity.
    """
    network, model = evidence.network, uniform(evidence.model.noise)
    earliest, latest = evidence.earliest[rows], evidence.latest[rows]
    timed = np.isfinite(earliest) & np.isfinite(latest)
    if not timed.any():
        # Something has to pin the start, so the first case of unknown date is taken as a recent one.
        first = latest.argmin()
        earliest[first], timed[first] = latest[first] - 4 * network.time_unit, True
    order = np.argsort(~timed, kind="stable")
    nodes, earliest, latest = evidence.nodes[rows][order], earliest[order], latest[order]
    samples = np.stack(
        [travel_times(network, model, node, network.cache)[sources] for node in nodes.tolist()], 1
    )
    return Fit(*_fit(samples, earliest, latest, int(timed.sum()), (1e-3 * network.least_weight) ** 2))


@kernel
def _fit(
    samples: np.ndarray, earliest: np.ndarray, latest: np.ndarray, timed: int, least: float
) -> np.ndarray:
    """`samples` is [source, sensor, draw]. The first `timed` sensors have both bounds, and the rest one."""
    sources, sensors, draws = samples.shape
    fit = np.zeros((3, sources))
    centred, factor = np.empty((timed + 1, draws)), np.zeros((timed + 1, timed + 1))
    # The timed sensors' residuals, and a vector of ones, each whitened by the covariance's Cholesky factor.
    residual, ones = np.empty(timed), np.empty(timed)
    for source in range(sources):
        score = precision = pull = squares = start = 0.0
        for sensor in range(sensors):
            if samples[source, sensor, 0] == np.inf:
                if latest[sensor] < np.inf:
                    score = -np.inf
                    break
                continue
            row = min(sensor, timed)
            mean, variance = _extend(samples[source, sensor], centred, factor, row, least)
            expected, slope = mean, 1.0
            for other in range(row):
                expected += factor[row, other] * residual[other]
                slope -= factor[row, other] * ones[other]
            if sensor < timed:
                spread = math.sqrt(variance + (latest[row] - earliest[row]) ** 2 / 12)
                factor[row, row] = spread
                residual[row], ones[row] = (
                    ((earliest[row] + latest[row]) / 2 - expected) / spread,
                    slope / spread,
                )
                score -= math.log(spread)
                precision += ones[row] ** 2
                pull += ones[row] * residual[row]
                squares += residual[row] ** 2
                start = pull / precision
            else:
                expected += slope * start
                room = expected - earliest[sensor] if latest[sensor] == np.inf else latest[sensor] - expected
                score += _log_normal_cdf(room / math.sqrt(variance + slope**2 / precision))
        if score > -np.inf:
            score -= (squares - pull * start + math.log(precision)) / 2
            fit[1, source], fit[2, source] = start, 1 / precision
        fit[0, source] = score
    return fit


@inner
def _extend(
    sample: np.ndarray, centred: np.ndarray, factor: np.ndarray, row: int, least: float
) -> tuple[float, float]:
    """Add a sensor as `row` of the Cholesky factor; return its mean, and its variance given the rest."""
    draws, mean, variance = len(sample), np.float64(0), 0.0
    for draw in range(draws):
        mean += sample[draw]
    mean /= draws
    for draw in range(draws):
        centred[row, draw] = sample[draw] - mean
        variance += centred[row, draw] ** 2
    variance = variance / (draws - 1) + least
    for other in range(row):
        covariance = 0.0
        for draw in range(draws):
            covariance += centred[row, draw] * centred[other, draw]
        covariance *= (1 - _SHRINKAGE) / (draws - 1)
        for column in range(other):
            covariance -= factor[row, column] * factor[other, column]
        factor[row, other] = covariance / factor[other, other]
        variance -= factor[row, other] ** 2
    return mean, max(variance, least)


@kernel
def _log_normal_cdf(z: float) -> float:
    if z < -20:
        return -z * z / 2 - math.log(-z * math.sqrt(2 * math.pi))
    return math.log(math.erfc(-z / math.sqrt(2)) / 2)
