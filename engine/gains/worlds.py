"""Imagined epidemics that fit the evidence, each from a source drawn by how well it explains the times."""

from typing import NamedTuple

import numpy as np

from engine.gains.gaussian_fit import log_likelihood
from engine.gains.situation import Situation
from engine.graph.paths import arrival_times
from engine.possible.rules import delay_range
from engine.simulator import LANES, blank_times, delay_pool, spread_lanes, steady_pool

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


def start_windows(situation: Situation, sources: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The earliest and latest start of each source. A start with no lower bound is put long ago."""
    closes = situation.bounds.ceiling[sources]
    long_ago = 100 * (situation.evidence.span + situation.network.time_unit)
    floor = situation.bounds.floor[sources]
    return np.where(floor > -np.inf, floor, closes - long_ago), closes


def imagine(situation: Situation, away: np.ndarray, horizon: float) -> Worlds:
    """Draw epidemics up to the `horizon`. `away` is each node's distance from the candidates."""
    network, evidence, rng = situation.network, situation.evidence, situation.rng
    pool = situation.sample(_MOST_FITTED)
    opens, closes = start_windows(situation, pool)
    fit = log_likelihood(evidence, situation.telling_rows(away), pool, situation.noise, draws=LANES)
    prior = situation.prior[pool] / situation.prior[pool].sum()
    weights = prior * np.exp(fit.log_likelihood - fit.log_likelihood.max())
    belief = np.zeros(len(network))
    belief[pool] = (1 - _DOUBT) * weights / weights.sum() + _DOUBT * prior

    # Evenly spaced draws give each source close to its due number of worlds.
    drawn = np.searchsorted(np.cumsum(belief[pool])[:-1], (np.arange(WORLDS) + rng.random()) / WORLDS)
    starts = fit.start[drawn] + np.sqrt(fit.start_variance[drawn]) * rng.standard_normal(WORLDS)
    starts = np.clip(starts, opens[drawn], closes[drawn])
    delays = delay_pool("uniform", situation.noise, 0)
    times = _spread(situation, pool[drawn], starts, delays, horizon, np.flatnonzero(evidence.infected))
    latest = arrival_times(network.out_arcs, evidence.nodes, evidence.high, delay_range(situation.noise)[1])
    return Worlds(pool[drawn], np.minimum(times, latest.astype(np.float32)), belief)


def witnesses(situation: Situation, sources: np.ndarray, horizon: float) -> np.ndarray:
    """The earliest epidemic from each source that the evidence allows, up to the `horizon`."""
    delays = steady_pool(delay_range(situation.noise)[0])
    return _spread(situation, sources, start_windows(situation, sources)[0], delays, horizon, sources[:0])


def _spread(
    situation: Situation,
    sources: np.ndarray,
    starts: np.ndarray,
    delays: np.ndarray,
    horizon: float,
    cases: np.ndarray,
) -> np.ndarray:
    """One epidemic a source, in which no node comes before its floor and the `cases` come on time."""
    network, evidence = situation.network, situation.evidence
    floor = situation.bounds.floor.astype(np.float32)
    epidemics = np.empty((len(sources), len(network)), np.float32)
    for at in range(0, len(sources), LANES):
        part, times = sources[at : at + LANES], blank_times(network)
        times[evidence.nodes[cases]] = evidence.latest[cases, None]
        times[part, np.arange(len(part))] = starts[at : at + LANES]
        seeds, salt = np.union1d(part, evidence.nodes[cases]), int(situation.rng.integers(2**62))
        spread_lanes(network.out_arcs, delays, salt, seeds, times, floor, horizon)
        epidemics[at : at + LANES] = times.T[: len(part)]
    return epidemics
