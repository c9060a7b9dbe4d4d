"""Ranks all nodes as the source. This needs no bounded delays, and promises nothing."""

from collections.abc import Collection, Hashable, Iterable

import numpy as np

from engine.evidence import Evidence
from engine.graph.lengths import LENGTHS, check_scale
from engine.graph.network import Network, check_network
from engine.laws import DEFAULT_LAW, LAWS
from engine.observation import Observation
from engine.possible.rules import candidates
from engine.prior import Prior, prior_array
from engine.ranking.correlation import correlation_scores, extrapolated_start, sharpness
from engine.ranking.probability import UNBOUNDED_LAWS, probabilities
from engine.ranking.result import Ranking, Start
from engine.ranking.suggestion import suggest
from engine.settings import DEFAULT_NOISE, check_noise, check_seed, choose

__all__ = ["DELAY_KINDS", "UNBOUNDED_LAWS", "Ranking", "Start", "rank", "suggest"]

DELAY_KINDS = ("delay", "none")
"""The kinds of weight that give a time scale. With none, every edge is a delay of 1."""
_CALM = 0.25
"""The noise is a bound, which users set on the safe side. Delays may well vary by only this share of it."""


def rank(
    network: Network,
    observations: Iterable[Observation],
    *,
    weights: str | None = None,
    noise: float = DEFAULT_NOISE,
    law: str = DEFAULT_LAW,
    prior: Prior = None,
    seed: int = 0,
    allowed: Collection[Hashable] | None = None,
) -> Ranking:
    """Score every node as the source, given that the network's `weights` are delay, distance, flow or none.

    Delays give probabilities, which under a bounded `law` are 0 outside the candidate set. Pass that set as
    `allowed` if it is at hand. If it is empty the noise was too low, and wider laws are used in its place.
    Distances and flows give a score that needs no time scale, as does `none` when delays of 1 do not fit.

    >>> path = Network.from_edges([("a", "b"), ("b", "c"), ("c", "d")])
    >>> seen = [Observation.infected("a", at=4), Observation.infected("d", at=5)]
    >>> rank(path, seen).top(2)
    [('b', 1.0), ('a', 0.0)]
    """
    check_network(network)
    weights = network.weight_kind if weights is None else weights
    to_lengths, noise, seed = choose(LENGTHS, weights, "kind of weight"), check_noise(noise), check_seed(seed)
    choose(LAWS, law, "delay law")
    evidence, belief = Evidence(network).extended(observations), prior_array(network, prior)
    check_scale(network, evidence, weights)
    if not evidence.infected.any():
        return Ranking(network, belief, weights in DELAY_KINDS)
    if weights not in DELAY_KINDS:
        return _scale_free(evidence, to_lengths(network), belief)
    evidence = Evidence(network := to_lengths(network)).extended(evidence)
    if law in UNBOUNDED_LAWS:
        return probabilities(evidence, belief, [(law, noise)], seed)
    if allowed is None:
        allowed = candidates(network, evidence, noise, prior=prior)
    inside = np.zeros(len(network), bool)
    inside[[network.index(name) for name in allowed]] = True
    if belief[inside].any():
        return probabilities(evidence, belief * inside, [(law, noise), (law, noise * _CALM)], seed)
    if weights == "none":
        # Nobody said that an edge takes 1, so the scale is likelier to be wrong than the noise.
        return _scale_free(evidence, network, belief)
    wider = [(law, min(1.0, max(0.1, 2 * noise))), ("gamma", noise)]
    if not network.is_large:  # There, simulating the widest law would cost more than all the rest.
        wider.append(("exponential", noise))
    return probabilities(evidence, belief, wider, seed, doubtful=True)


def _scale_free(evidence: Evidence, lengths: Network, prior: np.ndarray) -> Ranking:
    scores = correlation_scores(lengths, evidence) * (prior / prior.max()) ** (1 / sharpness(evidence))
    start = extrapolated_start(lengths, evidence, int(scores.argmax()))
    return Ranking(evidence.network, scores, False, start)
