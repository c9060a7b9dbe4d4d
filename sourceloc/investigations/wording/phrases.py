"""Probabilities, estimated times and lists, as people read them."""

import math
from collections.abc import Callable, Iterable

from datasets import UNITS, Clock
from datasets.messages import listed


def percent(probability: float) -> str:
    """With no more digits than a simulation warrants. Only what is ruled out reads as 0%.

    >>> [percent(value) for value in (0, 1e-9, 0.034, 0.421, 0.998)]
    ['0%', '<0.1%', '3.4%', '42%', '>99%']
    """
    if 0 < probability < 0.001:
        return "<0.1%"
    if probability > 0.99:
        return ">99%"
    return f"{probability:.0%}" if probability >= 0.1 else f"{probability:.1%}".replace(".0%", "%")


def share(value: float) -> str:
    """A setting from 0 to 1, with all the digits that it was given."""
    return f"{100 * value:g}%"


def about(time: float, width: float, clock: Clock, whole: Callable[[float], int] = round) -> str:
    """An estimate, with no more digits than a range of that `width` warrants. `whole` rounds it."""
    if clock.dates and (beyond := clock.format(time)).startswith(("before", "after")):
        return f"a date {beyond}"
    if not math.isfinite(time) or width <= (0 if clock.dates else 1e-9 * abs(time)):
        return clock.format(round(time, 6))
    if clock.dates:
        day = UNITS["days"] / UNITS[clock.unit]
        # Midnight begins a day where it begins a range, and otherwise ends the day before.
        nudge = 1e-6 if whole is math.floor else -1e-6
        return clock.format(math.floor(time / day + nudge) * day if width >= day / 2 else time)
    step = 10.0 ** max(-6, math.floor(math.log10(width)) - 1)
    return clock.format(whole(round(time / step, 3)) * step)


def around(time: float, width: float, clock: Clock) -> str:
    """As `about`, with its preposition.

    >>> around(1.2, 3, Clock(dates=True)), around(-1e9, 3, Clock(dates=True))
    ('around 1970-01-02', 'before the year 1')
    """
    return f"around {about(time, width, clock)}".removeprefix("around a date ")


def duration(text: str, clock: Clock) -> str:
    """A number or a range, with its unit."""
    unit = clock.unit if clock.dates else "time units"
    return f"{text} {unit.removesuffix('s') if text == '1' else unit}"


def sources(count: int) -> str:
    """A number of sources.

    >>> sources(1), sources(2), sources(12)
    ('one source', 'two sources', '12 sources')
    """
    words = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
    return f"{words[count - 1] if count <= len(words) else f'{count:,}'} source{'s' * (count > 1)}"


def joined(items: Iterable[object]) -> str:
    """All of them, with “and” before the last."""
    *others, last = map(str, items)
    return f"{', '.join(others)} and {last}" if others else last


def some(items: Iterable[object]) -> str:
    """As `joined`, but of a long list only the first few."""
    items = list(items)
    return joined(items) if len(items) <= 5 else listed(items)
