"""What edge weights mean, and the lengths along which an outbreak travels for each meaning."""

from collections.abc import Callable, Iterable

import numpy as np

from engine.errors import InputError
from engine.graph.network import Network
from engine.observation import Observation

_LARGEST = 1e20
"""Beyond this, sums of lengths and their squares may overflow in single precision."""


def check_scale(network: Network, observations: Iterable[Observation], weights: str) -> None:
    """Refuse lengths and times that are too extreme to simulate with."""
    if weights in ("delay", "distance"):
        for weight in (network.least_weight, network.weights.max(initial=1)):
            if not 1 / _LARGEST <= weight <= _LARGEST:
                raise InputError(
                    f"A {weights} must be from {1 / _LARGEST:g} to {_LARGEST:g}, not {weight:g}."
                )
    for seen in observations:
        if max(abs(seen.earliest or 0), abs(seen.latest or 0)) > _LARGEST:
            raise InputError(f"The time for {seen.node!r} is beyond the limit of ±{_LARGEST:g}.")


def effective_lengths(network: Network) -> Network:
    """Flows as the directed lengths 1 − ln(flow(a, b) / total flow out of a) of Brockmann and Helbing (2013).

    >>> star = Network.from_edges([("hub", "a", 10.0), ("hub", "b", 10.0)])
    >>> effective_lengths(star).weights.round(2).tolist()
    [1.69, 1.69, 1.0, 1.0]
    """
    sources, targets, flows = network.sources, network.targets, network.weights
    if not network.directed:
        sources, targets = np.concatenate([sources, targets]), np.concatenate([targets, sources])
        flows = np.tile(flows, 2)
    # In logarithms and relative to each node's largest flow, so that no ratio overflows.
    largest = np.zeros(len(network))
    np.maximum.at(largest, sources, flows)
    totals = np.bincount(sources, flows / largest[sources], len(network))
    lengths = 1 - (np.log(flows) - np.log(largest[sources])) + np.log(totals[sources])
    return Network(network.names, sources, targets, lengths, directed=True)


def _as_given(network: Network) -> Network:
    return network


def _hops(network: Network) -> Network:
    return network if network.equal_weight == 1 else network.with_weights(np.ones(network.edge_count))


LENGTHS: dict[str, Callable[[Network], Network]] = {
    "delay": _as_given,
    "distance": _as_given,
    "flow": effective_lengths,
    "none": _hops,
}


def affordable_searches(network: Network, work: float, least: int, most: int) -> int:
    """How many searches of the whole network fit in `work`, of which one core does about 1e8 a second."""
    return int(np.clip(work / (8 * len(network) + len(network.in_arcs.head)), least, most))
