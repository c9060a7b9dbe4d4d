"""The epidemics that an experiment's searches face."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from math import inf

from engine import Epidemic, InputError
from engine.settings import random_stream

MOST_REDRAWS = 2_000


def detected_epidemic(
    draw: Callable[[int], Epidemic], seed: int, sensor_sets: Sequence[Iterable[Hashable]]
) -> tuple[Epidemic, int]:
    """The first epidemic that reaches a sensor of each set, and how many were drawn in vain before it.

    `draw` takes a seed: first this one, then a series that follows from it.
    """
    for redraws in range(MOST_REDRAWS):
        epidemic = draw(int(random_stream(seed, "redraw", redraws).integers(2**53)) if redraws else seed)
        if all(any(epidemic.shows(name) < inf for name in sensors) for sensors in sensor_sets):
            return epidemic, redraws
    raise InputError(
        f"None of {MOST_REDRAWS:,} epidemics in a row reached a static sensor. "
        "Raise the chance of transmission, or place more static sensors."
    )
