"""What a log of observations says of each node: one interval, made safe against rounding."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property

import numpy as np

from engine.errors import InputError
from engine.graph.lengths import LARGEST
from engine.graph.network import Network
from engine.model import Model
from engine.observation import Observation

Interval = tuple[float, float, bool]
"""The earliest and latest time at which a node fell ill, and whether it was still healthy at the earliest."""

_UNSEEN_HOPS = 1024
_NEGLIGIBLE = 1e-5


def rounding_slack(network: Network, magnitude: float, span: float) -> float:
    """How far rounding may have moved times as large as `magnitude` that lie within `span` of each other.

    Whoever produced the times may have rounded once at every hop, which counts when they are epoch seconds.
    Up to `_UNSEEN_HOPS` of those may lie before the first time observed.
    """
    hops = min(len(network), _UNSEEN_HOPS + span / network.least_weight)
    return 1e-9 * network.least_weight + 1e-12 * span + (4 + hops / 2) * math.ulp(magnitude)


def checked(network: Network, observations: Iterable[Observation]) -> tuple[Observation, ...]:
    """The observations, once each is known to name a node and to have times that can be computed with."""
    if isinstance(observations, Observation) or not isinstance(observations, Iterable):
        raise InputError(f"Expected several Observations, as in a list, not {observations!r}.")
    observations = tuple(observations)
    for seen in observations:
        if not isinstance(seen, Observation):
            raise InputError(f"Expected an Observation, not {seen!r}.")
        network.index(seen.node)
        if abs(seen.earliest or 0) > LARGEST or abs(seen.latest or 0) > LARGEST:
            raise InputError(f"The time for {seen.node!r} is beyond the limit of ±{LARGEST:g}.")
    return observations


def interval(seen: Observation) -> Interval:
    earliest = -math.inf if seen.earliest is None else seen.earliest
    return earliest, math.inf if seen.latest is None else seen.latest, seen.strict or seen.latest is None


class Evidence:
    """Observations as arrays over the observed `nodes`, with times counted from `origin`. It never changes.

    `network` has the mean delays as its weights. `shown` holds the bounds as told, infinite where there is
    none, and `earliest` and `latest` what they imply for the infection, given the model's lag. `low` and
    `high` add room for rounding, so that plain `<=` on them never costs the true source.
    """

    def __init__(
        self, network: Network, model: Model | None = None, intervals: dict[int, Interval] | None = None
    ) -> None:
        self.network, self.model = network, (model := model or Model())
        self._intervals = intervals or {}
        self.nodes = np.fromiter(self._intervals, np.int64, len(self._intervals))
        table = np.array(list(self._intervals.values()), np.float64).reshape(-1, 3)
        times = table[:, :2][np.isfinite(table[:, :2])]
        first, last = (float(times.min()), float(times.max())) if len(times) else (0.0, 0.0)
        self.origin, self.span, (soonest, longest) = first, last - first, model.lag
        self.slack = rounding_slack(network, max(abs(first), abs(last)) + longest, self.span + longest)
        self.shown = table[:, :2] - first
        self.earliest, self.latest = self.shown[:, 0] - longest, self.shown[:, 1] - soonest
        self.infected = self.latest < np.inf
        self._told_latest = table[:, 1]
        # "Healthy at t" rules out infection at exactly t. With fractional weights and a computed t, a tie
        # may be an accident of rounding, so it is trusted only with whole weights or a time that was typed.
        # Where rounding is not negligible beside the weights, as with tiny ones and epoch times, none is.
        strict = (table[:, 2] > 0) & (self.slack < _NEGLIGIBLE * network.least_weight)
        if not network.whole_weights or longest:
            strict[strict] = [float(f"{time:.13g}") == time for time in table[strict, 0]]
        self.low = self.earliest + np.where(strict, 2 * self.slack, -self.slack)
        self.high = self.latest + self.slack

    def __len__(self) -> int:
        return len(self.nodes)

    def __iter__(self) -> Iterator[Observation]:
        for node, bounds in self._intervals.items():
            yield _observation(self.network.names[node], *bounds)

    def extended(self, observations: Iterable[Observation]) -> Evidence:
        """This evidence narrowed by more observations. Two that disagree about one node are refused."""
        intervals = dict(self._intervals)
        for seen in observations:
            if seen.earliest is None and seen.latest is None:
                continue
            node, (earliest, latest, healthy) = self.network.index(seen.node), interval(seen)
            if node in intervals:
                before = intervals[node]
                earliest, healthy = max((earliest, healthy), (before[0], before[2]))
                latest = min(latest, before[1])
                if earliest > latest or (healthy and earliest == latest):
                    raise InputError(
                        f"Two observations conflict: {_observation(seen.node, *before)}, but {seen}. "
                        "If tests can err, state their rates of false results."
                    )
            intervals[node] = (earliest, latest, healthy)
        return Evidence(self.network, self.model, intervals)

    def under(self, model: Model, network: Network | None = None) -> Evidence:
        """The same observations under another `model`, and on its delays if those differ."""
        return Evidence(network or self.network, model, self._intervals)

    def in_order(self, model: Model | None = None) -> Evidence:
        """The same in the order of the network's nodes, however it was told; perhaps under another model."""
        return Evidence(self.network, model or self.model, dict(sorted(self._intervals.items())))

    def narrowed_since(self, before: Evidence) -> np.ndarray:
        """Which observations have a latest time that is new since `before`, which this extends."""
        narrowed = self.infected.copy()
        narrowed[: len(before)] = self._told_latest[: len(before)] < before._told_latest
        return narrowed

    def subset(self, rows: Iterable[int], network: Network | None = None) -> Evidence:
        """Only the observations at these positions, optionally on a `network` that is part of this one's."""
        nodes = self.nodes[list(rows)].tolist()
        there = nodes if network is None else [network.index(self.network.names[node]) for node in nodes]
        intervals = {at: self._intervals[node] for at, node in zip(there, nodes, strict=True)}
        return Evidence(network or self.network, self.model, intervals)

    @cached_property
    def dated(self) -> np.ndarray:
        """Which observations have both bounds."""
        return self.infected & (self.earliest > -np.inf)

    @cached_property
    def middle(self) -> np.ndarray:
        """One time for each observation: the middle of its interval, or its only bound."""
        earliest = np.where(self.earliest > -np.inf, self.earliest, self.latest)
        return (earliest + np.where(self.infected, self.latest, self.earliest)) / 2

    @cached_property
    def vagueness(self) -> float:
        """How wide a case's interval usually is. A further test is taken to date its node as closely."""
        widths = (self.latest - self.earliest)[self.dated]
        return float(np.median(widths)) if widths.any() else 0.0


def consensus(log: Iterable[Observation], model: Model) -> list[Observation]:
    """Where tests err: for each node, the largest body of its results that agree, weighed by their rates."""
    by_node: dict[Hashable, list[Interval]] = defaultdict(list)
    for seen in log:
        if seen.earliest is not None or seen.latest is not None:
            by_node[seen.node].append(interval(seen))
    # How much likelier a result is if it is true than if it is false.
    positive = math.log((1 - model.false_negative) / max(model.false_positive, 1e-300))
    negative = math.log((1 - model.false_positive) / max(model.false_negative, 1e-300))
    agreed = []
    for name, results in by_node.items():
        if len(results) > 1:
            earliest, latest, healthy = np.array(sorted(results)).T
            times = np.unique(latest)[:, None]
            true = np.where(healthy > 0, earliest < times, earliest <= times) & (times <= latest)
            true = true[(true @ np.where(latest < np.inf, positive, negative)).argmax()]
            last = np.flatnonzero(true)[np.lexsort((healthy[true], earliest[true]))[-1]]
            results = [(float(earliest[last]), float(latest[true].min()), bool(healthy[last]))]
        agreed.append(_observation(name, *results[0]))
    return agreed


def _observation(name: Hashable, earliest: float, latest: float, healthy: bool) -> Observation:
    bounds = None if earliest == -math.inf else earliest, None if latest == math.inf else latest
    return Observation(name, *bounds, strict=healthy and latest < math.inf)
