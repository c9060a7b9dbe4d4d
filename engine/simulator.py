"""The simulator: many epidemics at once, side by side in the processor's vector lanes."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from engine.compiled import inner, kernel
from engine.graph.distances import RowCache
from engine.graph.network import Network
from engine.graph.paths import Arcs
from engine.lanes import CACHED_NODES, LANES, fetch, lower, smaller
from engine.laws import LAWS
from engine.model import Model
from engine.settings import random_stream

_POOL_BITS = 12
_ALL = slice(None)


class Pool(NamedTuple):
    """Delays that all edges share, as [batch, place]. Each edge reads `LANES` from a place of its own.

    A batch fits the processor's cache where a delay for every edge and lane would not.
    """

    factors: np.ndarray
    waits: np.ndarray
    """Of no length, unless the law has waits."""


@lru_cache(maxsize=32)
def transmission(model: Model) -> Model:
    """The part of a model that decides the delays. Models that agree on it share their draws."""
    noise = model.noise if LAWS[model.law].bounded else 0.0
    return Model(law=model.law, noise=noise, shape=model.shape, chance=model.chance)


@lru_cache(maxsize=32)
def uniform(noise: float) -> Model:
    """The paper's delays."""
    return Model(noise=noise)


@lru_cache(maxsize=32)
def delay_pool(model: Model, time_unit: float, first: int = 0, batches: int = 1) -> Pool:
    """The batches numbered from `first` on. A batch's number fixes its delays."""
    drawn = [model.draw(random_stream(first + at, "pool"), 2**_POOL_BITS + LANES) for at in range(batches)]
    factors, waits = map(np.array, zip(*drawn, strict=True))
    return Pool(factors.astype(np.float32), (waits * time_unit).astype(np.float32))


def affordable_passes(network: Network, model: Model) -> int:
    """How many passes a ranking may make: fewer on larger networks, though they take longer all told."""
    factors = delay_pool(model, network.time_unit).factors
    # Measured: arcs cost more once the times outgrow the processor's cache, and uneven delays rescan nodes.
    rescans = 1 + 6 * min(float(factors[factors < np.inf].var()) if (factors < np.inf).any() else 0, 1)
    work = (len(network.out_arcs.head) + len(network)) * (1 + min(len(network) / 8000, 10)) * rescans
    return int(1000 * (work / 3000) ** -0.33)


@lru_cache(maxsize=32)
def steady_pool(factor: float) -> Pool:
    """A pool under which every edge takes `factor` times its weight."""
    return Pool(np.full((1, 2**_POOL_BITS + LANES), factor, np.float32), np.empty((1, 0), np.float32))


def epidemics(
    network: Network,
    pool: Pool,
    salts: list[int],
    sources: np.ndarray,
    starts: np.ndarray,
    floor: np.ndarray,
    cases: np.ndarray,
    latest: np.ndarray,
    horizon: float,
    nodes: np.ndarray | slice = _ALL,
) -> np.ndarray:
    """An epidemic from each of the `sources` at its start, as [epidemic, node], with a salt for each batch.

    No node comes before its `floor`, and the `cases` come by their `latest` times. A time after the `horizon`
    says only that. Only the `nodes` are returned.
    """
    found, floor = np.empty((len(sources), len(floor[nodes])), np.float32), floor.astype(np.float32)
    for salt, at in zip(salts, range(0, len(sources), LANES), strict=True):
        part, times = sources[at : at + LANES], np.full((len(network), LANES), np.inf, np.float32)
        times[cases] = latest[:, None]
        times[part, np.arange(len(part))] = starts[at : at + LANES]
        delays = pool.factors[0], pool.waits[0]
        spread_lanes(network.out_arcs, *delays, salt, np.concatenate([part, cases]), times, floor, horizon)
        found[at : at + LANES] = times[nodes].T[: len(part)]
    return found


def travel_times(
    network: Network,
    model: Model,
    node: int,
    cache: RowCache,
    outward: bool = False,
    batches: int = 1,
    seed: int = 0,
    skipped: int = 0,
) -> np.ndarray:
    """How long an epidemic takes from each node to `node`, or `outward` from it, as [node, draw].

    A draw has the same delays whatever the `node` and the number of batches, so times are rightly correlated.
    `model` must be the `transmission` of one. The batches follow so many `skipped` ones.
    """
    key = model, node, outward and network.directed, batches, (seed << 16) + skipped
    return cache.get(key, _travel, network, *key)


def first_batch(network: Network, model: Model, seed: int) -> tuple[Pool, int]:
    """The pool and the salt that give `epidemics` the delays of the first draws of `travel_times`."""
    return delay_pool(model, network.time_unit, seed << 16), (seed << 16) % 2**30 << 32


def _travel(network: Network, model: Model, node: int, outward: bool, batches: int, first: int) -> np.ndarray:
    pool, arcs = (
        delay_pool(model, network.time_unit, first, batches),
        network.out_arcs if outward else network.in_arcs,
    )
    # numpy asks for huge pages, which numba does not. On a large network they save much time.
    found = np.empty((len(network), batches, LANES), np.float32)
    times = found[:, 0] if batches == 1 else np.empty((len(network), LANES), np.float32)
    _spread_batches(arcs, *pool, first % 2**30, node, times, found)
    return found.reshape(len(network), -1)


@kernel
def _spread_batches(
    arcs: Arcs,
    factors: np.ndarray,
    waits: np.ndarray,
    first: int,
    node: int,
    times: np.ndarray,
    found: np.ndarray,
) -> None:
    """Fill `found[node, batch, lane]`, working in `times`. With one batch, the two are the same memory."""
    floor, seeds = np.zeros(len(times), np.float32), np.full(1, node)
    for batch in range(len(factors)):
        times[:] = np.inf
        times[node] = 0
        spread_lanes(arcs, factors[batch], waits[batch], first + batch << 32, seeds, times, floor, np.inf)
        for row in range(len(times) if len(factors) > 1 else 0):
            for lane in range(LANES):
                found[row, batch, lane] = times[row, lane]


@_spread_batches.in_python
def _all_batches(
    arcs: Arcs,
    factors: np.ndarray,
    waits: np.ndarray,
    first: int,
    node: int,
    _: np.ndarray,
    times: np.ndarray,
) -> None:
    batches = np.arange(len(factors), dtype=np.uint64)
    places = _place(arcs.edge[:, None], np.uint64(first) + batches << np.uint64(32))
    lanes = batches[:, None], places[..., None] + np.arange(LANES, dtype=np.uint64)
    delays = arcs.weight.astype(np.float32)[:, None, None] * factors[lanes]
    pauses = waits[lanes] if waits.size else np.zeros((len(delays), 1, 1), np.float32)
    times[:] = np.inf
    times[node], waiting = 0, {node: None}
    while waiting:
        del waiting[tail := next(iter(waiting))]
        own = slice(*arcs.first[tail : tail + 2])
        heads, arrivals = arcs.head[own], times[tail] + delays[own] + pauses[own]
        waiting |= dict.fromkeys(heads[(arrivals < times[heads]).any(axis=(1, 2))].tolist())
        times[heads] = np.fmin(times[heads], arrivals)


@inner
def _place(edge: Any, salt: Any) -> Any:
    """Where in the pool that edge's delays begin."""
    mixed = (np.uint64(edge) + np.uint64(salt)) * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ (mixed >> np.uint64(32))) * np.uint64(0xD6E8FEB86659FD93)
    return mixed >> np.uint64(64 - _POOL_BITS)


@kernel
def spread_lanes(
    arcs: Arcs,
    factors: np.ndarray,
    waits: np.ndarray,
    salt: int,
    seeds: np.ndarray,
    times: np.ndarray,
    floor: np.ndarray,
    limit: float,
) -> None:
    """Spread `times[node, lane]` from the seeds, in place. A node waits until its `floor`.

    `salt` deals the pool out to the edges. Times after `limit` are left too late, but still after it.
    """
    first, head, weight, edge = arcs
    size, flat, width, last = len(times), times.ravel(), np.uint64(LANES), np.float32(limit)
    waiting, turn, moved = (
        np.empty(size + 1, np.uint32),
        np.empty(size + 1, np.uint32),
        np.empty(size, np.uint32),
    )
    waits_now, due, count = np.zeros(size, np.uint8), np.full(size, np.inf, np.float32), np.uint64(0)
    for seed in seeds:
        for lane in range(LANES):
            due[seed] = min(due[seed], times[seed, lane])
        count = _enlist(waiting, waits_now, count, np.uint32(seed))
    # Any order gives the same times, since a node waits for another turn whenever one of its lanes improves.
    while count:
        taken, count = _next_turn(waiting, waits_now, count, due, turn)
        for at in range(taken):
            if size > CACHED_NODES and at + 4 < taken:
                soon = turn[at + np.uint64(4)]
                for arc in range(first[soon], min(first[soon + 1], first[soon] + 8)):
                    fetch(flat, head[arc] * width)
                    fetch(flat, head[arc] * width + np.uint64(LANES // 2))
            node, fallen = turn[at], np.uint64(0)
            waits_now[node] = 0
            for arc in range(first[node], first[node + 1]):
                other, length, moved[fallen] = head[arc], np.float32(weight[arc]), arc
                place, pool = _place(edge[arc], salt), (factors, waits)
                fallen += np.uint64(
                    lower(flat, other * width, node * width, length, pool, place, floor[other], last)
                )
            for each in range(fallen):
                other = head[moved[each]]
                due[other] = smaller(due[node] + np.float32(weight[moved[each]]), due[other])
                count = _enlist(waiting, waits_now, count, other)


@inner
def _enlist(waiting: np.ndarray, waits_now: np.ndarray, count: np.uint64, node: np.uint32) -> np.uint64:
    waiting[count], new, waits_now[node] = node, np.uint64(waits_now[node] == 0), 1
    return count + new


@kernel
def _next_turn(
    waiting: np.ndarray, waits_now: np.ndarray, count: np.uint64, due: np.ndarray, turn: np.ndarray
) -> tuple[np.uint64, np.uint64]:
    """Move the waiting nodes that are due sooner than their mean to the `turn`; count those and the rest.

    Corrections then catch up with the front, rather than trail it, and no heap is needed.
    """
    if 16 * count > len(due):  # In the order of memory.
        count = np.uint64(0)
        for node in range(len(due)):
            waiting[count] = node
            count += np.uint64(waits_now[node])
    total, soonest, taken, left = 0.0, np.inf, np.uint64(0), np.uint64(0)
    for at in range(count):
        total, soonest = total + due[waiting[at]], min(soonest, due[waiting[at]])
    bar = max(soonest, total / count)
    for at in range(count):
        late = due[waiting[at]] > bar
        turn[taken] = waiting[left] = waiting[at]
        left, taken = left + np.uint64(late), taken + np.uint64(not late)
    return taken, left
