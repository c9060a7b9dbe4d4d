"""Tests that are saved by the `noisy` placement, the `informed` gain, and counting the crowd beside a hub.

    python -m benchmarks.fewer_tests [--runs 200] [NETWORK ...]

The columns of a row face the same epidemics, none of which was used for tuning. ± is a standard error.
"""

import argparse
from dataclasses import replace
from itertools import product
from unittest.mock import patch

import numpy as np

from datasets import load_network
from engine import GAINS, localize, place_sensors, spread

FIRST_SEED, NOISE = 5000, 0.3
METHODS = list(product(("kdrs", "noisy"), ("lookahead", "informed")))


def mean_tests(network, epidemics, sensors, noise, gain="lookahead") -> str:
    runs = [localize(network, one, sensors, noise, gain=gain, seed=at) for at, one in enumerate(epidemics)]
    if not all(run.found for run in runs):
        raise SystemExit("A source was not found.")
    tests = np.array([len(run.dynamic_sensors) for run in runs])
    return f"{tests.mean():.1f} ± {tests.std() / len(tests) ** 0.5:.1f}"


def beside_hubs(runs: int) -> str:
    """The source is a neighbour of one of the four largest hubs."""
    network, rng = load_network("ba", nodes=40_000), np.random.default_rng(0)
    graph, sensors = network.to_igraph(), place_sensors(network, 30)
    near = np.concatenate([graph.neighbors(hub) for hub in np.argsort(-network.degrees)[:4]])
    sources = [network.names[node] for node in rng.choice(near, runs)]
    epidemics = [spread(network, 0.2, seed, source) for seed, source in enumerate(sources, FIRST_SEED)]
    with patch.dict(GAINS, lookahead=replace(GAINS["lookahead"], weak=0)):
        sampled = mean_tests(network, epidemics, sensors, 0.2)
    return f"{sampled} tests by samples alone, and {mean_tests(network, epidemics, sensors, 0.2)} by counting"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("networks", nargs="*", default=["facebook", "uwan", "wan", "isp"])
    parser.add_argument("--runs", type=int, default=200)
    options = parser.parse_args()
    print(
        "| Network |", " | ".join(f"`{place}`, `{gain}`" for place, gain in METHODS), "|\n" + "|---" * 5 + "|"
    )
    for name in options.networks:
        network = load_network(name)
        epidemics = [spread(network, NOISE, FIRST_SEED + at) for at in range(options.runs)]
        sensors = {place: place_sensors(network, "2%", place, noise=NOISE) for place in dict(METHODS)}
        cells = (mean_tests(network, epidemics, sensors[place], NOISE, gain) for place, gain in METHODS)
        print(f"| `{name}` |", " | ".join(cells), "|", flush=True)
    print(f"\nBeside the hubs of `ba` with 40,000 nodes: {beside_hubs(options.runs // 2)}.")


if __name__ == "__main__":
    main()
