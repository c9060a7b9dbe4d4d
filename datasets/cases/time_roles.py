"""Which columns date a case: one time, two bounds, or the day of a test."""

import re

import numpy as np

from datasets.cases.status_words import HEALTHY, NO_CASE, meaning
from datasets.cases.time_events import (
    NEUTRAL,
    Event,
    coarseness,
    event_of,
    finest,
    is_dated,
    is_legible,
    may_be_time,
    subject,
)
from datasets.messages import listed
from datasets.tables import header_words as words
from datasets.tables import headers
from datasets.tables.roles import RoleFinder, is_trait
from datasets.tables.table import Column

_BOUND = words.TIME.union(
    {"bound", "limit", "possible"}, words.INFECTION, words.ONSET, words.ARRIVAL, words.ILLNESS
)
_WELL = frozenset({"negative", "healthy", "clean", "uninfected"})
_DATING = words.TIME | {"last", "until", "tested", "sampled"}
_AMOUNTS = words.PRIOR | words.WEIGHT_KINDS["flow"] | words.COUNT | words.AMOUNT | {"rank"}
_ANY_ONSET = words.ONSET | words.BEGINNING | {"symptom", "symptoms", "illness"}


def is_onset(roles: RoleFinder) -> bool:
    return "time" in roles and event_of(roles["time"]) <= Event.ONSET


def find_times(roles: RoleFinder) -> None:
    if roles.is_open("time", "earliest", "latest"):
        _find_bounds(roles)
        _find_time(roles)
    if "time" in roles and "status" in roles and not roles["time"].filled.all():
        roles.take("tested", _tests(roles)[:1])


def _tests(roles: RoleFinder) -> list[Column]:
    """The times of the test, which date the results of those who have no onset."""
    timed = (one for one in roles.telling if one.kind != "text" and one.mentions(_DATING))
    return [one for one in timed if one.means(words.TEST, words.TIME)]


def _find_bounds(roles: RoleFinder) -> None:
    sides = (("earliest", words.EARLIEST, "after"), ("latest", words.LATEST, "before"))
    for column in roles.free:
        if column.mentions(_DATING) and column.means(_WELL, _DATING | words.TEST | {"seen", "known"}):
            roles.take("earliest", [column])
        for role, own, relative in sides:
            if column.means(own | {relative}, _BOUND) and column.mentions(own | _BOUND):
                roles.take(role, [column])
    if "earliest" in roles:  # A first positive test ends the wait that began with the last negative one.
        positive = [one for one in roles.free if one.mentions({"positive"})]
        roles.take("latest", [one for one in positive if one.kind != "text" or one.has("^#")][:1])


def _find_time(roles: RoleFinder) -> None:
    possible = [one for one in roles.telling if may_be_time(one) and event_of(one) != Event.NEVER]
    if "latest" in roles:
        return roles.take("time", [one for one in possible if headers.key(one.name) in ("time", "date")])
    possible = list(filter(is_legible, possible)) or possible
    if any(map(is_dated, possible)):  # Beside dates, a year or some other number only repeats them.
        possible = [
            one for one in possible if is_dated(one) or event_of(one) + bool(coarseness(one)) <= Event.PLAIN
        ]
    if not possible:
        return _infer_time(roles)
    cases = _case_rows(roles)
    known = {column: int((column.filled & cases).sum()) for column in possible}
    best = _nearest(finest(possible), known)
    fuller = [one for one in possible if known[one] > 2 * known[best[0]] and event_of(one) < Event.RECORD]
    if len(best) == 1 and fuller and not ("status" in roles and _tests(roles)):
        roles.doubted += [column.index for column in best + fuller]
        return roles.ask(
            "time", f"The time could be in {best[0]}, which most cases lack, or in {listed(fuller)}."
        )
    roles.take(
        "time",
        best,
        "inferred" if best[0].words <= subject(best[0]) and event_of(best[0]) == Event.OTHER else "named",
    )


def _nearest(columns: list[Column], known: dict[Column, int]) -> list[Column]:
    """The columns that no other is well known to beat. `known` counts the cases that each one dates."""
    infections, onsets, plain = (
        [one for one in columns if event_of(one) == event]
        for event in (Event.INFECTION, Event.ONSET, Event.PLAIN)
    )
    if infections and max(map(known.__getitem__, infections)) >= max(
        map(known.__getitem__, onsets), default=0
    ):
        return infections
    if onsets:
        return [column for column in onsets if subject(column) <= _ANY_ONSET] or _with_rivals(onsets, columns)
    # A bare date beats a report's, and anything beats the day on which the row was typed in.
    last = Event.OTHER if any(is_dated(one) or not one.mentions(words.DAY) for one in plain) else Event.REPORT
    return (
        [column for column in columns if event_of(column) <= last]
        or [
            column
            for column in columns
            if not column.mentions(words.PLACE)  # a post's date, and not its account's
        ]
        or columns
    )


def _with_rivals(onsets: list[Column], columns: list[Column]) -> list[Column]:
    """A header such as `onset_entered_on` may date the paperwork, and so does not beat other dates."""

    def is_clerical(column: Column) -> bool:
        reported = column.mentions({"reported"}) and headers.tokens(column.name)[-1] in ("on", "at")
        return reported or column.mentions(words.RECORDING)

    if all(map(is_clerical, onsets)):
        return [one for one in columns if Event.ONSET <= event_of(one) <= Event.REPORT]
    if all(is_clerical(one) or subject(one) - words.ALL - words.ONSET for one in onsets):
        return onsets + [one for one in columns if event_of(one) == Event.PLAIN and is_dated(one)]
    return onsets


def _case_rows(roles: RoleFinder) -> np.ndarray:
    if "status" not in roles:
        return np.ones(len(roles.table), bool)
    name, cells = roles["status"].name, roles["status"].cells.to_pylist()
    is_case = {cell: meaning(cell, name) not in (HEALTHY, NO_CASE) for cell in set(cells)}
    return np.array([is_case[cell] for cell in cells], bool)


def _infer_time(roles: RoleFinder) -> None:
    """The time among numbers whose header does not say that they are one."""
    header = roles.table.header
    free = [column for column in roles.free if column.name or not header]
    values = [column for column in free if column.kinds["number"] or column.kinds["date"]]
    times = [one for one in values if one.means(words.INFECTION)]
    if "earliest" in roles or "tested" in roles:
        return roles.take("time", times)
    times = times or [one for one in values if one.words and one.words <= NEUTRAL]
    times = times or [
        one
        for one in values
        if re.match(r"(time|days|hours)(to|until)", headers.key(one.name)) and len(values) == 1
    ]
    # Among columns with names, an unknown number is more likely an age than a time.
    if not times and not (any(map(headers.is_known, header)) and (len(free) > 1 or "status" in roles)):
        times = [
            one
            for one in values
            if not (one.mentions(_AMOUNTS) or is_trait(one) or event_of(one) == Event.NEVER)
        ]
    times = times or [
        one for one in free if one.kind == "clock"
    ]  # Reading it will say that a date is missing.
    if len(times) == 1 or (not times and not header and len(free) == 1):
        roles.take("time", times or free, "inferred")
    elif values or "status" not in roles:
        roles.ask("time", f"Found no single column of times among {listed(roles.columns)}.")
