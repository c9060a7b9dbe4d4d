"""What edge weights mean, and the lengths along which an outbreak travels for each meaning."""

import numpy as np

from engine.errors import InputError
from engine.graph.network import Network

WEIGHTS = {
    "delay": "is the usual time that an edge takes to transmit",
    "distance": "is in proportion to that time, at a pace that is not known",
    "flow": "is traffic: the more, the faster",
    "none": "takes all edges as alike",
}
SCALE_FREE = ("distance", "flow")
"""The kinds of weight that say nothing of the pace."""

LARGEST = 1e20
"""Beyond this, sums of lengths and times may overflow in single precision."""


def lengths(network: Network, kind: str, scale: float | None) -> Network:
    """The network whose weights are the mean delays. With no `scale`, its time unit is 1."""
    if kind == "contacts":
        return network
    if kind in ("delay", "distance"):
        for weight in (network.least_weight, network.greatest_weight):
            if not 1 / LARGEST <= weight <= LARGEST:
                raise InputError(f"A {kind} must be from {1 / LARGEST:g} to {LARGEST:g}, not {weight:g}.")
    if scale == 1 and (kind == "delay" or (kind == "none" and network.equal_weight == 1)):
        return network
    derived = network.derived.get((kind, scale))
    if derived is None:
        derived = effective_lengths(network) if kind == "flow" else network
        weights, unit = (
            (np.ones(derived.edge_count), 1) if kind == "none" else (derived.weights, derived.time_unit)
        )
        factor = 1 / unit if scale is None else scale
        derived = derived.with_weights(weights * factor, time_unit=unit * factor)
        derived.weight_kind = "delay"
        # Only the latest few are kept, since each may come to hold a distance table.
        network.derived = dict([*network.derived.items(), ((kind, scale), derived)][-3:])
    return derived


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


def affordable_searches(network: Network, work: float, least: int, most: int) -> int:
    """How many searches of the whole network fit in `work`, of which one core does about 1e8 a second."""
    return int(np.clip(work / (8 * len(network) + len(network.in_arcs.head)), least, most))
