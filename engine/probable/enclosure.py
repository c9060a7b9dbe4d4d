"""Where many nodes are healthy, they fence the outbreak in: no path to a case runs through one."""

import numpy as np

from engine.evidence import Evidence
from engine.graph.network import Network
from engine.probable.draws import Draws
from engine.probable.likelihood import Setting, score, tabulated
from engine.probable.results import Results

_MANY = 0.25
"""With a smaller share of the nodes in it, a fence changes little."""


def fence(evidence: Evidence) -> np.ndarray | None:
    """Which nodes were surely healthy until after the last case, if that is many."""
    late = ~evidence.infected & (evidence.earliest >= evidence.latest[evidence.infected].max())
    if not evidence.model.rules_out or late.sum() < _MANY * len(evidence.network):
        return None
    return np.isin(np.arange(len(evidence.network)), evidence.nodes[late])


def enclosed_scores(
    evidence: Evidence,
    results: Results,
    fenced: np.ndarray,
    sources: np.ndarray,
    setting: Setting,
    seed: int,
    batches: int,
) -> np.ndarray:
    """The score `alone` of each source, from epidemics that the `fenced` nodes may catch but not pass on."""
    network, (first, heads, weights, _) = evidence.network, evidence.network.out_arcs
    tails = np.repeat(np.arange(len(network)), np.diff(first))
    passing, inside = ~fenced[tails], ~fenced
    # Where rounding blurs a tie, a fenced node can still be among the sources.
    inside[heads[passing]] = inside[sources] = True
    place = np.cumsum(inside) - 1
    ends = place[tails[passing]], place[heads[passing]]
    part = Network(range(place[-1] + 1), *ends, weights[passing], directed=True, time_unit=network.time_unit)
    results, draws = results.of(np.flatnonzero(inside[results.nodes])), Draws(part, evidence.model, seed)
    times = draws.shown(draws.elapsed(place[sources], place[results.nodes], True, batches), setting.pace)
    setting = setting._replace(pairs=setting.pairs[:0])
    return score(tabulated(times, setting), results.curves, setting).alone[:, 0]
