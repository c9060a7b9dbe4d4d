"""Probabilities by simulation: screen every source on few draws, then spend many on the leaders."""

import numpy as np

from engine.evidence import Evidence
from engine.lanes import LANES
from engine.probable.draws import Draws
from engine.probable.enclosure import sampled, sweeps
from engine.probable.likelihood import Scores, score, tabulated
from engine.probable.pairs import neighbouring_pairs
from engine.probable.ranking import normalised
from engine.probable.rehearsal import rehearse
from engine.probable.results import Results
from engine.probable.screening import screen
from engine.probable.whole_draws import matched
from engine.settings import Progress, random_stream

_DOUBT, _MOST_DOUBT = 0.002, 0.1
"""This share an observed node goes by half the weights, as some outbreaks' results repeat each other more."""

_CHECKED = 6
"""The sampling error is measured on this many leaders."""

_DRAWS_A_SUSPECT, _SWEEPS_A_SUSPECT = 15, 6
"""So many matching draws, or independent sweeps, for each serious suspect count as much as the scores do."""


class SimulatedBelief:
    """For any model with a law of delays. `prior` is 0 for the nodes that are ruled out."""

    def __init__(
        self, evidence: Evidence, results: Results, prior: np.ndarray, seed: int, progress: Progress | None
    ) -> None:
        self.evidence, rng = evidence, random_stream(seed, "belief")
        draws, fenced = Draws(evidence.network, evidence.model, seed, progress), sweeps(evidence) > 0
        draws.passes //= 1 + fenced
        sources, rough, leaders, times, setting = screen(evidence, results, prior, draws, rng)
        settings = [
            setting._replace(pairs=neighbouring_pairs(evidence.network, results.nodes, rng)) for _ in range(2)
        ]
        # Some draws are held back, to play the outbreaks on which the scores are tried.
        held, setting = max(times.shape[2] // 16, LANES // 2), settings[0]
        times, spare = np.ascontiguousarray(times[..., :-held]), times[..., -held:]
        tables = tabulated(times, setting)
        fine = score(tables, results.curves, setting)
        self._rehearsal = rehearse(results, sources[leaders], tables, fine, spare, setting, rng)
        self.fits, weights = self._rehearsal.fits, self._rehearsal.weights
        logs, variance = _extended(fine.logs(weights), rough.logs(np.array([weights.sum(), 0])), leaders)
        before, doubt = np.log(prior[sources]), min(_DOUBT * len(results.nodes), _MOST_DOUBT)
        chances = (1 - doubt) * normalised(logs + before) + doubt * normalised(logs / 2 + before)

        # Two halves of the draws, each with its own choice of pairs, show how much the scores owe to chance.
        best = np.argsort(-chances[leaders])[:_CHECKED]
        one, other = (
            score(tabulated(times[best, :, half::2], own), results.curves, own).logs(weights)
            for half, own in enumerate(settings)
        )
        variance[leaders[best]] = apart = (one - other - np.median(one - other)) ** 2 / 4
        variance += apart.mean() + 0.01
        leads = np.column_stack([fine.alone, fine.paired])
        leads -= normalised(logs[leaders]) @ leads
        variance[leaders] += ((leads @ self._rehearsal.covariance) * leads).sum(axis=1)

        if not evidence.model.tests_err and not setting.free:
            found = matched(prior[sources[leaders]] / prior.max(), times, results.curves, setting.oldest)
            if found is not None:
                chances[leaders], variance[leaders] = _blended(
                    chances[leaders], variance[leaders], *found, _DRAWS_A_SUSPECT
                )
        found = sampled(evidence, prior, sources[np.argsort(-chances)], rng) if fenced else None
        if found is not None:
            # Chains can all miss a source, so the scores keep a quarter at least.
            chances, variance = _blended(
                chances, variance, found[0][sources], found[1], _SWEEPS_A_SUSPECT, 0.75
            )
        self.probabilities, self.blur = np.zeros((2, len(prior)))
        # A probability moves with its rivals' scores as well as with its own.
        self.blur[sources] = np.sqrt(np.maximum((1 - 2 * chances) * variance + chances**2 @ variance, 1e-4))
        self.probabilities[sources] = chances

        rough, fine = (found._replace(own_clocks=found.own_clocks[:, :LANES]) for found in (rough, fine))
        for mine, better in zip(rough, fine, strict=True):
            mine[leaders] = better
        self._scores, self._positions = rough, np.zeros(len(prior), np.int64)
        self._positions[sources] = np.arange(len(sources))

    def starts(self, sources: np.ndarray) -> np.ndarray:
        found = self._of(sources)
        return found.clock + found.start_spreads() * self._rehearsal.start_errors

    def beginnings(self, sources: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        found = self._of(sources)
        doubt = found.clock_spread * np.linspace(-2, 2, LANES)
        return found.clock + doubt - found.pace * found.own_clocks, found.pace[:, 0]

    def _of(self, sources: np.ndarray) -> Scores:
        return Scores._make(part[self._positions[sources]] for part in self._scores)


def _blended(
    chances: np.ndarray, variance: np.ndarray, exact: np.ndarray, draws: float, enough: float, most: float = 1
) -> tuple[np.ndarray, np.ndarray]:
    """The `chances` and their logs' variance, moved toward what so many `draws` of an exact method say."""
    suspects = 1 / ((chances / chances.sum()) ** 2).sum()
    draws = max(draws, 1e-9)  # Chains that never leave one source are worth none.
    share = min(draws / (draws + enough * suspects), most)
    chances = (1 - share) * chances + share * exact * chances.sum()
    return chances, (1 - share) ** 2 * variance + share**2 * suspects / draws


def _extended(fine: np.ndarray, rough: np.ndarray, leaders: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Scores for all sources, and their variance: the others get what leaders with their rough score got."""
    x, y = rough[leaders] - rough[leaders].mean(), fine - fine.mean()
    slope = np.clip((x @ y + 1) / (x @ x + 1), 0.3, 1.5)
    near, misses = normalised(-abs(x - np.quantile(x, 0.2))), y - slope * x
    logs = fine.mean() + near @ misses + slope * (rough - rough[leaders].mean())
    variance = np.full(len(logs), near @ (misses - near @ misses) ** 2)
    logs[leaders], variance[leaders] = fine, 0
    return logs, variance
