"""A Markov chain over who infected whom in a contact log, given the results.

Its state is each node's time, and the contact `via` which it was infected: −1 for the source, and the number
of contacts for a node that never is. Contacts are directed instants, in the order of time.
"""

from typing import NamedTuple

import numpy as np

from engine.compiled import inner, kernel
from engine.graph.paths import Arcs
from engine.probable.results import Curves

MOST_CHANCE = 0.95
"""Any contact may fail."""

_IMPOSSIBLE, _REROOTINGS = 1e-13, 3


class Scene(NamedTuple):
    givers: np.ndarray
    takers: np.ndarray
    moments: np.ndarray
    out: Arcs
    into: Arcs
    latent: float
    least_lag: float
    most_lag: float
    curves: Curves
    observed: np.ndarray
    """The node of each curve."""
    rows: np.ndarray
    """Each node's curve, or −1."""
    due: np.ndarray
    """The nodes that are surely cases, by the time at which their starts close."""
    prior: np.ndarray
    opens: np.ndarray
    closes: np.ndarray
    """With `opens`, the time within which each node may start an outbreak."""


@inner
def _agreement(curves: Curves, row: int, time: float, least_lag: float, most_lag: float) -> float:
    """The likelihood of a node's results if it was infected at `time`."""
    if row < 0:
        return 1.0
    chance = curves.base[0, row]
    for cut in range(curves.first[row], curves.first[row + 1]):
        room = curves.cuts[0, cut] - time - least_lag
        if room >= 0:
            chance += curves.steps[0, cut] * (
                room / (most_lag - least_lag) if room < most_lag - least_lag else 1.0
            )
    return chance if chance > _IMPOSSIBLE else 0.0


@kernel
def walk(
    scene: Scene,
    rng: np.random.Generator,
    chances: np.ndarray,
    learn: bool,
    times: np.ndarray,
    via: np.ndarray,
    tally: np.ndarray,
    kept: np.ndarray,
    roots: np.ndarray,
) -> None:
    """A sweep for each of the `chances` of a contact, which it may `learn`. The state changes in place.

    The sources' probabilities are added to the `tally`. Evenly spaced states go to `kept` and their `roots`.
    """
    size, share = len(scene.moments), 0.1
    room, live = np.empty((5, size + 1)), np.empty(size, np.int64)
    for sweep in range(len(chances)):
        chance = chances[max(sweep - 1, 0)]
        failures = _regraft(scene, rng, chance, times, via, room)
        if learn:
            infections = 0.5
            for row in via:
                infections += 0 <= row < size
            chance = chances[sweep] = min(max(rng.beta(infections, failures + 0.5), 1e-9), MOST_CHANCE)
        for _ in range(_REROOTINGS):
            count = _transmitting(scene, rng, chance, times, via, live)
            root, work = _reroot(scene, rng, live[:count], share, times, via, tally)
            share = min(1.0, share * np.sqrt((size + 300) / (work + 1)))
        at = sweep * len(kept) // len(chances)
        roots[at] = root
        for node in range(len(times)):
            kept[at, node] = times[node]


@kernel
def _transmitting(
    scene: Scene,
    rng: np.random.Generator,
    chance: float,
    times: np.ndarray,
    via: np.ndarray,
    live: np.ndarray,
) -> int:
    """List in `live` and count the contacts that transmit, drawing those that the state leaves open."""
    size, escape = len(scene.moments), np.log1p(-chance)
    marks, row = np.zeros(size + 1, np.bool_), -1
    for contact in via:
        marks[contact] = True
    while True:
        row += 1 + int(min(np.log(1 - rng.random()) / escape, 1e15))
        if row >= size:
            break
        if row > via[scene.takers[row]] or times[scene.givers[row]] + scene.latent > scene.moments[row]:
            marks[row] = True
    count = 0
    for row in range(size):
        if marks[row]:
            live[count], count = row, count + 1
    return count


@kernel
def _regraft(
    scene: Scene,
    rng: np.random.Generator,
    chance: float,
    times: np.ndarray,
    via: np.ndarray,
    room: np.ndarray,
) -> int:
    """Give each node in turn a new contact, or none, given all the others. Count the contacts that failed."""
    out, into, latent, never = scene.out, scene.into, scene.latent, len(scene.moments)
    escape, failures, lags = np.log1p(-chance), 0, (scene.least_lag, scene.most_lag)
    for node in range(len(times)):
        if via[node] < 0:
            continue
        deadline, onward, last = np.inf, np.int64(out.first[node]), np.int64(out.first[node + 1])
        for arc in range(onward, last):
            if via[out.head[arc]] == out.edge[arc]:
                deadline = out.weight[arc] - latent
                break
        # `misses` are the contacts that must fail, from others before a time and to others after it.
        options = misses = exposures = 0
        peak, end = -np.inf, np.int64(into.first[node + 1])
        for arc in range(np.int64(into.first[node]), end + 1):
            time, row = (into.weight[arc], np.int64(into.edge[arc])) if arc < end else (np.inf, never)
            if time > deadline:
                break
            giver = times[into.head[arc]] if arc < end else -np.inf
            if giver + latent <= time:
                while onward < last and out.weight[onward] < time + latent:
                    misses -= out.edge[onward] < via[out.head[onward]]
                    onward += 1
                weight = _agreement(scene.curves, scene.rows[node], time, lags[0], lags[1])
                # At one instant, two nodes must not infect each other.
                if weight and (time < deadline or giver < time or row == via[node]):
                    room[0, options], room[1, options] = (
                        misses * escape,
                        weight * (chance if arc < end else 1.0),
                    )
                    room[2, options], room[3, options], room[4, options] = time, row, exposures
                    peak, options = max(peak, misses * escape), options + 1
                misses, exposures = misses + 1, exposures + 1
        total = 0.0
        for option in range(options):
            total += room[1, option] * np.exp(room[0, option] - peak)
            room[0, option] = total
        mark = rng.random() * total
        for option in range(options):
            if room[0, option] >= mark:
                times[node], via[node] = room[2, option], np.int64(room[3, option])
                failures += int(room[4, option])
                break
    return failures


@kernel
def _reroot(
    scene: Scene,
    rng: np.random.Generator,
    live: np.ndarray,
    share: float,
    times: np.ndarray,
    via: np.ndarray,
    tally: np.ndarray,
) -> tuple[int, int]:
    """Draw the source and its start anew, given the `live` contacts. Return it, and the work done.

    Only a `share` of the starts are tried. Their sources' chances are added to the `tally`.
    """
    givers, moments, latent, count, root = scene.givers, scene.moments, scene.latent, len(live), 0
    for node in range(len(times)):
        root = node if via[node] < 0 else root
    # Between two of a node's contacts that transmit, every start gives the same outbreak.
    options = count + len(scene.observed)
    sources, starts, logs = np.empty(options, np.int64), np.empty(options), np.full(options, -np.inf)
    since, trial, trail = scene.opens.copy(), np.full(len(times), np.inf), np.empty(len(times), np.int64)
    work, peak, stays = 0, -np.inf, False
    for option in range(options):
        node = givers[live[option]] if option < count else scene.observed[option - count]
        opens, closes = (
            since[node],
            min(moments[live[option]] - latent if option < count else np.inf, scene.closes[node]),
        )
        since[node], current = max(opens, closes), node == root and opens < times[root] <= closes
        if scene.prior[node] and closes > opens and (current or rng.random() < share):
            sources[option] = node
            starts[option] = times[root] if current else closes - rng.random() * (closes - opens)
            fit, steps = _outbreak(
                scene, live[min(option, count) : count], node, starts[option], trial, trail
            )
            logs[option], work = fit + np.log(scene.prior[node] * (closes - opens)), work + steps
            peak, stays = max(peak, logs[option]), stays or (current and fit > -np.inf)
            trial.fill(np.inf)
    if not stays:  # Contacts of one instant chain in an order that a single pass does not follow.
        tally[root] += 1
        return root, work
    total, chosen = 0.0, 0
    for option in range(options):
        logs[option] = np.exp(logs[option] - peak)
        total += logs[option]
    left = rng.random() * total
    for option in range(options):
        if logs[option]:
            tally[sources[option]] += logs[option] / total
            chosen, left = option if left >= 0 else chosen, left - logs[option]
    times[:], via[:] = np.inf, len(moments)
    _outbreak(scene, live[min(chosen, count) : count], sources[chosen], starts[chosen], times, via)
    return sources[chosen], work


@kernel
def _outbreak(
    scene: Scene, live: np.ndarray, source: int, start: float, times: np.ndarray, via: np.ndarray
) -> tuple[float, int]:
    """Spread along the `live` contacts. Return the results' log likelihood, and the work done."""
    times[source], via[source], waiting = start, -1, 0
    for step in range(len(live)):
        row = live[step]
        time, taker = scene.moments[row], scene.takers[row]
        while waiting < len(scene.due) and scene.closes[scene.due[waiting]] < time:
            if times[scene.due[waiting]] == np.inf:
                return -np.inf, step
            waiting += 1
        if times[scene.givers[row]] + scene.latent <= time and times[taker] == np.inf:
            times[taker], via[taker] = time, row
            if not _agreement(scene.curves, scene.rows[taker], time, scene.least_lag, scene.most_lag):
                return -np.inf, step
    fit = 0.0
    for row in range(len(scene.observed)):
        fit += np.log(
            _agreement(scene.curves, row, times[scene.observed[row]], scene.least_lag, scene.most_lag)
        )
    return fit, len(live) + 10 * len(scene.observed)
