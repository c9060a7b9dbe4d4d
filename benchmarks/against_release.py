"""Searches, starting, and a million nodes: here and in a checkout of another version, in turns.

    python -m benchmarks.against_release FOLDER [--rounds 3]

Both run in this environment, on the same epidemics. A search's time is the best of the rounds.
"""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np

SEARCHES = """
import json, time
from datasets import load_network
from engine import localize, place_sensors, spread

for name, noise, count in (("er", 0.2, 150), ("facebook", 0.3, 30), ("uwan", 0.3, 30), ("wan", 0.3, 30)):
    network = load_network(name)
    sensors = place_sensors(network, "2%")
    for gain, rule in (("lookahead", "exact"), ("size", "pairwise"))[: 2 - (name == "wan")]:
        localize(network, spread(network, noise, count), sensors, noise, rule, gain, budget=5)
        began = time.process_time()
        for seed in range(count):
            localize(network, spread(network, noise, seed), sensors, noise, rule, gain, seed=seed)
        print(json.dumps([f"`{name}`, `{gain}`", (time.process_time() - began) / count]))
"""


SCRIPTS = ("startup.py", "scale.py --networks ba --nodes 1000000", "locate_grid.py")


def printed(folder: Path, *arguments: object) -> str:
    environment = os.environ | {"PYTHONPATH": str(folder), "OPENBLAS_NUM_THREADS": "1"}
    return subprocess.check_output([sys.executable, *arguments], cwd=folder, env=environment, text=True)


def measure(folder: Path) -> dict[str, float]:
    return dict(map(json.loads, printed(folder, "-c", SEARCHES).splitlines()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--rounds", type=int, default=3)
    given = parser.parse_args()
    folders = given.folder.resolve(), Path(__file__).parents[1]
    rounds = [[measure(folder) for folder in folders] for _ in range(given.rounds)]
    print("| Search | There | Here | Ratio |\n|---|---|---|---|")
    for row in rounds[0][0]:
        there, here = 1000 * np.min([[times[row] for times in both] for both in rounds], axis=0)
        print(f"| {row} | {there:.1f} ms | {here:.1f} ms | {here / there:.2f} |", flush=True)
    for script, *arguments in map(str.split, SCRIPTS):
        for label, folder in zip(("There", "Here"), folders, strict=True):
            print(
                f"\n{label}, {script}:\n{printed(folder, Path(__file__).with_name(script), *arguments)}",
                end="",
                flush=True,
            )


if __name__ == "__main__":
    main()
