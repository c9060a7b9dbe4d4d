"""Time the distance table, k-DRS, and a whole search with each rule and gain, warm and on one core.

    python -m benchmarks.speed [--seconds 3] [NETWORK ...]

A search's time is the mean over as many of 200 fixed epidemics as fit in the seconds given, one at least. The
default and the paper's method get six times as long.
"""

import argparse
from collections.abc import Callable
from functools import partial
from time import process_time

from threadpoolctl import threadpool_limits

from benchmarks.timing import timed
from datasets import DataUnavailableError, load_network
from engine import GAINS, RULES, Model, Network, localize, place_sensors, spread
from engine.graph.distances import DistanceTable
from engine.graph.paths import arrival_times
from tests.engine import reference

NOISES = {"er": 0.2, "facebook": 0.3, "uwan": 0.3, "wan": 0.3}
EPIDEMICS = 200
HEADLINE = (("lookahead", "exact"), ("size", "pairwise"))
REFERENCE_NODES = 500
"""Above this, one search of the plain-Python reference takes hours."""


def search_times(
    search: Callable[..., object], network: Network, noise: float, seconds: float
) -> list[float]:
    times: list[float] = []
    while len(times) < EPIDEMICS and sum(times) < seconds:
        times.append(timed(partial(search, spread(network, noise, len(times)), seed=len(times))))
    return times


def beside_dijkstra(network: Network, sensors: list, noise: float) -> dict[str, str]:
    """What the default search cannot avoid: a Dijkstra for each step's floor, and one from each case."""
    one = min(timed(partial(arrival_times, network.out_arcs, [node])) for node in range(20))
    runs = [localize(network, spread(network, noise, seed), sensors, noise, seed=seed) for seed in range(30)]
    cases = [sum(seen.is_infected for step in run.steps for seen in step.observations) for run in runs]
    needed = [one * (len(run.steps) + count) for run, count in zip(runs, cases, strict=True)]
    gamma, steps = Model(law="gamma"), []
    for seed in range(5):
        epidemic, began = spread(network, model=gamma, seed=seed), process_time()
        run = localize(network, epidemic, sensors, model=gamma, budget=6, seed=seed)
        steps.append((process_time() - began) / len(run.steps))
    return {
        "One Dijkstra": f"{one * 1000:.2f} ms",
        "Those that the default search needs": duration(needed),
        "A step under gamma delays": duration(steps[1:]),
    }


def measure(name: str, seconds: float) -> dict[str, str]:
    network, noise = load_network(name), NOISES[name]
    sensors = place_sensors(network, "2%")
    place_sensors(network, 2, "noisy")  # Loads the compiled code.
    cells = {"Distance table": duration([timed(partial(DistanceTable.compute, network))])}
    cells["`kdrs`, 2%"] = duration([timed(partial(place_sensors, network, "2%"))])
    cells["`noisy`, 2%"] = duration([timed(partial(place_sensors, network, "2%", "noisy", noise=noise))])
    cells |= beside_dijkstra(network, sensors, noise)
    searches = {}
    for rule in RULES:
        for gain in GAINS:
            search = partial(localize, network, sensors=sensors, noise=noise, rule=rule, gain=gain)
            search(spread(network, noise, EPIDEMICS), budget=5)  # Loads the compiled code.
            allowed = seconds * (6 if (gain, rule) in HEADLINE else 1)
            searches[gain, rule] = times = search_times(search, network, noise, allowed)
            cells[f"`{gain}`, `{rule}`"] = f"{duration(times)} ({len(times)})"
    if len(network) <= REFERENCE_NODES:
        edges = zip(network.sources.tolist(), network.targets.tolist(), network.weights.tolist(), strict=True)
        paths = reference.shortest_paths((network.names[u], network.names[v], w) for u, v, w in edges)
        plain = partial(reference.search, *paths, static=sensors, noise=noise, unit_weights=True)
        slow = search_times(
            lambda epidemic, seed: plain(epidemic.times, seed=seed), network, noise, 5 * seconds
        )
        fast = searches["size", "pairwise"][: len(slow)]
        cells["Plain Python, `size`, `pairwise`"] = f"{duration(slow)} ({len(slow)})"
        cells["… times slower, on the same epidemics"] = f"{sum(slow[: len(fast)]) / sum(fast):,.0f}"
    return cells


def duration(times: list[float]) -> str:
    mean = sum(times) / len(times)
    return f"{mean:.2f} s" if mean >= 0.1 else f"{mean * 1000:.1f} ms"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("networks", nargs="*", default=list(NOISES))
    parser.add_argument("--seconds", type=float, default=3, help="the time to spend on each cell")
    options = parser.parse_args()
    columns = {}
    with threadpool_limits(1):
        for name in options.networks:
            try:
                columns[f"`{name}`, ε = {NOISES[name]}"] = measure(name, options.seconds)
            except DataUnavailableError as error:
                print(f"Left out {name}: {error}\n")
    print("| Time (epidemics) |", " | ".join(columns), "|")
    print("|---" * (len(columns) + 1) + "|")
    for row in dict.fromkeys(row for cells in columns.values() for row in cells):
        print(f"| {row} |", " | ".join(cells.get(row, "") for cells in columns.values()), "|")


if __name__ == "__main__":
    main()
