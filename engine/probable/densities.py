"""Smooth distributions from simulated times, with tails that no observation falls outside."""

import numpy as np

from engine.compiled import inner, kernel, summing
from engine.lanes import each, larger, pick, smaller, summed, tally

CELLS = 24
"""A distribution is linear between this many plus one knots, which lie ever farther apart from its centre."""

CENTRE, RECIPROCAL, DENSITY, BELOW = 0, 1, 2, CELLS + 3
WIDTH = BELOW + CELLS + 1
"""The places in a table: its centre, one over its width, and the density and the mass below at each knot."""

_EARLY, _NEVER, _LEFT_OUT = np.arange(CELLS + 1, CELLS + 4, dtype=np.float32)
"""Where values that are not finite are counted, after the knots."""

_REACH = 2.8
"""The table's width, in mean absolute deviations."""

_IMAGINED = 1.0
"""Draws that are spread evenly over the knots, and so give the tails."""

_SAMPLE = 128
"""So many draws are enough to place a table's knots, if half of them are finite."""


@summing
def centre_and_spread(values: np.ndarray) -> tuple[float, float]:
    """The mean and the mean absolute deviation of the finite `values`, with outliers pulled in."""
    zero, never, draws, count = np.float32(0), np.float32(np.inf), 0, 0.0
    while draws < len(values) and count < _SAMPLE // 2:
        draws, count = min(draws + _SAMPLE, len(values)), 0.0
        for draw in each(draws):
            count += summed(abs(values[draw]) < never)
    if count == 0:
        return 0.0, np.inf
    centre, reach, spread = zero, np.float32(1e35), zero
    for _ in range(3):
        total = deviation = 0.0
        for draw in each(draws):
            off = values[draw] - centre
            total += summed(pick(abs(off) < never, smaller(larger(off, -reach), reach), zero))
        centre += np.float32(total / count)
        for draw in each(draws):
            off = abs(values[draw] - centre)
            deviation += summed(pick(off < never, smaller(off, reach), zero))
        spread = np.float32(deviation / count)
        reach = np.float32(3) * spread
    return float(centre), float(spread)


@kernel
def tabulate(
    values: np.ndarray, least: float, most: float, table: np.ndarray, knots: np.ndarray, counts: np.ndarray
) -> None:
    """Fill `table` from `values`, which may be infinite. Those that are not numbers are left out.

    Its spread is at `least` so much, and at `most` if there are few values to tell by.
    `knots` and `counts` are room to work.
    """
    centre, spread = centre_and_spread(values)
    middle, reciprocal = np.float32(centre), np.float32(1 / (_REACH * max(min(spread, most), least)))
    one, far, never = np.float32(1), np.float32(1e4), np.float32(np.inf)
    for draw in each(len(values)):
        value = values[draw]
        z = smaller(larger((value - middle) * reciprocal, -far), far)
        knot = (z / np.sqrt(one + z * z) + one) * np.float32(CELLS / 2) + np.float32(0.5)
        beyond = pick(value == -never, _EARLY, pick(value == never, _NEVER, _LEFT_OUT))
        knots[draw] = np.int32(pick(abs(value) < never, knot, beyond))
    counts[:] = 0
    for draw in each(len(values)):
        tally(counts, knots[draw])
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
def place_of(z: float) -> float:
    """Where among the knots a finite value lies, if it is `z` widths of the table from the centre."""
    return larger(smaller((z / np.sqrt(1 + z * z) + 1) * (CELLS / 2), CELLS - 1e-12), 0.0)


@inner
def below(tables: np.ndarray, source: int, row: int, place: float) -> float:
    """The chance of a time that is at most at that `place`, by the source's table in that `row`."""
    cell = np.uint64(np.int32(place))
    part, left = place - np.int32(place), tables[source, row, np.uint64(DENSITY) + cell]
    slope = tables[source, row, np.uint64(DENSITY + 1) + cell] - left
    return tables[source, row, np.uint64(BELOW) + cell] + part * (left + part * slope / 2)
