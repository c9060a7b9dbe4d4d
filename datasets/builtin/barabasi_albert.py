"""Barabási–Albert networks."""

import random

import numpy as np

from datasets.builtin.recipe import PAPER, BuiltIn, Table1, numbered
from engine import Network


def build(nodes: int, seed: int) -> Network:
    # igraph's generator draws from one stream for the whole process, which layouts in other threads
    # share; a private stream keeps a seed's network the same whatever else is running.
    uniform = random.Random(seed).random
    ends = [0, 1]  # A node appears once for each of its edges, so a uniform pick is preferential.
    for node in range(2, nodes):
        first = second = ends[int(uniform() * len(ends))]
        while second == first:
            second = ends[int(uniform() * len(ends))]
        ends += (first, node, second, node)
    return numbered(nodes, np.array(ends).reshape(-1, 2))


RECIPE = BuiltIn(
    title="Barabási–Albert",
    description="Each new node joins two others, chosen in proportion to their degree, so a few hubs emerge.",
    credit=f"Model of Barabási and Albert, 1999, with the settings of {PAPER}.",
    build=build,
    paper=Table1(250, 496, 3.96, 3.47, 0.06),
    min_nodes=3,
)
