"""A time that is spread over columns: a date and its time of day, or a year, a month and a day or week."""

import re

from datasets.cases.dates import month_number, spreadsheet_date
from datasets.cases.periods import period_of
from datasets.cases.time_events import Event, event_of, is_dated, subject
from datasets.messages import DataError, in_rows, listed
from datasets.tables import header_words as words
from datasets.tables import headers
from datasets.tables.cell_kinds import TIME_OF_DAY, is_gap
from datasets.tables.roles import RoleFinder, is_trait
from datasets.tables.table import Column

TIMES = ("time", "tested", "latest", "earliest")
_SHIFTS = ("minute", "ampm", "tz", "timezone", "utcoffset")
_DOTTED_CLOCK = re.compile(r"(?:kl[o.]? ?)?([01]?\d|2[0-3])[.,]([0-5]\d)(?: ?(?:h|uhr|uur))?", re.IGNORECASE)
_PACKED_CLOCK = re.compile(r"([01]\d|2[0-3])[0-5]\d")
_YEAR = re.compile(r"(19|20)\d\d")
_MONTH = re.compile(r"0?[1-9]|1[0-2]")
_DAY = re.compile(r"0?[1-9]|[12]\d|3[01]")
_PAST_MIDNIGHT = r"[ T](0?[1-9]\d?:\d\d|00?:(0[1-9]|[1-5]))"


def find_parts(roles: RoleFinder, delay_unit: str | None) -> None:
    main = next((roles[role] for role in TIMES if role in roles), None)
    if main is None:
        return
    own = [one for one in roles.telling if one.words and subject(one) in (subject(main), frozenset())]
    if not is_dated(main):
        _find_year(roles, main, own, delay_unit)
        _doubt_calendar(roles, main, own)
    elif main.mentions(words.MONTH) and (days := [one for one in own if one.mentions(words.DAY)]):
        roles.doubt(days, f"holds part of the date, beside {main.label}", "join the parts in one column")
    elif not main.has(_PAST_MIDNIGHT):
        _find_hour(roles, main, own)
        _doubt_clocks(roles, main)
    if "hour" in roles or main.has(_PAST_MIDNIGHT):
        rest = [one for one in roles.telling if one.varies and headers.key(one.name) in _SHIFTS]
        roles.doubt(rest, f"holds part of the time, beside {main.label}", "join the parts in one column")


def _find_hour(roles: RoleFinder, main: Column, own: list[Column]) -> None:
    clocks = [one for one in roles.telling if one.kind == "clock" and event_of(one) != Event.NEVER]
    counted = [one for one in own if one.is_numeric and one.means(words.HOUR | {"time"}, subject(main))]
    same = [one for one in clocks + counted if subject(one) == subject(main)]
    alone = sum(map(is_dated, roles.columns)) == 1
    near = [one for one in clocks if alone or one.index == main.index + 1]
    near = [one for one in near if event_of(one) in (event_of(main), Event.PLAIN, Event.OTHER)]
    roles.take("hour", same or near or [one for one in counted if one.mentions(words.HOUR)])


def _holds_only(column: Column, pattern: re.Pattern[str]) -> bool:
    return bool(column.values) and all(map(pattern.fullmatch, column.values))


def _is_unexplained(column: Column) -> bool:
    """Whether its header leaves open what it holds."""
    return not column.mentions(words.ALL - words.FILLERS) and bool(column.words) and not is_trait(column)


def _doubt_clocks(roles: RoleFinder, main: Column) -> None:
    """Ask about numbers such as 08.30 and 0830, which may be times of day under any header."""
    if "hour" in roles and not roles.is_given("hour"):
        hour = roles["hour"]
        if hour.is_numeric and _holds_only(hour, _DOTTED_CLOCK) and not hour.has(r"^0\d"):
            roles.ask(
                "hour",
                f"{hour} could be hours and minutes, or hours with decimals.",
                f"For the first give {roles.setting('hour', hour)}; for the second, write them like 14:30.",
            )
    if not roles.is_open("hour"):
        return
    for column in roles.telling:
        padded, beside = column.has(r"^0\d"), abs(column.index - main.index) == 1
        dotted = _holds_only(column, _DOTTED_CLOCK) and (padded or beside)
        packed = _holds_only(column, _PACKED_CLOCK) and beside and not _holds_only(column, _YEAR)
        timed = column.means(words.HOUR | {"time"}, subject(main))
        if (dotted or packed) and (timed or not column.name or _is_unexplained(column)):
            roles.doubt(
                [column], f"holds the time of day of {main.label}", f"give {roles.setting('hour', column)}"
            )


def _doubt_calendar(roles: RoleFinder, main: Column, own: list[Column]) -> None:
    """Ask about numbers that look like the year or month of a day or week, under any header."""
    daily = main.mentions(words.DAY) and _holds_only(main, _DAY)
    if not (daily or period_of(main.name)) or main.has(r"\d{3}"):
        return
    parts: dict[str, Column] = {}
    nearest = sorted(roles.telling, key=lambda one: abs(one.index - main.index))
    for role, names, pattern in (("year", words.YEAR, _YEAR), ("month", words.MONTH, _MONTH))[: 1 + daily]:
        named = [one for one in own if one.mentions(names)]
        alike = [one for one in nearest if _is_unexplained(one) and _holds_only(one, pattern)]
        if found := [roles[role]] if role in roles else (named + alike) * roles.is_open(role):
            parts[role] = found[0]
    unknown = [one for one in parts.values() if one in nearest and _is_unexplained(one)]
    if not unknown:
        return
    if len(parts) == 2 or ("year" in parts and parts["year"].varies and not daily):
        said = ",".join(f"{role}={one.index + 1}" for role, one in parts.items())
        advice = f"give {roles.table.file.setting('columns', said)}"
        roles.doubt(unknown, f"holds part of the date, beside {main.label}", advice)
    elif unknown[0].varies:
        roles.table.file.notices.append(
            f"Read {main.label} as a plain count. If {listed(unknown)} is its {next(iter(parts))}, "
            "join the parts of the date in one column."
        )


def _find_year(roles: RoleFinder, main: Column, own: list[Column], delay_unit: str | None) -> None:
    if roles.is_given("year"):
        return
    period = "day" if main.mentions(words.DAY) else period_of(main.name)
    if not period or main.has(r"\d{3}"):
        return
    years = [one for one in own if one.mentions(words.YEAR) and one.is_numeric]
    months = [one for one in own if one.mentions(words.MONTH) and period == "day"]
    # Within one year, the weeks alone are numbers on the delays' scale, unless something says otherwise.
    calendar = main.mentions(words.CALENDARS) or delay_unit not in (None, f"{period}s") or main.kind == "text"
    if not any(one.varies for one in years + months) and not (
        years and (months or (calendar and period != "day"))
    ):
        if years and period == "week":
            roles.table.file.notices.append(
                f"To read {main.label} as weeks of the calendar, give {roles.setting('year', years[0])}."
            )
        return
    if years and (months or period != "day"):
        roles.take("year", years)
        roles.take("month", months)
    else:
        roles.doubt(
            years + months, f"holds part of the date, beside {main.label}", "join the parts in one column"
        )


def read_time_cells(roles: RoleFinder) -> tuple[dict[str, list[str]], str]:
    """The cells of each role that holds times, with their parts joined; and their header."""
    table = roles.table
    texts = {role: table.texts(roles[role].index) for role in TIMES if role in roles}
    if not texts:
        return {}, ""
    main = next(iter(texts))
    parts = {role: table.texts(roles[role].index) for role in ("year", "month", "hour") if role in roles}
    for at, row in enumerate(table.cells.rows.tolist() if parts else ()):
        if not is_gap(texts[main][at]):
            texts[main][at] = _joined(
                row, texts[main][at], **{role: cells[at] for role, cells in parts.items()}
            )
    return texts, " ".join(roles[role].name for role in (main, *parts) if role != "month")


def _joined(row: int, text: str, year: str | None = None, month: str | None = None, hour: str = "") -> str:
    if month is not None:
        text = f"{month_number(month.rstrip('.')) or month}-{text}"
    if year is not None:
        text = f"{year}-{text}"
    if is_gap(hour):
        return text
    if hour.isdecimal():
        hour = f"{hour}:00" if len(hour) < 3 else f"{hour[:-2]}:{hour[-2:]}"
    elif dotted := _DOTTED_CLOCK.fullmatch(hour):
        hour = f"{dotted[1]}:{dotted[2]}"
    if not (clock := TIME_OF_DAY.fullmatch(hour)):
        raise DataError(
            f"Not a time of day: {in_rows([(row, hour)])}. "
            "Write it like 14:05, or give `read_observations(columns='hour=none')`."
        )
    if text.isdecimal() and (serial := spreadsheet_date(float(text))):
        text = f"{serial.when:%Y-%m-%d}"
    day = re.sub(r"[ T]00?:00[:0.]*$", "", text)
    return f"{day} {clock[1]}:{clock[2] or '00'}{clock[3] or ''} {clock[4] or ''} {clock[5]}".strip()
