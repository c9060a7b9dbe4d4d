"""Two scores of how well a source explains results, from its simulated times at the observed nodes.

*Alone*: each node's time on the draw's own clock, which takes out what all of them share, with the start
integrated out. *In pairs*: the difference between neighbouring nodes' times, which knows of shared paths.
Neither is the likelihood, since each multiplies terms that depend on each other. `rehearsal` weighs them.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from engine.compiled import kernel
from engine.lanes import each, each_column, each_row, larger, pick, smaller
from engine.probable.densities import (
    CELLS,
    CENTRE,
    RECIPROCAL,
    WIDTH,
    below,
    centre_and_spread,
    place_of,
    tabulate,
)
from engine.probable.integrals import integral
from engine.probable.results import Curves

_GRID, _HALVINGS = 4, 8
"""Of the integral over the start."""

_PACES, _PACE_HALVINGS, _PACE_RANGE = 4, 5, np.log(12)
"""The same for an unknown scale, whose logarithm is uniform within this range of the first guess."""

_SHIFT = 1e200
"""Keeps a long product from underflowing."""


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
    _tabulate(np.ascontiguousarray(times), setting, tables, clocks)
    return Tables(tables, clocks)


@kernel
def _tabulate(times: np.ndarray, setting: Setting, tables: np.ndarray, clocks: np.ndarray) -> None:
    """Set each draw's own clock, and tabulate each node's time on it and each pair's difference."""
    (sources, nodes, draws), pairs = times.shape, setting.pairs
    values, sums, weights = (
        np.empty(draws, np.float32),
        np.empty(draws, np.float32),
        np.empty(draws, np.float32),
    )
    knots, counts = np.empty(draws, np.uint32), np.empty(CELLS + 4, np.int64)
    for source in range(sources):
        clock = clocks[source]
        farthest = _set_clock(times[source], setting, clock, values, sums, weights)
        for row in range(nodes + len(pairs)):
            if row < nodes:
                for draw in each(draws):
                    values[draw] = times[source, row, draw] - clock[draw]
            else:
                one, other = pairs[row - nodes, 0], pairs[row - nodes, 1]
                for draw in each(draws):
                    apart = times[source, one, draw] - times[source, other, draw]
                    values[draw] = pick(clock[draw] == clock[draw], apart, clock[draw])
            tabulate(values, 1e-5 * farthest, farthest, tables[source, row], knots, counts)
        for draw in each(draws):
            clock[draw] = smaller(clock[draw], np.float32(np.inf))


@kernel
def _set_clock(
    times: np.ndarray,
    setting: Setting,
    clock: np.ndarray,
    values: np.ndarray,
    sums: np.ndarray,
    weights: np.ndarray,
) -> float:
    """Set it to the nodes' mean lateness, or NaN in a draw that died out. Return the longest mean time."""
    (nodes, draws), farthest, zero, never = times.shape, setting.unit, np.float32(0), np.float32(np.inf)
    weights[:] = 0
    for node in range(nodes):
        for draw in each(draws):
            weights[draw] += pick(times[node, draw] < never, np.float32(1), zero)
    for draw in each(draws):
        clock[draw] = pick(weights[draw] >= setting.fewest, zero, np.float32(np.nan))
    for turn in range(2):  # The second time round, the steadier nodes count for more.
        sums[:], weights[:] = 0, 0
        for node in range(nodes):
            for draw in each(draws):
                values[draw] = times[node, draw] - clock[draw]
            centre, spread = centre_and_spread(values)
            if spread < np.inf:
                farthest = max(farthest, abs(centre))
                spread = spread + 1e-4 * setting.unit
                weight = np.float32((setting.unit / spread) ** 2 if turn else 1.0)
                middle, reach = np.float32(centre), np.float32(3 * spread)
                for draw in each(draws):
                    late = values[draw] - middle
                    counts = pick(abs(late) < never, weight, zero)
                    sums[draw] += counts * smaller(larger(late, -reach), reach)
                    weights[draw] += counts
        for draw in each(draws):
            clock[draw] += sums[draw] / larger(weights[draw], np.float32(1e-37))
    return farthest


def score(tables: Tables, curves: Curves, setting: Setting) -> Scores:
    """Score every set of results under every source."""
    (distributions, clocks), (sets, nodes) = tables, curves.base.shape
    over_starts = partial(_over_starts, distributions, _Terms.of(curves), _anchors(curves), setting)
    pace = np.full((len(clocks), sets), setting.pace)
    if setting.free:
        ends = np.log(pace) - _PACE_RANGE, np.log(pace) + _PACE_RANGE
        alone, mean, _ = integral(lambda logs: over_starts(np.exp(logs))[0], *ends, _PACES, _PACE_HALVINGS)
        pace = np.exp(mean)
    total, clock, spread = over_starts(pace)
    paired = _log_product(distributions, nodes, _Terms.of(_differences(curves, setting)), 1 / pace, 0 * pace)
    alive = np.log(((clocks < np.inf).sum(axis=1) + 0.5) / (clocks.shape[1] + 0.5))
    return Scores(alone if setting.free else total, paired, clock, spread, pace, alive, clocks)


class _Terms(NamedTuple):
    """`Curves` with the sets side by side, and without the cuts that none of them uses."""

    first: np.ndarray
    cuts: np.ndarray
    steps: np.ndarray
    base: np.ndarray

    @classmethod
    def of(cls, curves: Curves) -> "_Terms":
        used = np.flatnonzero(curves.steps.any(axis=0))
        parts = curves.cuts[:, used], curves.steps[:, used], curves.base
        return cls(np.searchsorted(used, curves.first), *(part.T.copy() for part in parts))


def _differences(curves: Curves, setting: Setting) -> Curves:
    """The curves for each pair's difference of times."""
    one, other = setting.pairs.T
    least, most = curves.low[:, one] - curves.high[:, other], curves.high[:, one] - curves.low[:, other]
    cuts = np.stack([least, most], axis=2).reshape(len(least), -1)
    steps = np.isfinite(cuts) * np.tile([-1.0, 1.0], len(one))
    false = setting.doubt * np.minimum((most - least) / (4 * setting.unit * setting.pace), 1)
    base = (most == np.inf) + false * ((least > -np.inf) | (most < np.inf))
    return Curves(2 * np.arange(len(one) + 1), np.where(steps, cuts, 0), steps, base, least, most)


def _anchors(curves: Curves) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The nodes that place the start, their first and last times as [node, set], and the undated sets."""
    low, high = curves.low, curves.high
    dated = high - low < np.inf
    undated = ~dated.any(axis=1)
    counts = dated | undated[:, None]
    first = np.where(counts, np.where(low > -np.inf, low, high), np.inf)
    last = np.where(counts, np.where(high < np.inf, high, low), -np.inf)
    nodes = np.flatnonzero(counts.any(axis=0))
    return nodes, first.T[nodes], last.T[nodes], undated


def _over_starts(
    tables: np.ndarray, terms: _Terms, anchors: tuple[np.ndarray, ...], setting: Setting, pace: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The log of the likelihood's integral over the clock, and the clock's mean and spread, in real time."""
    (nodes, first, last, undated), rate = anchors, 1 / pace
    centres, widths = tables[:, nodes, CENTRE, None], 1.5 / tables[:, nodes, RECIPROCAL, None]
    begin = (first * rate[:, None] - (centres + widths)).min(axis=1)
    end = (last * rate[:, None] - (centres - widths)).max(axis=1)
    # With no date, all may have been over long ago.
    before = np.maximum(begin + setting.oldest, 0) * undated if undated.any() else None
    total, mean, spread = integral(
        partial(_log_product, tables, 0, terms, rate), begin, end, _GRID, _HALVINGS, before
    )
    return total + np.log(pace), mean * pace, spread * pace


def _log_product(
    tables: np.ndarray, skipped: int, terms: _Terms, rate: np.ndarray, clock: np.ndarray
) -> np.ndarray:
    """The log likelihood, as [source, set], if the tables after the `skipped` ones were independent."""
    product, shifts = _product(tables, skipped, terms, rate, clock)
    return np.log(product) - shifts * np.log(_SHIFT)


@kernel
def _product(
    tables: np.ndarray, skipped: int, terms: _Terms, rate: np.ndarray, clock: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    (first, cuts, steps, base), (sources, sets) = terms, clock.shape
    product, shifts, chance, place = (
        np.empty(clock.shape),
        np.zeros(clock.shape),
        np.empty(clock.shape),
        np.empty(clock.shape),
    )
    product[:] = 1
    for source in each_row(sources):
        for node in range(len(base)):
            row = np.uint64(skipped + node)
            centre, reciprocal = tables[source, row, CENTRE], tables[source, row, RECIPROCAL]
            for at in each_column(sets):
                chance[source, at] = base[node, at]
            for cut in range(np.uint64(first[node]), np.uint64(first[node + 1])):
                for at in each_column(sets):
                    time = cuts[cut, at] * rate[source, at] - clock[source, at]
                    place[source, at] = place_of((time - centre) * reciprocal)
                for at in each_column(sets):
                    chance[source, at] += steps[cut, at] * below(tables, source, row, place[source, at])
            for at in each_column(sets):
                value = product[source, at] * larger(chance[source, at], 1e-30)
                product[source, at] = value * pick(value < 1 / _SHIFT, _SHIFT, 1.0)
                shifts[source, at] += value < 1 / _SHIFT
    return product, shifts
