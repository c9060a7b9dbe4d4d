"""How often the ranking puts the source first, and how often its 90% credible set holds it.

    python -m benchmarks.ranking [--epidemics 1000]

Weights are delays, 25 `kdrs` sensors all report their infection time, and the simulated likelihood and plain
correlation rank the same epidemics.
"""

import argparse
from itertools import product

import numpy as np

from datasets import load_network
from engine import Network, Observation, place_sensors, rank, spread

NETWORKS = ("er", "ba", "rgg")
LAWS = (("uniform", 0.5), ("gamma", 0.5), ("exponential", 0.5))
SENSORS = 25


def correlations(distances: np.ndarray, times: np.ndarray, weights: np.ndarray | None = None) -> np.ndarray:
    """Pearson's correlation of the sensors' times with each node's distances to them."""
    shares = np.full(len(times), 1 / len(times)) if weights is None else weights / weights.sum()
    distances, times = distances - (distances @ shares)[:, None], times - times @ shares
    variances = (distances**2 @ shares) * (times**2 @ shares)
    return (distances * times) @ shares / np.sqrt(np.maximum(variances, 1e-12))


def first_place(scores: np.ndarray, source: int) -> float:
    """1 if the source leads alone, and its share of the lead in a tie."""
    leaders = scores >= scores.max() - 1e-12
    return leaders[source] / leaders.sum()


def trial(network: Network, sensors: list, law: str, noise: float, seed: int) -> list[float]:
    epidemic = spread(network, noise, seed, law=law)
    source, times = network.index(epidemic.source), np.array([epidemic.times[node] for node in sensors])
    seen = [Observation.infected(node, at=time) for node, time in zip(sensors, times.tolist(), strict=True)]
    ranking = rank(network, seen, noise=noise, law=law)
    credible, start = ranking.credible_set(0.9), ranking.start
    distances = network.distances.columns([network.index(node) for node in sensors]).T
    return [
        first_place(correlations(distances, times), source),
        first_place(ranking.scores, source),
        epidemic.source in credible,
        len(credible),
        start.earliest <= epidemic.start <= start.latest,
    ]


def measure(
    name: str, law: str, noise: float, epidemics: int, first_seed: int = 0, instances: int = 10
) -> np.ndarray:
    """A row for each epidemic. They are dealt evenly to the family's instances."""
    rows = []
    for instance in range(min(instances, epidemics)):
        network = load_network(name, seed=first_seed + instance)
        sensors = place_sensors(network, SENSORS)
        seeds = range(first_seed + instance, first_seed + epidemics, instances)
        rows += [trial(network, sensors, law, noise, seed) for seed in seeds]
    return np.array(rows, float)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--epidemics", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    print("| Delays | Network | First by correlation | First by likelihood | Paired difference ", end="")
    print("| In the 90% set | Size of that set | Start in its range |\n" + "|---" * 8 + "|")
    for (law, noise), name in product(LAWS, NETWORKS):
        rows = measure(name, law, noise, arguments.epidemics, arguments.seed)
        correlation, likelihood, covered, size, dated = rows.mean(axis=0)
        margin = 1.96 * np.std(rows[:, 1] - rows[:, 0]) / np.sqrt(len(rows))
        print(
            f"| {law} | `{name}` | {correlation:.2f} | {likelihood:.2f} "
            f"| {likelihood - correlation:+.2f} ± {margin:.2f} | {covered:.0%} | {size:.1f} | {dated:.0%} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
