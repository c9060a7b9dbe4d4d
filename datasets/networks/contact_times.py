"""When a log's contacts start and end, on the scale that observations will share."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from datasets.cases.dates import NUMBERS, unix_date
from datasets.cases.time_scale import TimeScale
from datasets.cases.times import read_times
from datasets.messages import DataError, in_rows
from datasets.tables import headers
from datasets.tables.cell_kinds import COMPACT_DATE, GAPS
from datasets.tables.numbers import typed_text
from datasets.tables.roles import RoleFinder
from datasets.tables.table_formats import ZEEK
from datasets.time_units import UNITS

_DATE_SAMPLE = 1000
_WITHIN_HOUR = (
    r"^(?P<hour>.*?(?:[T\s]|/\d{4}:)\d\d?):(?P<minutes>[0-5]\d)"
    r"(?::(?P<seconds>[0-5]\d(?:\.\d{1,9})?))?(?P<zone>(?:[^\d:.,].*)?)$"
)


def contact_times(roles: RoleFinder, clock: TimeScale) -> tuple[np.ndarray, np.ndarray, TimeScale]:
    """Each row's start and end, and the clock as they settle it."""
    notices: list[str] = []
    try:
        starts, ends, clock = _spans(roles, "time", clock, notices)
        if "end" in roles:
            _, ends, clock = _spans(roles, "end", clock, notices)
        elif "duration" in roles:
            ends = ends + _durations(roles, clock)
    except DataError as error:
        raise DataError(_of_log(str(error))) from None
    # Those settings are for observations alone.
    roles.table.file.notices.extend(
        _of_log(notice) for notice in notices if not re.search("`(resolution|unit)", notice)
    )
    _refuse(roles, "end" if "end" in roles else "time", ends < starts, "A contact ends before it starts")
    return starts, ends, clock


def _of_log(message: str) -> str:
    return message.replace("`date_format", "`contact_date_format")


def _refuse(roles: RoleFinder, role: str, faulty: np.ndarray, fault: str) -> None:
    if len(bad := np.flatnonzero(faulty)):
        rows, cells = roles.table.cells.rows, roles.table.column(roles[role].index)
        raise DataError(f"{fault}: {in_rows(((rows[at], cells[at].as_py()) for at in bad), len(bad))}.")


def _gaps(cells: pa.ChunkedArray) -> np.ndarray:
    return pc.is_in(pc.utf8_lower(cells), pa.array(sorted(GAPS))).to_numpy()


def _spans(
    roles: RoleFinder, role: str, clock: TimeScale, notices: list[str]
) -> tuple[np.ndarray, np.ndarray, TimeScale]:
    table, column = roles.table, roles[role]
    cells, rows = table.column(column.index), table.cells.rows
    _refuse(roles, role, _gaps(cells), f"A contact has nothing under {column.label}")
    if "hour" in roles:
        cells = pc.utf8_trim_whitespace(
            pc.binary_join_element_wise(cells, table.column(roles["hour"].index), " ")
        )
    elif column.kind == "number" and not all(map(COMPACT_DATE.fullmatch, column.values)):
        # Numbers are many and all different, so they are not read one by one.
        numbers = table.numbers(cells, rows, column.index)
        _refuse(roles, role, np.isnan(numbers), "Not a number, as the other times are")
        if clock.date_format != NUMBERS and clock.dates is not False and (per_second := _unix(numbers)):
            notices.append("Read the times as Unix times, in UTC; `date_format='number'` keeps them numbers.")
            times = numbers / per_second / UNITS[clock.unit]
            return times, times, TimeScale(clock.unit, dates=True, offset=0.0)
        spaced = np.arange(0, len(rows), len(rows) // _DATE_SAMPLE + 1)
        some = np.union1d(spaced, [numbers.argmin(), numbers.argmax()])
        sample = list(zip(rows[some].tolist(), map(typed_text, numbers[some].tolist()), strict=True))
        doubts: list[str] = []
        if not (settled := read_times(sample, clock, doubts, decimal=".", header=column.name)[0]).dates:
            notices += doubts
            return numbers, numbers, settled
    # Dates are slow to read, so only one row of each hour is, and the others count from it.
    hours, seconds = _by_hour(cells, clock.date_format)
    firsts = np.full(hours.max() + 1, len(rows))
    np.minimum.at(firsts, hours, np.arange(len(rows)))
    read = list(zip(rows[firsts].tolist(), cells.take(firsts).to_pylist(), strict=True))
    settled, spans = read_times(
        read, replace(clock, unit="seconds"), notices, decimal=table.file.decimal, header=column.name
    )
    starts, ends = np.array(spans).T - seconds[firsts]
    # Days that shared their midnight would let an infection pass from a contact to one of the day before.
    margin, unit = ends > starts, UNITS[clock.unit] if settled.dates else 1
    starts, ends = (((times[hours] + seconds) / unit) for times in (starts + margin, ends - margin))
    return starts, ends, replace(settled, unit=clock.unit)


def _by_hour(cells: pa.ChunkedArray, date_format: str | None) -> tuple[np.ndarray, np.ndarray]:
    """A number from 0 that rows share if they differ only in minutes and seconds, and those in seconds."""
    encoded = pc.dictionary_encode(cells).combine_chunks()
    texts, which = encoded.dictionary, encoded.indices.to_numpy()
    if date_format and "%" in date_format and not re.search("%[HI]:%M", date_format):
        return which, np.zeros(len(which))
    parts = pc.extract_regex(texts, _WITHIN_HOUR)
    hour, minute, second, zone = parts.flatten()
    minutes, seconds = (
        pc.cast(pc.utf8_lpad(part.fill_null(""), 1, "0"), pa.float64()).to_numpy()
        for part in (minute, second)
    )
    seconds = np.floor((60 * minutes + seconds) * 1e6 + 1e-4) / 1e6
    # A full hour stays apart, since it may be a midnight that stands for its whole day.
    keys = pc.if_else(pa.array(seconds > 0), pc.binary_join_element_wise(hour, zone, "\n"), texts)
    return pc.dictionary_encode(keys).indices.to_numpy()[which], seconds[which]


def _unix(numbers: np.ndarray) -> int:
    """How many of these numbers make a second, or 0 if they are no Unix times."""
    if not (unix_date(float(numbers.min())) and unix_date(float(numbers.max()))):
        return 0
    return 1000 if numbers.min() > 1e11 else 1


def _durations(roles: RoleFinder, clock: TimeScale) -> np.ndarray:
    """A contact with none is an instant."""
    table, column = roles.table, roles["duration"]
    cells = table.column(column.index)
    lengths = np.where(_gaps(cells), 0, table.numbers(cells, table.cells.rows, column.index))
    _refuse(roles, "duration", ~(lengths >= 0), "A duration must be a number from 0")
    unit = "seconds" if table.format == ZEEK else headers.unit_of(column.name)
    if not clock.dates and unit in (None, headers.unit_of(roles["time"].name)):
        return lengths
    if not clock.dates or unit not in UNITS:
        raise DataError(
            f"It is unclear how {column.label} counts beside {roles['time'].label}. Name the unit in the "
            f"header, as in duration_minutes, or give {roles.setting('duration', 'none')}."
        )
    return lengths * UNITS[unit] / UNITS[clock.unit]
