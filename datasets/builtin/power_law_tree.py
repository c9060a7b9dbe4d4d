"""Trees with power-law degrees."""

import numpy as np

from datasets.builtin.recipe import PAPER, BuiltIn, Table1, numbered
from engine import Network


def build(nodes: int, seed: int) -> Network:
    degrees = np.sort(_tree_degrees(nodes, np.random.default_rng(seed)))
    inner = degrees[degrees > 1]
    path = np.arange(len(inner))
    leaves = inner - 2
    leaves[0] += 1
    leaves[-1] += 1
    parents = np.concatenate([path[:-1], np.repeat(path, leaves)])
    return numbered(nodes, np.column_stack([parents, np.arange(1, nodes)]))


def _tree_degrees(nodes: int, random: np.random.Generator) -> np.ndarray:
    """Power-law degrees, redrawn one by one until they sum to a tree's."""

    def draw() -> np.ndarray:
        return np.minimum(np.rint(random.pareto(2, nodes) + 1), nodes - 1).astype(np.int64)

    degrees, goal = draw(), 2 * (nodes - 1)
    # The law's mean is 1.93, short of a tree's 2. Chance closes that gap in a small tree but never in a
    # large one, so after some rounds only the redraws that move toward the goal are kept.
    patience = 200 if nodes <= 1000 else 0
    while gap := goal - degrees.sum():
        order = random.permutation(nodes)
        changes = draw() - degrees[order]
        if patience:
            patience -= 1
            hits = np.flatnonzero(np.cumsum(changes) == gap)
            changes[hits[0] + 1 if len(hits) else nodes :] = 0
        else:
            changes[(changes * gap < 0) | (np.abs(changes) > abs(gap))] = 0
            changes[np.abs(np.cumsum(changes)) > abs(gap)] = 0
        degrees[order] += changes
    return degrees


RECIPE = BuiltIn(
    title="Power-law tree",
    description="A long path of inner nodes with power-law degrees, and leaves hanging from it.",
    credit=f"Recipe of {PAPER}.",
    build=build,
    paper=Table1(250, 249, 1.99, 37.8, 0),
    min_nodes=3,
)
