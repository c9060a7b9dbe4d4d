"""Whom to test with no law of delays to imagine answers by: a likely source, far from what is known."""

from collections.abc import Sequence

import numpy as np

from engine.gains.situation import Situation
from engine.graph.paths import arrival_times

_NOVELTY = 1.5
"""The power of a node's distance from the nearest result, by which its probability is multiplied."""

_REPEAT = 2.0
"""Nats that each result which a node already has costs it."""

_PLANNED = 24
"""Up to so many tests at once are kept apart from each other."""


def scores(situation: Situation, planned: Sequence[int] = ()) -> np.ndarray:
    network, choices, belief = situation.network, situation.choices, situation.belief
    away = arrival_times(network.in_arcs, [*situation.evidence.nodes, *planned])[choices] / network.time_unit
    tests = np.bincount(network.indices(seen.node for seen in belief.log), minlength=len(network))[choices]
    chances = belief.probabilities[choices]
    logs = np.log(chances, out=np.full(len(chances), -np.inf), where=chances > 0)
    return logs + _NOVELTY * np.log(np.minimum(away, 30) + 0.3) - _REPEAT * tests


def together(situation: Situation, count: int) -> np.ndarray:
    chosen: list[int] = []
    while len(chosen) < count:
        worth = np.where(np.isin(situation.choices, chosen), -np.inf, scores(situation, chosen))
        best = np.argsort(-worth, kind="stable")[: np.isfinite(worth).sum()]
        if not len(best):
            break
        chosen += situation.choices[best[: 1 if len(chosen) < _PLANNED else count - len(chosen)]].tolist()
    return np.array(chosen, np.int64)
