"""Which nodes and edges of a network to draw, and where."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import igraph
import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse import csgraph

from engine import Network

_EDGES_PER_NODE = 5  # a denser drawing is a blot
_LEADING = 12
_MOST_SPRUNG = 800  # springs between all pairs of 3,500 nodes take a quarter of a minute
_MOST_EDGES = 4500  # Altair embeds at most 5,000 rows of a table


@dataclass(frozen=True)
class Layout:
    nodes: pd.DataFrame  # index, name, x, y
    edges: pd.DataFrame  # x, y, x2, y2
    caption: str | None  # what was left out
    aspect: float | None = None  # width over height of a map; any other drawing stretches to fit


def lay_out(
    network: Network,
    focus: Iterable[Any] = (),
    limit: int = 400,
    positions: Mapping[Any, tuple[float, float]] | None = None,
    quick: bool = False,
) -> Layout:
    """Place at most `limit` nodes: all of a small network, or the part around `focus` of a large one.

    `focus` holds node names, the most important first. `positions`, as longitude and latitude, replace
    the computed ones, and nodes that have none are left out. The same input always gives the same drawing.
    `quick` makes do with a coarser layout of many nodes.
    """
    centres = [network.index(name) for name in dict.fromkeys(focus)]
    shown = np.arange(len(network)) if len(network) <= limit else _relevant_part(network, centres, limit)
    if positions is not None:
        shown = shown[[network.names[node] in positions for node in shown]]
    place = np.full(len(network), -1)
    place[shown] = np.arange(len(shown))
    pairs = np.column_stack([place[network.sources], place[network.targets]])
    pairs = pairs[(pairs >= 0).all(axis=1)]
    names = [network.names[node] for node in shown]
    graph = igraph.Graph(len(shown), pairs.tolist())
    points = _spread_out(graph, quick) if positions is None else np.array([positions[name] for name in names])

    drawn = pairs[_clearest_edges(graph, pairs, points)]
    nodes = pd.DataFrame(
        {"index": shown, "name": list(map(str, names)), "x": points[:, 0], "y": points[:, 1]}
    )
    edges = pd.DataFrame(
        np.hstack([points[drawn[:, 0]], points[drawn[:, 1]]]), columns=["x", "y", "x2", "y2"]
    )
    caption = None
    if len(shown) < len(network) or len(drawn) < network.edge_count:
        some = "all" if len(shown) == len(network) else f"{len(shown):,} of"
        caption = f"Showing {some} {len(network):,} nodes and {len(drawn):,} of {network.edge_count:,} edges"
        if len(network) > limit:
            caption += (
                ": the part that matters here" if centres else ": the part around the best-connected node"
            )
        caption += "."
    return Layout(nodes.round(3), edges.round(3), caption, None if positions is None else _aspect(points))


def _aspect(degrees: np.ndarray) -> float | None:
    wide, high = np.ptp(degrees, axis=0)
    middle = np.radians(degrees[:, 1].min() + high / 2)
    return float(wide * np.cos(middle) / high) if wide and high else None


def _relevant_part(network: Network, centres: list[int], limit: int) -> np.ndarray:
    """The centres with the paths that join them to the first one, and then that one's nearest nodes.

    Only the leading centres are drawn without their path: many loose nodes would crowd out the rest.
    """
    centres = centres[: max(1, limit * 2 // 3)] or [int(np.argmax(network.degrees))]
    ones = np.ones(network.edge_count, dtype=np.int8)
    adjacency = sparse.csr_array((ones, (network.sources, network.targets)), shape=(len(network),) * 2)
    nearest, parents = csgraph.breadth_first_order(adjacency, centres[0], directed=False)
    chosen = set(centres[:_LEADING])
    joined = {centres[0]}
    for node in centres:
        path: list[int] = []
        while node >= 0 and node not in joined and len(path) <= limit:
            path.append(node)
            node = int(parents[node])
        if len(chosen.union(path)) <= limit:
            chosen.update(path)
            joined.update(path)
    for node in nearest[:limit].tolist():
        if len(chosen) < limit:
            chosen.add(node)
    return np.array(sorted(chosen))


def _spread_out(graph: igraph.Graph, quick: bool) -> np.ndarray:
    """Kamada and Kawai's layout, started from classical scaling, at which a `quick` one may stop."""
    count = graph.vcount()
    if count < 3:
        return np.column_stack([np.arange(count), np.zeros(count)]).astype(float)
    pivots = np.linspace(0, count - 1, min(count, 50)).astype(int)
    hops = np.array(graph.distances(pivots.tolist()), dtype=float).T
    hops[np.isinf(hops)] = hops[np.isfinite(hops)].max() + 1
    squares = hops**2 - (hops**2).mean(axis=0)
    vectors, values, _ = np.linalg.svd(squares - squares.mean(axis=1, keepdims=True), full_matrices=False)
    start = vectors[:, :2] * np.sqrt(values[:2])
    start *= np.sqrt(count) / max(np.ptp(start), 1e-9)
    # Twins would start on one spot, and no force could part them.
    jitter = np.random.default_rng(0).normal(scale=0.05, size=start.shape)
    if quick and count > _MOST_SPRUNG:
        return start + 8 * jitter
    start += jitter
    points = np.array(graph.layout_kamada_kawai(seed=start.tolist(), maxiter=min(50 * count, 25_000)).coords)
    # Pages are wider than tall: lay the long axis flat.
    points -= points.mean(axis=0)
    return points @ np.linalg.svd(points, full_matrices=False)[2].T


def _clearest_edges(graph: igraph.Graph, pairs: np.ndarray, points: np.ndarray) -> np.ndarray:
    """All edges, or else a spanning forest and then the shortest of the rest."""
    most = min(_MOST_EDGES, max(300, _EDGES_PER_NODE * len(points)))
    if len(pairs) <= most:
        return np.arange(len(pairs))
    lengths = np.linalg.norm(points[pairs[:, 0]] - points[pairs[:, 1]], axis=1)
    lengths[graph.spanning_tree(weights=lengths.tolist(), return_tree=False)] = -1
    return np.argsort(lengths, kind="stable")[:most]
