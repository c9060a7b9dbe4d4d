"""Grouping equal times in compiled code, which the gains and k-DRS all do."""

import numpy as np

from engine.compiled import inner, kernel
from engine.graph.network import Network

Tally = tuple[np.ndarray, np.ndarray]


def resolution(network: Network) -> float:
    """Differences of distances count as equal when they round to the same multiple of this."""
    return 1e-7 * network.least_weight


@kernel
def new_tally(capacity: int) -> Tally:
    """A hash table for `capacity` values at a time: its keys, and the round that last used each slot."""
    size = 64
    while size < 2 * capacity:
        size *= 2
    return np.empty(size, np.int64), np.zeros(size, np.int64)


@inner
def find_slot(keys: np.ndarray, rounds: np.ndarray, turn: int, value: float) -> tuple[np.int64, bool]:
    """The slot of `value`, rounded to a whole number, and whether it is the first such in round `turn`."""
    # Infinite distances give infinite differences or none at all; each of the three is a value of its own.
    key = np.int64(np.rint(min(max(value, -4e18), 4e18))) if value == value else np.int64(2**62 + 1)
    mask = np.uint64(len(keys) - 1)
    slot = (np.uint64(key) * np.uint64(0x9E3779B97F4A7C15) >> np.uint64(40)) & mask
    while rounds[slot] == turn:
        if keys[slot] == key:
            return np.int64(slot), False
        slot = (slot + np.uint64(1)) & mask
    keys[slot], rounds[slot] = key, turn
    return np.int64(slot), True
