"""Where many nodes are healthy they fence the outbreak in, and its few infection times can be sampled.

Scores from simulations count each neighbour's state as news. These Markov chains have the exact likelihood:
a node's time has the density of the first arrival from its earlier neighbours.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from engine.compiled import inner, interpreting, kernel
from engine.evidence import Evidence
from engine.graph.paths import Arcs, arrival_times
from engine.laws import LAWS
from engine.model import Model
from engine.simulator import delay_pool, transmission

_MANY = 0.25
"""With a smaller share of the nodes in the fence, the chains mix too slowly."""

_CHAINS, _CELLS = 4, 48
_WORK, _FEWEST_SWEEPS, _MOST_SWEEPS = 1.3e6, 400, 8000
"""A chain looks at so many arcs, in sweeps over the nodes inside the fence."""


class _Outbreak(NamedTuple):
    ins: Arcs
    outs: Arcs
    free: np.ndarray
    low: np.ndarray
    high: np.ndarray
    until: np.ndarray
    """For each node, the time after which its infection does not matter."""
    prior: np.ndarray
    hazards: np.ndarray
    cell: float
    step: float


def sweeps(evidence: Evidence) -> int:
    """How many a chain can afford, or 0 if the chains do not suit this evidence."""
    model, network, cases = evidence.model, evidence.network, evidence.infected
    unknown = model.scale is None and evidence.span > 0
    if LAWS[model.law].bounded or not model.rules_out or any(model.lag) or unknown or evidence.dated.any():
        return 0
    fenced = evidence.nodes[~cases & (evidence.earliest >= evidence.latest[cases].max())]
    count = int(_WORK / (2 * network.edge_count - network.degrees[fenced].sum() + 1))
    return min(count, _MOST_SWEEPS) if len(fenced) >= _MANY * len(network) and count >= _FEWEST_SWEEPS else 0


def sampled(
    evidence: Evidence, prior: np.ndarray, leaders: np.ndarray, rng: np.random.Generator
) -> tuple[np.ndarray, float] | None:
    """Each node's probability, and how many independent draws it is worth. Chains begin at `leaders`."""
    network, cases, count = evidence.network, evidence.nodes[evidence.infected], sweeps(evidence)
    low, high = np.full(len(network), -np.inf), np.full(len(network), np.inf)
    low[evidence.nodes], high[evidence.nodes] = evidence.earliest, evidence.latest
    end, free = high[cases].max(), np.flatnonzero(low < high[cases].max())
    law = _hazards(transmission(evidence.model))
    step = 0.7 * network.time_unit
    outbreak = _Outbreak(
        network.in_arcs, network.out_arcs, free, low, high, np.maximum(low, end), prior, *law, step
    )
    shares = []
    for leader in np.resize(leaders[:_CHAINS], _CHAINS):
        times = arrival_times(network.out_arcs, [leader], cap=np.where(low > -np.inf, -1, np.inf))
        if (last := times[cases].max()) < np.inf and low[leader] == -np.inf:
            # The paths of a real spread are faster than their weights.
            times = np.where(times <= last, high[cases].min() - (last - times) / 3 - step / 100, np.inf)
            with interpreting(0):  # Python would take a minute.
                shares.append(_walk(outbreak, times, leader, count, np.uint64(rng.integers(2**63))))
    if len(shares) < 2:
        return None
    chances = np.mean(shares, axis=0)
    return chances, len(shares) * (1 - chances @ chances) / (np.var(shares, axis=0, ddof=1).sum() + 1e-9)


@lru_cache(maxsize=8)
def _hazards(model: Model) -> tuple[np.ndarray, float]:
    """For an edge of weight 1, cell by cell: the hazard and its integral. Then the cells' width."""
    delays = delay_pool(model, 1.0, 0, 16).factors.ravel()
    finite = delays[delays < np.inf]
    counts, ends = np.histogram(finite, _CELLS, (0, float(np.quantile(finite, 0.999)) if len(finite) else 1))
    integrals = -np.log1p(-np.append(0, np.cumsum(counts + 0.1)) / (len(delays) + _CELLS))
    hazards = np.column_stack([np.diff(integrals) / ends[1], integrals[:-1]])
    if model.chance < 1:  # What has not passed by then never will, nearly.
        hazards[-1, 0] = 1e-6
    return hazards, float(ends[1])


@inner
def _exposure(hazards: np.ndarray, cell: float, weight: float, elapsed: float) -> tuple[float, float]:
    """The hazard that an arc passes the infection on so long after its tail had it, and its integral."""
    time = (elapsed if elapsed > 0 else 0.0) / weight
    at = np.uint64(np.int32(min(time / cell, _CELLS - 1.0)))
    rate = hazards[at, 0]
    return rate / weight * (elapsed > 0), hazards[at, 1] + rate * (time - at * cell)


@inner
def _random(state: np.uint64) -> tuple[np.uint64, float]:
    """Knuth's congruential generator. A call to numpy's would cost more than the move that it decides."""
    state = state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return state, np.int64(state >> np.uint64(11)) / 2.0**53


@kernel
def _walk(outbreak: _Outbreak, times: np.ndarray, source: int, sweeps: int, state: np.uint64) -> np.ndarray:
    """Move one time after another, by Metropolis' rule. Return the share of sweeps with each node as source.

    An infinite time stands for one that is uniform over one `step` after `until`.
    """
    ins, outs, free, low, high, until, prior, hazards, cell, step = outbreak
    visits, force, after = np.zeros(len(times)), np.zeros(len(times)), np.empty(len(times))
    for node in free:
        for arc in range(ins.first[node], ins.first[node + 1] if times[node] < np.inf else 0):
            force[node] += _exposure(hazards, cell, ins.weight[arc], times[node] - times[ins.head[arc]])[0]
    for sweep in range(sweeps):
        for node in free:
            old, end = times[node], until[node]
            state, chance = _random(state)
            state, move = _random(state)
            new = (old if old < np.inf else end + step * chance) + step * (2 * move - 1)
            new = new if new <= end else np.inf
            if new == old or new <= low[node] or new > high[node]:
                continue
            own, cost = 0.0, 0.0
            for arc in range(ins.first[node], ins.first[node + 1]):
                since, weight = times[ins.head[arc]], ins.weight[arc]
                if since < np.inf:
                    rate, integral = _exposure(hazards, cell, weight, min(new, end) - since)
                    own += rate
                    cost += integral - _exposure(hazards, cell, weight, min(old, end) - since)[1]
            # A node that nothing infects is a source, and there must be just one.
            was = 1 / step if old == np.inf else prior[node] if node == source else force[node]
            alone = new < np.inf and own == 0
            odds = (1 / step if new == np.inf else prior[node] if alone else own) / was
            sources, first = np.int64(alone) + np.int64(node != source), node if alone else source
            for arc in range(outs.first[node], outs.first[node + 1]):
                other, weight = outs.head[arc], outs.weight[arc]
                time = min(times[other], until[other])
                rate, integral = _exposure(hazards, cell, weight, time - new)
                before, paid = _exposure(hazards, cell, weight, time - old)
                cost += integral - paid
                after[other] = force[other] - before + rate
                if times[other] < np.inf and rate != before:
                    lost = after[other] <= 1e-9 * before
                    after[other] *= not lost
                    odds *= (prior[other] if lost else after[other]) / (
                        prior[other] if other == source else force[other]
                    )
                    sources, first = (
                        sources + np.int64(lost) - np.int64(other == source),
                        np.int64(other) if lost else first,
                    )
            state, chance = _random(state)
            if sources == 1 and chance < odds * math.exp(min(-cost, 700.0)):
                times[node], force[node], source = new, own, first
                for arc in range(outs.first[node], outs.first[node + 1]):
                    force[outs.head[arc]] = after[outs.head[arc]]
        visits[source] += 8 * sweep >= sweeps
    return visits / visits.sum()
