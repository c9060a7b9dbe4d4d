"""Time and memory on networks too large for a distance table.

    python -m benchmarks.scale [--runs 5] [--nodes 10000 100000 1000000] [--networks ba rgg]

Each row is a fresh process: it builds the network, places 100 `kdrs` sensors and searches at ε = 0.2 with the
default rule and gain, for up to 15 tests. A step is one update of the candidates and one suggestion.
Needs Linux or macOS.
"""

import argparse
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import mean, median
from time import perf_counter

from datasets import load_network
from engine import Localizer, Network, Run, localize, place_sensors, spread

NOISE, SENSORS, BUDGET = 0.2, 100, 15


def step_times(network: Network, run: Run) -> list[float]:
    """Replay a search as a person would drive it, with nothing kept from the first time."""
    for kept in ("cache", "distances"):
        vars(network).pop(kept, None)
    search, times = Localizer(network, NOISE), []
    for step in run.steps:
        began = perf_counter()
        search.tell(*step.observations)
        if search.ask(step.time + 1) is not None:
            times.append(perf_counter() - began)
    return times


def measure(name: str, nodes: int, runs: int) -> str:
    began = perf_counter()
    network = load_network(name, nodes=nodes)
    built = perf_counter()
    sensors = place_sensors(network, SENSORS)
    placed = perf_counter()
    searches = [
        localize(network, spread(network, NOISE, seed), sensors, NOISE, budget=BUDGET, seed=seed)
        for seed in range(runs)
    ]
    searched = perf_counter()
    steps = [time for run in searches for time in step_times(network, run)]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    cells = (
        f"`{name}` | {len(network):,} | {network.edge_count:,}",
        f"{built - began:.1f} s | {placed - built:.1f} s",
        f"{median(steps):.2f} s | {max(steps):.2f} s | {(searched - placed) / runs:.1f} s",
        f"{mean(len(run.dynamic_sensors) for run in searches):.1f}",
        f"{sum(run.found for run in searches)} of {runs} | {peak / 1e9:.2f} GB",
    )
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--networks", nargs="+", default=["ba", "rgg"])
    parser.add_argument("--nodes", nargs="+", type=int, default=[10**4, 10**5, 10**6])
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    headings = "Network", "Nodes", "Edges", "Build", "Place", "Median step", "Slowest step", "Search", "Tests"
    print("|", " | ".join([*headings, "Found", "Peak memory"]), "|\n" + "|---" * (len(headings) + 2) + "|")
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for name in options.networks:
            for nodes in options.nodes:
                print(pool.submit(measure, name, nodes, options.runs).result(), flush=True)


if __name__ == "__main__":
    main()
