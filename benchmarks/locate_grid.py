"""Time and memory of `sourceloc locate` on a grid file, with five observations of a simulated epidemic.

    python -m benchmarks.locate_grid [--side 1000] [--law gamma]

The command runs in a process of its own, from the current folder. Needs Linux or macOS.
"""

import argparse
import json
import resource
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import igraph
import numpy as np

from engine import Network, spread


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--side", type=int, default=1000)
    parser.add_argument("--law", default="gamma")
    side, law = vars(parser.parse_args()).values()
    edges = igraph.Graph.Lattice([side, side], circular=False).get_edgelist()
    epidemic = spread(Network.from_edges(edges), seed=0, law=law)
    sensors = np.random.default_rng(0).choice(side**2, 5, replace=False).tolist()
    with TemporaryDirectory() as folder:
        grid, cases = Path(folder, "grid.csv"), Path(folder, "cases.csv")
        grid.write_text("".join(f"{u},{v}\n" for u, v in edges))
        cases.write_text("node,time\n" + "".join(f"{node},{epidemic.times[node]}\n" for node in sensors))
        command = [
            sys.executable,
            "-m",
            "sourceloc",
            "locate",
            grid,
            cases,
            "--law",
            law,
            "--json",
            "--top",
            "5000",
        ]
        began = perf_counter()
        answer = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
        waited = perf_counter() - began
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    peak = used.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    place = next(
        (row["rank"] for row in answer["ranking"] if row["node"] == str(epidemic.source)), "over 5000"
    )
    print(
        f"{waited:.1f} s, {used.ru_utime + used.ru_stime:.1f} s of CPU, {peak / 1e9:.2f} GB."
        f" The source ranks {place}."
    )


if __name__ == "__main__":
    main()
