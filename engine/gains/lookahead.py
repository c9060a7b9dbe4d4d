"""The look-ahead gain: imagine epidemics that fit the evidence, and test the node that settles them best.

In each imagined world, a test leaves some of the other candidates standing: its rivals. The best test leaves
the lowest expected logarithm of their number. docs/method.md has the reasoning.
"""

from typing import NamedTuple

import numpy as np

from engine.compiled import kernel
from engine.gains import information
from engine.gains.situation import Gain, Situation
from engine.gains.worlds import imagine, witnesses
from engine.lanes import each, pick

_RIVALS = 64
"""The most candidates that are followed: one for each bit of a word."""

_PREFERENCE = 1e-3
"""Among tests that look alike, a candidate goes first, and a likely one before an unlikely one."""

_UNREACHED = 1e30
"""Stands for an infinite distance, which a delay of 0 would turn into no number at all."""


class _Rivals(NamedTuple):
    nodes: np.ndarray
    distance: np.ndarray
    """As [rival, node], like `soonest`."""
    soonest: np.ndarray
    opens: np.ndarray
    closes: np.ndarray


class _Outlook(NamedTuple):
    standing: np.ndarray
    """As [world, choice]: a bit for each rival that a test there leaves standing."""
    anyway: np.ndarray
    """For each world, the rivals that stand with no test."""
    costs: np.ndarray
    """Of leaving 0, 1, 2… rivals standing."""
    belief: np.ndarray
    """Each choice's chance of being the source."""


def score(situation: Situation) -> np.ndarray:
    outlook = _look_ahead(situation)
    return _scores(situation, outlook, outlook.anyway)


def together(situation: Situation, count: int) -> np.ndarray:
    """Choose greedily, each test against the rivals that those before it leave standing."""
    outlook, chosen = _look_ahead(situation), list[int]()
    left, alone = outlook.anyway, _scores(situation, outlook, outlook.anyway)
    while len(chosen) < min(count, np.isfinite(alone).sum()):
        scores = _scores(situation, outlook, left)
        scores[chosen] = -np.inf
        if scores.max() == -np.inf:
            # These worlds are settled, but real ones may not be: go on with the tests that are good alone.
            scores = alone.copy()
            scores[chosen] = -np.inf
        chosen.append(int(scores.argmax()))
        left = left & outlook.standing[:, chosen[-1]]
    return situation.choices[chosen]


def _scores(situation: Situation, outlook: _Outlook, left: np.ndarray) -> np.ndarray:
    before = outlook.costs[np.bitwise_count(left)]
    after = outlook.costs[np.bitwise_count(outlook.standing & left[:, None])]
    progress = (before[:, None] - after).mean(axis=0, dtype=np.float64)
    # A candidate is always worth a test: once all have been tested, the first infected is the source.
    candidate = situation.bounds.possible[situation.choices]
    preference = _PREFERENCE * (candidate + outlook.belief)
    return np.where(candidate | (progress > 0), progress + preference, -np.inf)


def _look_ahead(situation: Situation) -> _Outlook:
    network, evidence = situation.network, situation.evidence
    horizon = min(situation.now + situation.delay + 4 * evidence.slack, _UNREACHED / 100)
    nodes = situation.sample(_RIVALS)
    distance = np.minimum(network.distances.rows(nodes), _UNREACHED).astype(np.float32)
    opens, closes = situation.bounds.start_windows(nodes)
    # The pairwise rule keeps a rival whose witness comes too late, so there a test must not count on that.
    soonest = witnesses(situation, nodes, horizon) if situation.exact else np.full_like(distance, -np.inf)
    rivals = _Rivals(nodes, distance, soonest, opens, closes)
    worlds = imagine(situation, distance.mean(axis=0), horizon)

    waiting = evidence.nodes[~evidence.infected & (evidence.shown[:, 0] >= situation.now - evidence.slack)]
    last = min(horizon, float(worlds.times.max(where=worlds.times < np.inf, initial=0)))
    rounding = 1e-4 * network.least_weight + 1e-6 * (abs(last) + abs(opens.min())) + 4 * evidence.slack
    vagueness, healthy = evidence.vagueness / 2, worlds.times > horizon - evidence.model.lag[1]
    least = np.where(
        healthy,
        np.float32(horizon - evidence.model.lag[1] + 2 * rounding),
        worlds.times - (rounding + vagueness),
    )
    most = np.where(healthy, np.float32(np.inf), worlds.times + (rounding + vagueness))
    standing, anyway = _standing(
        worlds.sources,
        least.astype(np.float32, copy=False),
        most.astype(np.float32, copy=False),
        rivals,
        waiting if situation.delay else waiting[:0],
        *evidence.model.delay_range,
    )
    costs = np.log1p(np.arange(_RIVALS + 1) * len(situation.candidates) / len(nodes)).astype(np.float32)
    return _Outlook(standing[:, situation.choices], anyway, costs, worlds.belief[situation.choices])


@kernel
def _standing(
    sources: np.ndarray,
    least: np.ndarray,
    most: np.ndarray,
    rivals: _Rivals,
    waiting: np.ndarray,
    fast: float,
    slow: float,
) -> tuple[np.ndarray, np.ndarray]:
    """The rivals standing in each world once the `waiting` sensors report: with each test, and with none.

    A sensor on a node says that its time lies between `least[world, node]` and `most[world, node]`.
    """
    nodes, distance, soonest, opens, closes = rivals
    worlds, size = least.shape
    standing, anyway = np.zeros((worlds, size), np.uint64), np.zeros(worlds, np.uint64)
    quickly, slowly = np.float32(fast), np.float32(slow)
    for world in range(worlds):
        for rival in range(len(nodes)):
            begin, end = opens[rival], closes[rival]
            for node in waiting:
                begin = max(begin, least[world, node] - slow * distance[rival, node])
                end = min(end, most[world, node] - fast * distance[rival, node])
                if most[world, node] < soonest[rival, node]:
                    end = -np.inf
            if begin > end or nodes[rival] == sources[world]:
                continue
            first, last, bit = np.float32(begin), np.float32(end), np.uint64(1) << np.uint64(rival)
            anyway[world] |= bit
            for node in each(size):
                fits = (
                    (most[world, node] >= soonest[rival, node])
                    & (most[world, node] >= first + quickly * distance[rival, node])
                    & (least[world, node] <= last + slowly * distance[rival, node])
                )
                standing[world, node] |= pick(fits, bit, np.uint64(0))
    return standing, anyway


GAIN = Gain(
    score,
    meaning="imagines epidemics that fit the readings, and tests the node that best settles them",
    reads_first=True,
    together=together,
    beyond_bounds=information.GAIN,
)
