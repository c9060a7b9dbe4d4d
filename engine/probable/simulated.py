"""Probabilities by simulation: screen every source on few draws, then spend many on the leaders."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.evidence import Evidence
from engine.probable.calibration import fitted_weights
from engine.probable.correlation import arrival_pattern
from engine.probable.draws import Draws
from engine.probable.likelihood import Scores, Setting, score
from engine.probable.pairs import neighbouring_pairs
from engine.probable.ranking import normalised, shortlist_size
from engine.probable.results import Results
from engine.probable.whole_draws import blended
from engine.settings import Progress, random_stream
from engine.simulator import LANES

T: dict = {
    "few": 24,
    "most": 96,
    "pool": 24,
    "sets": 192,
    "screen": 0.4,
    "margin": 1.0,
    "pooltemp": 0.5,
    "whole": 1,
    "scouts": 6,
    "sd": 64,
}
_MOST_TIMES = 6e7
"""Simulated times that are held at once."""


class _Rehearsal(NamedTuple):
    """What outbreaks simulated from the leaders teach about the scores."""

    weights: np.ndarray
    covariance: np.ndarray
    fits: bool
    start_errors: np.ndarray
    """Of the estimated start, in units of its estimated spread."""


class SimulatedBelief:
    """For any model with a law of delays. `prior` is 0 for the nodes that are ruled out."""

    def __init__(
        self, evidence: Evidence, results: Results, prior: np.ndarray, seed: int, progress: Progress | None
    ) -> None:
        self.evidence, self._results, self._prior = evidence, results, prior
        self._draws, self._rng = Draws(evidence, seed, progress), random_stream(seed, "belief")
        self._sources = np.flatnonzero(prior)
        self._setting: Setting
        leaders, times = self._screen()
        # Some draws are held back, to play the outbreaks on which the scores are tried.
        held = max(times.shape[2] // 16, LANES // 2)
        times, spare = np.ascontiguousarray(times[..., :-held]), times[..., -held:]
        self._setting = self._setting._replace(
            pairs=neighbouring_pairs(evidence.network, results.nodes, self._rng)
        )
        found = score(times, results.curves, self._setting)
        self._rehearsal = self._rehearse(self._sources[leaders], found, times, spare)
        self.fits = self._rehearsal.fits
        self.probabilities, self.blur = np.zeros((2, len(prior)))
        self.probabilities[self._sources], self.blur[self._sources] = self._combine(leaders, found, times)
        for mine, better in zip(self._screened, found, strict=True):
            mine[leaders] = better[..., : mine.shape[-1]] if mine.ndim > 1 else better

    def _screen(self) -> tuple[np.ndarray, np.ndarray]:
        """Score all sources roughly; return the leaders' positions among them, and their times."""
        draws, results, nodes = self._draws, self._results, self._results.nodes
        backward = len(nodes) <= max(draws.passes // 8, T["few"] + T["scouts"]) and len(nodes) <= len(
            self._sources
        )
        forward = not backward and len(self._sources) <= max(draws.passes // 4, T["few"] + T["scouts"])
        if not backward and not forward:
            results = results.of(self._telling(draws.passes // 3))
        count = T["sd"] if (backward or forward) and not self.evidence.network.is_large else LANES
        batches = draws.batches(len(nodes if backward else self._sources)) if backward or forward else 1
        if len(self._sources) > (room := int(_MOST_TIMES / (len(results.nodes) * count))):
            pattern = arrival_pattern(self.evidence, work=1e8)[0][self._sources]
            self._sources = self._sources[np.argsort(-pattern, kind="stable")[:room]]
        elapsed = draws.elapsed(self._sources, results.nodes, forward, batches, count)
        self._setting = setting = _first_setting(self.evidence, results, elapsed)
        self._screened = found = score(draws.shown(elapsed, setting.pace), results.curves, setting)
        logs = self._logs(found, np.array([T["screen"], 0])) + np.log(self._prior[self._sources])
        order, chances = np.argsort(-logs, kind="stable"), normalised(logs)
        most = T["most"] if backward or forward else max(draws.passes // 8, T["few"])
        leaders = order[: np.clip(shortlist_size(chances[order], 0.995), T["few"], most)]
        # A few of the rest come along, to show what their rough scores are worth.
        rest = order[len(leaders) :]
        leaders = np.append(leaders, rest[self._sample(logs[rest] / 2, T["scouts"])])
        pace = np.exp(chances @ np.log(found.pace[:, 0]))
        fewest = setting.fewest * len(nodes) // len(results.nodes)
        self._setting = setting._replace(pace=pace if setting.free else setting.pace, fewest=fewest)
        batches = batches if backward or forward else draws.batches(len(leaders))
        elapsed = draws.elapsed(self._sources[leaders], nodes, not backward, batches)
        return leaders, draws.shown(elapsed, self._setting.pace)

    def _telling(self, count: int) -> np.ndarray:
        """Positions of so many observed nodes: a sample that favours cases, and the early ones most."""
        latest = self._results.curves.high[0]
        rank = np.searchsorted(np.sort(latest), latest, "right")
        chosen = self._sample(-np.log(rank), max(count, T["few"]))
        return np.union1d(chosen, [latest.argmin()])

    def _sample(self, logs: np.ndarray, count: int) -> np.ndarray:
        return np.argsort(-logs - self._rng.gumbel(size=len(logs)))[:count]

    @staticmethod
    def _logs(found: Scores, weights: np.ndarray) -> np.ndarray:
        return weights[0] * found.alone[:, 0] + weights[1] * found.paired[:, 0] + found.alive

    def _rehearse(
        self, leaders: np.ndarray, found: Scores, times: np.ndarray, spare: np.ndarray
    ) -> _Rehearsal:
        results, setting, model = self._results, self._setting, self.evidence.model
        logs = self._logs(found, np.array([T["screen"], 0]))
        logs[logs.argmax()] = np.inf
        pool = self._sample(logs * T["pooltemp"], T["pool"])
        lively = np.argwhere((spare[pool] < np.inf).sum(axis=1) >= max(setting.fewest, 1))
        if not len(lively):
            return _Rehearsal(
                np.array([T["screen"], 0]), np.eye(2) / 16, False, self._rng.standard_normal(T["sets"])
            )
        effort = len(results.nodes) * (4 if setting.free else 1)
        count = int(np.clip(T["sets"] * 250 / effort, 64, T["sets"]))
        truth, draw = lively[np.resize(self._rng.permutation(len(lively)), count)].T
        imitated, starts = results.imitated(spare[pool[truth], :, draw] * np.float64(setting.pace), self._rng)
        tried = score(times[pool], imitated.curves, setting)

        allowed = np.ones((count, len(pool)), bool)
        if model.rules_out:  # The source is the first case.
            at = np.searchsorted(results.nodes, leaders[pool]).clip(max=len(results.nodes) - 1)
            first = imitated.curves.high.min(axis=1, keepdims=True) + model.lag[1] - model.lag[0]
            allowed = (results.nodes[at] != leaders[pool]) | (imitated.curves.low[:, at] <= first)
            allowed[np.arange(count), truth] = True
        weights, covariance = fitted_weights(
            np.stack([tried.alone.T, tried.paired.T], axis=2), truth, allowed
        )

        usual = (tried.alone + tried.alive[:, None]).max(axis=0)
        fits = (found.alone[:, 0] + found.alive).max() >= np.quantile(usual, 0.01, method="lower") - T[
            "margin"
        ]
        own = truth, np.arange(count)
        return _Rehearsal(
            weights, covariance, bool(fits), (starts - tried.clock[own]) / _start_spreads(tried)[own]
        )

    def _combine(
        self, leaders: np.ndarray, found: Scores, times: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Every source's probability, and the standard error of its logarithm."""
        weights, setting, prior = self._rehearsal.weights, self._setting, self._prior[self._sources]
        fine, rough = self._logs(found, weights), self._logs(self._screened, np.array([weights.sum(), 0]))
        # The other sources get what leaders with their rough score got.
        x, y = rough[leaders] - rough[leaders].mean(), fine - fine.mean()
        slope = np.clip((x @ y + 1) / (x @ x + 1), 0.3, 1.5)
        near = normalised(-abs(x - np.quantile(x, 0.2)))
        logs = fine.mean() + near @ (y - slope * x) + slope * (rough - rough[leaders].mean())
        logs[leaders] = fine
        chances = normalised(logs + np.log(prior))

        best = np.argsort(-chances[leaders])[:8]
        # Two halves of the draws, each with its own choice of pairs, show how much the scores owe to chance.
        other = setting._replace(
            pairs=neighbouring_pairs(self.evidence.network, self._results.nodes, self._rng)
        )
        halves = [
            self._logs(
                score(np.ascontiguousarray(times[best, :, half::2]), self._results.curves, own), weights
            )
            for half, own in enumerate((setting, other))
        ]
        variance = np.full(len(logs), near @ (y - slope * x - near @ (y - slope * x)) ** 2)
        variance[leaders] = 0
        apart = (halves[0] - halves[1] - np.median(halves[0] - halves[1])) ** 2 / 4
        variance[leaders[best]] = apart
        variance += apart.mean() + 0.01
        leads = np.column_stack([found.alone, found.paired])
        leads -= normalised(logs[leaders]) @ leads
        variance[leaders] += ((leads @ self._rehearsal.covariance) * leads).sum(axis=1)
        if T["whole"] and not self.evidence.model.tests_err and not setting.free:
            chances[leaders], share, noise = blended(
                chances[leaders], prior[leaders] / prior.max(), times, self._results.curves, setting.oldest
            )
            variance[leaders] = (1 - share) ** 2 * variance[leaders] + share**2 * noise
        # A probability moves with its rivals' scores as well as with its own.
        return chances, np.sqrt(np.maximum((1 - 2 * chances) * variance + chances**2 @ variance, 0))

    @cached_property
    def _positions(self) -> np.ndarray:
        positions = np.zeros(len(self._prior), np.int64)
        positions[self._sources] = np.arange(len(self._sources))
        return positions

    def starts(self, sources: np.ndarray) -> np.ndarray:
        """Equally probable starts for each of the `sources`, as [source, start], in the evidence's time."""
        found = Scores(*(part[self._positions[sources]] for part in self._screened))
        return found.clock + _start_spreads(found) * self._rehearsal.start_errors

    def beginnings(self, sources: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each source: the start that suits each draw of the first batch, and the pace.

        A start is not finite where the draw dies out.
        """
        found = Scores(*(part[self._positions[sources]] for part in self._screened))
        doubt = found.clock_spread * np.linspace(-2, 2, LANES)
        return found.clock + doubt - found.pace * found.own_clocks[:, :LANES], found.pace[:, 0]


def _start_spreads(found: Scores) -> np.ndarray:
    lively = found.own_clocks < np.inf
    squares = (np.where(lively, found.own_clocks, 0).astype(float) ** 2).sum(axis=1) / np.maximum(
        lively.sum(axis=1), 1
    )
    return np.sqrt(found.clock_spread**2 + found.pace**2 * squares[:, None]) + 1e-300


def _first_setting(evidence: Evidence, results: Results, elapsed: np.ndarray) -> Setting:
    """What can be settled before any source is scored."""
    model, unit, reached = evidence.model, evidence.network.time_unit, elapsed[:: len(elapsed) // 256 + 1]
    finite = reached < np.inf
    longest = float(reached.max(where=finite, initial=unit))
    # Half as many cases as were seen, unless even the best source seldom gives that many.
    seldom = np.sort(finite.sum(axis=1), axis=1)[:, -LANES // 4].max()
    fewest = min((results.cases.sum() - model.false_positive * len(results.nodes) + 1) // 2, seldom)
    free, pace = model.scale is None and evidence.span > 0, 1.0
    if free:
        among_cases = reached[:, results.cases, 0]
        gaps = np.abs(np.diff(np.where(among_cases < np.inf, among_cases, 0), axis=1))
        times = evidence.middle[evidence.dated]
        pace = (times.std() if len(set(times)) > 1 else evidence.span / 2) / max(
            gaps.mean() if gaps.size else 0, unit
        )
    doubt = model.false_positive + model.false_negative
    return Setting(
        np.empty((0, 2), np.int64), int(max(fewest, 0)), unit, 10 * longest, float(pace), free, doubt
    )
