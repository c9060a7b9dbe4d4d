"""Many simulated epidemics at once, side by side in the processor's vector lanes."""

from functools import lru_cache

import numpy as np

from engine.compiled import kernel
from engine.graph.network import Network
from engine.graph.paths import Arcs, new_heap, pop, push
from engine.laws import LAWS
from engine.settings import random_stream

LANES = 32
"""The number of epidemics in one pass. A pass costs about as much as five single searches."""

_POOL_BITS = 12


@lru_cache(maxsize=64)
def delay_pool(law: str, noise: float, variant: int) -> np.ndarray:
    """Delay factors that all edges share: each edge reads `LANES` of them from a place of its own.

    The pool fits the processor's cache where a factor for every edge and lane would not.
    """
    rng = random_stream(variant, "pool")
    return LAWS[law](rng, 2**_POOL_BITS + LANES, noise).astype(np.float32)


def steady_pool(factor: float) -> np.ndarray:
    """A pool under which every edge takes `factor` times its weight."""
    return np.full(2**_POOL_BITS + LANES, factor, np.float32)


def blank_times(network: Network) -> np.ndarray:
    """Times for `spread_lanes`, with no node infected in any lane."""
    return np.full((len(network), LANES), np.inf, np.float32)


@kernel
def spread_lanes(
    arcs: Arcs,
    pool: np.ndarray,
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
    keys, nodes, place = new_heap(len(times))
    flat, here, width = times.ravel(), np.empty(LANES, np.float32), np.uint64(LANES)
    last, count = np.float32(limit), np.int64(0)
    for seed in seeds:
        count = push(keys, nodes, place, count, np.uint32(seed), np.float64(times[seed].min()))
    # The heap only suggests an order: a node is scanned again whenever one of its lanes improves.
    while count:
        node, key = nodes[1], keys[1]
        count = pop(keys, nodes, place, count)
        for lane in range(width):
            here[lane] = flat[node * width + lane]
        for arc in range(first[node], first[node + 1]):
            other, length = head[arc], np.float32(weight[arc])
            row, least, changed = other * width, floor[other], np.int32(0)
            mixed = (np.uint64(edge[arc]) + np.uint64(salt)) * np.uint64(0x9E3779B97F4A7C15)
            mixed = (mixed ^ (mixed >> np.uint64(32))) * np.uint64(0xD6E8FEB86659FD93)
            offset = mixed >> np.uint64(64 - _POOL_BITS)
            for lane in range(width):
                arrival, old = here[lane] + length * pool[offset + lane], flat[row + lane]
                arrival = arrival if arrival > least else least
                changed |= np.int32((arrival < old) & (arrival <= last))
                flat[row + lane] = arrival if arrival < old else old
            if changed:
                count = push(keys, nodes, place, count, other, key + weight[arc])


def travel_times(network: Network, target: int, noise: float, law: str, batch: int = 0) -> np.ndarray:
    """How long an epidemic takes from each node to `target`, in `LANES` draws of the delays: [node, draw].

    A `batch` is the same draws for every target, so times to several targets are rightly correlated.
    """
    return network.cache.get(
        ("travel", target, noise, law, batch), _travel, network, target, noise, law, batch
    )


def _travel(network: Network, target: int, noise: float, law: str, batch: int) -> np.ndarray:
    times, floor = blank_times(network), np.zeros(len(network), np.float32)
    times[target] = 0
    pool, salt = delay_pool(law, noise, batch), batch % 2**31 << 32
    spread_lanes(network.in_arcs, pool, salt, np.array([target]), times, floor, np.inf)
    return times
