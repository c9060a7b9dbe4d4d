"""Why a node is a candidate, or why it is not."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass

import numpy as np

from engine.epidemic import Epidemic
from engine.evidence import Evidence
from engine.graph.paths import arrival_times
from engine.observation import Observation
from engine.possible.rules import Bounds, Rule, delay_range, exact


@dataclass(frozen=True)
class Explanation:
    """A `witness` epidemic from `node` that fits every observation, or the observations `against` it.

    No observation can be left out of `against`. It is empty for a node that only the prior rules out.
    A node that the `pairwise` rule keeps, though no epidemic from it fits, is a `candidate` with no witness.
    """

    node: Hashable
    candidate: bool
    witness: Epidemic | None = None
    against: tuple[Observation, ...] = ()

    def __str__(self) -> str:
        if self.witness:
            return (
                f"{self.node} can be the source: an epidemic that starts there at "
                f"{self.witness.start:.12g} fits every observation."
            )
        if not self.against:
            return f"{self.node} is ruled out by the prior."
        verdict = "passes the pairwise rule, but" if self.candidate else "is ruled out:"
        facts = " and ".join(map(str, self.against))
        return f"{self.node} {verdict} no epidemic from there, with delays in range, explains that {facts}."


def explain(bounds: Bounds, noise: float, rule: Rule, node: int) -> Explanation:
    evidence, network = bounds.evidence, bounds.evidence.network
    name, candidate = network.names[node], bool(bounds.possible[node])
    alone = Bounds.initial(network, np.arange(len(network)) == node)
    if candidate and (own := exact(evidence, noise, alone)).possible[node]:
        return Explanation(name, True, witness=_witness(own, noise, node))

    def rules_out(rows: list[int]) -> bool:
        return not (exact if candidate else rule)(evidence.subset(rows), noise, alone).possible[node]

    everything = list(range(len(evidence)))
    # Two observations are enough whenever the pairwise rule objects, so try its tightest pair first.
    for rows in (_tightest_pair(evidence, noise, node), everything):
        if rules_out(rows):
            against = evidence.subset(sorted(needed(rules_out, [], rows)))
            return Explanation(name, candidate, against=tuple(against))
    return Explanation(name, candidate)


def _witness(bounds: Bounds, noise: float, source: int) -> Epidemic:
    """The epidemic from `source` in which every node is infected as early as the evidence allows."""
    evidence, network = bounds.evidence, bounds.evidence.network
    low = np.maximum(evidence.low, evidence.earliest)
    low[~evidence.infected] = evidence.earliest[~evidence.infected] + 2 * evidence.slack
    floor = -arrival_times(network.in_arcs, evidence.nodes, -low, 1 + noise)
    start = floor[source] if floor[source] > -np.inf else min(bounds.ceiling[source], 0.0)
    times = arrival_times(network.out_arcs, [source], start, 1 - noise, floor) + evidence.origin
    for node, seen in zip(evidence.nodes, evidence, strict=True):
        if seen.latest is not None:  # Undo rounding, so that the witness shows the observed times themselves.
            times[node] = np.clip(times[node], seen.earliest, seen.latest)
    return Epidemic(network, network.names[source], float(times[source]), times)


def _tightest_pair(evidence: Evidence, noise: float, node: int) -> list[int]:
    cases = np.flatnonzero(evidence.infected)
    if not len(cases):
        return []
    fast, slow = delay_range(noise)
    distance = arrival_times(evidence.network.out_arcs, [node])[evidence.nodes]
    if (unreached := cases[distance[cases] == np.inf]).size:
        return [int(unreached[0])]
    ceiling = cases[(evidence.high[cases] - fast * distance[cases]).argmin()]
    return sorted({int((evidence.low - slow * distance).argmax()), int(ceiling)})


def needed(enough: Callable[[list[int]], bool], kept: list[int], rows: list[int]) -> list[int]:
    """A part of `rows` that is `enough` beside `kept`, with nothing to spare (Junker's QuickXplain)."""
    if kept and enough(kept):
        return []
    if len(rows) == 1:
        return rows
    front, back = rows[: len(rows) // 2], rows[len(rows) // 2 :]
    from_back = needed(enough, kept + front, back)
    return needed(enough, kept + from_back, front) + from_back
