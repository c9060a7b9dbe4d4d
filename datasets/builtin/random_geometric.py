"""Random geometric networks on the sphere."""

import numpy as np

from datasets.builtin.recipe import PAPER, BuiltIn, Table1, connected
from engine import Network

RADIUS = 0.3
RADIUS_NODES = 250


def build(nodes: int, seed: int) -> Network:
    from scipy.spatial import KDTree

    random = np.random.default_rng(seed)
    # A chord r covers r²/4 of the unit sphere, so this radius keeps the mean degree at any size.
    radius = RADIUS * np.sqrt((RADIUS_NODES - 1) / (nodes - 1))

    def draw() -> np.ndarray:
        points = random.normal(size=(nodes, 3))
        points /= np.linalg.norm(points, axis=1, keepdims=True)
        # Numbering from pole to pole keeps neighbours close in memory, which speeds up every search.
        points = points[np.argsort(points[:, 2])]
        edges = KDTree(points).query_pairs(radius, output_type="ndarray")
        return edges[np.argsort(edges[:, 0] * nodes + edges[:, 1])]

    return connected(nodes, draw)


RECIPE = BuiltIn(
    title="Random geometric",
    description="Random points on a sphere, joined when they are close, for a mean degree of 5.6.",
    credit=f"Model described by Penrose, 2003, with the settings of {PAPER}.",
    build=build,
    paper=Table1(250, 696, 5.6, 9.68, 0.56),
)
