"""The one way in which tests are chosen: what a gain is shown, for each model and size of network."""

from dataclasses import replace
from itertools import chain, zip_longest

import numpy as np

from engine.gains.crowd import SIZES, crowd
from engine.gains.neighbourhood import neighbourhood
from engine.gains.situation import Gain, Situation
from engine.graph.paths import arrival_times
from engine.probable.belief import Belief
from engine.probable.several import Part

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
    if parts := situation.belief.parts:
        return _for_several(situation, parts, gain, count, confidence)
    # Bounds guide the search where they can settle it, unless probabilities would end it much sooner.
    settles = model.is_papers or (model.is_decisive and model.answers == "time" and confidence in (None, 1))
    if not settles or len(situation.candidates) < 2:
        gain = gain.beyond_bounds or gain
        situation = situation if gain.by_probability else situation.on_shortlist(_SHORTLIST)
    if gain.weighs:
        situation = replace(situation, probabilities=situation.belief.probabilities)
    if fruitless >= _PATIENCE and gain.stalls(model.noise if settles else 1):
        untested = choices[situation.bounds.possible[choices]]
        situation = replace(situation, choices=untested) if len(untested) else situation
    if network.is_large and gain.needs_distances:
        part, nodes = neighbourhood(situation)
        crowded = settles and gain.weak and len(situation.candidates) in SIZES
        if crowded and gain.score(part).max(initial=0) < gain.weak and (found := crowd(situation)):
            return found.tests[:count]
        return nodes[gain.best(part, count)]
    return gain.best(situation, count)


def _for_several(
    situation: Situation, parts: list[Part], gain: Gain, count: int, confidence: float | None
) -> np.ndarray:
    """Each introduction in doubt names tests on its own ground, the least sure first. Suspects come after."""
    network, choices = situation.network, situation.choices

    def chances(belief: Belief) -> np.ndarray:
        by_bounds = confidence is None and belief.bounds.possible.any()
        return belief.bounds.possible / belief.bounds.possible.sum() if by_bounds else belief.probabilities

    beliefs, named = (
        sorted((part.belief for part in parts), key=lambda one: chances(one).max()),
        list[np.ndarray](),
    )
    away = [arrival_times(network.out_arcs, [chances(belief).argmax()])[choices] for belief in beliefs]
    for belief, far in zip(beliefs, away, strict=True):
        own, evidence = (
            choices[(far <= np.min(away, axis=0)) | (chances(belief)[choices] > 0.01)],
            belief.bounds.evidence,
        )
        if len(own) and len(named) < count and chances(belief).max() < (confidence or 1) ** (1 / len(parts)):
            now = situation.now + situation.evidence.origin - evidence.origin
            alone = replace(situation, bounds=belief.bounds, belief=belief, choices=own, now=now, memory={})
            named.append(next_tests(alone, gain, count, confidence, 0))
    left = chances(situation.belief)[choices]
    suspects = choices[np.argsort(-left, kind="stable")[: min(np.count_nonzero(left), count)]]
    in_turn = (node for node in chain(*zip_longest(*named), suspects) if node is not None)
    return np.array(list(dict.fromkeys(in_turn))[:count], np.int64)
