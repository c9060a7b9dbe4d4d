"""Results of tests as arrays: the real ones, and those that simulated outbreaks would have given."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.compiled import kernel
from engine.evidence import Evidence, interval
from engine.model import Model
from engine.observation import Observation


class Curves(NamedTuple):
    """For each set of results and each node, their likelihood as a function of when the node fell ill.

    That is `base` plus every one of its `steps` whose `cut` is not before that time, with a peak of 1.
    """

    first: np.ndarray
    """Node k has the cuts from `first[k]` to `first[k + 1]`. Those with a step of 0 are unused."""
    cuts: np.ndarray
    steps: np.ndarray
    base: np.ndarray
    low: np.ndarray
    high: np.ndarray
    """With `low`, the interval in which the curve has its peak."""


@dataclass(frozen=True)
class Results:
    """Several sets of results of the same tests, as [set, test], in the evidence's time."""

    model: Model
    nodes: np.ndarray
    first: np.ndarray
    """The tests of `nodes[k]` are those from `first[k]` to `first[k + 1]`."""
    earliest: np.ndarray
    latest: np.ndarray
    window: float
    """The time over which the made-up date of a false case may lie."""

    @classmethod
    def told(cls, evidence: Evidence, log: Sequence[Observation]) -> "Results":
        """The real results, in an order that does not depend on that of telling."""
        network, model = evidence.network, evidence.model
        nodes, bounds = evidence.nodes, evidence.shown
        if model.tests_err:  # Every result counts on its own.
            log = [seen for seen in log if seen.earliest is not None or seen.latest is not None]
            nodes = np.array(network.indices(seen.node for seen in log))
            bounds = np.array([interval(seen)[:2] for seen in log]) - evidence.origin
        order = np.lexsort((*bounds.T, nodes))
        nodes, first = np.unique(nodes[order], return_index=True)
        span = float(np.ptp(bounds[np.isfinite(bounds)]))
        window = span + network.time_unit if model.scale or not span else span
        earliest, latest = bounds[order].T
        # An exact time becomes an interval too short to matter, so that all results are of one kind.
        instant = np.where(latest - earliest < 1e-7 * window, 1e-7 * window, 0)
        return cls(
            model,
            nodes,
            np.append(first, len(order)),
            (earliest - instant)[None],
            (latest + instant)[None],
            window,
        )

    def of(self, kept: np.ndarray) -> "Results":
        """Only the results of the nodes at the positions `kept`, which must be in order."""
        counts = np.diff(self.first)
        tests = np.repeat(np.isin(np.arange(len(self.nodes)), kept), counts)
        first = np.r_[0, np.cumsum(counts[kept])]
        return Results(
            self.model, self.nodes[kept], first, self.earliest[:, tests], self.latest[:, tests], self.window
        )

    @cached_property
    def curves(self) -> Curves:
        rates = self.model.false_positive, self.model.false_negative
        bounds = map(np.ascontiguousarray, (self.earliest, self.latest))
        return Curves(2 * self.first, *_curves(self.first, *bounds, *rates, self.window))

    @cached_property
    def cases(self) -> np.ndarray:
        """Which nodes are cases, by the balance of their results in the first set."""
        return self.curves.high[0] < np.inf

    @cached_property
    def read(self) -> np.ndarray:
        """For each test, the time until which it would have shown a case. For a dated one, the log's end."""
        earliest, latest = self.earliest[0], self.latest[0]
        read = np.where(latest == np.inf, earliest, latest)
        return np.where((earliest > -np.inf) & (latest < np.inf), read.max(), read)

    def imitated(self, shown: np.ndarray, rng: np.random.Generator) -> tuple["Results", np.ndarray]:
        """What the same tests say of outbreaks that have gone as far as the real one, and their starts.

        `shown` is the time from each outbreak's start until each node shows, as [outbreak, node].
        """
        model, earliest, latest = self.model, self.earliest[0], self.latest[0]
        dated = (earliest > -np.inf) & (latest < np.inf)
        undated, read = earliest == -np.inf, self.read
        shown = shown[:, np.repeat(np.arange(len(self.nodes)), np.diff(self.first))].astype(np.float64)

        # The start is put where as many tests find a case as really did.
        sound = 1 - model.false_positive - model.false_negative
        found = ((latest < np.inf).sum() - model.false_positive * len(read)) / sound
        latest_starts = -np.sort(shown - read, axis=1)
        reached = np.maximum((latest_starts > -np.inf).sum(axis=1), 1)
        last = np.minimum(max(round(found), 1), reached) - 1
        each = np.arange(len(shown))
        closes = np.nan_to_num(latest_starts[each, last], neginf=0)
        opens = latest_starts[each, np.minimum(last + 1, len(read) - 1)]
        opens = np.where((opens > -np.inf) & (last + 1 < len(read)), opens, closes - self.window)
        starts = closes - rng.random(len(shown)) * (closes - opens)
        shown += starts[:, None]

        positive = shown <= read
        if model.tests_err:
            errs = rng.random(shown.shape) < np.where(positive, model.false_negative, model.false_positive)
            shown = np.where(errs & ~positive, read - self.window * rng.random(shown.shape), shown)
            positive ^= errs
        # A node that is really healthy would have been dated like one of the real cases, or not at all.
        like = np.where(latest < np.inf, np.arange(len(read)), -1)
        like = np.where(like >= 0, like, rng.choice(like[like >= 0], shown.shape))
        widths = np.where(dated, latest - earliest, 0)[like]
        begins = np.where(positive, shown, 0) - widths * rng.random(shown.shape)
        low = np.where(positive, np.where(undated[like], -np.inf, begins), read)
        high = np.where(positive, np.where(undated[like], read, begins + widths), np.inf)
        return Results(model, self.nodes, self.first, low, high, self.window), starts


@kernel
def _curves(
    first: np.ndarray,
    earliest: np.ndarray,
    latest: np.ndarray,
    false_positive: float,
    false_negative: float,
    window: float,
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    sets, nodes = len(earliest), len(first) - 1
    cuts, steps = np.zeros((sets, 2 * first[-1])), np.zeros((sets, 2 * first[-1]))
    base, low, high = np.empty((sets, nodes)), np.empty((sets, nodes)), np.empty((sets, nodes))
    ends, logs = np.empty(2 * first[-1] + 1), np.empty(2 * first[-1] + 1)
    for at in range(sets):
        for node in range(nodes):
            # The ends of the stretches of time within which no result changes from true to false.
            count = 0
            for test in range(first[node], first[node + 1]):
                for end in (earliest[at, test], latest[at, test]):
                    if abs(end) < np.inf:
                        place = count
                        while place and ends[place - 1] > end:
                            ends[place] = ends[place - 1]
                            place -= 1
                        ends[place] = end
                        count += 1
            ends[count], peak = np.inf, 0
            for stretch in range(count + 1):
                logs[stretch] = 0.0 if stretch == 0 or ends[stretch] > ends[stretch - 1] else -np.inf
                for test in range(first[node], first[node + 1]):
                    since, until = earliest[at, test], latest[at, test]
                    true = since < ends[stretch] <= until
                    if until == np.inf:
                        chance = 1 - false_positive if true else false_negative
                    else:
                        chance = (
                            1 - false_negative if true else false_positive * min((until - since) / window, 1)
                        )
                    logs[stretch] += math.log(max(chance, 1e-100))
                peak = stretch if logs[stretch] > logs[peak] else peak
            low[at, node], high[at, node] = ends[peak - 1] if peak else -np.inf, ends[peak]
            later = base[at, node] = math.exp(logs[count] - logs[peak])
            for stretch in range(count - 1, -1, -1):
                if logs[stretch] > -np.inf:
                    here, place = math.exp(logs[stretch] - logs[peak]), 2 * first[node] + stretch
                    cuts[at, place], steps[at, place], later = ends[stretch], here - later, here
    return cuts, steps, base, low, high
