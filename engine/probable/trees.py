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

_BLOCK = 16
"""Few contacts transmit, so they are looked for only in the blocks that have one."""

_ONE = np.uint64(1)
"""Unsigned indices spare compiled code its check for negative ones."""


class Scene(NamedTuple):
    givers: np.ndarray
    takers: np.ndarray
    moments: np.ndarray
    out: Arcs
    into: Arcs
    busiest: int
    """No node gives or takes more contacts."""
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
    expected: float,
    times: np.ndarray,
    via: np.ndarray,
    tally: np.ndarray,
    kept: np.ndarray,
    roots: np.ndarray,
) -> None:
    """A sweep for each of the `chances` of a contact, which is learnt if one is `expected`, from a prior
    with about that mean. The state changes in place.

    The sources' probabilities are added to the `tally`. Evenly spaced states go to `kept` and their `roots`.
    """
    size, share = len(scene.moments), 0.1
    room, live = np.empty((3, scene.busiest + 1), np.int64), np.empty(size, np.int64)
    for sweep in range(len(chances)):
        chance = chances[max(sweep - 1, 0)]
        failures = _regraft(scene, rng, chance, times, via, room)
        if expected:
            infections = 0.5
            for row in via:
                infections += 0 <= row < size
            chance = rng.beta(infections, failures + 0.5 / expected)
            chance = chances[sweep] = min(max(chance, 1e-9), MOST_CHANCE)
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
    givers, takers, moments, latent = scene.givers, scene.takers, scene.moments, scene.latent
    size, escape = len(moments), np.log1p(-chance)
    marks, blocks, row = np.zeros(size, np.bool_), np.zeros(size // _BLOCK + 1, np.bool_), -1
    for contact in via:
        if 0 <= contact < size:
            marks[contact] = blocks[contact // _BLOCK] = True
    while True:
        row += 1 + int(min(np.log(1 - rng.random()) / escape, 1e15))
        if row >= size:
            break
        if row > via[takers[row]] or times[givers[row]] + latent > moments[row]:
            marks[row] = blocks[row // _BLOCK] = True
    count = 0
    for block in range(len(blocks)):
        if blocks[block]:
            for row in range(block * _BLOCK, min((block + 1) * _BLOCK, size)):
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
    (out_first, out_head, out_time, out_row), (in_first, in_head, in_time, in_row) = scene.out, scene.into
    givers, curves, latent, never, failures = scene.givers, scene.curves, scene.latent, len(scene.moments), 0
    weights, misses_of, arcs, exposures_of = np.empty(room.shape[1]), room[0], room[1], room[2]
    escapes = np.zeros(2 * room.shape[1])
    escapes[0] = 1
    for count in range(1, min(len(escapes), int(min(-600 / np.log1p(-chance), 1e15)))):
        escapes[count] = escapes[count - 1] * (1 - chance)
    children = np.zeros(len(times), np.int64)
    for row in via:
        if 0 <= row < never:
            children[givers[row]] += 1
    for node in range(len(times)):
        own, curve = via[node], scene.rows[node]
        if own < 0:
            continue
        deadline, onward, last, end = np.inf, out_first[node], out_first[node + 1], in_first[node + 1]
        for arc in range(onward, last if children[node] else onward):
            if via[out_head[arc]] == out_row[arc]:
                deadline = out_time[arc] - latent
                break
        # `misses` are the contacts that must fail, from others before a time and to others after it.
        options, misses, exposures, fewest, step = np.uint64(0), 0, 0, never, np.uint64(onward)
        for arc in range(in_first[node], np.uint32(end + 1)):
            time, giver = (in_time[arc], times[in_head[arc]]) if arc < end else (np.inf, -np.inf)
            if time > deadline:
                break
            if giver + latent <= time:
                while step < last and out_time[step] < time + latent:
                    misses -= out_row[step] < via[out_head[step]]
                    step += _ONE
                weight = (
                    1.0 if curve < 0 else _agreement(curves, curve, time, scene.least_lag, scene.most_lag)
                )
                # At one instant, two nodes must not infect each other.
                if weight and (time < deadline or giver < time or in_row[arc] == own):
                    weights[options], misses_of[options] = weight * (chance if arc < end else 1.0), misses
                    arcs[options], exposures_of[options] = arc, exposures
                    fewest, options = min(fewest, misses), options + _ONE
                misses, exposures = misses + 1, exposures + 1
        if not options:
            continue
        total = 0.0
        for option in range(options):
            total += weights[option] * escapes[np.uint64(misses_of[option] - fewest)]
            weights[option] = total
        mark, chosen = rng.random() * total, 0
        while weights[chosen] < mark:
            chosen += 1
        taken, failures = arcs[chosen], failures + exposures_of[chosen]
        if own < never:
            children[givers[own]] -= 1
        times[node], via[node] = np.inf, never
        if taken < end:
            times[node], via[node] = in_time[taken], in_row[taken]
            children[in_head[taken]] += 1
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
    latent, count, root = scene.latent, len(live), 0
    givers, takers, moments = np.empty(count, np.uint32), np.empty(count, np.uint32), np.empty(count)
    for link in range(count):
        row = live[link]
        givers[link], takers[link], moments[link] = scene.givers[row], scene.takers[row], scene.moments[row]
    links = live, givers, takers, moments
    for node in range(len(times)):
        root = node if via[node] < 0 else root
    # Between two of a node's contacts that transmit, every start gives the same outbreak.
    options = count + len(scene.observed)
    sources, starts, logs = np.empty(options, np.int64), np.empty(options), np.full(options, -np.inf)
    since, trial, trail = scene.opens.copy(), np.full(len(times), np.inf), np.empty(len(times), np.int64)
    work, peak, stays = 0, -np.inf, False
    for option in range(options):
        node = int(givers[option]) if option < count else scene.observed[option - count]
        opens, closes = (
            since[node],
            min(moments[option] - latent if option < count else np.inf, scene.closes[node]),
        )
        since[node], current = max(opens, closes), node == root and opens < times[root] <= closes
        if scene.prior[node] and closes > opens and (current or rng.random() < share):
            sources[option] = node
            starts[option] = times[root] if current else closes - rng.random() * (closes - opens)
            fit, steps = _outbreak(scene, links, min(option, count), node, starts[option], trial, trail)
            logs[option], work = fit + np.log(scene.prior[node] * (closes - opens)), work + steps
            peak, stays = max(peak, logs[option]), stays or (current and fit > -np.inf)
            trial[node] = np.inf
            for link in range(option, min(option + steps + 1, count)):
                trial[takers[link]] = np.inf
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
    times[:], via[:] = np.inf, len(scene.moments)
    _outbreak(scene, links, min(chosen, count), sources[chosen], starts[chosen], times, via)
    return sources[chosen], work


@inner
def _outbreak(
    scene: Scene,
    links: tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray],
    first: int,
    source: int,
    start: float,
    times: np.ndarray,
    via: np.ndarray,
) -> tuple[float, int]:
    """Spread along the `links` from the `first` on. Return the results' log likelihood, and the work done."""
    (live, givers, takers, moments), least, most = links, scene.least_lag, scene.most_lag
    times[source], via[source], waiting, fit, steps = start, -1, 0, 0.0, 0
    deadline = scene.closes[scene.due[0]] if len(scene.due) else np.inf
    for link in range(np.uint64(first), np.uint64(len(live))):
        time, taker = moments[link], takers[link]
        while deadline < time and times[scene.due[waiting]] < np.inf:
            waiting += 1
            deadline = scene.closes[scene.due[waiting]] if waiting < len(scene.due) else np.inf
        if deadline < time:
            fit = -np.inf
            break
        if times[givers[link]] + scene.latent <= time and times[taker] == np.inf:
            times[taker], via[taker] = time, live[link]
            if not _agreement(scene.curves, scene.rows[taker], time, least, most):
                fit = -np.inf
                break
        steps += 1
    for row in range(0 if fit else len(scene.observed)):
        fit += np.log(_agreement(scene.curves, row, times[scene.observed[row]], least, most))
        steps += 10
    return fit, steps
