"""One snapshot of every node's state, from EoN's simulator, ranked by sourceloc and by NSDLib.

    uv run --with EoN --with nsdlib==0.1.2 --with netcenlib==0.2.2 python -m benchmarks.peers

The graphs have 250 nodes and a mean degree of 4. An SIR epidemic is stopped at its 50th case, and no method
is told when it began. Ties are broken at random.
"""

import argparse
import time
from collections import defaultdict

import EoN
import networkx as nx
import numpy as np
from nsdlib.algorithms.evaluation import jordan_center, rumor_centrality

from engine import Model, Network, Observation, rank

CASES = 50
GRAPHS = {
    "Erdős–Rényi": lambda seed: nx.gnm_random_graph(250, 500, seed),
    "Barabási–Albert": lambda seed: nx.barabasi_albert_graph(250, 2, seed),
}


def outbreak(graph: nx.Graph, recovery: float, rng: np.random.Generator) -> tuple[int, set[int]]:
    """The source and the first cases of an epidemic that grew large enough."""
    while True:
        source = int(rng.integers(len(graph)))
        spread = EoN.fast_SIR(graph, 1, recovery, initial_infecteds=[source], rng=rng, return_full_data=True)
        cases = [node for _, _, node in sorted(spread.transmissions(), key=lambda event: event[0])]
        if len(cases) >= CASES:
            return source, set(cases[:CASES])


def by_sourceloc(graph: nx.Graph, cases: set[int], recovery: float) -> dict[int, float]:
    # An edge transmits if it does so before its case recovers.
    model = Model(law="exponential", scale=1 / (1 + recovery), chance=1 / (1 + recovery), answers="status")
    seen = [Observation.infected(v, by=0) if v in cases else Observation.healthy(v, at=0) for v in graph]
    return dict(rank(Network.from_networkx(graph), seen, model=model).top())


METHODS = {
    "sourceloc": by_sourceloc,
    "Jordan centre": lambda graph, cases, _: jordan_center(graph.subgraph(cases).copy()),
    "Rumour centrality": lambda graph, cases, _: rumor_centrality(graph.subgraph(cases).copy()),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--epidemics", type=int, default=200)
    parser.add_argument("--recovery", type=float, default=0.2, help="rate, where an edge transmits at 1")
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    rng = np.random.default_rng(given.seed)
    print("| Graph | Method | First | Top 5 | Median place | CPU s a case |\n" + "|---" * 6 + "|")
    for title, build in GRAPHS.items():
        rows = defaultdict(list)
        for number in range(given.epidemics):
            graph = build(given.seed * 10_000 + number)
            source, cases = outbreak(graph, given.recovery, rng)
            for name, method in METHODS.items():
                began = time.process_time()
                scores = method(graph, cases, given.recovery)
                order = sorted(rng.permutation(list(scores)).tolist(), key=scores.get, reverse=True)
                rows[name].append((order.index(source) + 1, time.process_time() - began))
        for name, row in rows.items():
            places, seconds = np.array(row).T
            shares = f"{np.mean(places == 1):.0%} | {np.mean(places <= 5):.0%}"
            print(
                f"| {title} | {name} | {shares} | {np.median(places):g} | {np.median(seconds):.3f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
