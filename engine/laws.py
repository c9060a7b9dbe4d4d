"""Laws for transmission delays. Each draws factors with mean 1, by which edge weights are multiplied."""

from collections.abc import Callable

import numpy as np

Law = Callable[[np.random.Generator, int, float], np.ndarray]
"""Takes a generator, the number of factors to draw, and the noise."""

DEFAULT_LAW = "uniform"


def uniform(rng: np.random.Generator, count: int, noise: float) -> np.ndarray:
    """The paper's law: anywhere within the noise."""
    return 1 + noise * rng.uniform(-1, 1, count)


def gaussian(rng: np.random.Generator, count: int, noise: float) -> np.ndarray:
    """Concentrated, and still within the noise: a Gaussian cut off at three standard deviations."""
    draws = rng.standard_normal(count)
    while (outside := np.abs(draws) > 3).any():
        draws[outside] = rng.standard_normal(outside.sum())
    return 1 + noise * draws / 3


def gamma(rng: np.random.Generator, count: int, noise: float) -> np.ndarray:
    """Unbounded, with shape 4. The noise plays no part."""
    return rng.gamma(4, 1 / 4, count)


def exponential(rng: np.random.Generator, count: int, noise: float) -> np.ndarray:
    """Unbounded and memoryless. The noise plays no part."""
    return rng.exponential(1, count)


LAWS: dict[str, Law] = {"uniform": uniform, "gaussian": gaussian, "gamma": gamma, "exponential": exponential}
