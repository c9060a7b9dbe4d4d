"""Reading a column of times as a whole, since one row often settles how the others are meant."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, date, time, timedelta, timezone

import numpy as np

from datasets.cases.dates import (
    ISO_WEEK,
    NUMBERS,
    Moment,
    find_order,
    parse_date,
    spreadsheet_date,
    unix_date,
)
from datasets.cases.periods import read_periods
from datasets.cases.time_scale import EPOCH, Scale, TimeScale
from datasets.cases.time_warnings import doubt_dates, doubt_numbers, doubt_times_of_day, refuse_other_unit
from datasets.messages import DataError, in_rows, inert
from datasets.tables import header_words, headers
from datasets.tables.numbers import is_number, parse_numbers
from datasets.time_units import UNITS

Span = tuple[float, float]
Cell = tuple[int, str]

_DATE_WORDS = header_words.DATE.union({"onset", "earliest", "latest"}, header_words.WEEK) - {"dt", "data"}
_WEEK_END = frozenset({"end", "ending", "ended", "ends"})
_UTC_WORDS = frozenset({"utc", "gmt"})
# What spreadsheets and databases write for an empty date.
_PLACEHOLDERS = {date(1899, 12, 30), date(1899, 12, 31), date(1900, 1, 1), date.min, date.max}


def read_times(
    cells: Sequence[Cell],
    clock: Scale,
    notices: list[str],
    *,
    decimal: str | None = None,
    semicolons: bool = False,
    header: str = "",
    delay_unit: str | None = None,
) -> tuple[Scale, list[Span]]:
    """The span of each (row, text), and the clock as these times settle it.

    `header` names their column, and `delay_unit` is the unit of the delays where the user has stated it.
    """
    if not cells:
        return clock, []
    dated_header = headers.mentions(header, _DATE_WORDS)
    rows, texts = np.array([row for row, _ in cells]), [text for _, text in cells]
    numeric = [is_number(text) for text in texts]
    numbers = parse_numbers(texts, rows, decimal, semicolons) if any(numeric) else np.full(len(cells), np.nan)
    periods = read_periods(cells, header, clock, notices)
    if not periods and not _are_dates(texts, numbers, clock, dated_header, delay_unit):
        if bad := [cell for cell, number in zip(cells, numbers, strict=True) if math.isnan(number)]:
            kind = (
                "a number, as the other times are"
                if clock.dates is False or any(numeric)
                else "a number or a date"
            )
            hint = " Put the date before a time of day." if ":" in bad[0][1][:3] else ""
            raise DataError(f"Not {kind}: {in_rows(bad)}.{hint}")
        if not clock.date_format:
            refuse_other_unit(header, delay_unit)
        if clock.dates is None and not clock.date_format:
            doubt_numbers(cells, numbers, header, dated_header, clock.resolution, notices)
        width = clock.resolution or 0
        return replace(clock, dates=False), [(number, number + width) for number in numbers.tolist()]

    if delay_unit and delay_unit not in UNITS:
        raise DataError(
            f"The delays are in {delay_unit}, which dates cannot be counted in. "
            f"Give the times as numbers of {delay_unit}, or the delays in days."
        )
    if periods:
        clock = replace(clock, dates=True, resolution=clock.resolution or periods.days)
        spans = {text: _span(Moment(start), clock) for text, start in periods.starts.items()}
        doubt_dates(cells, {text: Moment(start) for text, start in periods.starts.items()}, 1, notices)
        return clock, [spans[text] for text in texts]
    stated = headers.date_order(header)
    if clock.date_format is None and (order := find_order(cells, stated)):
        clock = replace(clock, date_format=order)
        first = {"d": "day", "m": "month", "y": "year"}[order[0]]
        notices.append(
            f"Read dates with the {first} first, "
            f"as {'the header says' if order == stated else 'some rows show'}."
        )
    parsed = {text: parse_date(text, clock.date_format) for text in dict.fromkeys(texts)}
    serials = [
        (cell, number) for cell, number in zip(cells, numbers.tolist(), strict=True) if not parsed[cell[1]]
    ]
    parsed |= {text: spreadsheet_date(number) or unix_date(number) for (_, text), number in serials}
    moments = {text: moment for text, moment in parsed.items() if moment}
    if bad := [cell for cell in cells if cell[1] not in moments]:
        form = f" in the form {inert(clock.date_format)}" if clock.date_format else ""
        like = "2020-01-31 14:00 or 2020-01-31 14:00+01:00" if ":" in bad[0][1] else "2020-01-31"
        raise DataError(f"Not a date{form}: {in_rows(bad)}. Write dates like {like}, or give `date_format`.")
    if gaps := [cell for cell in cells if moments[cell[1]].when.date() in _PLACEHOLDERS]:
        raise DataError(f"{in_rows(gaps)} is what programs write for a missing date. Empty the cell.")
    if serials:
        (_, text), number = serials[0]
        kind = "Unix times" if unix_date(number) else "a spreadsheet's dates"
        notices.append(
            f"Read numbers as {kind} ({text} is {moments[text].when:%Y-%m-%d}); "
            "`date_format='number'` keeps them numbers."
        )
    elif all(numeric):
        notices.append(
            f"Read numbers such as {texts[0]} as dates; `date_format='number'` keeps them numbers."
        )

    timed = [moment.when for moment in moments.values() if moment.timed]
    if timed and all(when.time() == time() for when in timed):
        notices.append("Every time of day is midnight, so each stands for its whole day.")
        moments = {text: Moment(moment.when) for text, moment in moments.items()}
    if not all(moment.timed for moment in moments.values()):
        clock, moments = _settle_periods(clock, moments, header, notices)
    if headers.mentions(header, _UTC_WORDS):
        moments = {
            text: replace(moment, when=moment.when.replace(tzinfo=moment.when.tzinfo or UTC))
            for text, moment in moments.items()
        }
    doubt_dates(cells, moments, clock.resolution, notices)
    doubt_times_of_day(cells, moments, clock, notices)
    clock = _settle_zone(replace(clock, dates=True), cells, moments, notices)
    spans = {text: _span(moment, clock) for text, moment in moments.items()}
    return clock, [spans[text] for text in texts]


def _are_dates(
    texts: list[str], numbers: np.ndarray, clock: TimeScale, dated_header: bool, delay_unit: str | None
) -> bool:
    if clock.dates is not None:
        return clock.dates
    if clock.date_format:
        return clock.date_format != NUMBERS
    words = [text for text, number in zip(texts, numbers, strict=True) if math.isnan(number)]
    if words:
        # Of a mixed column, the fewer are the faulty ones.
        dated = sum(bool(parse_date(text, "dmy") or parse_date(text, "mdy")) for text in words[:1000])
        plain = sum(not spreadsheet_date(number) for number in numbers.tolist()) - len(words)
        return dated >= min(plain, 1000) and (dated > 0 or any(char in words[0] for char in "/-"))
    if all(len(text) == 8 and parse_date(text, None) for text in texts):
        return True
    if delay_unit in UNITS and all(map(unix_date, numbers.tolist())):
        return delay_unit != "seconds" or numbers.min() > 1e11  # Else they are in the delays' unit already.
    return dated_header and all(map(spreadsheet_date, numbers.tolist()))


def _settle_periods(
    clock: Scale, moments: dict[str, Moment], header: str, notices: list[str]
) -> tuple[Scale, dict[str, Moment]]:
    """Move each date to the start of its week or month. Read as one day, it could rule out the source."""
    weekly = headers.mentions(header, header_words.WEEK) or any(map(ISO_WEEK.fullmatch, moments))
    days = {text: moment.when for text, moment in moments.items() if not moment.timed}
    if weekly and clock.resolution in (None, 7) and headers.mentions(header, _WEEK_END):
        notices.append("Read each date as the last day of its week.")
        earlier = {text: day for text, day in days.items() if not ISO_WEEK.fullmatch(text)}
        starts = {text: Moment(day - timedelta(min(6, day.toordinal() - 1))) for text, day in earlier.items()}
        return replace(clock, resolution=7), moments | starts
    if clock.resolution is not None:
        return clock, moments
    if weekly:
        notices.append("Read each date as the start of 7 days; `resolution` says otherwise.")
        return replace(clock, resolution=7), moments
    if headers.mentions(header, header_words.MONTH):
        notices.append("Read each date as 31 days from the first of its month; `resolution` says otherwise.")
        starts = {text: Moment(day.replace(day=1)) for text, day in days.items()}
        return replace(clock, resolution=31), moments | starts
    return clock, moments


def _settle_zone(
    clock: Scale, cells: Sequence[Cell], moments: dict[str, Moment], notices: list[str]
) -> Scale:
    offsets = {text: moment.when.utcoffset() for text, moment in moments.items()}
    zones = [offset / timedelta(minutes=1) for _, text in cells if (offset := offsets[text]) is not None]
    if not zones or clock.offset is not None:
        return clock
    if (bare := [(row, text) for row, text in cells if row and offsets[text] is None]) and len(
        set(zones)
    ) > 1:
        raise DataError(f"Other times are in several zones, but there is none in {in_rows(bare)}. Add it.")
    zone = timezone(timedelta(minutes=zones[0]))
    notices.append(f"Times are shown in {zone}, and those without a zone are taken to be in it.")
    return replace(clock, offset=zones[0])


def _span(moment: Moment, clock: TimeScale) -> Span:
    since = moment.when.replace(tzinfo=None) - EPOCH
    if (offset := moment.when.utcoffset()) is not None:
        since += timedelta(minutes=clock.offset or 0) - offset
    # Both ends are divided alike, so that one day's end is exactly the next day's start.
    start = since.total_seconds()
    end = start + (clock.instant_days if moment.timed else clock.date_days) * UNITS["days"]
    return start / UNITS[clock.unit], end / UNITS[clock.unit]
