"""Why a node is a candidate, or why it is not."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace

import numpy as np

from engine.epidemic import Epidemic
from engine.evidence import Evidence
from engine.graph.paths import arrival_times
from engine.observation import Observation
from engine.possible import chains
from engine.possible.rules import RULES, Bounds, Rule


@dataclass(frozen=True)
class Explanation:
    """Why a node can be the source, or why it cannot. `Localizer.explain` makes one.

    Attributes
    ----------
    node, candidate
        The node, and whether the rule keeps it.
    witness
        An epidemic from it that fits every observation. A candidate has none if the model rules nothing out,
        or if the `pairwise` rule keeps it though no epidemic fits.
    against
        Observations that rule it out, none of which can be spared. It is empty if only the prior does.
    chain
        In a contact log: the witness's contacts, each with its `giver`, `taker` and `time`.
    beside
        Where several sources are needed: others with which a candidate fits, or else a set that does.

    Examples
    --------
    >>> from engine import Localizer, Network
    >>> search = Localizer(Network.from_edges([("a", "b")]))
    >>> search.tell(Observation.infected("a", at=0), Observation.healthy("b", at=0))
    >>> search.explain("a").witness.start, len(search.explain("b").against)
    (0.0, 2)
    """

    node: Hashable
    candidate: bool
    witness: Epidemic | None = None
    against: tuple[Observation, ...] = ()
    chain: tuple[chains.Link, ...] = ()
    beside: tuple[Hashable, ...] = ()

    def __str__(self) -> str:
        if self.chain:
            links = ", ".join(f"{giver} met {taker} at {time:.12g}" for giver, taker, time in self.chain)
            return f"{self.node} can be the source: {links}."
        if self.beside:
            others = ", ".join(map(str, self.beside))
            if self.candidate:
                return f"{self.node} can be one of the sources, beside {others}."
            return f"{self.node} is in none of the smallest sets of sources that fit, such as {others}."
        if self.witness:
            return (
                f"{self.node} can be the source: an epidemic that starts there at "
                f"{self.witness.start:.12g} fits every observation."
            )
        if self.candidate and not self.against:
            return f"{self.node} can be the source: this model rules no node out."
        if not self.against:
            return f"{self.node} is ruled out by the prior."
        verdict = "passes the pairwise rule, but" if self.candidate else "is ruled out:"
        facts = " and ".join(map(str, self.against))
        return f"{self.node} {verdict} no epidemic from there, with delays in range, explains that {facts}."


def explain(bounds: Bounds, rule: Rule, node: int) -> Explanation:
    evidence, network, exact = bounds.evidence, bounds.evidence.network, RULES["exact"]
    name, candidate = network.names[node], bool(bounds.possible[node])
    if not evidence.model.rules_out:
        return Explanation(name, candidate)
    if (cover := bounds.cover) is not None and bounds.possible.any():
        others = cover.explanations(1.0 + (np.arange(len(network)) == node) * 1e9, 1)[0]
        return Explanation(name, candidate, beside=tuple(network.names[v] for v in others if v != node))
    evidence = evidence.under(replace(evidence.model, sources=1))
    alone = Bounds.initial(evidence, np.arange(len(network)) == node)
    if candidate and (own := exact(evidence, alone)).possible[node]:
        if network.contacts is None:
            return Explanation(name, True, witness=_witness(own, node))
        start = max(own.floor[node], min(own.ceiling[node] - evidence.slack, evidence.span))
        times, via = chains.transmissions(evidence, node, start)
        witness = Epidemic(network, name, start + evidence.origin, times + evidence.origin, evidence.model)
        return Explanation(name, True, witness, chain=chains.chain(evidence, times, via))

    def rules_out(rows: list[int]) -> bool:
        return not (exact if candidate else rule)(evidence.subset(rows), alone).possible[node]

    everything = list(range(len(evidence)))
    # Two observations are enough whenever the pairwise rule objects, so try its tightest pair first.
    for rows in (_tightest_pair(evidence, node), everything):
        if rules_out(rows):
            against = evidence.subset(sorted(needed(rules_out, [], rows)))
            return Explanation(name, candidate, against=tuple(against))
    return Explanation(name, candidate)


def _witness(bounds: Bounds, source: int) -> Epidemic:
    """The epidemic from `source` in which every node is infected as early as the evidence allows."""
    evidence, network, model = bounds.evidence, bounds.evidence.network, bounds.evidence.model
    # The range without its room for rounding.
    fast = 1 - model.noise if model.is_bounded else 0.0
    slow = 1 + model.noise if model.is_decisive else np.inf
    low = np.maximum(evidence.low, evidence.earliest)
    low[~evidence.infected] = evidence.earliest[~evidence.infected] + 2 * evidence.slack
    floor = -arrival_times(network.in_arcs, evidence.nodes, -low, slow)
    start = floor[source] if floor[source] > -np.inf else min(bounds.ceiling[source] - evidence.slack, 0.0)
    times = arrival_times(network.out_arcs, [source], start, fast, floor) + evidence.origin
    for node, seen in zip(evidence.nodes, evidence, strict=True):
        if seen.latest is not None:  # Undo rounding, so that the witness shows the observed times themselves.
            earliest = None if seen.earliest is None else seen.earliest - model.lag[1]
            times[node] = np.clip(times[node], earliest, seen.latest - model.lag[0])
    on_delays = replace(model, weights="delay", scale=1.0)
    return Epidemic(network, network.names[source], float(times[source]), times, on_delays)


def _tightest_pair(evidence: Evidence, node: int) -> list[int]:
    cases = np.flatnonzero(evidence.infected)
    if not len(cases):
        return []
    fast, slow = evidence.model.delay_range
    distance = arrival_times(evidence.network.out_arcs, [node])[evidence.nodes]
    if (unreached := cases[distance[cases] == np.inf]).size:
        return [int(unreached[0])]
    ceiling = cases[(evidence.high[cases] - fast * distance[cases]).argmin()]
    slowest = np.multiply(slow, distance, out=np.zeros(len(distance)), where=distance > 0)
    return sorted({int((evidence.low - slowest).argmax()), int(ceiling)})


def needed(enough: Callable[[list[int]], bool], kept: list[int], rows: list[int]) -> list[int]:
    """A part of `rows` that is `enough` beside `kept`, with nothing to spare (Junker's QuickXplain)."""
    if kept and enough(kept):
        return []
    if len(rows) == 1:
        return rows
    front, back = rows[: len(rows) // 2], rows[len(rows) // 2 :]
    from_back = needed(enough, kept + front, back)
    return needed(enough, kept + from_back, front) + from_back
