"""Probabilities for a contact log, from several Markov chains over who infected whom."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.evidence import Evidence
from engine.lanes import LANES
from engine.possible import chains
from engine.probable.results import Results
from engine.probable.trees import MOST_CHANCE, Scene, walk
from engine.settings import Progress, random_stream

_CHAINS, _WORK = 8, 5e7
"""The chains share so much work, counted in contacts."""

MOST_SAMPLED = 1_000_000
"""The most contacts up to the last result that are sampled. More would take minutes."""


def can_sample(evidence: Evidence) -> bool:
    last = evidence.origin + evidence.span
    return bool(np.searchsorted(chains.contacts_of(evidence).starts, last, "right") <= MOST_SAMPLED)


class _Chain(NamedTuple):
    shares: np.ndarray
    """Each node's probability."""
    times: np.ndarray
    """Of some states, as [state, node]."""
    roots: np.ndarray
    chances: np.ndarray


class LoggedBelief:
    """`prior` is 0 for the nodes that are ruled out. The start is uniform, from a log's length before it."""

    def __init__(
        self, evidence: Evidence, results: Results, prior: np.ndarray, seed: int, progress: Progress | None
    ) -> None:
        self.evidence, self._prior, self._seed, self._progress = evidence, prior, seed, progress
        # A case may have been infected at the very start of its interval.
        wider = results.earliest - 1e-7 * results.window * (results.latest < np.inf)
        self._results, self._log = replace(results, earliest=wider), chains.contacts_of(evidence).one_way()
        self._used = np.flatnonzero(self._log.starts - evidence.origin <= evidence.span + evidence.slack)
        self._sweeps = int(np.clip(_WORK / _CHAINS / (len(self._used) + 20 * len(prior) + 1), 8, 150))
        self._seeing, self._roots = self._first_roots()

    def _first_roots(self) -> tuple[Evidence, np.ndarray]:
        """All the results or else the cases, and the sources that explain them: chains begin there."""
        evidence = self.evidence
        cases = np.flatnonzero(evidence.infected)
        for part in (
            evidence,
            evidence.subset(cases),
            evidence.subset(cases[[evidence.latest[cases].argmin()]]),
        ):
            if (possible := chains.start_bounds(part, self._prior > 0)[0]).any():
                break
        return part, np.flatnonzero(possible if possible.any() else self._prior)

    @cached_property
    def _log_chances(self) -> np.ndarray:
        """Draws of the chance's logarithm, were the stated one only a guess. Few results keep it near."""
        return self._learnt(self.evidence.model.chance)

    def _learnt(self, expected: float) -> np.ndarray:
        return np.log(self._chain(_CHAINS, 2 * self._sweeps, expected).chances)

    @cached_property
    def chance(self) -> float:
        """The chance that the results alone suggest, to two digits."""
        logs = self._log_chances if self.evidence.model.chance == 1 else self._learnt(1.0)
        return float(f"{np.exp(logs.mean()):.2g}")

    @property
    def fits(self) -> bool:
        evidence, logs = self.evidence, self._log_chances
        if not evidence.model.false_positive and self._seeing.infected.sum() < evidence.infected.sum():
            return False
        return bool(abs(np.log(min(evidence.model.chance, MOST_CHANCE)) - logs.mean()) < 3 * logs.std() + 0.5)

    @cached_property
    def _sampled(self) -> _Chain:
        """All the chains, one after the other; their `shares` are as [chain, node]."""
        found = []
        # With one candidate, only the start is left to sample.
        sweeps = self._sweeps if np.count_nonzero(self._prior) > 1 else min(self._sweeps, LANES // 2)
        for number in range(_CHAINS):
            found.append(self._chain(number, sweeps))
            if self._progress:
                self._progress(number + 1, _CHAINS)
        return _Chain._make(map(np.concatenate, zip(*found, strict=True)))

    @cached_property
    def probabilities(self) -> np.ndarray:
        tallies, prior = self._sampled.shares, self._prior / self._prior.sum()
        found = tallies.mean(axis=0)
        # Where the chains disagree, they have not seen all that is probable.
        agreed = float(np.minimum(tallies[::2].mean(axis=0), tallies[1::2].mean(axis=0)).sum())
        doubt = max((1 - agreed) ** 2, 1e-4)
        return (1 - doubt) * found + doubt * prior

    @cached_property
    def blur(self) -> np.ndarray:
        return self._sampled.shares.std(axis=0) / np.sqrt(_CHAINS - 1) / (self.probabilities + 1e-300)

    def outbreaks(self, source: int) -> np.ndarray:
        """Sampled times, as [draw, node]. A source that was seldom sampled borrows the others'."""
        roots = self._sampled.roots
        own = np.flatnonzero(roots == source)
        if len(own) < LANES // 2:
            own = np.append(own, np.arange(0, len(roots), len(roots) // LANES + 1))
        times = self._sampled.times[own[np.linspace(0, len(own) - 1, LANES).astype(int)]]
        times[:, source] = times.min(axis=1)
        return times

    def starts(self, sources: np.ndarray) -> np.ndarray:
        starts = self._sampled.times.min(axis=1).astype(float)
        return np.tile(np.quantile(starts, np.linspace(0.01, 0.99, LANES)), (len(sources), 1))

    def beginnings(self, sources: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return self.starts(sources), np.ones(len(sources))

    def _chain(self, number: int, sweeps: int, expected: float = 0.0) -> _Chain:
        rng, size = random_stream(self._seed, "chain", number), len(self._prior)
        scene, times, via = self._begin(int(rng.choice(self._roots)), rng)
        chances = np.full(1, min(self.evidence.model.chance, MOST_CHANCE))
        for count in (sweeps // 4 + 2, sweeps):  # The first run only forgets where the chain began.
            tally, chances, kept = np.zeros(size), np.full(count, chances[-1]), min(count, 128)
            states = np.empty((kept, size), np.float32), np.empty(kept, np.int64)
            walk(scene, rng, chances, expected, times, via, tally, *states)
        return _Chain(tally[None] / tally.sum(), *states, chances)

    def _begin(self, source: int, rng: np.random.Generator) -> tuple[Scene, np.ndarray, np.ndarray]:
        """A scene with one instant of each contact's duration, and chains from `source` to the cases."""
        evidence, log, model, limits = (
            self.evidence,
            self._log,
            self.evidence.model,
            chains.windows(self.evidence),
        )
        oldest = (
            min(log.starts[0] - evidence.origin, 0)
            - 100 * evidence.network.time_unit
            - model.latent
            - model.lag[1]
        )
        opens = np.maximum(
            limits.low - evidence.slack if model.rules_out else -np.inf, np.full(log.size, oldest)
        )
        closes = np.minimum(
            limits.high if not model.false_positive else np.inf,
            np.full(log.size, evidence.span + evidence.slack),
        )
        shift = self._seeing.origin - evidence.origin
        start = max(chains.windows(self._seeing).low[source] + shift, opens[source] + evidence.slack)
        times, via = chains.transmissions(self._seeing, source, start - shift)
        times += shift

        # An instant is put within its taker's date where it can be, since an exact date would else meet none.
        begins, ends = log.starts - evidence.origin, log.ends - evidence.origin
        soonest, latest = (
            np.maximum(begins, limits.low[log.takers]),
            np.minimum(ends, limits.high[log.takers]),
        )
        dated = (soonest <= latest) & (limits.high - limits.low < np.inf)[log.takers]
        moments = rng.uniform(np.where(dated, soonest, begins), np.where(dated, latest, ends))
        moments[via[via >= 0]] = times[via >= 0]
        rows = self._used[np.argsort(moments[self._used], kind="stable")]
        instants, place = log.at(moments, rows), np.full(len(log) + 1, len(rows))
        place[rows] = np.arange(len(rows))
        via = place[via]
        via[source] = -1

        nodes, curve = self._results.nodes, np.full(log.size, -1)
        curve[nodes] = np.arange(len(nodes))
        sure = evidence.nodes[evidence.infected & (not model.false_positive)]
        parts = [instants.givers, instants.takers, instants.starts, instants.out_arcs, instants.in_arcs]
        parts += [max(int(np.diff(arcs.first).max()) for arcs in (instants.out_arcs, instants.in_arcs))]
        parts += [max(model.latent - limits.slack, 0.0), *model.lag, self._results.curves, nodes, curve]
        return Scene._make([*parts, sure[np.argsort(closes[sure])], self._prior, opens, closes]), times, via
