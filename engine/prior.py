"""The prior: how likely each node is to be the source before anything is observed."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from engine.errors import InputError
from engine.graph.network import Network, check_network
from engine.settings import check_number

Prior = Mapping[Any, float] | None
"""Weights by node name, on any scale. A node that is left out has weight 0, and None is uniform."""


def prior_array(network: Network, prior: Prior) -> np.ndarray:
    """The prior of each node, summing to 1."""
    check_network(network)
    if prior is None:
        return np.full(len(network), 1 / len(network))
    if not hasattr(prior, "items"):
        raise InputError("The prior must map node names to weights.")
    weights = np.zeros(len(network))
    name: Hashable
    for name, weight in prior.items():
        if check_number(weight, f"The prior of {name!r}") < 0:
            raise InputError(f"The prior of {name!r} must be 0 or more, not {weight:g}.")
        weights[network.index(name)] = weight
    if not weights.any():
        raise InputError("The prior gives every node weight 0, so none could be the source.")
    weights /= weights.max()
    return weights / weights.sum()
