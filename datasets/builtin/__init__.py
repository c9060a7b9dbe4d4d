"""The built-in networks. A new one is a file in this folder and a line in `NETWORKS`."""

from numbers import Integral

from datasets.builtin import (
    airlines,
    barabasi_albert,
    erdos_renyi,
    facebook,
    internet_backbone,
    power_law_tree,
    random_geometric,
    regular_tree,
)
from datasets.builtin.recipe import BuiltIn, Coordinates
from datasets.limits import MAX_NODES
from datasets.messages import DataError
from engine import Network
from engine.settings import check_seed, choose

NETWORKS: dict[str, BuiltIn] = {
    "er": erdos_renyi.RECIPE,
    "ba": barabasi_albert.RECIPE,
    "rgg": random_geometric.RECIPE,
    "rt": regular_tree.RECIPE,
    "plt": power_law_tree.RECIPE,
    "facebook": facebook.RECIPE,
    "wan": airlines.WEIGHTED,
    "uwan": airlines.UNWEIGHTED,
    "isp": internet_backbone.RECIPE,
}
DEFAULT_NODES = 250


def load_network(
    name: str, *, nodes: int | None = None, seed: int = 0, theta: float | None = None
) -> Network:
    """Build a network of `NETWORKS`.

    Args:
        name: Its key in `NETWORKS`.
        nodes: The size of a synthetic network, 250 by default. Above 500 nodes `er` and `rgg` are the giant
            component of a draw, and so a little smaller than asked.
        seed: Which draw of a synthetic network.
        theta: The prevalence behind the weights of `wan`.

    Returns:
        A connected network whose weights are delays.

    >>> network = load_network("ba", nodes=100, seed=1)
    >>> len(network), network.edge_count
    (100, 197)
    """
    recipe = choose(NETWORKS, name, "network")
    if theta is not None and "theta" not in recipe.parameters:
        raise DataError(f"The network {name} has no parameter theta.")
    if not recipe.synthetic:
        if nodes is not None:
            raise DataError(f"{name} is a real network of a fixed size; only a synthetic one takes `nodes`.")
        return recipe.build() if theta is None else recipe.build(theta=theta)
    nodes = DEFAULT_NODES if nodes is None else nodes
    if not isinstance(nodes, Integral) or not recipe.min_nodes <= nodes <= MAX_NODES:
        raise DataError(f"{name} takes from {recipe.min_nodes} to {MAX_NODES:,} nodes, not {nodes}.")
    return recipe.build(nodes=int(nodes), seed=check_seed(seed))


def coordinates(name: str) -> Coordinates | None:
    """The places of a built-in network's nodes.

    Args:
        name: Its key in `NETWORKS`.

    Returns:
        Longitude and latitude by node, which some nodes may lack; or None if it lies on no map.

    >>> len(coordinates("isp")), coordinates("ba")
    (594, None)
    """
    recipe = choose(NETWORKS, name, "network")
    return recipe.coordinates() if recipe.coordinates else None
