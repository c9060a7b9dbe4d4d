"""From a file's edges to a network: direction, loops and repeats, each with its notice."""

import numpy as np

from datasets import limits
from datasets.messages import DataError, counted, listed, quoted
from datasets.networks.edges import Edges, Request
from datasets.networks.faulty_names import join_twins, note_lookalikes
from datasets.networks.file_network import FileNetwork
from datasets.networks.weights import settle_kind, settle_unit
from datasets.tables.opening import File


def assemble(edges: Edges, request: Request, file: File) -> FileNetwork:
    limits.check_limit(len(edges.names), limits.MAX_NODES, "nodes")
    notices, rows = file.notices, len(edges.sources)
    if not rows:
        raise DataError("It holds no edges.")
    if request.weights == "none":
        edges.weights = None
    kind = settle_kind(edges, request, notices)
    join_twins(edges, notices)
    sources, targets, weights = edges.sources, edges.targets, edges.weights
    if kind == "none":
        weights = None
        edges.columns.pop("weight", None)

    loops = sources == targets
    if loops.any():
        shown = listed((quoted(edges.names[node]) for node in sources[loops]), int(loops.sum()))
        notices.append(f"Dropped {counted(loops.sum(), 'edge')} from a node to itself: {shown}.")
    if edges.one_way and not request.directed:
        notices.append(
            "The file is directed, but was read as undirected. Give `directed=True` to keep directions."
        )
    back = np.flatnonzero(edges.two_way & ~loops) if request.directed else ()
    if len(back):
        notices.append(
            f"Read {counted(len(back), 'edge')} that the file calls undirected as running both ways."
        )
        sources, targets = np.append(sources, targets[back]), np.append(targets, sources[back])
        weights = None if weights is None else np.append(weights, weights[back])

    listed_edges = len(sources) - int(loops.sum())
    if kind == "flow":
        sources, targets, weights = _summed(sources, targets, weights, len(edges.names), request.directed)
    network = FileNetwork(edges.names, sources, targets, weights, directed=request.directed)
    if repeats := listed_edges - network.edge_count:
        how = {"flow": ", summing the flows", "none": ""}.get(kind, f", keeping the smaller {kind}")
        either_way = "" if request.directed else " (in either direction)"
        notices.append(f"Merged {counted(repeats, 'repeated edge')}{either_way}{how}.")
    note_lookalikes(edges.names, notices)

    edge = "directed edge" if request.directed else "edge"
    found = f"{counted(len(network), 'node')} and {counted(network.edge_count, edge)}"
    found += " without weights" if kind == "none" else f" with {kind}s"
    network.weight_kind = kind
    network.delay_unit = settle_unit(edges.weight_name, notices) if kind == "delay" else None
    network.aliases = edges.aliases
    if edges.places:
        edges.places.attach(network)
    network.reading = file.reading(edges.format, rows, found, edges.columns)
    return network


def _summed(
    sources: np.ndarray, targets: np.ndarray, flows: np.ndarray | None, nodes: int, directed: bool
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    if not directed:
        sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
    pairs, pair_of_edge = np.unique(sources.astype(np.int64) * nodes + targets, return_inverse=True)
    return pairs // nodes, pairs % nodes, np.bincount(pair_of_edge, flows)
