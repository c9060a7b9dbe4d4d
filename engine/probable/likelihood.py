"""Two scores of how well a source explains results, from its simulated times at the observed nodes.

*Alone*: each node's time on the draw's own clock, which takes out what all of them share, with the start
integrated out. *In pairs*: the difference between neighbouring nodes' times, which knows of shared paths.
Neither is the likelihood, since each multiplies terms that depend on each other. `rehearsal` weighs them.
"""

from typing import NamedTuple

import numpy as np

from engine.compiled import inner, kernel, summing
from engine.probable.densities import CENTRE, RECIPROCAL, WIDTH, below, centre_and_spread, tabulate
from engine.probable.results import Curves

_GRID, _HALVINGS = 4, 8
"""An integral is taken on a grid, of which the cell with the most mass is halved again and again."""

_PACES, _PACE_HALVINGS, _PACE_RANGE = 4, 5, np.log(12)
"""The same for an unknown scale, whose logarithm is uniform within this range of the first guess."""


class Setting(NamedTuple):
    pairs: np.ndarray
    """Positions among the observed nodes, as [pair, 2]."""
    fewest: int
    """A draw that reaches fewer observed nodes than this is an outbreak that died out."""
    unit: float
    oldest: float
    """The longest time by which the start may precede the results, if no case is dated."""
    pace: float
    """The time in the results for a time of 1 in the draws: the scale, or a first guess at it."""
    free: bool
    """Whether that is a guess."""
    doubt: float
    """The chance that a result is false."""


class Scores(NamedTuple):
    """As [source, set of results]."""

    alone: np.ndarray
    paired: np.ndarray
    clock: np.ndarray
    """The mean time of the results at which the draws' own clocks read 0."""
    clock_spread: np.ndarray
    pace: np.ndarray
    alive: np.ndarray
    """As [source]: the logarithm of the share of draws that did not die out."""
    own_clocks: np.ndarray
    """As [source, draw]: the time since the start at which each reads 0; infinite if it died out."""

    def logs(self, weights: np.ndarray) -> np.ndarray:
        """Each source's log likelihood for the first set, with these weights for the two scores."""
        return weights[0] * self.alone[:, 0] + weights[1] * self.paired[:, 0] + self.alive

    def start_spreads(self) -> np.ndarray:
        lively = self.own_clocks < np.inf
        squares = (np.where(lively, self.own_clocks, 0).astype(float) ** 2).sum(axis=1) / lively.sum(
            axis=1
        ).clip(1)
        return np.sqrt(self.clock_spread**2 + self.pace**2 * squares[:, None]) + 1e-300


class Tables(NamedTuple):
    distributions: np.ndarray
    """As [source, observed node or pair, place in the table]."""
    own_clocks: np.ndarray


def tabulated(times: np.ndarray, setting: Setting) -> Tables:
    """The distributions of `times[source, observed node, draw]`."""
    sources, nodes, draws = times.shape
    tables, clocks = (
        np.empty((sources, nodes + len(setting.pairs), WIDTH)),
        np.empty((sources, draws), np.float32),
    )
    _tabulate(
        np.ascontiguousarray(times),
        setting,
        tables,
        clocks,
        np.empty((3, draws), np.float32),
        np.empty(draws, np.uint8),
    )
    return Tables(tables, clocks)


def score(tables: Tables, curves: Curves, setting: Setting) -> Scores:
    """Score every set of results under every source."""
    clocks, found = tables.own_clocks, np.empty((5, len(tables.own_clocks), len(curves.base)))
    _score(tables.distributions, curves, setting, found, np.empty((2, 6, _GRID + _HALVINGS + 1)))
    alive = np.log(((clocks < np.inf).sum(axis=1) + 0.5) / (clocks.shape[1] + 0.5))
    return Scores._make((*found, alive, clocks))


@kernel
def _score(
    distributions: np.ndarray, curves: Curves, setting: Setting, found: np.ndarray, cells: np.ndarray
) -> None:
    for source in range(len(distributions)):
        tables = distributions[source]
        for at in range(len(curves.base)):
            pace = setting.pace
            if setting.free:
                alone, pace = _over_paces(tables, curves, at, setting, cells)
            total, clock, spread = _over_starts(tables, curves, at, setting, pace, cells[0])
            found[0, source, at] = alone if setting.free else total
            found[1, source, at] = _in_pairs(tables, curves, at, setting, pace)
            found[2, source, at], found[3, source, at], found[4, source, at] = clock, spread, pace


@kernel
def _tabulate(
    times: np.ndarray,
    setting: Setting,
    tables: np.ndarray,
    clocks: np.ndarray,
    room: np.ndarray,
    knots: np.ndarray,
) -> None:
    for source in range(len(times)):
        _tabulate_source(times[source], setting, clocks[source], tables[source], room, knots)


@summing
def _tabulate_source(
    times: np.ndarray,
    setting: Setting,
    clock: np.ndarray,
    tables: np.ndarray,
    room: np.ndarray,
    knots: np.ndarray,
) -> None:
    """Set each draw's own `clock`, and tabulate each node's time on it and each pair's difference."""
    (nodes, draws), values, sums, weights = times.shape, room[0], room[1], room[2]
    clock[:], weights[:], farthest = 0, 0, setting.unit
    for node in range(nodes):
        for draw in range(draws):
            weights[draw] += np.float32(times[node, draw] < np.inf)
    for draw in range(draws):
        clock[draw] = 0 if weights[draw] >= setting.fewest else np.nan
    # The clock is the mean lateness of the nodes. The second time round, the steadier ones count for more.
    for turn in range(2):
        sums[:], weights[:] = 0, 0
        for node in range(nodes):
            for draw in range(draws):
                values[draw] = times[node, draw] - clock[draw]
            centre, spread = centre_and_spread(values)
            if spread < np.inf:
                farthest = max(farthest, abs(centre))
                spread = spread + 1e-4 * setting.unit
                weight = np.float32((setting.unit / spread) ** 2 if turn else 1.0)
                middle, reach = np.float32(centre), np.float32(3 * spread)
                for draw in range(draws):
                    late = values[draw] - middle
                    counts = weight if abs(late) < np.inf else np.float32(0)
                    sums[draw] += counts * min(max(late, -reach), reach) if counts else np.float32(0)
                    weights[draw] += counts
        for draw in range(draws):
            clock[draw] += sums[draw] / weights[draw] if weights[draw] else np.float32(0)
    least = 1e-5 * farthest
    for node in range(nodes):
        for draw in range(draws):
            values[draw] = times[node, draw] - clock[draw]
        tabulate(values, least, farthest, tables[node], knots)
    for pair in range(len(setting.pairs)):
        one, other = times[setting.pairs[pair, 0]], times[setting.pairs[pair, 1]]
        for draw in range(draws):
            values[draw] = one[draw] - other[draw] if clock[draw] == clock[draw] else np.float32(np.nan)
        tabulate(values, least, farthest, tables[nodes + pair], knots)
    for draw in range(draws):
        clock[draw] = clock[draw] if clock[draw] == clock[draw] else np.inf


@inner
def _alone(tables: np.ndarray, curves: Curves, at: int, rate: float, clock: float) -> float:
    """The log likelihood of the results if nodes were independent, and the own clocks read 0 at `clock`."""
    first, cuts, steps, base = curves.first, curves.cuts, curves.steps, curves.base
    total, product = 0.0, 1.0
    for node in range(base.shape[1]):
        chance = base[at, node]
        for cut in range(np.uint64(first[node]), np.uint64(first[node + 1])):
            if steps[at, cut] != 0:
                chance += steps[at, cut] * below(tables, node, cuts[at, cut] * rate - clock)
        product *= max(chance, 1e-30)
        if product < 1e-250:
            total, product = total + np.log(product), 1.0
    return total + np.log(product)


@kernel
def _over_starts(
    tables: np.ndarray, curves: Curves, at: int, setting: Setting, pace: float, cells: np.ndarray
) -> tuple[float, float, float]:
    """The log of the integral of `_alone` over the clock, and the clock's mean and spread, in real time."""
    rate, nodes = 1 / pace, curves.base.shape[1]
    dated = False
    for node in range(nodes):
        dated |= curves.high[at, node] - curves.low[at, node] < np.inf
    begin, end = np.inf, -np.inf
    for node in range(nodes):
        low, high = curves.low[at, node], curves.high[at, node]
        if not dated or high - low < np.inf:
            centre, width = tables[node, CENTRE], 1.5 / tables[node, RECIPROCAL]
            begin = min(begin, (low if low > -np.inf else high) * rate - centre - width)
            end = max(end, (high if high < np.inf else low) * rate - centre + width)
    step = (end - begin) / _GRID
    for point in range(_GRID + 1):
        _set_point(cells, point, begin, step, _alone(tables, curves, at, rate, begin + point * step))
    for count in range(_GRID, _GRID + _HALVINGS):
        cell = _fullest(cells, count)
        _halve(cells, cell, count, _alone(tables, curves, at, rate, cells[0, cell] + cells[1, cell] / 2))
    count = _GRID + _HALVINGS
    if not dated and begin > -setting.oldest:
        # All may have been over long ago.
        cells[0, count], cells[1, count] = -setting.oldest, begin + setting.oldest
        cells[2, count] = cells[3, count] = _alone(tables, curves, at, rate, (begin - setting.oldest) / 2)
        count += 1
    total, mean, spread = _integral(cells, count)
    return total + np.log(pace), mean * pace, spread * pace


@kernel
def _over_paces(
    tables: np.ndarray, curves: Curves, at: int, setting: Setting, cells: np.ndarray
) -> tuple[float, float]:
    """The log of the integral over the pace too, and the typical pace."""
    inside, outside = cells[0], cells[1]
    begin, step = np.log(setting.pace) - _PACE_RANGE, 2 * _PACE_RANGE / _PACES
    for point in range(_PACES + 1):
        value = _over_starts(tables, curves, at, setting, np.exp(begin + point * step), inside)[0]
        _set_point(outside, point, begin, step, value)
    for count in range(_PACES, _PACES + _PACE_HALVINGS):
        cell = _fullest(outside, count)
        pace = np.exp(outside[0, cell] + outside[1, cell] / 2)
        _halve(outside, cell, count, _over_starts(tables, curves, at, setting, pace, inside)[0])
    total, mean, _ = _integral(outside, _PACES + _PACE_HALVINGS)
    return total, np.exp(mean)


@kernel
def _in_pairs(tables: np.ndarray, curves: Curves, at: int, setting: Setting, pace: float) -> float:
    total, nodes = 0.0, curves.base.shape[1]
    for pair in range(len(setting.pairs)):
        one, other = setting.pairs[pair, 0], setting.pairs[pair, 1]
        least = (curves.low[at, one] - curves.high[at, other]) / pace
        most = (curves.high[at, one] - curves.low[at, other]) / pace
        if least > -np.inf or most < np.inf:
            chance = below(tables, nodes + pair, most) if most < np.inf else 1.0
            chance -= below(tables, nodes + pair, least) if least > -np.inf else 0.0
            false = setting.doubt * min((most - least) / (4 * setting.unit), 1)
            total += np.log(max(chance + false, 1e-30))
    return total


# A cell of an integral is a column: where it begins, its width, the logarithms at its ends, and of its width.


@inner
def _set_point(cells: np.ndarray, point: int, begin: float, step: float, value: float) -> None:
    cells[0, point], cells[1, point], cells[2, point], cells[4, point] = begin + point * step, step, value, 0
    cells[3, max(point - 1, 0)] = value


@inner
def _fullest(cells: np.ndarray, count: int) -> int:
    best, most = 0, -np.inf
    for cell in range(count):
        mass = max(cells[2, cell], cells[3, cell]) + cells[4, cell]
        best, most = (cell, mass) if mass > most else (best, most)
    return best


@inner
def _halve(cells: np.ndarray, cell: int, new: int, value: float) -> None:
    cells[1, cell] = cells[1, new] = cells[1, cell] / 2
    cells[4, cell] = cells[4, new] = cells[4, cell] - 0.6931471805599453
    cells[0, new], cells[2, new], cells[3, new] = cells[0, cell] + cells[1, cell], value, cells[3, cell]
    cells[3, cell] = value


@kernel
def _integral(cells: np.ndarray, count: int) -> tuple[float, float, float]:
    """The log of the integral by trapezoids, and the mean and standard deviation under it."""
    peak, origin = -np.inf, 0.0
    for cell in range(count):
        highest = max(cells[2, cell], cells[3, cell])
        if highest > peak:
            peak, origin = highest, cells[0, cell]
    total = first = second = 0.0
    for cell in range(count):
        high, drop = max(cells[2, cell], cells[3, cell]) - peak, abs(cells[2, cell] - cells[3, cell]) + 1e-9
        if high > -20:
            # The function is taken to fall exponentially across the cell.
            share = -np.expm1(-drop) / drop
            mass, width = np.exp(high) * share * cells[1, cell], cells[1, cell]
            middle = (
                cells[0, cell]
                - origin
                + width * (share / 2 if cells[2, cell] > cells[3, cell] else 1 - share / 2)
            )
            total += mass
            first += mass * middle
            second += mass * (middle**2 + (share * width) ** 2 / 12)
    mean = first / total
    return peak + np.log(total), origin + mean, np.sqrt(max(second / total - mean**2, 0))
