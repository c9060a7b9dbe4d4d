"""The results that a test can have when delays are exact (paper, Definition 1 and Proposition 3)."""

import numpy as np

from engine.compiled import kernel
from engine.gains.situation import Situation
from engine.graph.equal_times import find_slot, new_tally, resolution


def outcomes(situation: Situation) -> tuple[np.ndarray, np.ndarray]:
    """For each choice: how many results it can have, and how many candidates it leaves on average.

    Each infection time up to now is one result, and "still healthy" is another.
    """
    rows = situation.network.distances.rows(situation.candidates)
    sensor, detection = situation.first_case
    step = resolution(situation.network)
    elapsed = situation.now - detection + 2 * situation.evidence.slack + step
    return _group(rows, rows[:, sensor].copy(), situation.chances, situation.choices, elapsed, 1 / step)


@kernel
def _group(
    rows: np.ndarray, lead: np.ndarray, chances: np.ndarray, choices: np.ndarray, elapsed: float, scale: float
) -> tuple[np.ndarray, np.ndarray]:
    keys, rounds = new_tally(len(rows))
    sizes, masses = np.empty(len(keys)), np.empty(len(keys))
    results, remaining = np.zeros(len(choices)), np.zeros(len(choices))
    for at, choice in enumerate(choices):
        healthy = healthy_mass = 0.0
        for source in range(len(rows)):
            time = rows[source, choice] - lead[source]
            if time > elapsed:
                healthy += 1
                healthy_mass += chances[source]
                continue
            slot, new = find_slot(keys, rounds, at + 1, time * scale)
            if new:
                sizes[slot] = masses[slot] = 0
                results[at] += 1
            # The sum over groups of mass times size, kept up as one group grows.
            sizes[slot] += 1
            remaining[at] += masses[slot] + chances[source] * sizes[slot]
            masses[slot] += chances[source]
        results[at] += healthy > 0
        remaining[at] += healthy * healthy_mass
    return results, remaining
