"""Simulated outbreaks as a health authority would record them, to fit and check the scale-free ranking.

None of them follows the engine's model. Cases grow inside towns, jump along routes that the network omits,
and are reported late, coarsely or never.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra, minimum_spanning_tree
from scipy.spatial import Delaunay
from scipy.spatial.distance import cdist

from engine import Network, Observation

Random = np.random.Generator


@dataclass(frozen=True)
class Outbreak:
    network: Network
    weights: str
    observations: list[Observation]
    origin: int


def borders(rng: Random, withheld: bool) -> Outbreak:
    """Districts joined by their borders, in km. People also travel past their neighbours."""
    points, people = _towns(rng, int(rng.integers(40, 300)))
    km = cdist(points, points)
    linked = np.zeros(km.shape, bool)
    triangles = Delaunay(points).simplices
    for corner in range(3):
        linked[triangles[:, corner], triangles[:, corner - 1]] = True
    linked = _connected((linked | linked.T) & (km < np.quantile(km[linked], 0.92)), km)
    reach = (1 + km / np.median(km[linked])) ** -rng.uniform(3, 7)
    travel = np.outer(people, people) ** rng.uniform(0.3, 0.8) * reach * (1 + rng.uniform(0, 5) * linked)
    origin = _origin(rng, people, rng.choice([0, 0.5]))
    reports = _epidemic(rng, people, travel * _scatter(rng, len(km), 0.7), origin)
    return _record(rng, linked * km, "distance", reports, origin, withheld)


def flows(rng: Random, withheld: bool) -> Outbreak:
    """Cities joined by gravity flows, of which only each city's largest are known, and those roughly."""
    points, people = _towns(rng, int(rng.integers(50, 400)))
    km = cdist(points, points)
    near = np.median(np.sort(km, axis=1)[:, 1])
    travel = np.outer(people, people) ** rng.uniform(0.7, 1.2) * (1 + km / near) ** -rng.uniform(1, 3.5)
    travel *= _scatter(rng, len(km), 0.8)
    np.fill_diagonal(travel, 0)
    linked = travel >= np.sort(travel, axis=1)[:, [-int(rng.integers(4, 30))]]
    linked = _connected(linked | linked.T, km)
    origin = _origin(rng, people, rng.choice([0, 0.5, 1]))
    reports = _epidemic(rng, people, travel * np.where(linked, 1, rng.uniform(0, 1)), origin)
    return _record(rng, linked * travel * _scatter(rng, len(km), 0.5), "flow", reports, origin, withheld)


def contacts(rng: Random, withheld: bool) -> Outbreak:
    """A network without weights, with long-tailed delays on its edges and in its reports."""
    count = int(rng.integers(60, 400))
    points, people = _towns(rng, count)
    km = cdist(points, points)
    affinity = np.outer(people, people) ** rng.uniform(0, 1) * (km + 1e-3) ** -rng.uniform(0, 5)
    affinity = np.triu(affinity / rng.exponential(size=km.shape), 1)
    linked = affinity > np.sort(affinity, axis=None)[-int(count * rng.uniform(1.5, 4))]
    linked = _connected(linked | linked.T, km)
    shape = rng.choice([1, 2, 4])
    origin = int(rng.integers(count))
    days = dijkstra(csr_array(linked * rng.gamma(shape, 10 / shape, km.shape)), indices=origin)
    reports = days + rng.gamma(2, rng.uniform(0.5, 4), count)
    return _record(rng, linked * 1.0, "distance", reports, origin, withheld)


FAMILIES: dict[str, Callable[[Random, bool], Outbreak]] = {
    "borders": borders,
    "flows": flows,
    "contacts": contacts,
}


def _towns(rng: Random, count: int) -> tuple[np.ndarray, np.ndarray]:
    centres = rng.random((int(rng.integers(2, 9)), 2))
    clustered = centres[rng.integers(len(centres), size=count)] + rng.normal(0, 0.1, (count, 2))
    points = np.where(rng.random((count, 1)) < rng.random(), clustered, rng.random((count, 2)))
    return points * [rng.uniform(1, 2.5), 1], 2e5 * rng.lognormal(0, rng.uniform(0.6, 1.4), count)


def _origin(rng: Random, people: np.ndarray, power: float) -> int:
    return int(rng.choice(len(people), p=people**power / (people**power).sum()))


def _scatter(rng: Random, count: int, spread: float) -> np.ndarray:
    upper = np.triu(rng.normal(0, spread, (count, count)), 1)
    return np.exp(upper + upper.T)


def _connected(linked: np.ndarray, km: np.ndarray) -> np.ndarray:
    tree = minimum_spanning_tree(np.where(linked, 1e-6, km)).toarray() > 0
    return (linked | tree | tree.T) & ~np.eye(len(km), dtype=bool)


def _epidemic(rng: Random, people: np.ndarray, travel: np.ndarray, origin: int) -> np.ndarray:
    """The day of each town's first report in a stochastic SIR epidemic; infinite where there is none."""
    count = len(people)
    np.fill_diagonal(travel, 0)
    leaving = travel / people[:, None]
    leaving *= 10 ** rng.uniform(-3.3, -1.5) / np.median(leaving.sum(axis=1))
    leaving /= np.maximum(1, leaving.sum(axis=1) / 0.2)[:, None]
    recovery = 0.15
    contact = recovery * rng.uniform(1.4, 3) * rng.lognormal(0, rng.uniform(0.05, 0.3), count)
    contact[origin] = max(contact[origin], np.median(contact))
    noticed = np.minimum(1, 10 ** rng.uniform(-1.7, -0.3) * rng.lognormal(0, rng.uniform(0.3, 1.2), count))
    # Until the alarm is raised hardly anybody looks, so first reports come in a rush after it.
    alarm, asleep = 10 ** rng.uniform(1, 4.3), 10 ** rng.uniform(-3, -0.5)
    ill, total, first = np.zeros(count), np.zeros(count), np.full(count, np.inf)
    ill[origin] = 10
    for day in range(700):
        pressure = contact * ill + ill @ leaving
        new = rng.poisson(pressure * np.maximum(0, 1 - total / (0.3 * people)))
        ill, total = ill + new - rng.binomial(ill.astype(int), recovery), total + new
        ill[origin] = max(ill[origin], 1)
        seen = rng.random(count) > np.exp(-new * noticed * (1 if total.sum() > alarm else asleep))
        first[seen & np.isinf(first)] = day
        if np.isfinite(first).mean() > 0.97:
            break
    return first + rng.gamma(2, rng.uniform(0.5, 5), count)


def _record(
    rng: Random, matrix: np.ndarray, weights: str, reports: np.ndarray, origin: int, withheld: bool
) -> Outbreak:
    count = len(reports)
    now = np.quantile(reports[np.isfinite(reports)], rng.uniform(0.2, 1))
    missed = rng.random(count) < rng.uniform(0, 0.15)
    listed = rng.random(count) < rng.choice([1, 1, 0.7, 0.3])
    missed[origin], listed[origin] = False, not withheld
    lists_healthy, resolution = rng.random() < 0.7, rng.choice([1, 1, 7, 14])
    observations = []
    for node in np.flatnonzero(listed).tolist():
        if reports[node] <= now and not missed[node]:
            day = float(reports[node] // resolution * resolution)
            observations.append(Observation(node, day, day + resolution))
        elif lists_healthy:
            observations.append(Observation.healthy(node, float(now)))
    sources, targets = np.nonzero(np.triu(matrix, 1))
    network = Network(list(range(count)), sources, targets, matrix[sources, targets])
    return Outbreak(network, weights, observations, origin)
