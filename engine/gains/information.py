"""The information gain: test the node whose answer says most about the source, under any model.

Each suspect plays the same few epidemics, so a node on which they agree scores exactly nothing.
"""

import math

import numpy as np

from engine.compiled import kernel
from engine.gains import lawless
from engine.gains.answers import imagined_answers
from engine.gains.situation import Gain, Situation
from engine.probable.pattern import PatternBelief
from engine.probable.unweighed import UnweighedBelief

_WORTHLESS = 1e-4
"""A test that gives fewer nats than this cannot help."""

_FINALISTS, _PLANNED, _FUTURES = 256, 24, 48
"""Up to `_PLANNED` tests are fitted to each other, from the best few, over a sample of their answers."""

_OWN = 0.05
"""Nats, times a suspect's probability, for what its own answer says beyond what its few epidemics show."""


def score(situation: Situation) -> np.ndarray:
    if isinstance(situation.belief.estimate, PatternBelief | UnweighedBelief):
        return lawless.scores(situation)
    return _scores(situation, *imagined_answers(situation))


def together(situation: Situation, count: int) -> np.ndarray:
    """Choose greedily, each test for what it adds to those before it."""
    if isinstance(situation.belief.estimate, PatternBelief | UnweighedBelief):
        return lawless.together(situation, count)
    belief, rows, chances = imagined_answers(situation)
    alone, rng = _scores(situation, belief, rows, chances), situation.rng
    order = np.argsort(-alone, kind="stable")[: np.isfinite(alone).sum()]
    left = order[np.isin(order, rows)][:_FINALISTS]
    sources = np.searchsorted(np.cumsum(belief)[:-1], (np.arange(_FUTURES) + 0.5) / _FUTURES)
    beliefs, chosen, best = np.tile(belief, (_FUTURES, 1)), list[int](), 0
    while len(left) and len(chosen) < min(count, _PLANNED):
        chosen.append(left[best])
        answers, left = chances[np.searchsorted(rows, left[best])], np.delete(left, best)
        drawn = (np.cumsum(answers[sources], axis=1)[:, :-1] < rng.random((_FUTURES, 1))).sum(axis=1)
        beliefs *= answers[:, drawn].T + 1e-9
        beliefs /= beliefs.sum(axis=1, keepdims=True)
        added = _information(beliefs, chances[np.searchsorted(rows, left)])
        best = int((added + 0.01 * alone[left]).argmax()) if len(left) else 0
    return situation.choices[np.append(chosen, order[~np.isin(order, chosen)]).astype(int)[:count]]


def _scores(situation: Situation, belief: np.ndarray, rows: np.ndarray, chances: np.ndarray) -> np.ndarray:
    nats = np.zeros(len(situation.choices))
    nats[rows] = _information(belief[None], chances)
    unseen = ~np.isin(situation.choices, situation.evidence.nodes)
    own = situation.belief.probabilities[situation.choices] * unseen
    useful = (nats > _WORTHLESS) | ((own > 0) & (situation.evidence.model.answers == "time"))
    return np.where(useful, nats + _OWN * own, -np.inf)


@kernel
def _information(beliefs: np.ndarray, chances: np.ndarray) -> np.ndarray:
    """The mutual information of source and answer by `chances[test, source, answer]`, over the `beliefs`."""
    tests, sources, answers = chances.shape
    nats, noise, overall = np.zeros(tests), np.empty(sources), np.empty(answers)
    for test in range(tests):
        for source in range(sources):
            noise[source] = 0
            for answer in range(answers):
                chance = chances[test, source, answer]
                if chance > 0:
                    noise[source] -= chance * math.log(chance)
        for belief in range(len(beliefs)):
            overall[:] = 0
            for source in range(sources):
                nats[test] -= beliefs[belief, source] * noise[source]
                for answer in range(answers):
                    overall[answer] += beliefs[belief, source] * chances[test, source, answer]
            for answer in range(answers):
                if overall[answer] > 0:
                    nats[test] -= overall[answer] * math.log(overall[answer])
    return nats / len(beliefs)


GAIN = Gain(
    score,
    meaning="tests the node whose answer says most about the source, by each node's probability",
    reads_first=True,
    needs_distances=False,
    together=together,
    by_probability=True,
)
