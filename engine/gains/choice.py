"""The one way in which tests are chosen: what a gain is shown, for each model and size of network."""

from dataclasses import replace

import numpy as np

from engine.gains.neighbourhood import neighbourhood
from engine.gains.situation import Gain, Situation

_PATIENCE = 2
"""Tests without progress after which some gains choose among the candidates only (paper, Appendix B)."""

_SHORTLIST = 0.99
"""Outside the paper's world, its gains work on the nodes that hold this much of the probability."""


def next_tests(
    situation: Situation, gain: Gain, count: int, confidence: float | None, fruitless: int
) -> np.ndarray:
    """Up to `count` of the situation's choices, after so many `fruitless` tests in a row."""
    network, model, choices = situation.network, situation.evidence.model, situation.choices
    if not situation.evidence.infected.any():
        # With no case there is nothing to split yet, and hubs are the first to show one.
        return choices[np.argsort(-network.degrees[choices], kind="stable")[:count]]
    # Bounds guide the search where they can settle it, unless probabilities would end it much sooner.
    settles = model.is_papers or (model.is_decisive and model.answers == "time" and confidence in (None, 1))
    if not settles or len(situation.candidates) < 2:
        gain = gain.beyond_bounds or gain
        situation = situation if gain.by_probability else situation.on_shortlist(_SHORTLIST)
    if fruitless >= _PATIENCE and gain.stalls(model.noise if settles else 1):
        untested = choices[situation.bounds.possible[choices]]
        situation = replace(situation, choices=untested) if len(untested) else situation
    if network.is_large and gain.needs_distances:
        situation, nodes = neighbourhood(situation)
        return nodes[gain.best(situation, count)]
    return gain.best(situation, count)
