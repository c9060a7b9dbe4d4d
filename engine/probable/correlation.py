"""The scale-free score: the source is the node from which cases come later the farther away they are.

The score averages four weighted correlations of log distance with arrival. They were chosen on the simulated
outbreaks of benchmarks/reported_outbreaks.py; docs/investigate.md has the reasons and the figures.
"""

from dataclasses import dataclass

import numpy as np

from engine.evidence import Evidence
from engine.graph.lengths import affordable_searches
from engine.graph.network import Network
from engine.graph.paths import arrival_times

_BEND = 3.0
"""Distance counts as ln(1 + _BEND · distance / median length): far places are often reached by jumps."""
_RIDGE = 0.1
"""Squared log distance added to the sum of squares, so that a few cases in line by chance score little."""


@dataclass(frozen=True)
class Arrivals:
    """The observations that say something of the order of arrival, earliest first."""

    nodes: np.ndarray
    times: np.ndarray
    infected: np.ndarray
    weights: np.ndarray
    ranks: np.ndarray
    end: float
    """The time given to nodes that the outbreak had not reached by its last case."""


def arrivals(evidence: Evidence, limit: int) -> Arrivals:
    """Give each observation a time and a rank. Past `limit`, keep the earliest and sample the rest."""
    infected, times = evidence.infected, evidence.middle.copy()
    dated = np.sort(times[infected & (evidence.earliest > -np.inf)])
    # A case known only to be infected by some time takes the middle one of the dated cases before that.
    undated = np.flatnonzero(evidence.earliest == -np.inf)
    before = np.searchsorted(dated, times[undated], "right")
    times[undated[before > 0]] = dated[before[before > 0] // 2]

    cases = np.sort(times[infected])
    end = cases[-1] + max(cases.std() or 1.0, 1e-12 * abs(cases[-1]))
    # A healthy node takes the mean of all that came after it was seen, and counts for the cases it outlasted.
    healthy = np.flatnonzero(~infected)
    outlasted = np.searchsorted(np.sort(evidence.earliest[infected]), times[healthy], "right")
    lateness = np.append(np.cumsum((cases - end)[::-1])[::-1], 0.0)
    times[healthy] = end + lateness[outlasted] / (len(cases) - outlasted + len(healthy))
    weights = np.ones(len(times))
    weights[healthy] = outlasted / len(cases)

    rows = np.flatnonzero(weights)
    rows = rows[np.argsort(times[rows], kind="stable")]
    ordered = times[rows]
    ranks = (np.searchsorted(ordered, ordered, "left") + np.searchsorted(ordered, ordered, "right") + 1) / 2
    if len(rows) > limit:
        head = limit // 2
        kept = np.r_[:head, np.linspace(head, len(rows) - 1, limit - head).astype(int)]
        weights[rows[head:]] *= (len(rows) - head) / (limit - head)
        rows, ranks = rows[kept], ranks[kept]
    return Arrivals(evidence.nodes[rows], times[rows], infected[rows], weights[rows], ranks, end)


def median_length(lengths: Network) -> float:
    return float(np.median(lengths.weights)) if lengths.edge_count else 1.0


def log_distance(distance: np.ndarray, unit: float) -> np.ndarray:
    return np.log1p(_BEND * (distance / unit))


def distances_to(lengths: Network, node: int) -> np.ndarray:
    return lengths.cache.get(("to", int(node)), arrival_times, lengths.in_arcs, [node])


def arrival_pattern(evidence: Evidence, work: float = 4e8) -> tuple[np.ndarray, np.ndarray]:
    """For each node: its score, and minus its mean log distance from the cases, the early ones counting most.

    The score is (1 + mean correlation) / 2, times the share of the cases that the node can reach.
    """
    lengths = evidence.network
    seen = arrivals(evidence, affordable_searches(lengths, work, 12, 2000))
    # One more observation is imagined: a place at a typical distance, reached last. With it, nearness alone
    # decides when there is one case or all share a date.
    times, ranks = np.append(seen.times, seen.end), np.append(seen.ranks, seen.weights.sum() + 1)
    ranks[-1] = max(ranks[-1], ranks[:-1].max() + 1)
    flat = np.append(seen.weights, 1.0)
    early, cases = flat / np.sqrt(ranks), flat * np.append(seen.infected, True)
    weights = np.array([flat, early, early, cases])
    lateness = np.array([np.log(ranks), np.log(ranks), times, times])
    counts = weights.sum(axis=1) ** 2 / (weights**2).sum(axis=1)
    weights /= weights.sum(axis=1, keepdims=True)
    lateness -= (weights * lateness).sum(axis=1, keepdims=True)
    lateness /= np.sqrt((weights * lateness**2).sum(axis=1, keepdims=True))

    # Running sums keep memory to a few numbers a node, however many observations there are.
    mean, square, product = np.zeros((3, len(weights), len(lengths)))
    (reach, away), typical, unit = np.zeros((2, len(lengths))), 0.0, median_length(lengths)

    def add(column: int, distance: np.ndarray) -> None:
        term = weights[:, [column]] * distance
        mean[:] += term
        square[:] += term * distance
        product[:] += term * lateness[:, [column]]

    for column, node in enumerate(seen.nodes):
        distance = log_distance(distances_to(lengths, node), unit)
        reached = distance < np.inf
        distance[~reached] = distance[reached].max() + 1
        add(column, distance)
        reach += cases[column] * reached
        away += cases[column] / ranks[column] * distance
        typical += flat[column] * distance.mean()
    add(-1, np.full(len(lengths), typical / seen.weights.sum()))

    variance = np.maximum(square - mean**2, 0) + _RIDGE / counts[:, None]
    correlation = (product / np.sqrt(variance)).mean(axis=0)
    # Rounded, so that nodes in the same position tie.
    return np.round((1 + correlation) / 2 * reach / cases[:-1].sum(), 12), np.round(
        -away / (cases / ranks)[:-1].sum(), 12
    )
