"""Times that can be read, but that were probably meant otherwise."""

import re
from collections.abc import Sequence

import numpy as np

from datasets.cases.dates import Moment, spreadsheet_date
from datasets.cases.time_scale import TimeScale
from datasets.messages import DataError, in_rows, quoted
from datasets.tables import header_words, headers
from datasets.time_units import UNITS

_PACKED = re.compile(r"\d{6}|\d{3,4}(19|20)\d\d|(19|20)\d\d\.(0[1-9]|1[0-2])")
_YEAR_AND_PART = re.compile(r"(19|20)\d\d(0[1-9]|[1-4]\d|5[0-3])")
_UNIX_TIMES = 1e9
_RECENT_SERIALS = (36_526, 51_136)  # 2000 to 2040
_STRAY_SPANS = 10
_STRAY_DAYS = 300
_WEEKLY_DATES = 4
# A step of the clock in seconds, and the resolution that covers it.
_STEPS = (("hour", 3600, "0.042"), ("minute", 60, "0.0007"), ("second", 1, "0.000012"))
_LATER_THAN_INFECTION = header_words.REPORT | {"by"}


def doubt_numbers(
    cells: Sequence[tuple[int, str]],
    numbers: np.ndarray,
    header: str,
    dated: bool,
    resolution: float | None,
    notices: list[str],
) -> None:
    """`dated` is whether the `header` promises dates."""
    if len(cells) > 1 and all(_YEAR_AND_PART.fullmatch(text) for _, text in cells):
        raise DataError(
            f"{in_rows(cells[:1])} looks like a year and a week or month written as one number. Put week or "
            "month in its header, or give `date_format='iso'` or mmwr for weeks, or `date_format='number'`."
        )
    if dated and all(_PACKED.fullmatch(text) for _, text in cells):
        raise DataError(
            f"{in_rows(cells[:1])} looks like a date written as one number. "
            "Give its pattern, as in `date_format='%d%m%Y'`, or `date_format='number'`."
        )
    if headers.mentions(header, header_words.WEEK):
        if numbers.min() <= 4 and 49 <= numbers.max() <= 53 and np.diff(np.sort(numbers)).max() > 20:
            raise DataError(
                "The weeks seem to start again at a new year. Write them like 2020-W05, "
                "or give `date_format='number'` if week 1 is the first."
            )
        notices.append("Times count in weeks. With `resolution=1`, each number stands for its whole week.")
    elif resolution is None and len(cells) > 1 and not (numbers % 1).any():
        notices.append("Times are taken as exact. If they are rounded to whole numbers, give `resolution=1`.")
    if (
        _RECENT_SERIALS[0] <= numbers.min()
        and numbers.max() < _RECENT_SERIALS[1]
        and not headers.unit_of(header)
    ):
        day = spreadsheet_date(float(numbers[0]))
        assert day is not None
        notices.append(
            f"Times are taken as plain numbers. If they are a spreadsheet's dates ({cells[0][1]} is "
            f"{day.when:%Y-%m-%d}), give `date_format='ymd'`."
        )
    if numbers.min() >= _UNIX_TIMES:
        notices.append(
            "Times are plain numbers, so delays count in the same steps: seconds, for Unix times. "
            "If delays are in another unit, give `unit`."
        )
    _note_strays(cells, numbers, 0, notices)


def refuse_other_unit(header: str, delay_unit: str | None) -> None:
    """Plain numbers are compared with the delays as they stand."""
    unit = headers.unit_of(header)
    if unit and delay_unit and unit != delay_unit:
        raise DataError(
            f"{quoted(header)} counts in {unit}, but the delays are in {delay_unit}. Convert one of them, "
            "or give `date_format='number'` if they are on one scale."
        )


def doubt_time_column(titles: dict[str, str], notices: list[str]) -> None:
    """A test or a report may come long after the infection. `titles` are the headers in use, by role."""
    title = titles.get("time", "")
    if headers.mentions(title, _LATER_THAN_INFECTION) and not headers.mentions(
        title, header_words.ONSET | header_words.ILLNESS
    ):
        role = "tested" if titles.keys() & {"status", "count"} else "latest"
        notices.append(
            f"Took {quoted(title)} for the time of infection. If a case may have been infected earlier, "
            f"give `read_observations(columns={quoted(f'{role}={title}')})`, "
            "or the true source may be ruled out."
        )


def doubt_times_of_day(
    cells: Sequence[tuple[int, str]], moments: dict[str, Moment], clock: TimeScale, notices: list[str]
) -> None:
    """Times of day are taken as exact, which matters where their last digit is large beside the delays."""
    timed = {text: moment.when for text, moment in moments.items() if moment.timed}
    seconds = {
        text: 3600 * when.hour + 60 * when.minute + when.second + when.microsecond / 1e6
        for text, when in timed.items()
    }
    if len(midnights := [cell for cell in cells if seconds.get(cell[1]) == 0]) > 1:
        notices.append(
            f"Took {in_rows(midnights)} for midnight. Where the hour is unknown, write the date alone."
        )
    if len(seconds) < 2 or clock.instant_days:
        return
    for name, step, resolution in _STEPS:
        if 100 * step >= UNITS[clock.unit] and not any(second % step for second in seconds.values()):
            notices.append(
                "Times of day are taken as exact. "
                f"If they are rounded to the {name}, give `resolution={resolution}`."
            )
            return


def doubt_dates(
    cells: Sequence[tuple[int, str]], moments: dict[str, Moment], resolution: float | None, notices: list[str]
) -> None:
    days = np.array([moments[text].when.toordinal() for _, text in cells])
    different = np.unique(days)
    if resolution is None and len(different) >= _WEEKLY_DATES and not (np.diff(different) % 7).any():
        notices.append("All dates fall on one day of the week. If each is a whole week, give `resolution=7`.")
    _note_strays(cells, days, _STRAY_DAYS, notices)


def _note_strays(
    cells: Sequence[tuple[int, str]], times: np.ndarray, least: float, notices: list[str]
) -> None:
    """A mistyped year or a code such as -999 makes a first case, which weighs most in the answer."""
    ordered = np.unique(times).tolist()  # Python's floats overflow without a warning.
    if len(ordered) < 3:
        return
    for stray, rest in ((ordered[0], ordered[1:]), (ordered[-1], ordered[-2::-1])):
        if abs(stray - rest[0]) > max(least, _STRAY_SPANS * abs(rest[-1] - rest[0])):
            shown = in_rows(cell for cell, time in zip(cells, times, strict=True) if time == stray)
            notices.append(f"{shown} lies far from every other time. Check that it is meant.")
