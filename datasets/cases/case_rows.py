"""From rows of text, read or typed, to observations."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from datasets.cases.clock import Clock
from datasets.cases.times import Cell, Span
from datasets.messages import DataError, counted, in_rows, inert, listed, quoted
from datasets.node_names import Matcher
from datasets.tables.cell_kinds import is_gap
from engine.errors import InputError
from engine.evidence import Evidence
from engine.observation import Observation

ReadTimes = Callable[[Sequence[Cell], Clock, list[str]], tuple[Clock, list[Span]]]


@dataclass(frozen=True)
class Entry:
    """One row as written. `infected` is None where it has no status; row 0 was typed."""

    row: int
    node: str
    time: str = ""
    infected: bool | None = None
    earliest: str = ""
    latest: str = ""
    tested: str = ""

    @cached_property
    def times(self) -> list[str]:
        """The time of the test counts only for a result that has no other."""
        own = [text for text in (self.time, self.earliest, self.latest) if not is_gap(text)]
        return own or ([self.tested] if self.infected is not None and not is_gap(self.tested) else [])

    @property
    def cell(self) -> Cell:
        return self.row, self.node


Seen = list[tuple[Entry, Observation]]


def interpret(
    entries: list[Entry],
    matcher: Matcher,
    clock: Clock,
    read_times: ReadTimes,
    notices: list[str],
    now: Any = None,
    skip_unknown: bool | None = None,
    repeats: bool = False,
    keep_first: bool = False,
) -> tuple[list[Observation], Clock]:
    """One observation a node, and the clock as the entries leave it."""
    if nameless := [entry.row for entry in entries if not entry.node]:
        raise DataError(f"Row {listed(nameless)} names no node." if nameless[0] else "Name a node.")
    nodes = matcher.match((entry.cell for entry in entries), notices, skip_unknown)
    known = [(entry, node) for entry, node in zip(entries, nodes, strict=True) if node is not None]

    cells = [(entry.row, text) for entry, _ in known for text in entry.times]
    clock, found = read_times(cells, clock, notices)
    spans = {text: span for (_, text), span in zip(cells, found, strict=True)}
    clock = _with_present(clock, now, cells, spans)

    seen, blank, untimed, open_ended = [], [], [], []
    for entry, node in known:
        infected = entry.infected
        if infected is None and not entry.times:
            blank.append(entry.cell)
            continue
        observation = _observation(entry, node, infected, spans, clock)
        seen.append((entry, observation))
        if not entry.times or (infected and entry.times == [entry.earliest] and not entry.latest):
            untimed.append(entry.cell)
        elif infected is None and not observation.is_infected:
            open_ended.append(entry.cell)
    if blank and not seen:
        raise DataError(f"There is neither a time nor a status for {in_rows(blank)}.")
    if blank:
        notices.append(f"Skipped {in_rows(blank)}: neither a time nor a status.")
    if untimed:
        notices.append(
            f"No time for {in_rows(untimed)}: the status is taken as of {clock.format(clock.now or 0)}. "
            "A node found infected after that, or healthy before it, may rule out the true source: "
            "give its time, or `now`."
        )
    if open_ended:
        notices.append(
            f"With no latest time, {in_rows(open_ended)} is read as still healthy at the earliest."
        )
    if repeats:
        return [observation for _, observation in seen], clock
    if conflicts := _conflicts(seen, clock):
        if not keep_first:
            raise DataError(
                f"Rows conflict: {listed(conflicts.values())}. A node is infected once. "
                "To take the first case of each, give `keep_first=True`.",
                offer="keep_first",
            )
        seen = _first_cases(seen, conflicts, notices)
    merged = list(Evidence(matcher.network).extended(observation for _, observation in seen))
    if len(merged) < len(seen):
        notices.append(f"Merged {counted(len(seen) - len(merged), 'row')} into others about the same node.")
    return merged, clock


def _with_present(clock: Clock, now: Any, cells: list[Cell], spans: dict[str, Span]) -> Clock:
    if now is None:
        ends = [
            *spans.values(),
            *([(clock.now, clock.now_end or clock.now)] if clock.now is not None else []),
        ]
        if not ends:
            return clock
        return replace(clock, now=max(start for start, _ in ends), now_end=max(end for _, end in ends))
    try:
        clock = clock.at(now)
    except InputError as error:
        raise DataError(f"`now`: {error if isinstance(error, DataError) else inert(error)}") from None
    start, end = clock.now or 0, clock.now_end or 0
    if late := [(row, text) for row, text in cells if spans[text][0] > start and spans[text][0] >= end]:
        raise DataError(f"`now` is {clock.format(start)}, which is before {in_rows(late)}.")
    return clock


def _observation(
    entry: Entry, node: Any, infected: bool | None, spans: dict[str, Span], clock: Clock
) -> Observation:
    """Each time is taken at its least telling end, so that a coarse date never rules out the true source."""
    time, earliest, latest = (spans.get(text) for text in (entry.time, entry.earliest, entry.latest))
    starts = [span[0] for span in (time, earliest) if span]
    ends = [span[1] for span in (time, latest) if span]
    if entry.times and not starts + ends:
        (ends if infected else starts).append(spans[entry.tested][bool(infected)])
    if infected is False and latest:
        raise DataError(f"{in_rows([entry.cell])} is healthy, yet has a latest time of infection.")
    if not (starts if infected is False else ends) and infected is not None:
        if clock.now is None or clock.now_end is None:
            raise DataError(f"There is no time for {in_rows([entry.cell])}. Give one, or give `now`.")
        if infected:
            ends.append(clock.now_end)
        else:
            starts.append(clock.now)
    first, last = max(starts, default=None), None if infected is False else min(ends, default=None)
    day_is_over = first == last and any(span and span[0] < span[1] == last for span in (time, latest))
    if day_is_over or (first is not None and last is not None and first > last):
        raise DataError(f"The earliest time for {in_rows([entry.cell])} is after its latest.")
    return Observation(node, first, last)


def _first_cases(seen: Seen, nodes: Collection[Any], notices: list[str]) -> Seen:
    """Of the rows about each of these nodes, only its first case and the healthy ones before that."""
    firsts: dict[Any, Observation] = {}
    for _, one in seen:
        if one.node in nodes and one.is_infected and _end(one) < _end(firsts.setdefault(one.node, one)):
            firsts[one.node] = one
    kept = [
        (entry, one)
        for entry, one in seen
        if one.node not in firsts
        or one is firsts[one.node]
        or (not one.is_infected and (one.earliest or 0) < _end(firsts[one.node]))
    ]
    notices.append(
        f"Took the first case of {listed(map(quoted, nodes), len(nodes))}, "
        f"and left out {counted(len(seen) - len(kept), 'later row')}."
    )
    return kept


def _end(one: Observation) -> float:
    return one.latest or 0


def _conflicts(seen: Seen, clock: Clock) -> dict[Any, str]:
    """The engine would refuse most of these too, but could name neither the rows nor the dates."""
    by_node = defaultdict(list)
    for entry, observation in seen:
        by_node[observation.node].append((entry.row, observation))
    conflicts = {}
    for node, rows in by_node.items():
        after = [
            (one.earliest, not one.is_infected, row, one) for row, one in rows if one.earliest is not None
        ]
        before = [(one.latest, row, one) for row, one in rows if one.latest is not None]
        if len(rows) == 1 or not after or not before:
            continue
        start, healthy, late_row, late = max(after, key=lambda bound: bound[:2])
        end, early_row, early = min(before, key=lambda bound: bound[0])
        # One day ends at the instant the next begins, but a case is not on both.
        touching = healthy or (early.earliest != end and bool(clock.dates or clock.resolution))
        if start > end or (start == end and touching):
            conflicts[node] = (
                f"{quoted(node)} is {clock.describe(early)} in row {early_row} "
                f"but {clock.describe(late)} in row {late_row}"
            )
    return conflicts
