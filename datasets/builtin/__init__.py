"""The built-in networks. A new one is a file in this folder and a line in `NETWORKS`."""

from numbers import Integral

from datasets.builtin import airlines, ba, er, facebook, isp, plt, rgg, rt
from datasets.builtin.recipe import BuiltIn, Coordinates
from datasets.limits import MAX_NODES
from engine.errors import InputError
from engine.graph.network import Network
from engine.settings import check_seed, choose

NETWORKS: dict[str, BuiltIn] = {
    "er": er.RECIPE,
    "ba": ba.RECIPE,
    "rgg": rgg.RECIPE,
    "rt": rt.RECIPE,
    "plt": plt.RECIPE,
    "facebook": facebook.RECIPE,
    "wan": airlines.WEIGHTED,
    "uwan": airlines.UNWEIGHTED,
    "isp": isp.RECIPE,
}
DEFAULT_NODES = 250


def load_network(
    name: str, *, nodes: int | None = None, seed: int = 0, theta: float | None = None
) -> Network:
    """Build a network of `NETWORKS`.

    `nodes` and `seed` size and draw a synthetic network. Above 500 nodes `er` and `rgg` are the giant
    component of a draw, and so a little smaller than asked. `theta` is the prevalence behind the weights
    of `wan`.

    >>> network = load_network("ba", nodes=100, seed=1)
    >>> len(network), network.edge_count
    (100, 197)
    """
    recipe = choose(NETWORKS, name, "network")
    if theta is not None and "theta" not in recipe.parameters:
        raise InputError(f"The network {name} has no parameter theta.")
    if not recipe.synthetic:
        if nodes is not None:
            raise InputError(f"{name} is a real network of a fixed size; --nodes sizes only synthetic ones.")
        return recipe.build() if theta is None else recipe.build(theta=theta)
    nodes = DEFAULT_NODES if nodes is None else nodes
    if not isinstance(nodes, Integral) or not recipe.min_nodes <= nodes <= MAX_NODES:
        raise InputError(f"{name} takes from {recipe.min_nodes} to {MAX_NODES:,} nodes, not {nodes}.")
    return recipe.build(nodes=int(nodes), seed=check_seed(seed))


def coordinates(name: str) -> Coordinates | None:
    """Longitude and latitude by node, for a built-in network that lies on a map. Some nodes may lack them."""
    recipe = choose(NETWORKS, name, "network")
    return recipe.coordinates() if recipe.coordinates else None
