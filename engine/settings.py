"""Default settings, and the checks that every caller's settings go through."""

import math
from collections.abc import Callable, Mapping
from numbers import Integral, Real
from typing import TypeVar

import numpy as np

from engine.errors import InputError

DEFAULT_NOISE = 0.2
DEFAULT_CONFIDENCE = 0.95
DEFAULT_RULE = "exact"
DEFAULT_GAIN = "lookahead"
DEFAULT_PLACEMENT = "kdrs"
DEFAULT_STATIC = "2%"

Progress = Callable[[int, int], None]
T = TypeVar("T")


def choose(table: Mapping[str, T], name: str, kind: str) -> T:
    """Look `name` up in a table of gains, rules or the like, or say what the choices are."""
    if not isinstance(name, str) or name not in table:
        raise InputError(f"Unknown {kind} {name!r}. Choose from: {', '.join(table)}.")
    return table[name]


def check_number(value: object, what: str) -> float:
    if type(value) is float and value - value == 0:  # The usual case, and much quicker to tell.
        return value
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"{what} must be a finite number, not {value!r}.")
    return float(value)


def check_count(value: object, what: str, minimum: int = 0) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < minimum:
        raise InputError(f"{what} must be a whole number, {minimum} or more, not {value!r}.")
    return int(value)


def check_noise(noise: float) -> float:
    if not 0 <= check_number(noise, "The noise") <= 1:
        raise InputError(f"The noise must be between 0 and 1, not {noise:g}.")
    return float(noise)


def check_tolerance(tolerance: float) -> float:
    if not 0 < check_number(tolerance, "The tolerance") <= 1:
        raise InputError(f"The tolerance must be above 0 and at most 1, not {tolerance:g}.")
    return float(tolerance)


def check_confidence(confidence: float) -> float:
    if not 0 < check_number(confidence, "The confidence") <= 1:
        raise InputError(f"The confidence must be above 0 and at most 1, such as 0.95, not {confidence:g}.")
    return float(confidence)


def check_delay(delay: float) -> float:
    if check_number(delay, "The delay between tests") <= 0:
        raise InputError(f"The delay between tests must be above 0, not {delay:g}.")
    return float(delay)


def check_seed(seed: int) -> int:
    return check_count(seed, "The seed")


def random_stream(seed: int, purpose: str, *keys: int) -> np.random.Generator:
    """A generator of its own for each purpose: a search given its epidemic's seed learns nothing from it."""
    key = (int.from_bytes(purpose.encode(), "big"), *keys)
    return np.random.default_rng(np.random.SeedSequence(check_seed(seed), spawn_key=key))


def sensor_count(amount: int | str, nodes: int, minimum: int = 1, what: str = "The number of sensors") -> int:
    """Turn a count, or a share of the nodes, into a number of sensors.

    >>> sensor_count("2%", 3732), sensor_count("2%", 10), sensor_count(5, 10)
    (75, 1, 5)
    """
    text = str(amount).strip()
    try:
        if text.endswith("%"):
            share = float(text[:-1])
            if not 0 <= share <= 100:
                raise ValueError
            count = max(1, math.floor(share * nodes / 100 + 0.5)) if share else 0
        else:
            count = int(text)
    except ValueError:
        raise InputError(
            f"{what} must be a count such as 5, or a share from 0% to 100% such as 2%, not {amount!r}."
        ) from None
    if count < minimum:
        raise InputError(f"{what} must be at least {minimum}, not {text}.")
    if count > nodes:
        raise InputError(f"There are more sensors ({count:,}) than nodes ({nodes:,}).")
    return count
