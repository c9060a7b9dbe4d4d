"""Entering results, and taking them back. Each function returns a changed copy and stores nothing."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict, replace
from datetime import UTC, datetime
from typing import Any

import datasets
from datasets import Clock, Observations
from datasets.cases.clock import on_log
from engine import InputError, Observation
from engine.evidence import checked
from sourceloc.investigations.case_options import DEFAULT_CASE_OPTIONS, CaseOptions
from sourceloc.investigations.investigation import Entry, Investigation


def clock_of(investigation: Investigation) -> Clock:
    """The scale that the entries share. Its present is the latest that any of them tells of."""
    timed = [entry for entry in investigation.entries if entry.now is not None]
    clock = Clock(
        investigation.unit,
        investigation.resolution,
        investigation.date_format,
        dates=timed[0].dates if timed else None,
        offset=next((entry.zone_minutes for entry in timed if entry.zone_minutes is not None), None),
        now=max((entry.now for entry in timed if entry.now is not None), default=None),
        now_end=max((entry.now_end for entry in timed if entry.now_end is not None), default=None),
    )
    return clock if investigation.network.contacts is None else on_log(investigation.network, clock)


def with_scale(investigation: Investigation, options: CaseOptions) -> Investigation:
    """Let the unit, resolution and date format in `options` hold for every later entry."""
    if options.unit and not investigation.revision and not investigation.entries:
        unit = Clock(options.unit).unit
        investigation = replace(
            investigation, network=datasets.log_in_unit(investigation.network, unit), unit=unit
        )
    clock = _clock_for(investigation, options)
    return replace(investigation, unit=clock.unit, resolution=clock.resolution, date_format=clock.date_format)


def with_file(
    investigation: Investigation,
    source: Any,
    options: CaseOptions = DEFAULT_CASE_OPTIONS,
    name: str | None = None,
) -> Investigation:
    """Add the results in a file: a path, or an upload's bytes with their `name`."""
    read = read_file(investigation, source, options, name)
    return with_entry(investigation, read, read.reading.summary)


def read_file(
    investigation: Investigation, source: Any, options: CaseOptions, name: str | None
) -> Observations:
    clock = _clock_for(investigation, options)
    return datasets.read_observations(
        source,
        investigation.network,
        name=name,
        clock=clock,
        repeats=investigation.model.tests_err,
        **asdict(options),
    )


def with_result(
    investigation: Investigation,
    node: str,
    status: str | None,
    time: str | None = None,
    *,
    earliest: str | None = None,
    latest: str | None = None,
    options: CaseOptions = DEFAULT_CASE_OPTIONS,
) -> Investigation:
    """Add one typed result."""
    clock = _clock_for(investigation, options)
    if options.now is not None:
        clock = clock.at(options.now)
    elif not any(text and text.strip() for text in (time, earliest, latest)):
        raise InputError(f"Say when: the time at which {node} fell ill, or was found healthy.")
    read = datasets.parse_observation(
        investigation.network, node, status, time, earliest=earliest, latest=latest, clock=clock
    )
    return with_entry(investigation, read, " ".join(f"{told(seen, read.clock)}." for seen in read))


def without_entry(investigation: Investigation, number: int | None = None) -> Investigation:
    """Take back the entry of that number, by default the last."""
    gone = find_entry(investigation, number)
    return replace(
        investigation, entries=tuple(entry for entry in investigation.entries if entry is not gone)
    )


def find_entry(investigation: Investigation, number: int | None = None) -> Entry:
    entries = {entry.number: entry for entry in investigation.entries}
    if not entries:
        raise InputError(f"Nothing has been entered in {investigation.name!r}, so there is nothing to undo.")
    if number is not None and number not in entries:
        raise InputError(f"There is no entry {number}. The entries are {', '.join(map(str, entries))}.")
    return entries[max(entries) if number is None else number]


def told(seen: Observation, clock: Clock) -> str:
    """An observation as a clause, with its times as the user writes them."""
    return f"{seen.node} was {clock.describe(seen)}"


def _clock_for(investigation: Investigation, options: CaseOptions) -> Clock:
    """The clock for a new entry. It has no present, which might come from an entry that is later undone."""
    known = clock_of(investigation)
    clock = Clock(
        options.unit or known.unit,
        known.resolution if options.resolution is None else options.resolution,
        options.date_format or known.date_format,
        known.dates,
        known.offset,
    )
    if known.dates and clock.unit != known.unit:
        raise InputError(
            f"The dates entered so far count in {known.unit}, so the unit cannot be {clock.unit}."
        )
    return clock


def with_entry(investigation: Investigation, read: Observations, summary: str) -> Investigation:
    clock = read.clock
    checked(investigation.network, read)
    if not investigation.model.tests_err:
        _refuse_conflicts(investigation, read)
    entry = Entry(
        max((entry.number for entry in investigation.entries), default=0) + 1,
        (summary, *read.notices),
        clock.dates,
        clock.offset,
        clock.now,
        clock.now_end,
        datetime.now(UTC).replace(tzinfo=None),
        tuple(sorted(read, key=lambda seen: (seen.earliest if seen.latest is None else seen.latest) or 0)),
    )
    return replace(investigation, unit=clock.unit, entries=(*investigation.entries, entry))


def check_agreement(investigation: Investigation) -> None:
    """Refuse results that were entered while tests could err, and that sure tests could not have given."""
    clock = clock_of(investigation)
    for number, old, new in _conflicts(investigation, investigation.observations, clock):
        raise InputError(
            f"Some test must have erred: entry {number} says that {told(old, clock)}, but it was also "
            f"{clock.describe(new)}. Undo the false result first, or keep a rate of false results."
        )


def _refuse_conflicts(investigation: Investigation, read: Observations) -> None:
    for number, old, new in _conflicts(investigation, read, read.clock):
        raise InputError(
            f"This says that {told(new, read.clock)}, but entry {number} says {read.clock.describe(old)}. "
            "If that entry is wrong, undo it first. If tests can err, state their rates of false results."
        )


def _conflicts(
    investigation: Investigation, results: list[Observation], clock: Clock
) -> Iterator[tuple[int, Observation, Observation]]:
    """An entry's number and its observation, with one of the `results` that contradicts it."""
    earlier = defaultdict(list)
    for entry in investigation.entries:
        for seen in entry.observations:
            earlier[seen.node].append((entry.number, seen))
    spans = bool(clock.dates or clock.resolution)
    for new in results:
        for number, old in earlier[new.node]:
            if _precedes(old, new, spans) or _precedes(new, old, spans):
                yield number, old, new


def _precedes(first: Observation, second: Observation, spans: bool) -> bool:
    """Whether `first` ends before `second` begins. With `spans`, as of days, a span excludes its end."""
    if first.latest is None or second.earliest is None:
        return False
    touching = not second.is_infected or (spans and first.earliest != first.latest)
    return first.latest < second.earliest or (first.latest == second.earliest and touching)
