"""How well a set of sensors tells sources apart when delays are exact."""

from collections.abc import Hashable, Iterable

import numpy as np

from engine.errors import InputError
from engine.graph.distances import TABLE_LIMIT
from engine.graph.equal_times import resolution
from engine.graph.network import Network, check_network
from engine.graph.paths import arrival_times
from engine.placement.kdrs import all_columns, best_greedy, class_labels, first_sensors
from engine.settings import Progress


def count_classes(network: Network, sensors: Iterable[Hashable]) -> int:
    """How many groups of sources some sensors tell apart when delays are exact (paper, Appendix A).

    Parameters
    ----------
    network
        Whose weights are taken as delays.
    sensors
        Their names.

    Returns
    -------
    int

    Examples
    --------
    >>> path = Network.from_edges([("a", "b"), ("b", "c")])
    >>> count_classes(path, ["a", "b"]), count_classes(path, ["a", "c"])
    (2, 3)
    """
    check_network(network)
    labels, reference = np.zeros(len(network), np.int64), None
    for sensor in network.indices(sensors):
        column = arrival_times(network.in_arcs, [sensor])
        reference = column if reference is None else reference
        labels = class_labels(labels, column, reference, resolution(network))
        if labels.max() + 1 == len(network):
            break
    return int(labels.max()) + 1


def approximate_dmd(network: Network, progress: Progress | None = None) -> list[Hashable]:
    """Sensors that tell every source apart when delays are exact. Their number approximates the DMD.

    The double metric dimension is what a placement with no dynamic sensors would need (paper, section 2.2).

    Parameters
    ----------
    network
        In which every node can infect every other. It must be small enough for a distance table.
    progress
        Called with the steps done and their number.

    Returns
    -------
    list
        The sensors' names.

    Examples
    --------
    >>> sorted(approximate_dmd(Network.from_edges([("hub", leaf) for leaf in "abc"])))
    ['a', 'b', 'c']
    """
    check_network(network)
    if network.is_large:
        raise InputError(
            f"The DMD needs a full distance table, which is limited to {TABLE_LIMIT:,} nodes; "
            f"this network has {len(network):,}."
        )
    if network.components(strong=True).any():
        raise InputError("The DMD is defined only where every node can infect every other.")
    columns = all_columns(network)
    chosen = best_greedy(columns, first_sensors(columns), len(network), resolution(network), progress)
    return [network.names[node] for node in chosen]
