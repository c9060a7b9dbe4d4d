"""The share of the paper's tests that is saved, with each addition to its method in turn.

    python -m benchmarks.gains [--runs 200] [NETWORK ...]

Every column faces the same epidemics, with 2% `kdrs` sensors and a test every time unit. Synthetic families
take ten instances. The look-ahead gain was tuned on other seeds: instances from 100, epidemics from 10,000.
"""

import argparse
from copy import copy

import numpy as np

from datasets import NETWORKS, load_network
from engine import localize, place_sensors, spread
from engine.graph.distances import DistanceRows

NOISES = dict.fromkeys(("er", "ba", "rgg", "rt", "plt"), 0.2) | dict.fromkeys(
    ("facebook", "uwan", "wan"), 0.3
)
INSTANCES = 10
METHODS: dict[str, dict] = {
    "Paper (`size`, `pairwise`)": {"gain": "size", "rule": "pairwise"},
    "+ `exact`": {"gain": "size", "rule": "exact"},
    "+ reading first": {"gain": "size", "rule": "exact", "read_first": True},
    "+ `lookahead` (default)": {},
}


def tests_needed(name: str, runs: int) -> np.ndarray:
    """As [epidemic, method]. The last method is the default with no distance table."""
    noise, counts = NOISES[name], []
    for instance, seeds in enumerate(
        np.array_split(range(runs), INSTANCES if NETWORKS[name].synthetic else 1)
    ):
        network = load_network(name, seed=instance)
        sensors, tableless = place_sensors(network, "2%"), copy(network)
        tableless.distances = DistanceRows(tableless)
        arms = [*((network, options) for options in METHODS.values()), (tableless, {})]
        for seed in seeds.tolist():
            epidemic = spread(network, noise, seed)
            searches = [localize(on, epidemic, sensors, noise, seed=seed, **options) for on, options in arms]
            if not all(search.found for search in searches):
                raise SystemExit(f"The source of epidemic {seed} on {name} was not found.")
            counts.append([len(search.dynamic_sensors) for search in searches])
    return np.array(counts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("networks", nargs="*", default=list(NOISES))
    parser.add_argument("--runs", type=int, default=200)
    options = parser.parse_args()
    print("| Network | ε |", " | ".join(list(METHODS)[1:]), "| The same, no table |")
    print("|---" * (len(METHODS) + 2) + "|")
    for name in options.networks:
        paper, *others = tests_needed(name, options.runs).mean(axis=0)
        saved = " | ".join(f"{1 - tests / paper:.0%}" for tests in others)
        print(f"| `{name}` | {NOISES[name]} | {saved} |", flush=True)


if __name__ == "__main__":
    main()
