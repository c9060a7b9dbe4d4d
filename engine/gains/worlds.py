"""Imagined epidemics that fit the evidence, each from a source drawn by how well it explains the times."""

from typing import NamedTuple

import numpy as np

from engine.gains.gaussian_fit import log_likelihood
from engine.gains.situation import Situation
from engine.graph.paths import arrival_times
from engine.lanes import LANES
from engine.simulator import Pool, delay_pool, epidemics, steady_pool, uniform

WORLDS = 64

_MOST_FITTED = 1024
_DOUBT = 0.1
"""The share of the belief that ignores the likelihood, which is only an approximation."""


class Worlds(NamedTuple):
    sources: np.ndarray
    times: np.ndarray
    """As [world, node]. A time after the horizon says only that."""
    belief: np.ndarray
    """Each node's chance of being the source."""


def imagine(situation: Situation, away: np.ndarray, horizon: float) -> Worlds:
    """Draw epidemics up to the `horizon`. `away` is each node's distance from the candidates."""
    network, evidence, rng = situation.network, situation.evidence, situation.rng
    pool = situation.likely(_MOST_FITTED)
    opens, closes = situation.bounds.start_windows(pool)
    fit = log_likelihood(evidence, situation.telling_rows(away), pool)
    prior = situation.prior[pool] / situation.prior[pool].sum()
    if situation.probabilities is None:
        weights = prior * np.exp(fit.log_likelihood - fit.log_likelihood.max())
    else:
        weights = situation.probabilities[pool] + 1e-300
    belief = np.zeros(len(network))
    belief[pool] = (1 - _DOUBT) * weights / weights.sum() + _DOUBT * prior

    # Evenly spaced draws give each source close to its due number of worlds.
    drawn = np.searchsorted(np.cumsum(belief[pool])[:-1], (np.arange(WORLDS) + rng.random()) / WORLDS)
    starts = fit.start[drawn] + np.sqrt(fit.start_variance[drawn]) * rng.standard_normal(WORLDS)
    starts = np.clip(starts, opens[drawn], closes[drawn])
    delays = delay_pool(uniform(situation.noise), network.time_unit)
    times = _spread(situation, pool[drawn], starts, delays, horizon, np.flatnonzero(evidence.infected))
    latest = arrival_times(network.out_arcs, evidence.nodes, evidence.high, evidence.model.delay_range[1])
    return Worlds(pool[drawn], np.minimum(times, latest.astype(np.float32)), belief)


def witnesses(situation: Situation, sources: np.ndarray, horizon: float) -> np.ndarray:
    """The earliest epidemic from each source that the evidence allows, up to the `horizon`."""
    delays = steady_pool(situation.evidence.model.delay_range[0])
    return _spread(
        situation, sources, situation.bounds.start_windows(sources)[0], delays, horizon, sources[:0]
    )


def _spread(
    situation: Situation,
    sources: np.ndarray,
    starts: np.ndarray,
    delays: Pool,
    horizon: float,
    cases: np.ndarray,
) -> np.ndarray:
    """One epidemic a source, in which no node comes before its floor and the `cases` come on time."""
    evidence, floor = situation.evidence, situation.bounds.floor
    salts = [int(situation.rng.integers(2**62)) for _ in range(0, len(sources), LANES)]
    on_time = evidence.nodes[cases], evidence.latest[cases]
    return epidemics(situation.network, delays, salts, sources, starts, floor, *on_time, horizon)
