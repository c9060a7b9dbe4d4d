"""Laws of transmission delays. A new one is a function here and a line in `LAWS`."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

Random = np.random.Generator

DEFAULT_LAW = "uniform"
DEFAULT_SHAPE = 4.0


@dataclass(frozen=True)
class Law:
    """How delays vary. Calling it draws factors with mean 1, by which the edges' weights are multiplied."""

    meaning: str
    """Completes a sentence that begins with its name, for help texts."""
    factors: Callable[[Random, int, float, float], np.ndarray]
    """Takes a generator, the number of factors to draw, the noise and the shape."""
    bounded: bool = False
    """Whether every factor is within the noise of 1."""
    failures: float = 0.0
    """The share of edges that never transmit."""
    waits: Callable[[Random, int], np.ndarray] | None = None
    """Draws times that are added to the delays, in time units."""
    misses: Callable[[Random, tuple[int, ...]], np.ndarray] | None = None
    """Draws the errors of reported times, as shares of the time since the start plus one time unit."""

    def __call__(self, rng: Random, count: int, noise: float, shape: float = DEFAULT_SHAPE) -> np.ndarray:
        return self.factors(rng, count, noise, shape)


def _uniform(rng: Random, count: int, noise: float, shape: float) -> np.ndarray:
    return 1 + noise * rng.uniform(-1, 1, count)


def _gaussian(rng: Random, count: int, noise: float, shape: float) -> np.ndarray:
    # scipy's truncnorm would draw other numbers, and stored runs are replayed from their seeds.
    draws = rng.standard_normal(count)
    while (outside := np.abs(draws) > 3).any():
        draws[outside] = rng.standard_normal(outside.sum())
    return 1 + noise * draws / 3


def _gamma(rng: Random, count: int, noise: float, shape: float) -> np.ndarray:
    return rng.gamma(shape, 1 / shape, count)


def _exponential(rng: Random, count: int, noise: float, shape: float) -> np.ndarray:
    return rng.exponential(1, count)


def _lognormal(rng: Random, count: int, noise: float, shape: float) -> np.ndarray:
    return rng.lognormal(-0.125, 0.5, count)


def _long_waits(rng: Random, count: int) -> np.ndarray:
    return (rng.random(count) < 0.1) * 10 * rng.lognormal(0, 1, count)


def _long_tailed_misses(rng: Random, size: tuple[int, ...]) -> np.ndarray:
    return 0.05 * rng.standard_cauchy(size)


LAWS: dict[str, Law] = {
    "uniform": Law("is anywhere within the noise, as in the paper", _uniform, bounded=True),
    "gaussian": Law("is within the noise, and mostly near the weight", _gaussian, bounded=True),
    "gamma": Law("has no bounds, and varies less the larger its shape is", _gamma),
    "exponential": Law("has no bounds, and varies widely", _exponential),
    "rough": Law(
        "is for when little is known: some edges wait long or fail, and any report may be far off",
        _lognormal,
        failures=0.1,
        waits=_long_waits,
        misses=_long_tailed_misses,
    ),
}
