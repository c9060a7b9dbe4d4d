"""A crowd: many candidates beside one hub, whose epidemics look alike nearly everywhere.

A test there rules out only the few candidates that would have reached it before the hub's wave. Samples of
the candidates are too coarse to tell such small groups apart, so here every candidate is counted.
"""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.compiled import kernel
from engine.gains.situation import Situation
from engine.graph.network import Network
from engine.graph.paths import Arcs, arrival_times, new_heap, settle

SIZES = range(33, 10_000)
"""Fewer candidates are no crowd, and more are an outbreak that has hardly shown yet."""

_LARGEST_GROUP = 0.25
"""Where one test can rule out a larger share of the candidates, they are no crowd."""

_NOTABLE = 5
"""Fewer tests than this need no warning."""

_MOST = 0.75
"""Tests are counted only if this share of the candidates is beside the hub, and within reach of a test."""

_MOST_PLACES = 2_000_000
"""Candidates are counted in a random order, until they have reached so many nodes between them."""


class Crowd(NamedTuple):
    tests: np.ndarray
    """Nodes that between them rule out the candidates, the most useful first."""
    shares: np.ndarray
    """For each test, the chance that the source is in its group."""

    @property
    def expected(self) -> float:
        """The mean number of tests until the source's group is met."""
        return float(self.shares @ np.arange(1, len(self.shares) + 1) / self.shares.sum())


def crowd(situation: Situation) -> Crowd | None:
    """The candidates in groups, if they are a crowd. The model must be bounded."""
    network, evidence = situation.network, situation.evidence
    nodes = situation.rng.permutation(situation.candidates)
    opens, closes = situation.bounds.start_windows(nodes)
    # A candidate's own epidemic hides its group, so the latest of three stands for all.
    typical = np.argsort(closes - opens, kind="stable")[len(nodes) * np.arange(2, 5) // 6]
    usual = np.max([_usual_times(situation, nodes[at], closes[at]) for at in typical], axis=0)
    places, ends = _ahead_of(network.out_arcs, evidence.model.delay_range[1], nodes, closes, usual)
    chances = situation.prior[nodes[: len(ends)]] / situation.prior[nodes[: len(ends)]].sum()
    testable = np.zeros(len(network), bool)
    testable[situation.choices] = True
    mass = np.bincount(places, np.repeat(chances, np.diff(ends, prepend=0)), len(network)) * testable
    if not 0 < mass.max() <= _LARGEST_GROUP:
        return None
    best = [own[mass[own].argmax()] for own in np.split(places, ends[:-1])]
    tests, groups = np.unique(best, return_inverse=True)
    shares = np.bincount(groups, chances)
    order = np.argsort(-shares * testable[tests], kind="stable")[: testable[tests].sum()]
    return Crowd(tests[order], shares[order])


class OneByOne(NamedTuple):
    """Most candidates are neighbours of one hub, and about so many more tests are to be expected."""

    hub: Hashable
    neighbours: int
    tests: int


def one_by_one(situation: Situation) -> OneByOne | None:
    """Only with the hub in sight is a crowd sure enough to last that its tests can be counted."""
    network, evidence = situation.network, situation.evidence
    first, head, weight, _ = network.out_arcs
    arcs = np.repeat(situation.bounds.possible, np.diff(first))
    beside = np.bincount(head[arcs], minlength=1)
    hub = beside.argmax()
    if beside[hub] < max(_MOST * len(situation.candidates), 2 * _NOTABLE):
        return None
    # A test rules a neighbour out by showing that it fell ill after the hub, which vague times cannot.
    if max(evidence.vagueness, np.ptp(evidence.model.lag)) > np.median(weight[arcs & (head == hub)]):
        return None
    found = crowd(replace(situation, now=np.inf))
    if found is None or found.shares.sum() < _MOST or found.expected < _NOTABLE:
        return None
    return OneByOne(network.names[hub], int(beside[hub]), round(found.expected))


def leaves_notice(network: Network, static: Iterable[Hashable] = ()) -> str | None:
    """A warning, if leaves that nothing but their own test tells apart make many tests unavoidable."""
    if network.directed or network.contacts is not None:
        return None
    first, head, _, _ = network.out_arcs
    leaves = np.diff(first) == 1
    leaves[network.indices(static)] = False
    # With the start unknown, even leaves whose edges differ in weight look alike from everywhere else.
    twins = np.unique(head[first[:-1][leaves]], return_counts=True)[1]
    least = (twins * (twins + 1) / 2 - 1).sum() / len(network)  # The last of them needs no test.
    if least < _NOTABLE:
        return None
    return (
        f"Up to {twins.max():,} leaves with no static sensor hang on one hub, and can only be tested one by "
        f"one. With no budget, such leaves alone cost about {least:.0f} tests a search on average, "
        "whatever the gain."
    )


def _usual_times(situation: Situation, source: int, latest_start: float) -> np.ndarray:
    """Until when a test would show each node healthy, in a usual epidemic from that source."""
    network, evidence, noise = situation.network, situation.evidence, situation.noise
    seeds = np.append(evidence.nodes, source)
    starts = np.append(evidence.latest, latest_start - noise * network.time_unit)
    # Where there are many routes, the quickest beats the mean.
    times = arrival_times(network.out_arcs, seeds, starts, 1 - noise / 2, situation.bounds.floor)
    return np.minimum(times - evidence.vagueness / 2, situation.now + situation.delay - evidence.model.lag[1])


@kernel
def _ahead_of(
    arcs: Arcs, slow: float, sources: np.ndarray, starts: np.ndarray, usual: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Lists of what each source surely infects before the `usual` time, end to end, and where each ends."""
    times, heap, filled = np.full(len(usual), np.inf), new_heap(len(usual)), 0
    places, ends = np.empty(_MOST_PLACES + len(usual), np.uint32), np.empty(len(sources), np.int64)
    for at, source in enumerate(sources):
        if filled > _MOST_PLACES:
            return places[:filled], ends[:at]
        times[source] = starts[at]
        reached = settle(arcs, slow, sources[at : at + 1], times, usual[:0], usual, heap, places[filled:])
        for node in places[filled : filled + reached]:
            times[node] = np.inf
        ends[at] = filled = filled + reached
    return places[:filled], ends
