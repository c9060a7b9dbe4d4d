"""What a test of each node would say if each suspect were the source."""

from collections.abc import Iterable

import numpy as np

from engine.compiled import kernel
from engine.evidence import Evidence
from engine.gains.situation import Situation
from engine.graph.paths import arrival_times
from engine.lanes import LANES
from engine.model import reported
from engine.probable.logged import LoggedBelief
from engine.probable.results import Results
from engine.simulator import affordable_passes, epidemics, first_batch, transmission
from engine.threads import side_by_side

_BINS, _MOST_SUSPECTS, _DOUBT = 10, 32, 0.02
_MOST_TESTS = 4000
"""Only so many nodes are considered, the nearest to the suspects."""


def imagined_answers(situation: Situation) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Weights of some suspects, positions of some choices, and chances as [choice, suspect, answer].

    The last answer is "healthy", and the others are stretches of time.
    """
    estimate, horizon = situation.belief.estimate, situation.now + situation.delay
    evidence, network, model = estimate.evidence, estimate.evidence.network, estimate.evidence.model
    count = (
        12 if isinstance(estimate, LoggedBelief) else affordable_passes(network, transmission(model)) // 10
    )
    suspects, belief = situation.suspects(int(np.clip(count, 4, _MOST_SUSPECTS)), _DOUBT)
    rows = np.arange(len(situation.choices))
    if len(rows) > _MOST_TESTS:
        away = arrival_times(network.out_arcs, suspects)[situation.choices]
        rows = np.sort(np.argpartition(away, _MOST_TESTS)[:_MOST_TESTS])
    nodes = situation.choices[rows]

    starts, paces = situation.belief.beginnings(suspects)
    lively = np.isfinite(starts)
    starts, reports = np.where(lively, starts, horizon), model.draw_reports(situation.rng, (LANES, 1))
    shown = np.empty((len(suspects), LANES, len(nodes)), np.float32)

    def play(at: int) -> np.ndarray:
        return _epidemics(
            evidence, suspects[at], starts[at], paces[at], horizon, situation.belief.seed, nodes
        )

    if isinstance(estimate, LoggedBelief):
        played: Iterable[np.ndarray] = (estimate.outbreaks(suspect)[:, nodes] for suspect in suspects)
    else:
        played = side_by_side(play, range(len(suspects)))
    for at, (times, pace) in enumerate(zip(played, paces, strict=True)):
        begin = starts[at, :, None]
        shown[at] = begin + reported(times * pace - begin, *reports, pace * network.time_unit)

    weights = np.repeat((lively + 1e-6).astype(np.float32)[:, :, None], len(nodes), axis=2)
    timed = np.full(len(nodes), model.answers == "time")
    _heed_earlier_results(Results.told(evidence, situation.belief.log), nodes, shown, weights, timed)
    blur = max(evidence.vagueness - model.lag[1] + model.lag[0], 1e-4 * network.time_unit * paces.max())
    chances = _binned(shown, weights, belief, timed, horizon, blur, _BINS)
    if model.tests_err:
        healthy = chances[..., -1:].copy()
        chances[..., -1:] = (1 - model.false_positive) * healthy + model.false_negative * (1 - healthy)
        chances[..., :-1] *= 1 - model.false_negative
        made_up = np.where(timed[:, None], 1 / _BINS, np.arange(_BINS) == 0)
        chances[..., :-1] += model.false_positive * healthy * made_up[:, None]
    return belief, rows, chances


def _epidemics(
    evidence: Evidence,
    source: int,
    starts: np.ndarray,
    pace: float,
    horizon: float,
    seed: int,
    nodes: np.ndarray,
) -> np.ndarray:
    """From one source, in the draws' time, as [draw, node]. They keep to the results that are sure."""
    network, model = evidence.network, evidence.model
    floor, cases = (
        np.full(len(network), -np.inf),
        evidence.infected & (not model.false_positive),
    )
    if not model.tests_err:
        floor[evidence.nodes] = evidence.earliest / pace
    pool, salt = first_batch(network, transmission(model), seed)
    sources, latest = np.full(LANES, source), evidence.latest[cases] / pace
    return epidemics(
        network,
        pool,
        [salt],
        sources,
        starts / pace,
        floor,
        evidence.nodes[cases],
        latest,
        horizon / pace,
        nodes,
    )


def _heed_earlier_results(
    results: Results, nodes: np.ndarray, shown: np.ndarray, weights: np.ndarray, timed: np.ndarray
) -> None:
    """At a node tested before, count a draw by how well it agrees. A case's date is not news again."""
    model = results.model
    for at in np.flatnonzero(np.isin(results.nodes, nodes)).tolist():
        column, tests = np.searchsorted(nodes, results.nodes[at]), slice(*results.first[at : at + 2])
        positive, read, times = (
            results.latest[0, tests] < np.inf,
            results.read[tests],
            shown[:, :, column, None],
        )
        false = np.where(positive, model.false_positive, model.false_negative).clip(1e-3)
        weights[:, :, column] *= np.where((times <= read) == positive, 1, false).prod(axis=2).clip(1e-20)
        timed[column] &= not positive.any()


@kernel
def _binned(
    shown: np.ndarray,
    weights: np.ndarray,
    belief: np.ndarray,
    timed: np.ndarray,
    horizon: float,
    blur: float,
    bins: int,
) -> np.ndarray:
    """From `shown[suspect, draw, node]`. A time is shared between the two bins that it lies between."""
    suspects, draws, nodes = shown.shape
    moments, totals = np.zeros((3, nodes)), np.zeros((suspects, nodes))
    for suspect in range(suspects):
        for draw in range(draws):
            for node in range(nodes):
                totals[suspect, node] += weights[suspect, draw, node]
                ago = horizon - shown[suspect, draw, node]
                if ago >= 0:
                    weight = belief[suspect] * weights[suspect, draw, node]
                    moments[0, node] += weight
                    moments[1, node] += weight * ago
                    moments[2, node] += weight * ago * ago
    for node in range(nodes):
        mean = moments[1, node] / (moments[0, node] + 1e-300)
        spread = np.sqrt(max(moments[2, node] / (moments[0, node] + 1e-300) - mean**2, 0))
        moments[1, node], moments[2, node] = mean, 1 / max(5 * spread / bins, blur)
    chances = np.zeros((nodes, suspects, bins + 1))
    for suspect in range(suspects):
        for node in range(nodes):
            for draw in range(draws):
                weight = weights[suspect, draw, node] / totals[suspect, node]
                ago = horizon - shown[suspect, draw, node]
                if not ago >= 0:
                    chances[node, suspect, bins] += weight
                    continue
                place = (ago - moments[1, node]) * moments[2, node] + (bins - 1) / 2 if timed[node] else 0.0
                place = min(place, bins - 1.000001) if place > 0 else 0.0
                chances[node, suspect, int(place)] += weight * (1 - place % 1)
                chances[node, suspect, int(place) + 1] += weight * (place % 1)
    return chances
