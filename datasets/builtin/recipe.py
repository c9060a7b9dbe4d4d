"""What describes a built-in network, and the steps that the recipes share."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine import Network
from engine.errors import InputError

Coordinates = dict[str, tuple[float, float]]

REDRAW_LIMIT = 500
_MAX_DRAWS = 1_000_000
PAPER = "Spinelli, Celis and Thiran, “Back to the Source”, WWW 2017"


@dataclass(frozen=True)
class Table1:
    """A network's statistics as the paper gives them."""

    nodes: int
    edges: int
    mean_degree: float
    mean_distance: float
    clustering: float


@dataclass(frozen=True)
class BuiltIn:
    """A built-in network: what it is, whose it is and how it is made.

    Attributes:
        title, description, credit: What pages and docs say of it.
        build: Makes it, from the keywords in `parameters`.
        paper: Its statistics in the paper, if it is there.
        parameters: Those of `nodes`, `seed` and `theta` that it takes.
        min_nodes: The smallest size that can be drawn.
        downloads: Whether it needs raw data from its publisher.
        coordinates: Gives its nodes' longitudes and latitudes, if it lies on a map.

    >>> from datasets import NETWORKS
    >>> NETWORKS["ba"].title, NETWORKS["ba"].synthetic
    ('Barabási–Albert', True)
    """

    title: str
    description: str
    credit: str
    build: Callable[..., Network]
    paper: Table1 | None = None
    parameters: tuple[str, ...] = ("nodes", "seed")
    min_nodes: int = 2
    downloads: bool = False
    coordinates: Callable[[], Coordinates] | None = None

    @property
    def synthetic(self) -> bool:
        return "nodes" in self.parameters


def numbered(nodes: int, edges: np.ndarray) -> Network:
    """A network of unit weights on the nodes "0", "1", ..., from an array of index pairs."""
    return Network(list(map(str, range(nodes))), edges[:, 0], edges[:, 1], time_unit=1)


def connected(nodes: int, draw: Callable[[], np.ndarray]) -> Network:
    """Draw edges until they connect all nodes; above `REDRAW_LIMIT` nodes, keep one draw's giant part."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    for _ in range(_MAX_DRAWS):
        edges = draw()
        if nodes <= REDRAW_LIMIT and not np.bincount(edges.ravel(), minlength=nodes).all():
            continue  # Nearly every failed draw has an isolated node, which is far cheaper to see.
        adjacency = coo_array((np.ones(len(edges), bool), (edges[:, 0], edges[:, 1])), shape=(nodes, nodes))
        count, labels = connected_components(adjacency, directed=False)
        if count == 1 or nodes > REDRAW_LIMIT:
            giant = labels == np.bincount(labels).argmax()
            return numbered(int(giant.sum()), (np.cumsum(giant) - 1)[edges[giant[edges[:, 0]]]])
    raise InputError(f"No draw of {nodes} nodes was connected. Try another seed or size.")
