"""Outbreaks simulated from the leaders show how far to trust each score, and whether the model fits."""

from typing import NamedTuple

import numpy as np

from engine.probable.likelihood import Scores, Setting, Tables, score
from engine.probable.ranking import drawn_by
from engine.probable.results import Results
from engine.probable.screening import POWER

_PLAYERS = 14
"""The leaders that take part."""

_FEWEST_OUTBREAKS, _MOST_OUTBREAKS, _WORK = 64, 128, 4000
"""Between those bounds, the outbreaks times the observed nodes make this much."""

_MARGIN = 1.0
"""Nats of grace in the check of the fit, since a hundredth of so few outbreaks is a rough measure."""

_GUESS, _FIRMNESS = np.array([0.5, 0.1]), 8.0
"""Where the weights are taken to lie when simulations cannot tell, and how many outbreaks that counts for."""


class Rehearsal(NamedTuple):
    weights: np.ndarray
    covariance: np.ndarray
    fits: bool
    start_errors: np.ndarray
    """Of the estimated start, in units of its estimated spread."""


def rehearse(
    results: Results,
    leaders: np.ndarray,
    tables: Tables,
    found: Scores,
    spare: np.ndarray,
    setting: Setting,
    rng: np.random.Generator,
) -> Rehearsal:
    """`found` are the `leaders`' scores by their `tables`, and `spare` their draws that are not in those."""
    model, logs = results.model, found.logs(np.array([POWER, 0]))
    logs[logs.argmax()] = np.inf
    pool = drawn_by(logs / 2, _PLAYERS, rng)
    lively = np.argwhere((spare[pool] < np.inf).sum(axis=1) >= max(setting.fewest, 1))
    if not len(lively):
        return Rehearsal(np.array([POWER, 0]), np.eye(2) / 16, False, rng.standard_normal(_FEWEST_OUTBREAKS))
    count = int(
        np.clip(_WORK / len(results.nodes) / (10 if setting.free else 1), _FEWEST_OUTBREAKS, _MOST_OUTBREAKS)
    )
    truth, draw = lively[np.resize(rng.permutation(len(lively)), count)].T
    imitated, starts = results.imitated(spare[pool[truth], :, draw] * np.float64(setting.pace), rng)
    tried = score(Tables._make(part[pool] for part in tables), imitated.curves, setting)

    allowed, own = np.ones((len(pool), count), bool), (truth, np.arange(count))
    if model.rules_out:  # The source is the first case.
        at = np.searchsorted(results.nodes, leaders[pool]).clip(max=len(results.nodes) - 1)
        first = imitated.curves.high.min(axis=1, keepdims=True) + model.lag[1] - model.lag[0]
        allowed = ((results.nodes[at] != leaders[pool]) | (imitated.curves.low[:, at] <= first)).T
        allowed[own] = True
    weights = _fitted_weights(np.stack([tried.alone.T, tried.paired.T], axis=2), truth, allowed.T)

    usual = (tried.alone + tried.alive[:, None]).max(axis=0)
    fits = (found.alone[:, 0] + found.alive).max() >= np.quantile(usual, 0.01, method="lower") - _MARGIN
    return Rehearsal(*weights, bool(fits), (starts - tried.clock[own]) / tried.start_spreads()[own])


def _fitted_weights(
    scores: np.ndarray, truth: np.ndarray, allowed: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Weights for `scores[outbreak, source, kind]`, by conditional logistic regression, and their covariance.

    `truth` is each outbreak's source, and `allowed[outbreak, source]` the sources that it leaves possible.
    """
    leads = scores - scores[np.arange(len(truth)), truth][:, None]
    barred = np.where(allowed, 0, -np.inf)

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        logs = leads @ weights + barred
        peak = logs.max(axis=1, keepdims=True)
        chances = np.exp(logs - peak)
        total = chances.sum(axis=1, keepdims=True)
        return (peak + np.log(total)).sum() + _FIRMNESS * ((weights - _GUESS) ** 2).sum(), chances / total

    weights = _GUESS / 2
    least, chances = loss(weights)
    for _ in range(20):  # Newton's method, with a weight held still while it presses against a bound.
        weighted = chances[..., None] * leads
        means = weighted.sum(axis=1)
        slope = means.sum(axis=0) + 2 * _FIRMNESS * (weights - _GUESS)
        bend = np.tensordot(weighted, leads, ((0, 1), (0, 1))) - means.T @ means + 2 * _FIRMNESS * np.eye(2)
        free, step = np.where(slope > 0, weights > 0, weights < 1), np.zeros(2)
        step[free] = np.linalg.solve(bend[free][:, free], slope[free])
        while abs(step).max() > 2e-3 * weights.max() + 1e-6:
            value, chances = loss(trial := np.clip(weights - step, 0, 1))
            if value < least:
                least, weights = value, trial
                break
            step /= 2
        else:
            break
    return weights, np.linalg.inv(bend)
