"""Which nodes can be the source: the paper's pairwise rule, and the exact one.

Both need only searches from the observed nodes, never a distance table. docs/method.md has the proof.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from engine.compiled import kernel
from engine.evidence import Evidence
from engine.graph.paths import Arcs, Indices, arrival_times, new_heap, settle
from engine.possible import chains
from engine.possible.covers import Cover

_BATCH = 256
"""Cases searched from at a time. Between batches, a smaller set of candidates makes the searches cheaper."""


@dataclass(frozen=True)
class Bounds:
    """What the evidence allows, for each node, in the evidence's time."""

    evidence: Evidence
    possible: np.ndarray
    """Whether it can be the source."""
    floor: np.ndarray
    """It cannot have been infected earlier."""
    ceiling: np.ndarray
    """As the source, it cannot have started later. This is kept up for possible nodes only."""
    allowed: np.ndarray | None = None
    """Where several sources are allowed, what was possible at first: a node that is out may come back."""
    cover: Cover | None = None
    """Where they are needed, the sets of them that will do."""

    @classmethod
    def initial(cls, evidence: Evidence, possible: np.ndarray) -> "Bounds":
        """Before any of the `evidence` is known."""
        size = len(evidence.network)
        return cls(evidence.subset(()), possible, np.full(size, -np.inf), np.full(size, np.inf))

    def start_windows(self, sources: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The earliest and latest start of each source. A start with no lower bound is put long ago."""
        floor, closes = self.floor[sources], self.ceiling[sources]
        long_ago = 100 * (self.evidence.span + self.evidence.network.time_unit)
        return np.where(floor > -np.inf, floor, closes - long_ago), closes


def pairwise(evidence: Evidence, before: Bounds) -> Bounds:
    """Keep the nodes that every pair of observations permits (the paper's Propositions 1, 2 and 4)."""
    floor, fast = _floor(evidence), evidence.model.delay_range[0]
    # The ceiling is a running minimum, so only cases that are new since `before` need a search.
    known = before.evidence
    ceiling = before.ceiling + ((known.origin - evidence.origin) + (evidence.slack - known.slack))
    left = np.flatnonzero(before.possible & (floor <= ceiling))
    cases = _by_time(evidence, evidence.narrowed_since(known))
    while len(cases) and len(left) and len(cases) < _BATCH * len(left):
        anywhere = np.full(len(floor), floor[left].min())
        left, cases = _search_back(evidence, fast, cases, left, anywhere, floor, ceiling)
    _search_forward(evidence, fast, cases, left, ceiling)
    left = left[(floor[left] <= ceiling[left]) & (ceiling[left] > -np.inf)]
    return Bounds(evidence, _mask(left, len(floor)), floor, ceiling)


def exact(evidence: Evidence, before: Bounds) -> Bounds:
    """Keep the nodes from which one epidemic, with every delay in range, fits all the observations."""
    floor, fast = _floor(evidence), evidence.model.delay_range[0]
    ceiling = np.full(len(floor), np.inf)
    left, cases = np.flatnonzero(before.possible), _by_time(evidence, evidence.infected)
    if len(cases) > 3:
        # A case that another can infect in time asks nothing more of a source than that one does.
        nodes, high = evidence.nodes[cases], evidence.high[cases]
        cases = cases[arrival_times(evidence.network.out_arcs, nodes, high, fast, floor)[nodes] >= high]
    soonest, pruned_for = floor, len(floor) / 8
    while len(cases) and len(left) and len(cases) < _BATCH * len(left):
        # No remaining candidate infects a node before `soonest`, which prunes far more than the floor.
        # It takes a whole search, so it waits until the candidates are few, and then until they halve.
        if len(cases) > 2 and 2 * len(left) <= pruned_for:
            soonest, pruned_for = earliest_epidemic(evidence, floor, left), len(left)
        left, cases = _search_back(evidence, fast, cases, left, soonest, floor, ceiling)
    if len(cases):
        nodes, high = evidence.nodes[cases], evidence.high[cases]
        fits = [(earliest_epidemic(evidence, floor, [v])[nodes] <= high).all() for v in left]
        left = left[np.array(fits, bool)]
        _search_forward(evidence, fast, cases, left, ceiling)
    return Bounds(evidence, _mask(left, len(floor)), floor, ceiling)


def _several(evidence: Evidence, before: Bounds) -> Bounds:
    """Keep the nodes of the smallest sets of sources that fit, if those are small enough."""
    allowed = before.possible if before.allowed is None else before.allowed
    alone = exact(evidence, Bounds.initial(evidence, allowed))
    if alone.possible.any():
        return replace(alone, allowed=allowed)
    cover = covering(evidence, allowed)
    enough = cover.fewest is not None and cover.least <= evidence.model.sources
    return Bounds(
        evidence, cover.possible & enough, alone.floor, np.full(len(allowed), np.inf), allowed, cover
    )


def covering(evidence: Evidence, allowed: np.ndarray) -> Cover:
    """The sets of `allowed` nodes that explain the cases, which are numbered in the order of their nodes."""
    floor, fast, cases = _floor(evidence), evidence.model.delay_range[0], case_rows(evidence)
    meets, cap = np.zeros((len(cases) // 8 + 1, len(floor)), np.uint8), -floor
    for bit, row in enumerate(cases.tolist()):
        if floor[node := evidence.nodes[row]] <= evidence.high[row]:
            ago = arrival_times(evidence.network.in_arcs, [node], -evidence.high[row], fast, cap=cap)
            meets[bit // 8] |= ((ago < np.inf) & allowed).view(np.uint8) << bit % 8
    return Cover(meets.T, len(cases))


def case_rows(evidence: Evidence) -> np.ndarray:
    rows = np.flatnonzero(evidence.infected)
    return rows[np.argsort(evidence.nodes[rows])]


@dataclass(frozen=True)
class Rule:
    """A way to rule nodes out."""

    meaning: str
    """Completes a sentence that begins with its name, for help texts."""
    narrow: Callable[[Evidence, Bounds], Bounds]

    def __call__(self, evidence: Evidence, before: Bounds) -> Bounds:
        """Narrow the bounds that held `before`, given evidence that extends theirs."""
        if not evidence.model.rules_out:
            return replace(before, evidence=evidence)
        if evidence.network.contacts is not None:
            return Bounds(evidence, *chains.start_bounds(evidence, before.possible))
        return self.narrow(evidence, before) if evidence.model.sources == 1 else _several(evidence, before)

    def allows(self, evidence: Evidence, possible: np.ndarray) -> np.ndarray:
        """Which of the `possible` nodes are left by the `evidence`."""
        return self(evidence, Bounds.initial(evidence, possible)).possible


RULES: dict[str, Rule] = {
    "exact": Rule("keeps a node only if some epidemic from it fits all the readings", exact),
    "pairwise": Rule(
        "is the paper's rule, which compares sensors two at a time and so keeps more nodes", pairwise
    ),
}


def earliest_epidemic(evidence: Evidence, floor: np.ndarray, sources: Indices) -> np.ndarray:
    """The earliest time at which an epidemic from one of `sources` can infect each node, given the floor."""
    starts = floor[np.asarray(sources)]
    return arrival_times(evidence.network.out_arcs, sources, starts, evidence.model.delay_range[0], floor)


def _floor(evidence: Evidence) -> np.ndarray:
    slow = evidence.model.delay_range[1]
    return -arrival_times(evidence.network.in_arcs, evidence.nodes, -evidence.low, slow)


def _by_time(evidence: Evidence, chosen: np.ndarray) -> np.ndarray:
    rows = np.flatnonzero(chosen)
    return rows[np.argsort(evidence.high[rows], kind="stable")]


def _mask(nodes: np.ndarray, size: int) -> np.ndarray:
    mask = np.zeros(size, bool)
    mask[nodes] = True
    return mask


def _search_forward(
    evidence: Evidence, fast: float, cases: np.ndarray, left: np.ndarray, ceiling: np.ndarray
) -> None:
    """Lower `ceiling` by many cases, with one search from each of a few candidates."""
    for node in left if len(cases) else ():
        fastest = arrival_times(evidence.network.out_arcs, [node], scale=fast)[evidence.nodes[cases]]
        ceiling[node] = min(ceiling[node], (evidence.high[cases] - fastest).min())


def _search_back(
    evidence: Evidence,
    fast: float,
    cases: np.ndarray,
    left: np.ndarray,
    soonest: np.ndarray,
    floor: np.ndarray,
    ceiling: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Lower `ceiling` by a batch of cases, and return the candidates and the cases that remain."""
    batch = cases[: _BATCH if len(left) < 4 * _BATCH else 4]
    arcs, nodes, high = evidence.network.in_arcs, evidence.nodes[batch], evidence.high[batch]
    return _lower_ceiling(arcs, fast, nodes, high, left, -soonest, floor, ceiling), cases[len(batch) :]


@kernel
def _lower_ceiling(
    arcs: Arcs,
    fast: float,
    cases: np.ndarray,
    high: np.ndarray,
    left: np.ndarray,
    cap: np.ndarray,
    floor: np.ndarray,
    ceiling: np.ndarray,
) -> np.ndarray:
    # Time runs backwards here: `ago` is minus the latest time at which a node still infects the case in time.
    size = len(floor)
    ago, order, heap, no_floor = np.full(size, np.inf), np.empty(size, np.uint32), new_heap(size), np.empty(0)
    left, count = left.copy(), len(left)
    for row, case in enumerate(cases):
        if -high[row] > cap[case]:
            return left[:0]
        ago[case] = -high[row]
        reached = settle(arcs, fast, cases[row : row + 1], ago, no_floor, cap, heap, order)
        kept = 0
        for node in left[:count]:
            ceiling[node] = min(ceiling[node], -ago[node])
            if ago[node] < np.inf and floor[node] <= ceiling[node]:
                left[kept] = node
                kept += 1
        count = kept
        for node in order[:reached]:
            ago[node] = np.inf
    return left[:count]
