"""Each node's probability of being the source where weights are delays: likelihood times prior."""

import numpy as np

from engine.evidence import Evidence
from engine.gains.gaussian_fit import log_likelihood
from engine.graph.lengths import affordable_searches
from engine.graph.paths import arrival_times
from engine.ranking.correlation import correlation_scores
from engine.ranking.result import Ranking, Start
from engine.settings import random_stream

Model = tuple[str, float]
"""A delay law and its noise."""

UNBOUNDED_LAWS = ("gamma", "exponential")
"""Their delays leave any noise, so no candidate set holds under them."""

_MOST_SENSORS = 48
"""The covariance comes from few draws, which cannot support many more."""
_FEW_DRAWS, _MANY_DRAWS = 64, 256
_DOUBT_OF_FEW_DRAWS, _DOUBT_OF_LONG_TAILS = 1.25, 1.15
"""Log likelihoods are divided by these, since sampling error and skewed delays make a Gaussian too sure."""
_MOST_PAIRS = 400_000
"""Of a node and a sensor. Each holds a simulated time for every draw."""
_SEARCHES_A_SENSOR = 20
_FEWEST_TO_JUDGE = 5
_LEAST = -700.0
"""A possible node keeps at least this log probability, and so stays ahead of the impossible ones."""


def probabilities(
    evidence: Evidence, prior: np.ndarray, models: list[Model], seed: int, doubtful: bool = False
) -> Ranking:
    """Rank the nodes whose `prior` is above 0, giving all `models` the same weight beforehand.

    Where the evidence is `doubtful`, times that are far out of line are left out.
    """
    network = evidence.network
    rough = correlation_scores(network, evidence, work=1e8)
    possible = np.flatnonzero(prior)
    possible = possible[np.argsort(-rough[possible], kind="stable")]
    distance = arrival_times(network.out_arcs, possible[:1])[evidence.nodes]
    # Cases that the best guess cannot reach belong to some other outbreak.
    usable = ~evidence.infected | (distance < np.inf)
    if doubtful:
        usable &= ~_outliers(evidence, possible)
    if not (usable & evidence.infected).any():
        return Ranking(network, prior / prior.sum(), True, tiebreak=rough)

    work = 1.2e9 / _SEARCHES_A_SENSOR / len(models)
    rows = _sensors(evidence, usable, distance, affordable_searches(network, work, 6, _MOST_SENSORS))
    fitted = possible[: _MOST_PAIRS // len(rows)]
    cheap = len(rows) <= affordable_searches(network, work / 12, 0, _MOST_SENSORS)
    draws, doubt = (_MANY_DRAWS, 1.0) if cheap else (_FEW_DRAWS, _DOUBT_OF_FEW_DRAWS)
    if any(law in UNBOUNDED_LAWS for law, _ in models):
        doubt *= _DOUBT_OF_LONG_TAILS
    fits = np.array(
        [log_likelihood(evidence, rows, fitted, noise, law, draws, seed) for law, noise in models]
    )
    logs = fits[:, 0] / doubt + np.log(prior[fitted])
    joint = np.exp(logs - logs.max())
    scores = np.zeros(len(network))
    scores[possible[rough[possible] > 0]] = np.exp(_LEAST)
    scores[fitted] = np.where(logs[0] > -np.inf, np.maximum(joint.sum(axis=0), np.exp(_LEAST)), 0)
    dated = (evidence.infected & (evidence.earliest > -np.inf))[rows].sum()
    # A shrunk covariance hides some of the error that the sensors share, the more so the more there are.
    variances = fits[:, 2] * np.sqrt(1 + dated / 8)
    start = _start(evidence, usable, joint.ravel(), fits[:, 1].ravel(), variances.ravel()) if dated else None
    return Ranking(network, scores / scores.sum(), True, start, rough)


def _outliers(evidence: Evidence, suspects: np.ndarray) -> np.ndarray:
    """Cases whose time is far from what most others imply, as a mistyped month would be.

    They are judged from the suspect that suits the majority best, since a wrong time misleads the best guess.
    """
    network, dated = evidence.network, evidence.infected & (evidence.earliest > -np.inf)
    outliers, least = np.zeros(len(evidence), bool), np.inf
    for suspect in suspects[: affordable_searches(network, 5e7, 4, 200)]:
        distance = arrival_times(network.out_arcs, [suspect])[evidence.nodes]
        rows = np.flatnonzero(dated & (distance < np.inf))
        if len(rows) < max(_FEWEST_TO_JUDGE, dated.sum() / 2):
            continue
        residual = evidence.middle[rows] - distance[rows]
        residual = np.abs(residual - np.median(residual))
        if (scatter := np.quantile(residual, 0.75, method="lower")) < least:
            outliers[:], least = False, scatter
            outliers[rows] = residual > 4 * scatter + 2 * network.time_unit
    return outliers


def _sensors(evidence: Evidence, usable: np.ndarray, distance: np.ndarray, limit: int) -> np.ndarray:
    """The most telling observations: early cases, some later ones, and healthy nodes that are overdue."""
    cases, healthy = np.flatnonzero(usable & evidence.infected), np.flatnonzero(usable & ~evidence.infected)
    room = max(limit * 3 // 4, limit - len(healthy))
    if len(cases) > room:
        cases = cases[np.lexsort((evidence.latest[cases], evidence.earliest[cases] == -np.inf))]
        head = room * 2 // 3
        cases = cases[np.r_[:head, np.linspace(head, len(cases) - 1, room - head).astype(int)]]
    healthy = healthy[np.argsort(distance[healthy] - evidence.earliest[healthy], kind="stable")]
    return np.concatenate([cases, healthy[: limit - len(cases)]])


def _start(
    evidence: Evidence, usable: np.ndarray, weights: np.ndarray, means: np.ndarray, variances: np.ndarray
) -> Start:
    rng = random_stream(0, "start")
    drawn = rng.choice(len(weights), 4000, p=weights / weights.sum())
    starts = np.minimum(rng.normal(means[drawn], np.sqrt(variances[drawn])), evidence.latest[usable].min())
    return Start(*(evidence.origin + np.quantile(starts, [0.05, 0.5, 0.95])).tolist())
