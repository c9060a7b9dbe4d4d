"""Fit the weights of engine/probable/pattern.py, and score each real spread by weights fitted without it.

    python -m benchmarks.scale_free

The fit takes random parts of each real spread's dates, and the simulated outbreaks of reported_outbreaks.py.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import logsumexp

from benchmarks.reported_outbreaks import FAMILIES
from benchmarks.trials.real import spreads
from engine import Localizer, Model, Network, Observation
from engine.probable.pattern import WEIGHTS, features, with_doubt


class Puzzle(NamedTuple):
    spread: int | None
    """None for a simulated one."""
    title: str
    features: np.ndarray
    right: list[int]
    odds: float
    """Against a blind guess."""


def puzzle(
    spread: int | None, title: str, network: Network, model: Model, seen: list[Observation], right: list
) -> Puzzle:
    search = Localizer(network, model=model)
    search.tell(*seen)
    # The weights only choose among the nodes that the results leave.
    left, true = search.ranking().scores > 0, np.isin(np.arange(len(network)), network.indices(right))
    table = features(search.evidence, network)[:, left]
    return Puzzle(spread, title, table, np.flatnonzero(true[left]).tolist(), len(network) / true.sum())


def puzzles(rng: np.random.Generator) -> Iterator[Puzzle]:
    for number, (network, model, cases, right, origin) in enumerate(spreads(None)):
        yield puzzle(number, "all but the origin's", network, model, cases, right)
        yield puzzle(number, "all", network, model, [*cases, origin], right)
        for count in (3, 8, 15, 30, 80) * 10:
            kept = rng.choice(len(cases), min(count, len(cases) * 2 // 3), replace=False)
            yield puzzle(number, f"{count} dates", network, model, [cases[at] for at in kept], right)
    for name, family in FAMILIES.items():
        for number in range(100):
            one = family(rng, number % 2 == 0)
            if sum(seen.is_infected for seen in one.observations) > 1:
                yield puzzle(
                    None, name, one.network, Model(weights=one.weights), one.observations, [one.origin]
                )


def fitted(some: list[Puzzle]) -> np.ndarray:
    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        total, slope = 0.0, np.zeros(len(weights))
        for one in (one for one in some if one.right):
            for sign, table in ((1, one.features), (-1, one.features[:, one.right])):
                mass = logsumexp(logs := weights @ table)
                total, slope = total + sign * mass, slope + sign * table @ np.exp(logs - mass)
        return total, slope

    return minimize(loss, np.ones(len(WEIGHTS)), jac=True, method="L-BFGS-B", tol=1e-4).x


def main() -> None:
    every, rows = list(puzzles(np.random.default_rng(0))), defaultdict(list)
    print(f"Fitted on all: {fitted(every).round(2)}. In use: {WEIGHTS}.")
    for spread in {one.spread for one in every} - {None}:
        weights = fitted([one for one in every if one.spread != spread])
        for one in (one for one in every if one.spread == spread):
            chances = with_doubt(weights @ one.features)
            bits = np.log2(0.999 * chances[one.right].sum() * one.odds + 0.001)
            rows[one.title].append((bits, chances[chances > chances[one.right].max(initial=0)].sum() < 0.9))
    print("| Given | Bits | Covered |\n|---|---|---|")
    for title, row in rows.items():
        print("| {} | {:.1f} | {:.2f} |".format(title, *np.mean(row, axis=0)))


if __name__ == "__main__":
    main()
