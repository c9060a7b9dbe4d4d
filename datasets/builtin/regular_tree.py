"""Regular trees."""

import numpy as np

from datasets.builtin.recipe import PAPER, BuiltIn, Table1, numbered
from engine import Network

CHILDREN = 3


def build(nodes: int, seed: int) -> Network:
    children = np.arange(1, nodes)
    return numbered(nodes, np.column_stack([(children - 1) // CHILDREN, children]))


RECIPE = BuiltIn(
    title="Regular tree",
    description="A tree with three children a node, filled level by level. It is the same for every seed.",
    credit=f"Recipe of {PAPER}.",
    build=build,
    paper=Table1(250, 249, 1.99, 7.45, 0),
)
