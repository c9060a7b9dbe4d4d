"""Where to put the static sensors, which detect the epidemic and start the search."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass

import numpy as np

from engine.graph.network import Network, check_network
from engine.placement import methods
from engine.placement.kdrs import ALL_STARTS_LIMIT, FAR_STARTS
from engine.settings import (
    DEFAULT_NOISE,
    DEFAULT_PLACEMENT,
    Progress,
    check_noise,
    choose,
    random_stream,
    sensor_count,
)


@dataclass(frozen=True)
class Placement:
    """A way to choose static sensors. Calling it gives their indices."""

    meaning: str
    """Completes a sentence that begins with its name, for help texts."""
    choose: Callable[..., list[int]]
    samples: bool = False
    """Whether it works from a sample of a large network's nodes."""
    by_noise: bool = False
    """Whether the noise is a further argument."""

    def __call__(
        self,
        network: Network,
        count: int,
        rng: np.random.Generator,
        progress: Progress | None,
        noise: float = DEFAULT_NOISE,
    ) -> list[int]:
        if self.by_noise:
            return self.choose(network, count, rng, progress, noise)
        return self.choose(network, count, rng, progress)


PLACEMENTS: dict[str, Placement] = {
    "kdrs": Placement("tells the most sources apart", methods.kdrs, samples=True),
    "kmedian": Placement("is close to every node", methods.kmedian, samples=True),
    "degree": Placement("takes the nodes with the most edges", methods.degree),
    "betweenness": Placement("takes the nodes on the most shortest paths", methods.betweenness, samples=True),
    "random": Placement("takes any nodes", methods.random),
    "noisy": Placement(
        "tells the most sources apart at the noise that it will meet",
        methods.noisy,
        samples=True,
        by_noise=True,
    ),
}


def place_sensors(
    network: Network,
    count: int | str,
    method: str = DEFAULT_PLACEMENT,
    seed: int = 0,
    progress: Progress | None = None,
    *,
    noise: float = DEFAULT_NOISE,
) -> list[Hashable]:
    """Choose static sensors (Spinelli, Celis and Thiran, "Back to the Source", 2017, Appendix A).

    Parameters
    ----------
    network
        Whose weights are taken as delays.
    count
        A number of sensors, or a share of the nodes such as "2%".
    method
        A key of `PLACEMENTS`.
    seed
        Fixes the methods that draw at random.
    progress
        Called with the steps done and their number.
    noise
        That which the sensors will meet. Only the method `noisy` heeds it.

    Returns
    -------
    list
        The sensors' names, in the order of choosing.

    Examples
    --------
    >>> sorted(place_sensors(Network.from_edges([("a", "b"), ("b", "c"), ("c", "d")]), 2))
    ['a', 'd']
    """
    check_network(network)
    place, count = choose(PLACEMENTS, method, "placement method"), sensor_count(count, len(network))
    rng = random_stream(seed, "placement")
    chosen = place(network, count, rng, progress, check_noise(noise))
    if len(chosen) < count:  # A sample may hold fewer useful sensors than were asked for.
        chosen += rng.permutation(np.setdiff1d(np.arange(len(network)), chosen))[
            : count - len(chosen)
        ].tolist()
    return [network.names[node] for node in chosen]


def placement_notice(network: Network, method: str) -> str | None:
    """What a user should know about the shortcut that `method` takes on this network, if it takes one."""
    if network.is_large and PLACEMENTS[method].samples:
        return f"The {method} sensors are chosen from a sample of the nodes, since the network is large."
    if method == "kdrs" and len(network) > ALL_STARTS_LIMIT:
        return (
            f"Above {ALL_STARTS_LIMIT} nodes, kdrs tries {FAR_STARTS} far-out first sensors, not every node."
        )
    return None
