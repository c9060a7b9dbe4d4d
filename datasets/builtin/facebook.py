"""Facebook friendships: ten ego networks without their egos."""

import numpy as np

from datasets.builtin.downloads import RawFile
from datasets.builtin.recipe import BuiltIn, Table1
from engine import Network

FRIENDSHIPS = RawFile(
    "https://snap.stanford.edu/data/facebook_combined.txt.gz",
    "f41c026ed8af3cc3359f1ca5573d0605fb09ae0eefa34544b820fd8c6e2ef296",
)
EGOS = (0, 107, 348, 414, 686, 698, 1684, 1912, 3437, 3980)


def build() -> Network:
    edges = np.array(FRIENDSHIPS.read().split(), dtype=np.int64).reshape(-1, 2)
    edges = edges[~np.isin(edges, EGOS).any(axis=1)]
    names = list(map(str, range(edges.max() + 1)))
    return Network(names, edges[:, 0], edges[:, 1], time_unit=1).largest_component()


RECIPE = BuiltIn(
    title="Facebook",
    description="Friendships among the friends of ten Facebook users, without those ten. Every delay is 1.",
    credit="McAuley and Leskovec, 2012, from the Stanford Network Analysis Project (SNAP).",
    build=build,
    paper=Table1(3732, 82305, 44.1, 5.34, 0.54),
    parameters=(),
    downloads=True,
)
