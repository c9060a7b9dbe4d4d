"""The epidemics that an experiment's searches face."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, fields
from math import inf

from engine import Epidemic, InputError, Observation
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


@dataclass(frozen=True, eq=False)
class BelievedEpidemic(Epidemic):
    """An epidemic whose tests err, as a search hears it that takes every result for true.

    A node that claims to have fallen ill before it last tested healthy is taken to have done so since.
    """

    last_healthy: dict[Hashable, float] = field(default_factory=dict, repr=False)

    @classmethod
    def of(cls, epidemic: Epidemic) -> "BelievedEpidemic":
        return cls(**{each.name: getattr(epidemic, each.name) for each in fields(epidemic)})

    def observe(self, node: Hashable, now: float) -> Observation:
        seen, healthy = super().observe(node, now), self.last_healthy.get(node, -inf)
        if seen.latest is None:
            self.last_healthy[node] = now
        elif seen.latest <= healthy:
            return Observation(node, healthy, now)
        return seen
