"""The part of a large network that matters for the next test, small enough for any gain to work on."""

from dataclasses import replace

import numpy as np

from engine.compiled import kernel
from engine.gains.situation import Situation
from engine.graph.distances import DistanceRows
from engine.graph.paths import Arcs, arrival_times
from engine.possible.rules import Bounds

MOST_NODES = 1500
"""Nodes near the sampled candidates fill the part up to this size. Long paths may take it further."""

_MOST_CANDIDATES = 256
_MOST_PATH_NODES = 6000


def neighbourhood(situation: Situation) -> tuple[Situation, np.ndarray]:
    """The situation on a part of the network, and the index that each node of that part has in the whole.

    The part holds a sample of the candidates, their shortest paths to the most telling sensors, and the
    nodes around them. It only guides the choice of a test: candidates always come from the whole network.
    """
    network, evidence, bounds, rng = situation.network, situation.evidence, situation.bounds, situation.rng
    sample = rng.permutation(situation.likely(_MOST_CANDIDATES))
    away = arrival_times(network.out_arcs, sample)
    inside = np.zeros(len(network), bool)
    columns = network.distances.columns(evidence.nodes[situation.telling_rows(away)])
    sample = sample[: _mark_paths(network.out_arcs, columns, sample, inside)]
    inside[_nearest(away, situation.choices, max(MOST_NODES - int(inside.sum()), MOST_NODES // 4))] = True

    nodes = np.flatnonzero(inside)
    part = network.subnetwork(nodes)
    part.distances = DistanceRows(part)
    seen = evidence.subset(np.flatnonzero(inside[evidence.nodes]), part)
    shift = evidence.origin - seen.origin
    narrowed = Bounds(
        seen, np.isin(nodes, sample), bounds.floor[nodes] + shift, bounds.ceiling[nodes] + shift
    )
    choices = np.searchsorted(nodes, situation.choices[inside[situation.choices]])
    prior, now = situation.prior[nodes], situation.now + shift
    chances = None if situation.probabilities is None else situation.probabilities[nodes]
    return replace(
        situation, bounds=narrowed, prior=prior, choices=choices, now=now, probabilities=chances
    ), nodes


def _nearest(away: np.ndarray, nodes: np.ndarray, count: int) -> np.ndarray:
    return nodes if len(nodes) <= count else nodes[np.argpartition(away[nodes], count)[:count]]


@kernel
def _mark_paths(arcs: Arcs, columns: np.ndarray, sources: np.ndarray, inside: np.ndarray) -> int:
    """Mark a shortest path from each source to each column's node while there is room; count those done."""
    first, head, weight, _ = arcs
    walked, marked = np.zeros(columns.shape, np.bool_), 0
    for done, source in enumerate(sources):
        if marked > _MOST_PATH_NODES and done >= 16:
            return done
        for sensor, column in enumerate(columns):
            node = source
            while not walked[sensor, node]:
                walked[sensor, node] = True
                marked += not inside[node]
                inside[node] = True
                here = node
                for arc in range(first[here], first[here + 1]):
                    other = np.int64(head[arc])
                    on_path = column[other] < column[here] and column[other] + weight[arc] <= column[here]
                    # Among equally short paths, one through marked nodes keeps the part small.
                    if on_path and (node == here or inside[other]):
                        node = other
    return len(sources)
