"""How far to trust each score: the weights that best find the sources of simulated outbreaks."""

import numpy as np

_GUESS, _FIRMNESS = np.array([0.5, 0.1]), 8.0
"""Where the weights are taken to lie when simulations cannot tell, and how many outbreaks that counts for."""


def fitted_weights(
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
