"""Sensors for noisy delays: greedily add the one that leaves the fewest candidates in simulated epidemics.

k-DRS goes for far-off nodes, whose exact distances differ most. Noise adds up along those long paths.
"""

import numpy as np

from engine.compiled import kernel
from engine.graph.network import Network
from engine.lanes import LANES, UNREACHED, each
from engine.settings import Progress
from engine.simulator import delay_pool, epidemics, uniform

_WORLDS, _FOLLOWED = 1024, 48
"""Each sensor is judged in so many epidemics, on a sample of so many of each one's candidates."""

_READINGS = 2
"""The sensors are read this many time units after the usual detection, when the first tests are made."""


def most_telling(
    network: Network,
    pool: np.ndarray,
    columns: np.ndarray,
    count: int,
    noise: float,
    rng: np.random.Generator,
    progress: Progress | None,
) -> list[int]:
    """Up to `count` nodes of the `pool`, from the distances to them as [sensor, possible source]."""
    distance = np.ascontiguousarray(
        np.minimum(columns, UNREACHED).T[rng.permutation(columns.shape[1])], np.float32
    )
    least, most = _readings(network, pool, count, noise, rng)
    fast, slow = np.float32(1 - noise), np.float32(1 + noise)
    # Each source is a rival in each world until its start has no room, as under the pairwise rule.
    worlds, rivals = np.divmod(np.arange(len(least) * len(distance), dtype=np.int32), len(distance))
    opens = np.full(len(worlds), -2 * distance.max(where=distance < UNREACHED / 2, initial=0) - 1, np.float32)
    closes, chosen = np.full(len(worlds), np.inf, np.float32), [int(network.degrees[pool].argmax())]
    while len(chosen) < min(count, len(pool)):
        far = distance[:, chosen[-1]][rivals]
        opens = np.maximum(opens, least[:, chosen[-1]][worlds] - slow * far)
        closes = np.minimum(closes, most[:, chosen[-1]][worlds] - fast * far)
        left = np.flatnonzero(opens <= closes)
        worlds, rivals, opens, closes = worlds[left], rivals[left], opens[left], closes[left]
        ends = np.searchsorted(worlds, np.arange(len(least) + 1))
        costs = _costs(distance, least, most, ends, rivals, opens, closes, fast, slow)
        costs[chosen] = np.inf
        chosen.append(int(costs.argmin()))
        if progress:
            progress(len(chosen), count)
    return pool[chosen].tolist()


def _readings(
    network: Network, pool: np.ndarray, count: int, noise: float, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """The bounds that each possible sensor would put on its own time, as [world, sensor]."""
    batches = int(np.clip(3e7 // (LANES * network.edge_count + 1) * 4, 4, _WORLDS // LANES))
    sources = np.resize(rng.permutation(len(network)), batches * LANES)
    salts, delays = rng.integers(2**62, size=batches).tolist(), delay_pool(uniform(noise), network.time_unit)
    starts, floor, none = np.zeros(len(sources)), np.zeros(len(network)), sources[:0]
    times = epidemics(network, delays, salts, sources, starts, floor, none, none, np.inf, pool)
    last = times.max(where=times < np.inf, initial=0)
    detection = np.quantile(np.minimum(times, last), 1 / count, axis=1, keepdims=True)
    now, rounding = detection + _READINGS * network.time_unit, 1e-4 * network.least_weight + 1e-6 * last
    least, most = np.minimum(times, now) - rounding, np.where(times > now, np.inf, times + rounding)
    return np.ascontiguousarray(least, np.float32), np.ascontiguousarray(most, np.float32)


@kernel
def _costs(
    distance: np.ndarray,
    least: np.ndarray,
    most: np.ndarray,
    ends: np.ndarray,
    rivals: np.ndarray,
    opens: np.ndarray,
    closes: np.ndarray,
    fast: np.float32,
    slow: np.float32,
) -> np.ndarray:
    """For each further sensor: the root of the number of candidates that it leaves, over all worlds."""
    worlds, size = least.shape
    costs, standing = np.zeros(size), np.empty(size, np.float32)
    for world in range(worlds):
        standing[:], count = 0, ends[world + 1] - ends[world]
        for at in range(ends[world], ends[world] + min(count, _FOLLOWED)):
            rival, first, last = rivals[at], opens[at], closes[at]
            for node in each(size):
                far = distance[rival, node]
                standing[node] += np.float32(
                    (most[world, node] >= first + fast * far) & (least[world, node] <= last + slow * far)
                )
        for node in each(size):
            costs[node] += np.sqrt(standing[node])
    return costs
