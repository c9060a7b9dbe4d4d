"""A first look at every possible source, on few draws, to find the leaders that deserve many."""

from functools import partial
from typing import NamedTuple

import numpy as np

from engine.evidence import Evidence
from engine.lanes import LANES
from engine.probable.correlation import arrival_pattern
from engine.probable.draws import Draws
from engine.probable.likelihood import Scores, Setting, score, tabulated
from engine.probable.ranking import drawn_by, normalised, shortlist_size
from engine.probable.results import Curves, Results
from engine.threads import side_by_side

POWER = 0.4
"""Tempers the scores where they only steer the work, before their weights are fitted."""

_FEWEST_LEADERS, _MOST_LEADERS = 16, 96
_SCOUTS = 6
"""A few of the rest come along with the leaders, to show what a rough score is worth."""

_MOST_TIMES = 1.2e8
"""Simulated times that are held at once."""

_MOST_TABLES = 4000
"""Distributions that are held at once, so that they stay in the processor's cache."""


class Screening(NamedTuple):
    sources: np.ndarray
    scores: Scores
    leaders: np.ndarray
    """Positions among the sources."""
    times: np.ndarray
    """When the observed nodes would show, as [leader, node, draw]."""
    setting: Setting


def screen(
    evidence: Evidence, results: Results, prior: np.ndarray, draws: Draws, rng: np.random.Generator
) -> Screening:
    """Search backward from the observed nodes or forward from the sources, whichever are fewer.

    Where both are too many, the first look takes only some of the observed nodes. The leaders meet them all.
    """
    nodes, sources, few = results.nodes, np.flatnonzero(prior), 32
    backward = len(nodes) <= min(max(draws.passes // 8, few), len(sources))
    forward = not backward and len(sources) <= max(draws.passes // 4, few)
    batches, count = (
        draws.batches(len(nodes if backward else sources)),
        LANES * (2 - evidence.network.is_large),
    )
    if not (whole := backward or forward):
        results, batches, count = _telling(results, max(draws.passes // 3, _FEWEST_LEADERS), rng), 1, LANES
    if len(sources) > (room := int(_MOST_TIMES / (len(results.nodes) * count))):
        sources = sources[np.argsort(-arrival_pattern(evidence, work=1e8)[0][sources], kind="stable")[:room]]
    # Draws that cannot be kept for the leaders are not made until those are known.
    later = batches - 1 if backward and count == LANES and not draws.are_kept(len(nodes), batches) else 0
    elapsed = draws.elapsed(sources, results.nodes, forward, batches - later, count)
    setting, step = _first_setting(evidence, results, elapsed), _MOST_TABLES // len(results.nodes) + 1
    parts = (elapsed[at : at + step] for at in range(0, len(sources), step))
    found = side_by_side(partial(_scored, draws, results.curves, setting), parts)
    scores = Scores._make(map(np.concatenate, zip(*found, strict=True)))

    logs = scores.logs(np.array([POWER, 0])) + np.log(prior[sources])
    order, chances = np.argsort(-logs, kind="stable"), normalised(logs)
    most = _MOST_LEADERS if whole else max(draws.passes // 8, _FEWEST_LEADERS)
    count = int(np.clip(shortlist_size(chances[order], 0.995), _FEWEST_LEADERS, most))
    leaders = np.append(order[:count], order[count:][drawn_by(logs[order[count:]] / 2, _SCOUTS, rng)])
    pace = float(np.exp(chances @ np.log(scores.pace[:, 0]))) if setting.free else setting.pace
    setting = setting._replace(pace=pace, fewest=setting.fewest * len(nodes) // len(results.nodes))
    if later:
        elapsed = np.dstack(
            [elapsed[leaders], draws.elapsed(sources[leaders], nodes, False, later, skipped=1)]
        )
    else:
        batches = batches if whole else draws.batches(len(leaders))
        elapsed = draws.elapsed(sources[leaders], nodes, not backward, batches)
    return Screening(sources, scores, leaders, draws.shown(elapsed, pace), setting)


def _scored(draws: Draws, curves: Curves, setting: Setting, elapsed: np.ndarray) -> Scores:
    return score(tabulated(draws.shown(elapsed, setting.pace), setting), curves, setting)


def _telling(results: Results, count: int, rng: np.random.Generator) -> Results:
    """Those of so many nodes: a sample that favours cases, and the early ones most."""
    latest = results.curves.high[0]
    rank = np.searchsorted(np.sort(latest), latest, "right")
    return results.of(np.union1d(drawn_by(-np.log(rank), count, rng), [latest.argmin()]))


def _first_setting(evidence: Evidence, results: Results, elapsed: np.ndarray) -> Setting:
    """What can be settled before any source is scored."""
    model, unit, reached = evidence.model, evidence.network.time_unit, elapsed[:: len(elapsed) // 256 + 1]
    finite = reached < np.inf
    longest = float(reached.max(where=finite, initial=unit))
    # Half as many cases as were seen, unless even the best source seldom gives that many.
    seldom = np.sort(finite.sum(axis=1), axis=1)[:, -LANES // 4].max()
    fewest = min((results.cases.sum() - model.false_positive * len(results.nodes) + 1) // 2, seldom)
    free, pace = model.scale is None and evidence.span > 0, 1.0
    if free:
        among_cases = reached[:, results.cases, 0]
        gaps = np.abs(np.diff(np.where(among_cases < np.inf, among_cases, 0), axis=1))
        times = evidence.middle[evidence.dated]
        pace = (times.std() if len(set(times)) > 1 else evidence.span / 2) / max(
            gaps.mean() if gaps.size else 0, unit
        )
    doubt = model.false_positive + model.false_negative
    return Setting(
        np.empty((0, 2), np.int64), int(max(fewest, 0)), unit, 10 * longest, float(pace), free, doubt
    )
