"""A log of who met whom and when, and the searches through it that keep to the order of time."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from engine.compiled import kernel
from engine.errors import InputError
from engine.graph.paths import Arcs, Indices, build_arcs, new_heap, pop, push

MOST_CONTACTS = 15_000_000
"""Ten million take 3 GB."""


class Windows(NamedTuple):
    """When each node may be infected, how long it then takes to infect others, and the room for rounding."""

    low: np.ndarray
    high: np.ndarray
    latent: float
    slack: float = 0.0


@dataclass(frozen=True, eq=False)
class Contacts:
    """Contacts among `size` nodes, in the order of their starts. One that is an instant ends as it starts."""

    size: int
    givers: np.ndarray
    takers: np.ndarray
    starts: np.ndarray
    ends: np.ndarray
    directed: bool

    @classmethod
    def checked(cls, size: int, givers: Any, takers: Any, starts: Any, ends: Any, directed: bool) -> Contacts:
        """From arrays in any order. Contacts of a node with itself are dropped."""
        if len(givers) > MOST_CONTACTS:
            raise InputError(
                f"A contact log may have {MOST_CONTACTS:,} contacts, and this has {len(givers):,}. "
                "Keep the period that matters, or join each pair's contacts of one day."
            )
        try:
            starts, ends = np.asarray(starts, np.float64), np.asarray(ends, np.float64)
        except (TypeError, ValueError) as error:
            raise InputError(f"Every contact's time must be a number: {error}.") from None
        for row in np.flatnonzero(~((abs(starts) <= 1e20) & (abs(ends) <= 1e20) & (starts <= ends)))[:1]:
            cause = "ends before it starts" if ends[row] < starts[row] else "needs a time within ±1e+20"
            raise InputError(f"Contact number {row + 1:,} {cause}.")
        givers, takers = np.asarray(givers, np.int32), np.asarray(takers, np.int32)
        rows = np.flatnonzero(givers != takers)
        if not len(rows):
            raise InputError("The log has no contact between two nodes.")
        rows = rows[np.argsort(starts[rows], kind="stable")]
        starts, ends = starts[rows], ends[rows]
        return cls(
            size, givers[rows], takers[rows], starts, ends if (ends > starts).any() else starts, directed
        )

    def __len__(self) -> int:
        return len(self.starts)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if not name.endswith("arcs")}

    def among(self, position: np.ndarray) -> Contacts:
        """Those between nodes that have a new `position`, which is −1 for the others."""
        givers, takers = position[self.givers], position[self.takers]
        rows = (givers >= 0) & (takers >= 0)
        size = int(position.max()) + 1
        return Contacts(size, givers[rows], takers[rows], self.starts[rows], self.ends[rows], self.directed)

    def one_way(self) -> Contacts:
        """The same log with directed contacts. An undirected one becomes two, side by side."""
        if self.directed:
            return self
        pairs, starts = np.column_stack([self.givers, self.takers]), np.repeat(self.starts, 2)
        ends = starts if self.ends is self.starts else np.repeat(self.ends, 2)
        return Contacts(self.size, pairs.ravel(), pairs[:, ::-1].ravel(), starts, ends, True)

    def at(self, moments: np.ndarray, rows: np.ndarray) -> Contacts:
        """The contacts in these `rows` as instants, at their `moments`, in whose order they must be."""
        return Contacts(
            self.size, self.givers[rows], self.takers[rows], moments[rows], moments[rows], self.directed
        )

    def edges(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, float]:
        """The aggregated graph's two ends and lengths, and a time unit: a hundredth of the log's span.

        Pairs that meet more often are nearer, as effective distances are.
        """
        ends = (self.givers, self.takers)
        one, other = ends if self.directed else (np.minimum(*ends), np.maximum(*ends))
        pairs, counts = np.unique(one.astype(np.int64) * self.size + other, return_counts=True)
        unit = float(self.ends.max() - self.starts[0]) / 100 or 1.0
        return *np.divmod(pairs, self.size), unit * (1 + np.log(counts.max() / counts)), unit

    @cached_property
    def out_arcs(self) -> Arcs:
        """Each node's contacts in order. An arc's weight is its start, and its edge a row of `one_way`."""
        log = self.one_way()
        return build_arcs(self.size, log.givers, log.takers, log.starts, False)

    @cached_property
    def in_arcs(self) -> Arcs:
        if not self.directed:
            return self.out_arcs
        return build_arcs(self.size, self.takers, self.givers, self.starts, False)

    def earliest(
        self, seeds: Indices, starts: Any, windows: Windows, origin: float = 0.0
    ) -> tuple[np.ndarray, np.ndarray]:
        """The earliest time at each node, counted from `origin`, and the row of `one_way` that brings it.

        With no such contact, the row is −1.
        """
        times, via, seeds = np.full(self.size, np.inf), np.full(self.size, -1), np.asarray(seeds, np.int64)
        times[seeds] = starts
        _forward(self.out_arcs, self.ends, int(not self.directed), origin, windows, seeds, times, via)
        return times, via

    def latest(self, case: int, windows: Windows, origin: float = 0.0) -> np.ndarray:
        """The latest time at which each node can be infected and still reach the `case` in time."""
        times = np.full(self.size, -np.inf)
        _backward(self.in_arcs, self.ends, int(not self.directed), origin, windows, int(case), times)
        return times


@kernel
def _forward(
    arcs: Arcs,
    ends: np.ndarray,
    halve: int,
    origin: float,
    windows: Windows,
    seeds: np.ndarray,
    times: np.ndarray,
    via: np.ndarray,
) -> None:
    (first, head, starts, rows), (low, high, latent, slack) = arcs, windows
    keys, nodes, place = new_heap(len(times))
    count = np.int64(0)
    for seed in seeds:
        count = push(keys, nodes, place, count, np.uint32(seed), times[seed])
    while count:
        node = nodes[1]
        count, ready = pop(keys, nodes, place, count), times[node] + max(latent - slack, 0.0)
        for arc in range(first[node], first[node + 1]):
            other = head[arc]
            arrival = max(starts[arc] - origin, ready, low[other])
            if arrival < times[other] and arrival <= min(ends[rows[arc] >> halve] - origin, high[other]):
                times[other], via[other] = arrival, rows[arc]
                count = push(keys, nodes, place, count, other, arrival)


@kernel
def _backward(
    arcs: Arcs, ends: np.ndarray, halve: int, origin: float, windows: Windows, case: int, times: np.ndarray
) -> None:
    (first, head, starts, rows), (low, high, latent, slack) = arcs, windows
    keys, nodes, place = new_heap(len(times))
    times[case], wait = high[case], max(latent - slack, 0.0)
    count = push(keys, nodes, place, np.int64(0), np.uint32(case), -times[case])
    while count:
        node = nodes[1]
        count, due = pop(keys, nodes, place, count), times[node]
        for arc in range(first[node], first[node + 1]):
            if starts[arc] - origin > due:
                break
            other = head[arc]
            if times[other] < due - wait:
                passing = min(ends[rows[arc] >> halve] - origin, due)
                latest = min(passing - wait, high[other])
                if passing >= low[node] and latest >= low[other] and latest > times[other]:
                    times[other] = latest
                    count = push(keys, nodes, place, count, other, -latest)
