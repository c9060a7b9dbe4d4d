"""Cytoscape's SIF: on each line a node, a relation, and the nodes that it joins the first to."""

import numpy as np

from datasets.messages import DataError, in_rows
from datasets.networks.edges import Edges, Request
from datasets.tables.cells import SPACES, split_text
from datasets.tables.opening import File


def read_sif(file: File, request: Request) -> Edges:
    # Where there is a tab anywhere, spaces are part of the names.
    cells = split_text(file.data, "\t" if b"\t" in file.data else SPACES)
    nodes: dict[str, int] = {}
    sources, targets = [], []
    for row, line in zip(cells.rows, cells.lists.to_pylist(), strict=True):
        source, *others = filter(None, line)
        if len(others) == 1:
            raise DataError(
                "A line of SIF is a node, a relation and its targets, "
                f"unlike {in_rows([(row, ' '.join(line))])}."
            )
        sources += [nodes.setdefault(source, len(nodes))] * len(others[1:])
        targets += [nodes.setdefault(target, len(nodes)) for target in others[1:]]
    return Edges("Cytoscape SIF", list(nodes), np.array(sources, np.int64), np.array(targets, np.int64))
