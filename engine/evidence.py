"""All observations so far, merged into one interval a node, and made safe against rounding."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from engine.errors import InputError
from engine.graph.network import Network, check_network
from engine.observation import Observation

Interval = tuple[float, float, bool]
"""The earliest and latest infection time, and whether the node was still healthy at the earliest."""

_UNSEEN_HOPS = 1024
_NEGLIGIBLE = 1e-5


def rounding_slack(network: Network, magnitude: float, span: float) -> float:
    """How far rounding may have moved times as large as `magnitude` that lie within `span` of each other.

    Whoever produced the times may have rounded once at every hop, which counts when they are epoch seconds.
    Up to `_UNSEEN_HOPS` of those may lie before the first time observed.
    """
    hops = min(len(network), _UNSEEN_HOPS + span / network.least_weight)
    return 1e-9 * network.least_weight + 1e-12 * span + (4 + hops / 2) * math.ulp(magnitude)


class Evidence:
    """Observations as arrays over the observed `nodes`, with times counted from `origin`.

    `earliest` and `latest` are as told, and infinite where unbounded. `low` and `high` are the same bounds
    with room for rounding, so that plain `<=` on them never costs the true source. It never changes.
    """

    def __init__(self, network: Network, intervals: dict[int, Interval] | None = None) -> None:
        check_network(network)
        self.network = network
        self._intervals = intervals or {}
        self.nodes = np.fromiter(self._intervals, np.int64, len(self._intervals))
        table = np.array(list(self._intervals.values()), np.float64).reshape(-1, 3)
        times = table[:, :2][np.isfinite(table[:, :2])]
        first, last = (float(times.min()), float(times.max())) if len(times) else (0.0, 0.0)
        self.origin, self.span = first, last - first
        self.slack = rounding_slack(network, max(abs(first), abs(last)), self.span)
        self.earliest, self.latest = table[:, 0] - first, table[:, 1] - first
        self.infected = self.latest < np.inf
        self._told_latest = table[:, 1]
        # "Healthy at t" rules out infection at exactly t. With fractional weights and a computed t, a tie
        # may be an accident of rounding, so it is trusted only with whole weights or a time that was typed.
        # Where rounding is not negligible beside the weights, as with tiny ones and epoch times, none is.
        strict = (table[:, 2] > 0) & (self.slack < _NEGLIGIBLE * network.least_weight)
        if not network.whole_weights:
            strict[strict] = [float(f"{time:.13g}") == time for time in table[strict, 0]]
        self.low = self.earliest + np.where(strict, 2 * self.slack, -self.slack)
        self.high = self.latest + self.slack

    def __len__(self) -> int:
        return len(self.nodes)

    def __iter__(self) -> Iterator[Observation]:
        for node, (earliest, latest, _) in self._intervals.items():
            yield _observation(self.network.names[node], earliest, latest)

    def in_full(self) -> Iterator[Observation]:
        """As iterating, and also the healthy readings that leave a case's earliest time just out of reach."""
        yield from self
        for node, (earliest, latest, healthy) in self._intervals.items():
            if healthy and latest < math.inf:
                yield Observation.healthy(self.network.names[node], at=earliest)

    def extended(self, observations: Iterable[Observation]) -> Evidence:
        """This evidence narrowed by more observations. Two that disagree about one node are refused."""
        intervals = dict(self._intervals)
        for seen in observations:
            if not isinstance(seen, Observation):
                raise InputError(f"Expected an Observation, not {seen!r}.")
            node = self.network.index(seen.node)
            if seen.earliest is None and seen.latest is None:
                continue
            earliest = -math.inf if seen.earliest is None else seen.earliest
            latest = math.inf if seen.latest is None else seen.latest
            healthy = seen.latest is None
            if node in intervals:
                before = intervals[node]
                earliest, healthy = max((earliest, healthy), (before[0], before[2]))
                latest = min(latest, before[1])
                if earliest > latest or (healthy and earliest == latest):
                    known = _observation(seen.node, before[0], before[1])
                    raise InputError(f"Two observations conflict: {known}, but {seen}.")
            intervals[node] = (earliest, latest, healthy)
        return Evidence(self.network, intervals)

    def narrowed_since(self, before: Evidence) -> np.ndarray:
        """Which observations have a latest time that is new since `before`, which this extends."""
        narrowed = self.infected.copy()
        narrowed[: len(before)] = self._told_latest[: len(before)] < before._told_latest
        return narrowed

    def subset(self, rows: Iterable[int], network: Network | None = None) -> Evidence:
        """Only the observations at these positions, optionally on a `network` that is part of this one's."""
        nodes = self.nodes[list(rows)].tolist()
        if network is None:
            return Evidence(self.network, {node: self._intervals[node] for node in nodes})
        names = self.network.names
        return Evidence(network, {network.index(names[node]): self._intervals[node] for node in nodes})

    @cached_property
    def middle(self) -> np.ndarray:
        """One time for each observation: the middle of its interval, or its only bound."""
        earliest = np.where(self.earliest > -np.inf, self.earliest, self.latest)
        return (earliest + np.where(self.infected, self.latest, self.earliest)) / 2


def _observation(name: object, earliest: float, latest: float) -> Observation:
    return Observation(
        name, None if earliest == -math.inf else earliest, None if latest == math.inf else latest
    )
