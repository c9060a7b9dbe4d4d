"""How many sources there are and where, if delays have no bounds: Gibbs sampling over sources and starts.

An observed node falls ill at the first of the sources' arrivals. Each arrival follows a long-tailed curve
with the median and spread of simulated ones.
"""

from typing import NamedTuple

import numpy as np

from engine.evidence import Evidence
from engine.graph.paths import arrival_times
from engine.probable.draws import Draws
from engine.probable.ranking import drawn_by, normalised
from engine.settings import random_stream

_POWER, _WIDTH = 0.7, 0.5
"""Temper the likelihood and scale the curves. Sharper ones see too many sources in simulated outbreaks."""

_CHAINS, _SWEEPS = 6, 14
_MOST_OBSERVED, _MOST_SOURCES = 120, 600
_NEAREST = np.array([0, 1, 2, 3, 5, 8, 13, 21])
"""A source is tried with the starts that suit its nearest case, its next nearest, and so on."""

_LATER = 0.7, 0.8
"""The mean and spread, in widths, by which those are put off: the first of several arrivals comes early."""


class Mixture(NamedTuple):
    chances: np.ndarray
    """For each node: that there are several sources, and that it is one of them."""
    several: float
    """The chance that there are."""
    groups: list[np.ndarray]
    """The rows of the cases of each source, in the likeliest state."""


def mixture(evidence: Evidence, prior: np.ndarray, seed: int) -> Mixture:
    network, rng = evidence.network, random_stream(seed, "mixture")
    draws, cases = Draws(network, evidence.model, seed), np.flatnonzero(evidence.infected)
    rank = np.searchsorted(np.sort(evidence.latest), evidence.latest, "right")
    rows = drawn_by(-np.log(rank), int(np.clip(draws.passes // 2, 24, _MOST_OBSERVED)), rng)
    # Each separate part of the network needs a source of its own, so its first case must be seen.
    by_time = cases[np.argsort(evidence.latest[cases], kind="stable")]
    rows = np.union1d(
        rows, by_time[np.unique(network.components()[evidence.nodes[by_time]], return_index=True)[1]]
    )
    away = arrival_times(network.in_arcs, evidence.nodes[rows[evidence.infected[rows]]])
    plausible = prior > 0
    plausible[evidence.nodes[evidence.earliest > evidence.latest[cases].max()]] = False
    sources = np.flatnonzero(plausible if plausible.any() else prior)
    sources = sources[np.lexsort((rng.random(len(sources)), away[sources]))[:_MOST_SOURCES]]
    elapsed = draws.elapsed(sources, evidence.nodes[rows], False, 2)

    paces = np.ones(1)
    if evidence.model.scale is None and evidence.span:
        usual = max(float(np.median(elapsed[elapsed < np.inf])), 1)
        paces = max(evidence.span, 1e-290) / usual * 2.0 ** np.arange(-3, 2, 0.5)
    scenes = [_Scene(evidence, rows, elapsed, prior[sources], pace, rng) for pace in paces]
    scene = max(scenes, key=lambda one: one.sample(2, 4)[2]) if len(scenes) > 1 else scenes[0]
    tally, several, _, states = scene.sample(_CHAINS, _SWEEPS)
    chances = np.zeros(len(prior))
    chances[sources] = tally.reshape(len(sources), -1).sum(axis=1)
    roots, nodes = sources[states // len(_NEAREST)], evidence.nodes[cases]
    arrivals = [
        start + scene.pace * arrival_times(network.out_arcs, [root])[nodes]
        for root, start in zip(roots, scene.starts[states], strict=True)
    ]
    first = np.argmin(arrivals, axis=0) if arrivals else np.zeros(len(cases))
    return Mixture(chances, several, [cases[first == at] for at in np.unique(first)])


class _Scene:
    """A state is a source with one of its starts. The last state stands for no source."""

    def __init__(
        self,
        evidence: Evidence,
        rows: np.ndarray,
        elapsed: np.ndarray,
        prior: np.ndarray,
        pace: float,
        rng: np.random.Generator,
    ) -> None:
        self.pace, self._rng, self._slots, unit = (
            pace,
            rng,
            evidence.model.sources,
            evidence.network.time_unit * pace,
        )
        ordered, reached = np.sort(elapsed, axis=2), (elapsed < np.inf).sum(axis=2)
        places = (reached[..., None] * [0.16, 0.5, 0.84]).astype(int)
        early, middle, late = pace * np.moveaxis(np.take_along_axis(ordered, places, 2).clip(max=1e30), 2, 0)
        width = _WIDTH * np.hypot((late - early) * (reached > 0), evidence.vagueness / 2) + 0.05 * unit
        cases = evidence.infected[rows]
        nearest = np.argsort(np.where(cases, middle, np.inf), axis=1)[:, _NEAREST % cases.sum()]
        due, doubt = (
            np.take_along_axis(table, nearest, 1) for table in (evidence.middle[rows] - middle, width)
        )
        starts = np.where(abs(due) < 1e25, due, 0) + doubt * rng.normal(*_LATER, due.shape)
        self.starts, self._tables = starts.ravel(), []
        for bound in (evidence.earliest[rows] - 0.05 * unit * cases, evidence.latest[rows] + 0.05 * unit):
            z = ((bound - starts[..., None] - middle[:, None]) / width[:, None]).clip(-1e6, 1e6)
            spared = 1 - (reached / elapsed.shape[2])[:, None] * (1 + z / np.sqrt(2 + z * z)) / 2
            self._tables.append(
                np.vstack([spared.reshape(-1, len(rows)), np.ones(len(rows))]).astype(np.float32)
            )
        self._cases = cases.astype(np.float32)
        self._prior = np.log(np.append(np.repeat(prior / prior.sum(), len(_NEAREST)) / len(_NEAREST), 1))

    def sample(self, chains: int, sweeps: int) -> tuple[np.ndarray, float, float, np.ndarray]:
        """Each state's chance beside others, the chance of several, and the best log posterior and states."""
        (before, after), none = self._tables, len(self.starts)
        tally, several, best, count = np.zeros(none + 1), 0.0, (-np.inf, np.empty(0, int)), 0
        for _ in range(chains):
            states = np.full(self._slots, none)
            for sweep in range(sweeps):
                for slot in range(self._slots):
                    others = np.delete(states, slot)
                    fit = before * before[others].prod(axis=0) - after * (
                        after[others].prod(axis=0) * self._cases
                    )
                    fit = np.log(fit.clip(1e-7)).sum(axis=1, dtype=float)
                    # The first sweeps are hot, so that sources can part and move.
                    logs = _POWER * min((sweep + 1) / (sweeps // 3 + 1), 1) * fit + self._prior
                    states[slot], company = drawn_by(logs, 1, self._rng)[0], (others < none).sum()
                    if sweep >= sweeps // 3:
                        chances, count = normalised(logs), count + 1
                        tally += chances * (company > 0)
                        several += company > 1 or (company == 1) * (1 - chances[-1])
                        # A source's many starts and stand-ins all count for it.
                        value = _POWER * fit[states[slot]] + self._prior[states].sum() / 2
                        best = max(best, (value, states[states < none]), key=lambda pair: pair[0])
        return tally[:-1] * self._slots / count, several / count, *best
