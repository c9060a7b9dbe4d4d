"""What a column is the time of, as far as its header tells."""

from enum import IntEnum

from datasets.cases.dates import month_number
from datasets.tables import header_words as words
from datasets.tables.cell_kinds import COMPACT_DATE
from datasets.tables.table import Column

NEUTRAL = words.TIME.union(
    words.CALENDARS, *words.UNITS.values(), words.vocabulary("utc gmt local unix epoch event in")
)
_EARLY = words.ONSET | words.INFECTION
_NO_SERIAL = r"^([0189]|\d{1,4}(\D|$)|\d{6})"  # A spreadsheet counts recent days in five figures.
_WEEK_ENDS = frozenset({"start", "end", "ending", "beginning", "starting"})
_STEPS = (words.DATE | words.DAY, words.WEEK, words.MONTH, words.QUARTER, words.YEAR, words.HOUR)


class Event(IntEnum):
    """The nearer an event is to the infection, the earlier it stands. `PLAIN` is a bare `date` or `time`."""

    INFECTION, ONSET, PLAIN, ARRIVAL, OTHER, REPORT, RECORD, NEVER = range(8)


def subject(column: Column) -> frozenset[str]:
    """The words of its header that are not about time itself."""
    return frozenset(column.words - NEUTRAL)


def event_of(column: Column) -> Event:
    said = subject(column)
    weekly = column.mentions(words.WEEK) and said <= _WEEK_ENDS
    if (
        column.mentions(words.NEVER_INFECTION | {"source"})
        or ("end" in said and not weekly)
        or _is_span(column)
    ):
        return Event.NEVER
    if said & words.ONSET and not said & words.REPORT - {"reported"}:
        return Event.ONSET
    for event, own in ((Event.INFECTION, words.INFECTION), (Event.ONSET, words.ILLNESS)):
        if said & own and said <= own | words.BEGINNING:
            return event
    for event, own in (
        (Event.REPORT, words.REPORT),
        (Event.ARRIVAL, words.ARRIVAL),
        (Event.RECORD, words.RECORDING),
    ):
        if said & own:
            return event
    return Event.PLAIN if column.words and (weekly or not said) else Event.OTHER


def _is_span(column: Column) -> bool:
    """Whether its numbers are a length of time, as `days_ill` and `onset_to_admission` are."""
    if column.kind != "number":
        return False
    counted = column.mentions({"days", "hours"}) and not subject(column) <= _EARLY | words.ARRIVAL
    return counted or column.mentions({"since", "to", "until", "delay", "count", "cases", "per"})


def is_dated(column: Column) -> bool:
    if column.mentions(words.IDENTIFIER) and not column.words:
        return False
    if column.mentions(words.DATE | words.ONSET) and column.is_numeric and not column.has(_NO_SERIAL):
        return True
    return column.kind == "date" or (bool(column.values) and all(map(COMPACT_DATE.fullmatch, column.values)))


def is_legible(column: Column) -> bool:
    return column.kind != "text" or (column.mentions(words.MONTH) and all(map(month_number, column.values)))


def may_be_time(column: Column) -> bool:
    """Dates may be the time under any header. Anything else needs one that says so."""
    if is_dated(column):
        return True
    tagged = column.words <= {"data", "tag"} and column.has(r"\D|\d{3}")  # In German, a Tag is a day.
    if column.kind == "clock" or tagged or column.mentions({"id", "code", "by"}):
        return False
    if not column.kinds["number"] and not column.kinds["date"]:  # Reading it will name the faulty cells.
        return column.mentions(words.TIME) and event_of(column) <= Event.PLAIN
    return bool(column.words) and column.mentions(words.TIME | words.ONSET | words.ARRIVAL | {"at", "on"})


def coarseness(column: Column) -> int:
    """0 for a day or a plain time, and more for each longer period. An hour alone tells least."""
    step = next((at for at, own in enumerate(_STEPS) if column.mentions(own)), 0)
    return 0 if is_dated(column) and _STEPS[step] is words.HOUR else step


def finest(columns: list[Column]) -> list[Column]:
    """Without the columns that give the same event more coarsely, as a year does beside a week."""
    keys = [(not is_dated(column), coarseness(column)) for column in columns]
    least: dict[frozenset[str], tuple[bool, int]] = {}
    for column, key in zip(columns, keys, strict=True):
        least[subject(column)] = min(key, least.get(subject(column), key))
    return [column for column, key in zip(columns, keys, strict=True) if key == least[subject(column)]]
