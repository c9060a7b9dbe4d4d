"""Columns of weeks, months or quarters, such as 202410, 2024-03 and 2023Q3."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time

from datasets.cases.dates import WEEK_SYSTEMS, month_number, week_start
from datasets.cases.time_scale import TimeScale
from datasets.messages import DataError, in_rows
from datasets.tables import header_words, headers

_YEAR = r"(?P<year>(?:19|20)\d\d)"
_PART = r"(?P<mark>[^\W\d_]*)[.]? ?(?P<number>\d\d?)?"
_FORMS = [re.compile(form) for form in (f"{_YEAR}[-/_ ]?{_PART}", f"{_PART},?[-/_ ]{_YEAR}")]
_DAYS = {"week": 7, "month": 31, "quarter": 92}
_WORDS = {
    "week": header_words.WEEK | {"w", "s", "se", "ew"},
    "month": header_words.MONTH | {"m"},
    "quarter": header_words.QUARTER | {"q", "t"},
}


@dataclass(frozen=True)
class Periods:
    """The first day of each text's period, and the days that the longest such period has."""

    starts: dict[str, datetime]
    days: int


def period_of(header: str) -> str | None:
    named = {"week": header_words.WEEK, "month": header_words.MONTH, "quarter": header_words.QUARTER}
    return next((kind for kind, words in named.items() if headers.mentions(header, words)), None)


def read_periods(
    cells: Sequence[tuple[int, str]], header: str, clock: TimeScale, notices: list[str]
) -> Periods | None:
    """None unless every cell is a period of one kind. A month among days is a fault, and no period."""
    if clock.dates is False or clock.date_format == "number" or "%" in (clock.date_format or ""):
        return None
    named = "week" if clock.date_format in WEEK_SYSTEMS else period_of(header)
    parts = {}
    for text in dict.fromkeys(text for _, text in cells):
        if not (part := _split(text, named)):
            return None
        parts[text] = part
    if len({kind for kind, _, _ in parts.values()}) != 1:
        return None
    kind, system = parts[cells[0][1]][0], _week_system(header, clock)
    starts = {text: start for text, part in parts.items() if (start := _start(*part, system))}
    if bad := [cell for cell in cells if cell[1] not in starts]:
        raise DataError(
            f"There is no such {kind}: {in_rows(bad)}. For weeks, give `date_format='iso'` or mmwr."
        )
    read = f"Read {in_rows(cells[:1])} as the {kind} from {starts[cells[0][1]]:%Y-%m-%d}"
    if kind == "week":
        other = "iso" if system == "mmwr" else "mmwr"
        read += f", by {system.upper()}'s count; `date_format='{other}'` counts otherwise"
    notices.append(
        f"{read}. Each time stands for {clock.resolution or _DAYS[kind]:g} days, or for `resolution`."
    )
    return Periods(starts, _DAYS[kind])


def _split(text: str, named: str | None) -> tuple[str, int, int] | None:
    found = next(filter(None, (form.fullmatch(text[:40]) for form in _FORMS)), None)
    if not found:
        return None
    year, mark = int(found["year"]), header_words.plain(found["mark"])
    if not found["number"]:
        return ("month", year, month) if (month := month_number(mark)) else None
    if mark:
        kind = next((kind for kind, words in _WORDS.items() if mark in words), None)
        kind = None if mark == "s" and named != "week" and len(found["number"]) == 1 else kind  # a semester
    elif text.isdecimal():
        kind = named if len(text) == 6 or named == "quarter" else None
    else:
        kind = named or ("month" if "." not in text else None)
    return (kind, year, int(found["number"])) if kind else None


def _week_system(header: str, clock: TimeScale) -> str:
    if clock.date_format in WEEK_SYSTEMS:
        return str(clock.date_format)
    # The Americas' epidemiological week begins on Sunday. Elsewhere an "epi week" is mostly ISO's.
    from_sunday = headers.mentions(header, {"mmwr", "cdc", "epidemiologica", "sunday", "sun"})
    return "mmwr" if from_sunday and not headers.mentions(header, {"iso"}) else "iso"


def _start(kind: str, year: int, number: int, system: str) -> datetime | None:
    try:
        if kind == "week":
            return datetime.combine(week_start(year, number, system), time())
        return datetime.combine(date(year, number if kind == "month" else 3 * number - 2, 1), time())
    except ValueError:
        return None
