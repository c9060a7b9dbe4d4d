"""Which nodes can be the source: the paper's pairwise rule, and the exact one.

Both need only searches from the observed nodes, never a distance table. docs/method.md has the proof.
"""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass

import numpy as np

from engine.compiled import kernel
from engine.evidence import Evidence
from engine.graph.network import Network
from engine.graph.paths import Arcs, Indices, arrival_times, new_heap, settle
from engine.observation import Observation
from engine.prior import Prior, prior_array
from engine.settings import DEFAULT_NOISE, DEFAULT_RULE, check_noise, check_tolerance, choose

_ROUNDING = 1e-13
"""The relative error allowed in the length of a path."""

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

    @classmethod
    def initial(cls, network: Network, possible: np.ndarray) -> "Bounds":
        return cls(Evidence(network), possible, np.full(len(network), -np.inf), np.full(len(network), np.inf))


def delay_range(noise: float) -> tuple[float, float]:
    """The least and the most time that an edge of weight 1 may take."""
    return (1 - noise) * (1 - _ROUNDING), (1 + noise) * (1 + _ROUNDING)


def pairwise(evidence: Evidence, noise: float, before: Bounds) -> Bounds:
    """Keep the nodes that every pair of observations permits (the paper's Propositions 1, 2 and 4)."""
    floor, fast = _floor(evidence, noise), delay_range(noise)[0]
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


def exact(evidence: Evidence, noise: float, before: Bounds) -> Bounds:
    """Keep the nodes from which one epidemic, with every delay in range, fits all the observations."""
    floor, fast = _floor(evidence, noise), delay_range(noise)[0]
    ceiling = np.full(len(floor), np.inf)
    left, cases = np.flatnonzero(before.possible), _by_time(evidence, evidence.infected)
    soonest, pruned_for = floor, np.inf
    while len(cases) and len(left) and len(cases) < _BATCH * len(left):
        # No remaining candidate infects a node before `soonest`, which prunes far more than the floor.
        # It takes a whole search, so it is renewed only when the candidates have halved.
        if len(cases) > 2 and 2 * len(left) <= pruned_for:
            soonest, pruned_for = earliest_epidemic(evidence.network, noise, floor, left), len(left)
        left, cases = _search_back(evidence, fast, cases, left, soonest, floor, ceiling)
    if len(cases):
        nodes, high = evidence.nodes[cases], evidence.high[cases]
        fits = [(earliest_epidemic(evidence.network, noise, floor, [v])[nodes] <= high).all() for v in left]
        left = left[np.array(fits, bool)]
        _search_forward(evidence, fast, cases, left, ceiling)
    return Bounds(evidence, _mask(left, len(floor)), floor, ceiling)


Rule = Callable[[Evidence, float, Bounds], Bounds]
"""Narrows the bounds that held `before`, given evidence that extends theirs, and the noise."""

RULES: dict[str, Rule] = {"exact": exact, "pairwise": pairwise}


def candidates(
    network: Network,
    observations: Iterable[Observation],
    noise: float = DEFAULT_NOISE,
    rule: str = DEFAULT_RULE,
    prior: Prior = None,
    tolerance: float = 1.0,
) -> set[Hashable]:
    """The nodes that can be the source, if every delay is within `noise` of its edge's weight.

    The set is empty when no node can. A `tolerance` below 1 scales the noise down, and voids the guarantee.
    See Spinelli, Celis and Thiran, "Back to the Source" (2017), section 3.

    >>> path = Network.from_edges([("a", "b"), ("b", "c")])
    >>> candidates(path, [Observation.infected("a", at=3), Observation.infected("c", at=3)])
    {'b'}
    """
    narrow, noise = choose(RULES, rule, "rule"), check_noise(noise) * check_tolerance(tolerance)
    before = Bounds.initial(network, prior_array(network, prior) > 0)
    bounds = narrow(before.evidence.extended(observations), noise, before)
    return {network.names[node] for node in np.flatnonzero(bounds.possible)}


def earliest_epidemic(network: Network, noise: float, floor: np.ndarray, sources: Indices) -> np.ndarray:
    """The earliest time at which an epidemic from one of `sources` can infect each node, given the floor."""
    starts = floor[np.asarray(sources)]
    return arrival_times(network.out_arcs, sources, starts, delay_range(noise)[0], floor)


def _floor(evidence: Evidence, noise: float) -> np.ndarray:
    return -arrival_times(evidence.network.in_arcs, evidence.nodes, -evidence.low, delay_range(noise)[1])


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
