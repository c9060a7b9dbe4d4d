"""Whom to test next when there is only a ranking: the nodes on which the leading suspects disagree most."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from engine.evidence import Evidence
from engine.graph.lengths import LENGTHS, affordable_searches
from engine.graph.network import Network
from engine.graph.paths import arrival_times
from engine.observation import Observation
from engine.ranking.correlation import log_distance, median_length, sharpness
from engine.ranking.result import Ranking
from engine.settings import check_count, check_number, choose

_BLUR = 0.2
"""The variance, in squared log distance, of what one test tells."""
_DOUBT = 0.1
"""The share of belief that is spread evenly over the suspects, in case the ranking is too sure."""
_RETEST = 0.4
"""A node that was healthy once has already told most of what it can."""


def suggest(
    ranking: Ranking,
    observations: Iterable[Observation],
    count: int = 1,
    *,
    weights: str | None = None,
    now: float | None = None,
    exclude: Iterable[Hashable] = (),
) -> list[Any]:
    """Up to `count` nodes to test together at time `now`, the most useful first, none in `exclude`."""
    network, count = ranking.network, check_count(count, "The number of tests", 1)
    evidence = Evidence(network).extended(observations)
    now = evidence.span if now is None else check_number(now, "The time now") - evidence.origin
    worth = np.ones(len(network), np.float32)
    worth[evidence.nodes] = np.where(evidence.infected | (evidence.earliest >= now), 0, _RETEST)
    worth[[network.index(name) for name in exclude]] = 0
    if not evidence.infected.any():
        # With no case there is nothing to split yet, and hubs are the first to show one.
        hubs = np.argsort(-network.degrees * worth, kind="stable")
        return [network.names[node] for node in hubs[worth[hubs] > 0][:count]]

    lengths = choose(LENGTHS, weights or network.weight_kind, "kind of weight")(network)
    suspects, belief = _suspects(ranking, evidence, affordable_searches(lengths, 1e8, 8, 64))
    outcomes = np.array([_lateness(lengths, evidence, suspect) for suspect in suspects], np.float32)
    outcomes -= (belief @ outcomes).astype(np.float32)
    outcomes *= np.sqrt(belief)[:, None] * worth
    chosen: list[Any] = []
    while len(chosen) < count:
        disagreement = np.einsum("ij,ij->j", outcomes, outcomes)
        best = int(disagreement.argmax())
        if disagreement[best] < 1e-10:
            break
        chosen.append(network.names[best])
        # What this test will settle is no reason to choose the next one (a square-root Kalman update).
        direction = outcomes[:, best] / np.sqrt(disagreement[best])
        settled = 1 - np.sqrt(_BLUR / (_BLUR + disagreement[best]))
        outcomes -= np.outer(settled * direction, direction @ outcomes)
        outcomes[:, best] = 0
    return chosen


def _suspects(ranking: Ranking, evidence: Evidence, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The leaders, and an even sample of the rest by belief, with the share that each stands for."""
    order = ranking.order[: np.count_nonzero(ranking.scores) or 1]
    belief = np.maximum(ranking.scores[order], np.finfo(float).tiny)
    belief = (belief / belief[0]) ** (1 if ranking.is_probability else sharpness(evidence))
    drawn = np.searchsorted(np.cumsum(belief) / belief.sum(), (np.arange(count) + 0.5) / count)
    leaders = np.arange(min(len(order), count // 4))
    shares = np.bincount(drawn, minlength=len(leaders)) * (1 - _DOUBT) / count
    shares[leaders] += _DOUBT / len(leaders)
    return order[np.flatnonzero(shares)], shares[shares > 0]


def _lateness(lengths: Network, evidence: Evidence, source: int) -> np.ndarray:
    """How late each node would be reached from `source`, beside the known cases."""
    distance = log_distance(arrival_times(lengths.out_arcs, [source]), median_length(lengths))
    cases = distance[evidence.nodes[evidence.infected]]
    cases = cases[cases < np.inf] if (cases < np.inf).any() else np.zeros(1)
    # Everything well past the farthest case gives the same result: still healthy.
    return np.minimum(distance, cases.max() + 1) - cases.mean()
