"""Erdős–Rényi networks."""

import numpy as np

from datasets.builtin.recipe import PAPER, BuiltIn, Table1, connected
from engine import Network

MEAN_DEGREE = 4


def build(nodes: int, seed: int) -> Network:
    random = np.random.default_rng(seed)
    pairs = nodes * (nodes - 1) // 2

    def draw() -> np.ndarray:
        count = random.binomial(pairs, min(1.0, MEAN_DEGREE / nodes))
        chosen = random.choice(pairs, count, replace=False, shuffle=False)
        # The pair (low, high) has the number high·(high − 1)/2 + low.
        high = ((1 + np.sqrt(1 + 8.0 * chosen)) // 2).astype(np.int64)
        return np.column_stack([chosen - high * (high - 1) // 2, high])

    return connected(nodes, draw)


RECIPE = BuiltIn(
    title="Erdős–Rényi",
    description="Every pair of nodes is joined with the same probability, for a mean degree of 4.",
    credit=f"Model of Erdős and Rényi, 1959, with the settings of {PAPER}.",
    build=build,
    paper=Table1(250, 511, 4.09, 4.09, 0.02),
)
