"""The look-ahead gain: imagine epidemics that fit the evidence, and test the node that settles them best.

In each imagined world, a test leaves some of the other candidates standing: its rivals. The best test leaves
the lowest expected logarithm of their number. docs/method.md has the reasoning.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.compiled import kernel
from engine.gains import information
from engine.gains.situation import Gain, Situation
from engine.gains.worlds import Worlds, imagine, witnesses
from engine.lanes import UNREACHED, each, larger, ones, pick

_RIVALS = 64
"""The most candidates that are followed: one for each bit of a word."""

_PREFERENCE = 1e-3
"""Among tests that look alike, a candidate goes first, and a likely one before an unlikely one."""


class _Rivals(NamedTuple):
    nodes: np.ndarray
    distance: np.ndarray
    """As [rival, node], like `soonest`."""
    soonest: np.ndarray
    opens: np.ndarray
    closes: np.ndarray


class _Reading(NamedTuple):
    end: float
    """A node that is infected after this reads as healthy."""
    rounding: float
    blur: float
    """How closely a case is dated."""


class _Outlook(NamedTuple):
    standing: np.ndarray
    """As [world, node]: a bit for each rival that a test there leaves standing."""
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
        left = left & outlook.standing[:, situation.choices[chosen[-1]]]
    return situation.choices[chosen]


def _scores(situation: Situation, outlook: _Outlook, left: np.ndarray) -> np.ndarray:
    progress = _progress(outlook.standing, left, outlook.costs)[situation.choices]
    # A candidate is always worth a test: once all have been tested, the first infected is the source.
    candidate = situation.bounds.possible[situation.choices]
    preference = _PREFERENCE * (candidate + outlook.belief)
    return np.where(candidate | (progress > 0), progress + preference, -np.inf)


def _look_ahead(situation: Situation) -> _Outlook:
    network, evidence = situation.network, situation.evidence
    horizon = min(situation.now + situation.delay + 4 * evidence.slack, UNREACHED / 100)
    nodes = situation.sample(_RIVALS)
    distance = np.minimum(network.distances.rows(nodes), UNREACHED).astype(np.float32)
    opens, closes = situation.bounds.start_windows(nodes)
    # The pairwise rule keeps a rival whose witness comes too late, so there a test must not count on that.
    soonest = witnesses(situation, nodes, horizon) if situation.exact else np.full_like(distance, -np.inf)
    rivals = _Rivals(nodes, distance, soonest, opens, closes)
    worlds = imagine(situation, distance.mean(axis=0), horizon)

    waiting = evidence.nodes[~evidence.infected & (evidence.shown[:, 0] >= situation.now - evidence.slack)]
    last = min(horizon, float(worlds.times.max(where=worlds.times < np.inf, initial=0)))
    rounding = 1e-4 * network.least_weight + 1e-6 * (abs(last) + abs(opens.min())) + 4 * evidence.slack
    standing, anyway = _standing(
        worlds,
        _Reading(horizon - evidence.model.lag[1], rounding, rounding + evidence.vagueness / 2),
        rivals,
        waiting if situation.delay else waiting[:0],
        *evidence.model.delay_range,
    )
    costs = np.log1p(np.arange(_RIVALS + 1) * len(situation.candidates) / len(nodes)).astype(np.float32)
    return _Outlook(standing, anyway, costs, worlds.belief[situation.choices])


@kernel
def _standing(
    worlds: Worlds, reading: _Reading, rivals: _Rivals, waiting: np.ndarray, fast: float, slow: float
) -> tuple[np.ndarray, np.ndarray]:
    """The rivals standing in each world once the `waiting` sensors report: with each test, and with none."""
    nodes, distance, soonest, opens, closes = rivals
    times, (count, size) = worlds.times, worlds.times.shape
    standing, anyway = np.zeros((count, size), np.uint64), np.zeros(count, np.uint64)
    least, most, bits = np.empty(size, np.float32), np.empty(size, np.float32), np.empty(size, np.uint32)
    quickly, slowly = np.float32(fast), np.float32(slow)
    for world in range(count):
        for node in each(size):  # A sensor there says that its time lies between these two.
            time = times[world, node]
            least[node] = pick(time > reading.end, reading.end + 2 * reading.rounding, time - reading.blur)
            most[node] = pick(time > reading.end, np.inf, time + reading.blur)
        for half in range(0, len(nodes), 32):  # Words as narrow as the times fill the vector lanes.
            bits[:] = 0
            for rival in range(half, min(half + 32, len(nodes))):
                begin, end = opens[rival], closes[rival]
                for node in waiting:
                    begin = max(begin, least[node] - slow * distance[rival, node])
                    end = min(end, most[node] - fast * distance[rival, node])
                    if most[node] < soonest[rival, node]:
                        end = -np.inf
                if begin > end or nodes[rival] == worlds.sources[world]:
                    continue
                first, last, bit = np.float32(begin), np.float32(end), np.uint32(1 << rival - half)
                anyway[world] |= np.uint64(1) << np.uint64(rival)
                for node in each(size):
                    far = distance[rival, node]
                    in_time = most[node] >= larger(soonest[rival, node], first + quickly * far)
                    bits[node] |= pick(in_time & (least[node] <= last + slowly * far), bit, np.uint32(0))
            for node in each(size):
                standing[world, node] |= np.uint64(bits[node]) << np.uint64(half)
    return standing, anyway


@kernel
def _progress(standing: np.ndarray, left: np.ndarray, costs: np.ndarray) -> np.ndarray:
    """For each node, the mean fall in cost from a test there, where only the rivals `left` count."""
    progress = np.zeros(standing.shape[1])
    for world in range(len(left)):
        before = costs[ones(left[world])]
        for node in each(len(progress)):
            progress[node] += before - costs[ones(standing[world, node] & left[world])]
    return progress / len(left)


GAIN = Gain(
    score,
    meaning="imagines epidemics that fit the readings, and tests the node that best settles them",
    reads_first=True,
    together=together,
    weak=0.6,
    beyond_bounds=information.GAIN,
)
INFORMED = replace(
    GAIN,
    meaning="is the look-ahead with each node's probability: it spends fewer tests, and takes far longer",
    weighs=True,
)
