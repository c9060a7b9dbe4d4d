"""Many integrals at once, of peaked functions that are known by their logarithms."""

from collections.abc import Callable

import numpy as np


def integral(
    logs: Callable[[np.ndarray], np.ndarray],
    begin: np.ndarray,
    end: np.ndarray,
    grid: int,
    halvings: int,
    before: np.ndarray | None = None,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each function: the log of its integral, and the mean and standard deviation under it.

    It is taken on a `grid`, of which the cell with the most mass is halved again and again. The function is
    flat for so long `before` the beginning. `logs` gives the values at one point for each function.

    >>> ends = np.array([[-9.0], [9.0]])
    >>> total, mean, spread = integral(lambda x: -((x - 1) ** 2) / 2, *ends, 18, 8)
    >>> np.round([np.exp(total) / np.sqrt(2 * np.pi), mean, spread], 1).ravel().tolist()
    [1.0, 1.0, 1.0]
    """

    def at(points: np.ndarray) -> np.ndarray:
        return logs(points.reshape(begin.shape)).ravel()

    count, origin, step = grid + halvings, begin.ravel(), (end - begin).ravel() / grid
    # As [cell, function]: where it begins, in steps from the origin, its width, and the values at its ends.
    start, width, left, right = np.zeros((4, count + (before is not None), begin.size))
    values = np.array([at(origin + point * step) for point in range(grid + 1)])
    start[:grid], width[:grid], left[:grid], right[:grid] = (
        np.arange(grid)[:, None],
        1,
        values[:-1],
        values[1:],
    )
    mass, functions = np.full((begin.size, count), -np.inf), np.arange(begin.size)
    mass[:, :grid] = np.maximum(values[:-1], values[1:]).T
    for new in range(grid, count):
        fullest = mass.argmax(axis=1)
        cell = fullest * begin.size + functions
        width.ravel()[cell] = width[new] = half = width.take(cell) / 2
        start[new], right[new] = start.take(cell) + half, right.take(cell)
        right.ravel()[cell] = left[new] = value = at(origin + start[new] * step)
        half = np.log(half)
        mass[functions, fullest] = np.maximum(left.take(cell), value) + half
        mass[:, new] = np.maximum(value, right[new]) + half
    if before is not None:
        start[-1], width[-1] = -before.ravel() / step, before.ravel() / step
        left[-1] = right[-1] = at(origin - before.ravel() / 2) - 1e6 * (width[-1] == 0)

    # The function is taken to fall exponentially across each cell.
    high, drop = np.maximum(left, right), abs(left - right) + 1e-9
    peak, share = high.max(axis=0), -np.expm1(-drop) / drop
    reach = share * width
    mass = np.exp(np.maximum(high - peak, -100)) * reach
    middle, total = start + np.where(left > right, reach / 2, width - reach / 2), mass.sum(axis=0)
    mean = (mass * middle).sum(axis=0) / total
    variance = (mass * ((middle - mean) ** 2 + reach**2 / 12)).sum(axis=0) / total
    found = peak + np.log(total * step), origin + mean * step, np.sqrt(variance) * step
    return found[0].reshape(begin.shape), found[1].reshape(begin.shape), found[2].reshape(begin.shape)
