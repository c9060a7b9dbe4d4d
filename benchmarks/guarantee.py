"""Count the epidemics whose source is ruled out although reports lag within the stated bounds.

    python -m benchmarks.guarantee [--epidemics 100000]

Each has a small random network, directed or not, a bounded model with a lag, and up to 12 tests.
"""

import argparse

import numpy as np

from engine import Model, Network, candidates, spread

EPIDEMICS_A_NETWORK = 100


def random_network(rng: np.random.Generator) -> Network:
    size = int(rng.integers(5, 40))
    ends = rng.integers(size, size=(2, 2 * size))
    weights = (np.ones(2 * size), rng.integers(1, 5, 2 * size), rng.lognormal(0, 1, 2 * size))[
        rng.integers(3)
    ]
    return Network(range(size), *ends, weights, directed=rng.random() < 0.3)


def random_model(rng: np.random.Generator) -> Model:
    least = rng.choice([0, rng.uniform(0, 2)])
    return Model(
        law=rng.choice(["uniform", "gaussian"]).item(),
        noise=rng.choice([0, 0.1, 0.3, 1]),
        chance=rng.choice([1, 1, 0.7]),
        lag=(least, least + rng.choice([0, 0.5, 3])),
        answers=rng.choice(["time", "status"]).item(),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--epidemics", type=int, default=100_000)
    rng, lost, left = np.random.default_rng(0), 0, []
    for seed in range(parser.parse_args().epidemics):
        if seed % EPIDEMICS_A_NETWORK == 0:
            network = random_network(rng)
        while not any((model := random_model(rng)).lag):
            pass
        epidemic = spread(network, model=model, seed=seed, start=rng.choice([0, 1.7e9]))
        count = rng.integers(1, 13)
        tests = zip(rng.integers(len(network), size=count).tolist(), rng.uniform(0, 12, count), strict=True)
        seen = [epidemic.observe(node, epidemic.start + later) for node, later in tests]
        kept = candidates(network, seen, model=model, rule=("exact", "pairwise")[seed % 2])
        lost += epidemic.source not in kept
        left.append(len(kept) / len(network))
    print(f"The source was lost in {lost} of {len(left):,} epidemics; {np.mean(left):.0%} of nodes kept.")


if __name__ == "__main__":
    main()
