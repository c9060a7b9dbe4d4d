"""Shortest-path searches: one Dijkstra, with the floors and caps that the candidate rules need."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.compiled import inner, kernel
from engine.lanes import CACHED_NODES, fetch

Indices = Sequence[int | np.integer] | np.ndarray

UNBOUNDED = np.empty(0)
"""Stands for "no floor" or "no cap"."""


class Arcs(NamedTuple):
    """Adjacency lists: node x's arcs are `first[x]` to `first[x + 1]`; each is one direction of an `edge`."""

    first: np.ndarray
    head: np.ndarray
    weight: np.ndarray
    edge: np.ndarray


def build_arcs(size: int, tails: np.ndarray, heads: np.ndarray, weights: np.ndarray, both_ways: bool) -> Arcs:
    edge = np.arange(len(tails), dtype=np.uint32)
    if both_ways:
        tails, heads, edge = np.concatenate([tails, heads]), np.concatenate([heads, tails]), np.tile(edge, 2)
    order = np.argsort(tails, kind="stable")
    first = np.zeros(size + 1, np.uint32)
    first[1:] = np.cumsum(np.bincount(tails, minlength=size))
    edge = edge[order]
    # Unsigned indices spare compiled code its check for negative ones.
    return Arcs(first, heads[order].astype(np.uint32), weights[edge], edge)


Heap = tuple[np.ndarray, np.ndarray, np.ndarray]


@kernel
def new_heap(size: int) -> Heap:
    """An empty binary heap, from position 1: its keys, its nodes, and each node's position or 0."""
    return np.empty(size + 2), np.empty(size + 2, np.uint32), np.zeros(size, np.uint32)


@inner
def push(keys: np.ndarray, nodes: np.ndarray, place: np.ndarray, count: int, node: int, key: float) -> int:
    """Add a node to the heap or lower its key, and return the heap's new count."""
    # With one way out, and every array in use until then, numba need not count references to them.
    new = place[node] == 0
    count += new
    at = np.int64(count) if new else np.int64(place[node])
    key = key if new else min(key, keys[at])
    keys[0] = -np.inf
    while keys[at >> 1] > key:
        keys[at], nodes[at] = keys[at >> 1], nodes[at >> 1]
        place[nodes[at]] = at
        at >>= 1
    keys[at], nodes[at], place[node] = key, node, at
    return count


@inner
def pop(keys: np.ndarray, nodes: np.ndarray, place: np.ndarray, count: int) -> int:
    """Remove the heap's first node, and return the heap's new count."""
    first, key, node = nodes[1], keys[count], nodes[count]
    keys[count] = np.inf
    at = 1
    while 2 * at < count:
        child = 2 * at + (keys[2 * at + 1] < keys[2 * at])
        if keys[child] >= key:
            break
        keys[at], nodes[at] = keys[child], nodes[child]
        place[nodes[at]] = at
        at = child
    keys[at], nodes[at], place[node] = key, node, at
    place[first] = 0
    return count - 1


@kernel
def settle(
    arcs: Arcs,
    scale: float,
    seeds: np.ndarray,
    times: np.ndarray,
    floor: np.ndarray,
    cap: np.ndarray,
    heap: Heap,
    order: np.ndarray,
) -> int:
    """Spread `times` from the seeds, in place; list the nodes reached in `order`, and return their number.

    An arc takes `scale` times its weight. A node waits until its `floor`, and is not entered after its `cap`.
    """
    first, head, weight, _ = arcs
    keys, nodes, place = heap
    # Arrivals that come in order wait in a plain queue. With equal weights nearly all do, and skip the heap.
    queued_keys, queued = np.empty(len(times)), np.empty(len(times), np.uint32)
    count, reached, front, back = np.int64(0), 0, 0, 0
    for seed in seeds:
        count = push(keys, nodes, place, count, np.uint32(seed), times[seed])
    while count or front < back:
        if front < back and (count == 0 or queued_keys[front] <= keys[1]):
            node, time = queued[front], queued_keys[front]
            front += 1
        else:
            node, time = nodes[1], keys[1]
            count = pop(keys, nodes, place, count)
        if len(times) > CACHED_NODES and front + 16 < back:
            _fetch_ahead(arcs, queued, front, times, floor, cap)
        if time > times[node]:
            continue
        order[reached] = node
        reached += 1
        for arc in range(first[node], first[node + 1]):
            other, arrival = head[arc], time + scale * weight[arc]
            if arrival < times[other]:
                waits = len(floor) > 0 and floor[other] > arrival
                arrival = floor[other] if waits else arrival
                if arrival < times[other] and (len(cap) == 0 or arrival <= cap[other]):
                    times[other] = arrival
                    if not waits and (front == back or arrival >= queued_keys[back - 1]):
                        queued[back], queued_keys[back] = other, arrival
                        back += 1
                    else:
                        count = push(keys, nodes, place, count, other, arrival)
    return reached


@inner
def _fetch_ahead(
    arcs: Arcs, queued: np.ndarray, front: int, times: np.ndarray, floor: np.ndarray, cap: np.ndarray
) -> None:
    """Start to load what the next nodes will need. Each stage finds its addresses in the one before."""
    fetch(arcs.first, queued[front + 16])
    fetch(times, queued[front + 16])
    fetch(arcs.head, arcs.first[queued[front + 8]])
    fetch(arcs.weight, arcs.first[queued[front + 8]])
    soon = queued[front + 3]
    for arc in range(arcs.first[soon], min(arcs.first[soon + 1], arcs.first[soon] + 8)):
        fetch(times, arcs.head[arc])
        fetch(floor, arcs.head[arc] * np.uint32(len(floor) > 0))
        fetch(cap, arcs.head[arc] * np.uint32(len(cap) > 0))


def arrival_times(
    arcs: Arcs,
    seeds: Indices,
    starts: np.ndarray | float = 0.0,
    scale: float = 1.0,
    floor: np.ndarray = UNBOUNDED,
    cap: np.ndarray = UNBOUNDED,
) -> np.ndarray:
    """The earliest time at each node, from distinct seeds that set out at `starts`; infinite if never."""
    size = len(arcs.first) - 1
    times = np.full(size, np.inf)
    seeds = np.asarray(seeds, np.int64)
    times[seeds] = starts
    seeds = seeds[times[seeds] < np.inf]
    settle(arcs, float(scale), seeds, times, floor, cap, new_heap(size), np.empty(size, np.uint32))
    return times
