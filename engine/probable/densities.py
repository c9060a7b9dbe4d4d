"""Smooth distributions from simulated times, with tails that no observation falls outside."""

import numpy as np

from engine.compiled import inner, summing

CELLS = 24
"""A distribution is linear between this many plus one knots, which lie ever farther apart from its centre."""

CENTRE, RECIPROCAL, DENSITY, BELOW = 0, 1, 2, CELLS + 3
WIDTH = BELOW + CELLS + 4
"""The places in a table: its centre, one over its width, and the density and the mass below at each knot."""

_REACH = 2.8
"""The table's width, in mean absolute deviations."""

_IMAGINED = 1.0
"""Draws that are spread evenly over the knots, and so give the tails."""


@summing
def centre_and_spread(values: np.ndarray) -> tuple[float, float]:
    """The mean and the mean absolute deviation of the finite `values`, with outliers pulled in."""
    centre, reach, spread = np.float32(0), np.float32(1e35), np.float32(0)
    for _ in range(3):
        total = count = deviation = np.float32(0)
        for draw in range(len(values)):
            off = values[draw] - centre
            finite = abs(off) < np.inf
            total += min(max(off, -reach), reach) if finite else np.float32(0)
            count += np.float32(finite)
        if count == 0:
            return 0.0, np.inf
        centre += total / count
        for draw in range(len(values)):
            off = abs(values[draw] - centre)
            deviation += min(off, reach) if off < np.inf else np.float32(0)
        spread = deviation / count
        reach = np.float32(3) * spread
    return float(centre), float(spread)


@summing
def tabulate(values: np.ndarray, least: float, most: float, table: np.ndarray, knots: np.ndarray) -> None:
    """Fill `table` from `values`, which may be infinite. Those that are not numbers are left out.

    Its spread is at `least` so much, and at `most` if there are few values to tell by.
    """
    centre, spread = centre_and_spread(values)
    middle, reciprocal = np.float32(centre), np.float32(1 / (_REACH * max(min(spread, most), least)))
    for draw in range(len(values)):
        value = values[draw]
        z = min(max((value - middle) * reciprocal, np.float32(-1e4)), np.float32(1e4))
        knot = (z / np.sqrt(np.float32(1) + z * z) + np.float32(1)) * np.float32(CELLS / 2) + np.float32(0.5)
        beyond = CELLS + 1 if value == -np.inf else CELLS + 2 if value == np.inf else CELLS + 3
        knots[draw] = np.uint8(knot) if abs(value) < np.inf else np.uint8(beyond)
    counts = table[BELOW:]  # They wait in the places of the masses.
    counts[:] = 0
    for draw in range(len(values)):
        counts[knots[draw]] += 1
    early, total = counts[CELLS + 1], len(values) - counts[CELLS + 3] + _IMAGINED
    few = total - early - counts[CELLS + 2]
    if few < 8 and spread < most:  # A spread from a handful of draws means little.
        reciprocal = np.float32(1 / (_REACH * max(spread + most / few**2, least)))
    counts[0] *= 2  # The outermost knots gather from half a cell.
    counts[CELLS] *= 2
    side = 0.2 if total > 200 else 0.3
    before = counts[1]
    for knot in range(CELLS + 1):
        here, after = counts[knot], counts[knot + 1] if knot < CELLS else before
        table[DENSITY + knot] = ((1 - 2 * side) * here + side * (before + after) + _IMAGINED / CELLS) / total
        before = here
    table[CENTRE], table[RECIPROCAL], table[BELOW] = middle, reciprocal, early / total
    for knot in range(CELLS):
        table[BELOW + knot + 1] = (
            table[BELOW + knot] + (table[DENSITY + knot] + table[DENSITY + knot + 1]) / 2
        )


@inner
def below(tables: np.ndarray, row: int, value: float) -> float:
    """The chance of a time that is at most the finite `value`, by the table in that `row`."""
    z = (value - tables[row, CENTRE]) * tables[row, RECIPROCAL]
    place = min((z / np.sqrt(1 + z * z) + 1) * (CELLS / 2), CELLS - 1e-12)
    cell = np.uint64(max(place, 0.0))
    part, left = place - cell, tables[row, np.uint64(DENSITY) + cell]
    slope = tables[row, np.uint64(DENSITY + 1) + cell] - left
    return tables[row, np.uint64(BELOW) + cell] + part * (left + part * slope / 2)
