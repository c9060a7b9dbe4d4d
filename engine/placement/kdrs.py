"""k-DRS (paper, Appendix A): greedily add the sensor that tells the most sources apart.

Since the start is unknown, two sources are in one class when their distances to the sensors differ by a
constant.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from engine.compiled import kernel
from engine.graph.equal_times import find_slot, new_tally
from engine.graph.network import Network
from engine.settings import Progress

ALL_STARTS_LIMIT = 500
"""The most nodes for which every one is tried as the first sensor."""

FAR_STARTS = 4


def far_apart(columns: np.ndarray, count: int, chosen: list[int]) -> list[int]:
    """Extend `chosen` to `count` rows of a square table, each time by the node farthest from all so far."""
    chosen = list(chosen)
    gap = columns[chosen].min(axis=0) if chosen else np.where(columns < np.inf, columns, 0).sum(axis=1)
    while len(chosen) < count:
        gap[chosen] = -1
        chosen.append(int(gap.argmax()))
        gap = np.minimum(gap, columns[chosen[-1]]) if len(chosen) > 1 else columns[chosen[-1]].copy()
    return chosen


def best_greedy(
    columns: np.ndarray, starts: list[int], count: int, step: float, progress: Progress | None
) -> list[int]:
    """The best greedy set over the `starts`: most classes, then fewest sensors.

    `columns[sensor, source]` are distances, equal when within `step`. The set stops short of `count` once no
    sensor adds a class.
    """
    count_parts, size = _part_counter(columns, step), columns.shape[1]
    best: list[int] = []
    most = 0
    for done, start in enumerate(starts):
        # Only classes with several members can split. They lie in `members`, class after class, up to `ends`.
        members, ends = np.arange(size, dtype=np.uint32), np.array([size])
        sensors, classes = [start], 1
        # Once every source has its own class, only a smaller set can do better.
        while len(sensors) < (len(best) if most == size else count) and classes < size:
            parts = count_parts(start, members, ends)
            parts[start] = 0  # It seems to split off the sources that cannot reach it, but is chosen already.
            choice = int(parts.argmax())
            if parts[choice] <= len(ends):
                break
            sensors.append(choice)
            classes += int(parts[choice]) - len(ends)
            members, ends = _split(members, ends, columns[choice], columns[start], 1 / step)
        if (classes, -len(sensors)) > (most, -len(best)):
            best, most = sensors, classes
        if progress:
            progress(done + 1, len(starts))
    return best


def class_labels(labels: np.ndarray, column: np.ndarray, reference: np.ndarray, step: float) -> np.ndarray:
    """Refine the sources' class labels by one more sensor, whose distances are `column`."""
    with np.errstate(invalid="ignore"):
        values = np.unique(np.rint((column - reference) / step), return_inverse=True)[1]
    return np.unique(labels * len(labels) + values, return_inverse=True)[1]


def _part_counter(columns: np.ndarray, step: float) -> Callable[[int, np.ndarray, np.ndarray], np.ndarray]:
    """A function that counts, for every sensor, the parts into which it would split the classes."""
    longest = columns.max()
    if longest < 128 and ((small := columns.astype(np.uint8)) == columns).all():
        return partial(_count_in_bits, np.ascontiguousarray(small.T), int(longest))
    return partial(_count_by_tally, columns, 1 / step)


@kernel
def _count_by_tally(
    columns: np.ndarray, scale: float, start: int, members: np.ndarray, ends: np.ndarray
) -> np.ndarray:
    keys, rounds = new_tally(len(members))
    reference, parts, turn = columns[start][members], np.zeros(len(columns), np.int64), 0
    for sensor, column in enumerate(columns):
        begin = 0
        for end in ends:
            turn += 1
            for at in range(begin, end):
                value = (column[members[at]] - reference[at]) * scale
                parts[sensor] += find_slot(keys, rounds, turn, value)[1]
            begin = end
    return parts


@kernel
def _count_in_bits(
    rows: np.ndarray, longest: int, start: int, members: np.ndarray, ends: np.ndarray
) -> np.ndarray:
    """With small whole distances, each difference is one bit of a word and all sensors count at once."""
    sensors, one = rows.shape[1], np.uint64(1)
    parts, seen = np.zeros(sensors, np.int64), np.zeros(sensors, np.uint64)
    for lowest in range(-longest, longest + 1, 64):
        begin = 0
        for end in ends:
            for member in members[begin:end]:
                offset = np.uint64(rows[member, start] + lowest)
                for sensor in range(sensors):
                    bit = np.uint64(rows[member, sensor]) - offset
                    seen[sensor] |= np.uint64(bit < 64) << (bit & np.uint64(63))
            for sensor in range(sensors):
                word, bits = seen[sensor], 0
                while word:
                    word &= word - one
                    bits += 1
                parts[sensor] += bits
                seen[sensor] = 0
            begin = end
    return parts


@kernel
def _split(
    members: np.ndarray, ends: np.ndarray, column: np.ndarray, reference: np.ndarray, scale: float
) -> tuple[np.ndarray, np.ndarray]:
    """Split each class by one more sensor, and drop the classes that are left with one member."""
    keys, rounds = new_tally(len(members))
    part_of_slot, parts, sizes = np.empty(len(keys), np.int64), np.empty(len(members), np.int64), [0]
    begin = 0
    for turn, end in enumerate(ends):
        for at in range(begin, end):
            slot, new = find_slot(
                keys, rounds, turn + 1, (column[members[at]] - reference[members[at]]) * scale
            )
            if new:
                part_of_slot[slot] = len(sizes)
                sizes.append(0)
            parts[at] = part_of_slot[slot]
            sizes[parts[at]] += 1
        begin = end
    next_place, kept, new_ends = np.zeros(len(sizes), np.int64), members.copy(), parts.copy()
    count = filled = 0
    for part, size in enumerate(sizes):
        if size > 1:
            next_place[part] = filled
            filled += size
            new_ends[count] = filled
            count += 1
    for at, own in enumerate(parts):
        if sizes[own] > 1:
            kept[next_place[own]] = members[at]
            next_place[own] += 1
    return kept[:filled], new_ends[:count]


def all_columns(network: Network) -> np.ndarray:
    """The distances to each possible sensor, as [sensor, source]."""
    everyone = np.arange(len(network))
    return network.distances.columns(everyone) if network.directed else network.distances.rows(everyone)


def first_sensors(columns: np.ndarray) -> list[int]:
    """Those from which the greedy choice is tried."""
    return (
        list(range(len(columns))) if len(columns) <= ALL_STARTS_LIMIT else far_apart(columns, FAR_STARTS, [])
    )
