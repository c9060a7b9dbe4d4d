"""One question, asked once: each function here makes a `Localizer`, tells it the observations, and asks."""

from collections.abc import Collection, Hashable, Iterable
from typing import Any

from engine.evidence import checked
from engine.graph.network import Network
from engine.localizer import Localizer
from engine.model import Model, settle_model
from engine.observation import Observation
from engine.possible.diagnosis import Diagnosis
from engine.prior import Prior, prior_array
from engine.probable.ranking import Ranking
from engine.settings import DEFAULT_RULE


def candidates(
    network: Network,
    observations: Iterable[Observation],
    noise: float | None = None,
    rule: str = DEFAULT_RULE,
    prior: Prior = None,
    tolerance: float = 1.0,
    *,
    model: Model | None = None,
) -> set[Hashable]:
    """The nodes that can be the source (Spinelli, Celis and Thiran, "Back to the Source", 2017, section 3).

    Parameters
    ----------
    network, model, rule, prior, tolerance
        As for `Localizer`.
    observations
        What is known of the nodes.
    noise
        Short for `Model(noise=…, weights="delay")`.

    Returns
    -------
    set
        Their names. It is empty when no node can be.

    Examples
    --------
    >>> path = Network.from_edges([("a", "b"), ("b", "c")])
    >>> candidates(path, [Observation.infected("a", at=3), Observation.infected("c", at=3)])
    {'b'}
    """
    model = settle_model(model, noise=noise, weights=None if model else "delay")
    return _told(network, observations, model=model, rule=rule, prior=prior, tolerance=tolerance).candidates


def rank(
    network: Network,
    observations: Iterable[Observation],
    *,
    weights: str | None = None,
    noise: float | None = None,
    law: str | None = None,
    prior: Prior = None,
    seed: int = 0,
    allowed: Collection[Hashable] | None = None,
    model: Model | None = None,
) -> Ranking:
    """Each node's probability of being the source.

    Parameters
    ----------
    network, model, prior, seed
        As for `Localizer`.
    observations
        What is known of the nodes.
    weights, noise, law
        Short for those fields of a `Model`.
    allowed
        Under a bounded model, only these nodes are considered, unless there are none.

    Returns
    -------
    Ranking

    Examples
    --------
    >>> path = Network.from_edges([("a", "b"), ("b", "c"), ("c", "d")])
    >>> rank(path, [Observation.infected("a", at=4), Observation.infected("d", at=5)]).top(2)
    [('b', 1.0), ('a', 0.0)]
    """
    model = settle_model(model, weights=weights, noise=noise, law=law).on(network)
    if allowed is not None and model.is_bounded:
        chances = prior_array(network, prior)
        prior = {network.names[at]: chances[at] for at in network.indices(allowed) if chances[at]} or prior
    return _told(network, observations, model=model, prior=prior, seed=seed).ranking()


def diagnose(
    network: Network,
    observations: Iterable[Observation],
    *,
    noise: float | None = None,
    rule: str = DEFAULT_RULE,
    prior: Prior = None,
    model: Model | None = None,
) -> Diagnosis | None:
    """Why no node can be the source.

    Parameters
    ----------
    network, observations, noise, rule, prior, model
        As for `candidates`.

    Returns
    -------
    Diagnosis or None
        None when there are candidates, and paths lead to all the cases.

    Examples
    --------
    >>> path = Network.from_edges([("a", "b"), ("b", "c")])
    >>> found = diagnose(path, [Observation.infected("a", at=0), Observation.infected("c", at=3)])
    >>> found.smallest_noise, sorted(seen.node for (seen,) in found.removals)
    (0.5, ['a', 'c'])
    """
    model = settle_model(model, noise=noise, weights=None if model else "delay")
    return _told(network, observations, model=model, rule=rule, prior=prior).diagnose()


def _told(network: Network, observations: Iterable[Observation], **settings: Any) -> Localizer:
    search = Localizer(network, **settings)
    search.tell(*checked(network, observations))
    return search
