"""Which of a file's numbers are the weights, and what they mean."""

from collections.abc import Callable, Sequence

import numpy as np

from datasets.messages import DataError, quoted
from datasets.networks.edges import Describe, Edges, Request
from datasets.tables import header_words, headers
from datasets.tables.cell_kinds import COMPACT_DATE
from datasets.time_units import DEFAULT_UNIT, UNITS

_NOT_WEIGHT = frozenset(
    {"id", "start", "end", "stamp", "date", "zone", "departure", "arrival", "unit", "type"}
)
_UNITS = frozenset({"weeks", "days", "hours", "minutes", "seconds", "ms", "time"})
_UNCLEAR = header_words.UNCLEAR_WEIGHT | {"contact"}
_MEANINGS = {
    "delay": "delays (expected transmission times)",
    "distance": "distances (proportional to transmission times)",
    "flow": "flows (more means faster)",
}


def kind_of(name: str) -> str | None:
    """The meaning that a column's name gives its numbers."""
    kinds = [kind for kind, words in header_words.WEIGHT_KINDS.items() if headers.mentions(name, words)]
    if len(kinds) > 1 and "flow" in kinds:  # trips_14_days
        kinds = ["flow"] if header_words.WEIGHT_KINDS["delay"] & set(headers.tokens(name)) <= _UNITS else []
    if headers.mentions(name, _UNCLEAR) and kinds != ["flow"]:
        return None  # A long contact speeds an infection, and a long journey slows it.
    return kinds[0] if len(kinds) == 1 else None


def _is_weight(name: str) -> bool:
    words = header_words.WEIGHT.union(header_words.UNCLEAR_WEIGHT, *header_words.WEIGHT_KINDS.values())
    return headers.mentions(name, words) and not headers.mentions(name, _NOT_WEIGHT)


def weight_places(names: Sequence[str], is_numeric: Callable[[int], bool], request: Request) -> list[int]:
    """Where the weight could be among the names of a file's other columns or attributes."""
    found = [place for place, name in enumerate(names) if _is_weight(name)]
    if len(found) > 1:
        found = [place for place in found if is_numeric(place)] or found
    if request.weights and len(found) != 1:
        numeric = [
            place
            for place, name in enumerate(names)
            if name and not headers.mentions(name, _NOT_WEIGHT) and is_numeric(place)
        ]
        found = [place for place in found if kind_of(names[place]) == request.weights] or found or numeric
    return found


def settle_kind(edges: Edges, request: Request, notices: list[str]) -> str:
    weights, name = edges.weights, edges.weight_name
    if request.weights:
        if weights is None and request.weights != "none":
            notices.append(f"It has no weights, so each listed edge counts as a {request.weights} of 1.")
        return request.weights
    if weights is None or edges.kind:
        return edges.kind or "none"
    kind = kind_of(name)
    if kind is None and (weights == 1).all():
        return "none"
    plain = headers.mentions(name, header_words.WEIGHT) and not headers.mentions(name, _UNCLEAR)
    if kind is None and _is_weight(name) and not plain:
        raise DataError(
            f"A larger {quoted(name)} could mean faster or slower spread. "
            "Give `weights='flow'` (faster), delay or distance (slower), or none."
        )
    if kind in (None, "delay") and _are_time_stamps(weights, edges):
        raise DataError(
            "The weights look like time stamps. Give `weights='none'`, "
            "or `weights='delay'` if they are delays."
        )
    kind = kind or "delay"
    notices.append(
        f"Read {quoted(name) if name else 'the weights'} as {_MEANINGS[kind]}; `weights` says otherwise."
    )
    return kind


def _are_time_stamps(weights: np.ndarray, edges: Edges) -> bool:
    """Whether the numbers are Unix times or dates, or rise down a log that lists the same pairs often."""
    if weights.min() >= 19_000_101 and weights.max() < 2 * weights.min():
        return weights.min() >= 1e8 or all(COMPACT_DATE.fullmatch(f"{one:.10g}") for one in weights[:100])
    steps = np.diff(weights)
    if len(weights) < 10 or (steps < 0).any() or not steps.any():
        return False
    pairs = np.unique(edges.sources.astype(np.int64) * len(edges.names) + edges.targets)
    return 2 * len(pairs) <= len(weights)


def settle_unit(name: str, notices: list[str]) -> str | None:
    """The unit of delays, where their column's name gives one."""
    unit = headers.unit_of(name)
    if unit and unit not in UNITS:
        notices.append(f"The delays are in {unit}, so give times as numbers of {unit}, not dates.")
    elif unit not in (None, DEFAULT_UNIT):
        notices.append(f"The delays are in {unit}, which with dates is `unit='{unit}'`.")
    return unit


def check_weights(weights: np.ndarray, describe: Describe) -> None:
    bad = np.flatnonzero(~(weights > 0))
    if len(bad):
        raise DataError(
            f"A weight must be a number above 0, unlike {describe(bad)}. Mend it, or give `weights='none'`."
        )
