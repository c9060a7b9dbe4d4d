"""The edges that join each place to its nearest ones, and all of them into one piece."""

import numpy as np
from scipy.linalg import null_space
from scipy.sparse import coo_array, csgraph
from scipy.spatial import Delaunay, KDTree

from datasets import limits

EARTH_RADIUS_KM = 6371.0088


def nearest_pairs(
    points: np.ndarray, geographic: bool, neighbours: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each edge's two ends and its length: along a great circle in kilometres, if `geographic`.

    Nodes at one spot hang on the first of them, so that a household does not use up its members' neighbours.
    """
    if geographic:  # The straight line through the globe orders pairs as the great circle does.
        east, north = np.radians(points).T
        points = np.column_stack(
            [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]
        ).round(12)
    spots, firsts, spot_of = np.unique(points, axis=0, return_index=True, return_inverse=True)
    count = min(neighbours, len(spots) - 1)
    limits.check_limit(count * len(spots), limits.MAX_EDGES, "edges")
    nearest = KDTree(spots).query(spots, list(range(1, count + 2)))[1]
    pairs = np.column_stack([np.repeat(np.arange(len(spots)), count + 1), nearest.ravel()])
    pairs = np.unique(np.sort(_joined(spots, pairs[pairs[:, 0] != pairs[:, 1]]), axis=1), axis=0)
    lengths = np.linalg.norm(spots[pairs[:, 0]] - spots[pairs[:, 1]], axis=1)
    if geographic:
        lengths = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(lengths / 2, 1))
    hosts = firsts[spot_of.ravel()]
    guests = np.flatnonzero(hosts != np.arange(len(points)))
    beside = np.full(len(guests), lengths.min() / 2 if len(lengths) else 1.0)
    return (
        np.append(firsts[pairs[:, 0]], hosts[guests]),
        np.append(firsts[pairs[:, 1]], guests),
        np.append(lengths, beside),
    )


def _joined(spots: np.ndarray, pairs: np.ndarray) -> np.ndarray:
    """Add the shortest edges that make one piece. They are all in the Delaunay triangulation."""
    shape = len(spots), len(spots)
    pieces, labels = csgraph.connected_components(
        coo_array((np.ones(len(pairs)), pairs.T), shape), directed=False
    )
    if pieces == 1:
        return pairs
    flat = _flattened(spots) if spots.shape[1] == 3 else spots
    corners = Delaunay(
        flat - flat.mean(axis=0), qhull_options="QJ Qbb"
    ).simplices  # QJ copes with straight lines.
    sides = np.vstack([corners[:, [0, 1]], corners[:, [1, 2]], corners[:, [2, 0]]])
    sides = sides[labels[sides[:, 0]] != labels[sides[:, 1]]]
    sides = sides[np.argsort(np.linalg.norm(spots[sides[:, 0]] - spots[sides[:, 1]], axis=1), kind="stable")]
    # Between two pieces only the shortest side counts. Its rank stands for its length, and finds it again.
    joins, ranks = np.unique(np.sort(labels[sides], axis=1), axis=0, return_index=True)
    tree = csgraph.minimum_spanning_tree(coo_array((ranks + 1.0, joins.T), (pieces, pieces)))
    return np.vstack([pairs, sides[tree.data.astype(np.int64) - 1]])


def _flattened(spots: np.ndarray) -> np.ndarray:
    """A stereographic map around the first spot. It keeps circles, and so the triangulation."""
    east, north = null_space(spots[:1]).T
    return np.column_stack([spots @ east, spots @ north]) / np.maximum(1 + spots @ spots[0], 1e-6)[:, None]
