"""Several sources: the smallest sets of nodes such that each case has one that can be its source.

These are minimum hitting sets. A set of cases is an integer with a bit for each.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property, reduce
from itertools import islice, product
from operator import or_

import numpy as np

_MOST_STEPS = 3_000_000
"""The limit on the search, which is a few seconds. Steps, unlike seconds, give the same answer everywhere."""


class _TooHardError(Exception):
    pass


class Cover:
    """`meets[node]` has a bit for each of the `cases` that the node can be the source of, as packed bytes.

    `fewest` is None if no set does. Unless the search is `complete`, it is the size of some set that does,
    and `possible` is a safe superset: every node that can be the source of any case. No set of fewer
    than `least` nodes does.
    """

    def __init__(self, meets: np.ndarray, cases: int) -> None:
        self._nodes = np.flatnonzero(meets.any(axis=1))
        rows = np.ascontiguousarray(meets[self._nodes])
        kinds, self._kind = np.unique(rows.view(f"V{rows.shape[1]}").ravel(), return_inverse=True)
        self._sets = [int.from_bytes(kind.tobytes(), "little") for kind in kinds]
        self._size, self._steps, self.least, self.complete = len(meets), 0, 0, True
        self._covers: list[list[tuple[int, ...]]] = []
        """For each group of cases that shares no source with another: its smallest covers by widest sets."""
        self.fewest: int | None = None
        if reduce(or_, self._sets, 0) == (1 << cases) - 1:
            self._covers = [self._solved(sets) for sets in _groups(self._sets)]
            self.fewest = sum(len(covers[0]) for covers in self._covers)

    def _solved(self, sets: list[int]) -> list[tuple[int, ...]]:
        left = everything = reduce(or_, sets)
        greedy = []
        while left:
            greedy.append(max(sets, key=lambda one: (one & left).bit_count()))
            left &= ~greedy[-1]
        self.least += 1
        try:
            widest: list[int] = []
            for one in sorted(sets, key=int.bit_count, reverse=True):
                self._spend(len(widest) // 2)
                if all(one & ~other for other in widest):
                    widest.append(one)
            for size in range(1, len(greedy) + 1):
                if found := list(self._search(everything, widest, size)):
                    self._spend(len(found) * size * len(sets) // 4)
                    return found
                self.least += 1
        except _TooHardError:
            self.complete = False
        return [tuple(greedy)]

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > _MOST_STEPS:
            raise _TooHardError

    def _search(self, left: int, sets: list[int], size: int) -> Iterator[tuple[int, ...]]:
        """Every way to cover the cases `left` with at most so many of the `sets`, once each."""
        if not left:
            yield ()
            return
        self._spend(3 * len(sets) + 10)
        sets = [one for one in sets if one & left]
        # Cases that no set shares need a source each, and the one with the fewest sets is tried first.
        apart, branches = left, sets
        for _ in range(size):
            sharing = [one for one in sets if one & apart & -apart]
            apart, branches = apart & ~reduce(or_, sharing, 0), min(branches, sharing, key=len)
            if not apart:
                break
        for one in () if apart else branches:
            sets = [other for other in sets if other != one]
            yield from ((one, *rest) for rest in self._search(left & ~one, sets, size - 1))

    @cached_property
    def possible(self) -> np.ndarray:
        """Which nodes are in some smallest set."""
        owned = {own for covers in self._covers for cover in covers for own in _owned(cover)}
        return self._meeting(owned if self.complete else {0})

    def _meeting(self, some: set[int]) -> np.ndarray:
        """The nodes that can be the source of all the cases of one of `some` sets."""
        mask = np.zeros(self._size, bool)
        kinds = np.array([any(not cases & ~one for cases in some) for one in self._sets], bool)
        mask[self._nodes] = kinds[self._kind]
        return mask

    def sources_of(self, case: int) -> np.ndarray:
        """Which nodes of the smallest sets can be the source of the case with that number."""
        return self._meeting({1 << case}) & self.possible

    def cases_of(self, node: int) -> list[int]:
        """The numbers of the cases that the node can be the source of."""
        return [
            case for at in np.flatnonzero(self._nodes == node) for case in _bits(self._sets[self._kind[at]])
        ]

    def partitions(self, limit: int) -> list[list[list[int]]]:
        """Up to `limit` ways to split the cases: for each source, the cases that only it can explain."""
        covers = (sum(parts, ()) for parts in islice(product(*self._covers), limit))
        return [[_bits(own) for own in _owned(cover)] for cover in covers]

    def explanations(self, scores: np.ndarray, limit: int) -> list[tuple[int, ...]]:
        """Up to `limit` smallest sets of nodes, by the product of their `scores`."""
        order = np.argsort(-scores[self._nodes], kind="stable")
        order = order[self.possible[self._nodes[order]]]
        sets = {int(self._nodes[at]): self._sets[self._kind[at]] for at in order}
        logs = np.log(scores + 1e-300)

        def best(found: Iterable[tuple[int, ...]]) -> list[tuple[int, ...]]:
            distinct = dict.fromkeys(tuple(sorted(nodes)) for nodes in found)
            return sorted(distinct, key=lambda nodes: -logs[list(nodes)].sum())[:limit]

        def filled(cover: tuple[int, ...]) -> list[tuple[int, ...]]:
            # One set after another gives way to a node that leaves the whole a cover.
            whole, found = reduce(or_, cover), [tuple[int, ...]()]
            for at in range(len(cover)):
                later = reduce(or_, cover[at + 1 :], 0)
                due = {nodes: whole & ~reduce(or_, map(sets.__getitem__, nodes), later) for nodes in found}
                found = best(
                    (*nodes, node)
                    for nodes, cases in due.items()
                    for node in islice(
                        (v for v, one in sets.items() if not cases & ~one and v not in nodes), limit
                    )
                )
            return found

        found = [tuple[int, ...]()]
        for covers in self._covers:
            own = best(nodes for cover in covers[: 10 * limit + 100] for nodes in filled(cover))
            found = best(some + others for some in found for others in own)
        return found if self._covers else []


def _bits(cases: int) -> list[int]:
    return [at for at in range(cases.bit_length()) if cases >> at & 1]


def _owned(cover: tuple[int, ...]) -> list[int]:
    """For each set of a cover, the cases that no other has."""
    return [one & ~reduce(or_, cover[:at] + cover[at + 1 :], 0) for at, one in enumerate(cover)]


def _groups(sets: list[int]) -> list[list[int]]:
    """The sets, in groups that share no case."""
    unions: list[int] = []
    for one in sets:
        unions = [
            *(union for union in unions if not union & one),
            reduce(or_, (u for u in unions if u & one), one),
        ]
    return [[one for one in sets if one & union] for union in unions]
