"""Compare rules that rank nodes with no time scale, on the simulated outbreaks of reported_outbreaks.py.

    python -m benchmarks.scale_free [--outbreaks 500] [--seed 1]

The default rule was chosen on seed 0, so any other seed is a fair check of it. Each cell is the share of
outbreaks whose origin is among the top 5% of nodes.
"""

import argparse
from collections import defaultdict

import numpy as np
from scipy.stats import rankdata

from benchmarks.ranking import correlations
from benchmarks.reported_outbreaks import FAMILIES, Outbreak
from engine import Model, rank

FEWEST_CASES = 3


def scores_by_rule(outbreak: Outbreak) -> dict[str, np.ndarray]:
    lengths = Model(weights=outbreak.weights).delays(outbreak.network)
    cases = sorted((seen for seen in outbreak.observations if seen.is_infected), key=lambda seen: seen.latest)
    times = np.array([seen.latest for seen in cases])
    distances = lengths.distances.columns([seen.node for seen in cases]).T
    early = times <= times[: max(FEWEST_CASES, int(np.sqrt(len(lengths))))][-1]
    ranks = rankdata(times)
    return {
        "Nearest to the first cases": -distances @ ranks**-2,
        "Correlation, all cases": correlations(distances, times),
        "Correlation, earliest √N cases": correlations(distances[:, early], times[early]),
        "Correlation with log rank k, weighted 1/k": correlations(distances, np.log(ranks), 1 / ranks),
        "The default": rank(outbreak.network, outbreak.observations, weights=outbreak.weights).scores,
    }


def chance_in_top(scores: np.ndarray, origin: int, share: float = 0.05) -> float:
    """Whether the origin is among the top `share` of nodes, if ties are broken at random."""
    ahead, tied = (scores > scores[origin]).sum(), (scores == scores[origin]).sum()
    return float(np.clip((int(share * len(scores)) - ahead) / tied, 0, 1))


def measure(family: str, withheld: bool, outbreaks: int, seed: int) -> dict[str, float]:
    hits = defaultdict(list)
    for number in range(outbreaks):
        rng = np.random.default_rng([seed, list(FAMILIES).index(family), number])
        outbreak = FAMILIES[family](rng, withheld)
        if sum(seen.is_infected for seen in outbreak.observations) >= FEWEST_CASES:
            for rule, scores in scores_by_rule(outbreak).items():
                hits[rule].append(chance_in_top(scores, outbreak.origin))
    return {rule: float(np.mean(values)) for rule, values in hits.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--outbreaks", type=int, default=500, help="of each family")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    columns = {
        f"{family}, origin {'withheld' if withheld else 'listed'}": measure(
            family, withheld, arguments.outbreaks, arguments.seed
        )
        for withheld in (True, False)
        for family in FAMILIES
    }
    print(f"| Rule | {' | '.join(columns)} |\n{'|---' * (len(columns) + 1)}|")
    for rule in next(iter(columns.values())):
        print(f"| {rule} | {' | '.join(f'{column[rule]:.0%}' for column in columns.values())} |")


if __name__ == "__main__":
    main()
