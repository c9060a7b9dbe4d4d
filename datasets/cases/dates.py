"""Reading dates as people write them, and refusing those that could mean two days."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, timezone

from datasets.messages import DataError, in_rows, quoted
from datasets.tables.header_words import plain, vocabulary

ORDERS = ("dmy", "mdy", "ymd")
NUMBERS = "number"
WEEK_SYSTEMS = ("iso", "mmwr")

_TIME = re.compile(
    r"(?:T|,?\s+(?:at\s+)?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(?:([ap])\.?m\.?)?"
    r"\s*(Z|UTC|GMT)?\s*(?:([-+])(\d\d?):?(\d\d)?)?$",
    re.IGNORECASE,
)
_FIGURES = re.compile(r"(\d{1,4})\s?([-/.])\s?(\d{1,2})\s?\2\s?(\d{1,4})\.?")
_COMPACT = re.compile(r"(19\d\d|20\d\d)(\d\d)(\d\d)")
_ISO_BASIC = re.compile(r"\d{8}T\d{4}.*|\d{4}-\d\d-\d\dT\d\d(Z|[-+].*)?")
ISO_WEEK = re.compile(r"(\d{4})[- ]?W(\d\d?)", re.IGNORECASE)
_RESPELLINGS = {
    # Web servers' logs, then ctime and Twitter, which put the year last, then Chinese and Japanese.
    re.compile(r"^(\d\d/[A-Za-z]{3}/\d{4}):"): r"\1 ",
    re.compile(r"^([A-Za-z ]{3,9} \d\d?) (\d\d:\d\d:\d\d(?: \S+)?) (\d{4})$"): r"\1 \3 \2",
    re.compile(r"^(\d{4})年(\d\d?)月(\d\d?)日"): r"\1-\2-\3",
}
_MONTHS = [
    vocabulary(names)
    for names in (
        "january janvier januar jänner enero janeiro gennaio januari",
        "february février februar febrero fevereiro febbraio februari",
        "march mars märz mrz marzo março maart mrt",
        "april avril abril aprile",
        "may mai mayo maio maggio mei",
        "june juin juni junio junho giugno",
        "july juillet juli julio julho luglio",
        "august août agosto augustus",
        "september septembre septiembre setembro settembre",
        "october octobre oktober octubre outubro ottobre",
        "november novembre noviembre novembro",
        "december décembre dezember diciembre dezembro dicembre",
    )
]
_SPREADSHEET_ZERO = datetime(1899, 12, 30)
_SPREADSHEET_DAYS = (20_000, 80_000)  # 1954 to 2119
_UNIX_SECONDS = (1e9, 4e9)  # 2001 to 2096


@dataclass(frozen=True)
class Moment:
    """A day, or an instant when `timed`."""

    when: datetime
    timed: bool = False


def check_format(date_format: str) -> str:
    """An order, `number`, or a strptime pattern; `DD/MM/YYYY` and the like become an order."""
    if "%" in date_format:
        try:
            sample = datetime(2001, 2, 3, tzinfo=UTC)
            if datetime.strptime(sample.strftime(date_format), date_format).date() == sample.date():
                return date_format
        except (ValueError, re.error):
            pass
    elif date_format.lower() in (NUMBERS, *WEEK_SYSTEMS):
        return date_format.lower()
    elif (order := "".join(dict.fromkeys(re.findall("[a-z]", date_format.lower().split(" h")[0])))) in ORDERS:
        return order
    raise DataError(
        "`date_format` is dmy, mdy, ymd, iso, mmwr, number, or a pattern with day, "
        "month and year such as %d/%m/%Y, "
        f"not {quoted(date_format)}."
    )


def parse_date(text: str, date_format: str | None) -> Moment | None:
    """The date in `text`, or None. Figures such as 03/01/2014 are read only in the order of `date_format`."""
    try:
        if date_format and "%" in date_format:
            try:
                return Moment(datetime.strptime(text, date_format), bool(re.search("%[HIXc]", date_format)))
            except ValueError:
                date_format = "".join(re.findall("%([dmy])", date_format.replace("%Y", "%y")))
        if _ISO_BASIC.fullmatch(text):
            return Moment(datetime.fromisoformat(text), True)
        for pattern, usual in _RESPELLINGS.items():
            text = pattern.sub(usual, text)
        clock = _TIME.search(text[:100])
        day = _day(text[: clock.start()] if clock else text, date_format)
        if day is None:
            return None
        return Moment(datetime.combine(day, _time(clock) if clock else time()), bool(clock))
    except (ValueError, OverflowError):
        return None


def spreadsheet_date(number: float) -> Moment | None:
    """The date that a spreadsheet shows for a cell whose formatting was lost."""
    if not _SPREADSHEET_DAYS[0] <= number <= _SPREADSHEET_DAYS[1]:
        return None
    return Moment(_SPREADSHEET_ZERO + timedelta(seconds=round(number * 86400)), number % 1 != 0)


def unix_date(number: float) -> Moment | None:
    """The instant that a number of seconds or milliseconds since 1970 stands for."""
    for seconds in (number, number / 1000):
        if _UNIX_SECONDS[0] <= seconds <= _UNIX_SECONDS[1]:
            return Moment(datetime.fromtimestamp(seconds, UTC), True)
    return None


def find_order(cells: Sequence[tuple[int, str]], stated: str | None = None) -> str | None:
    """Whether day or month comes first, if any cell depends on it. A row shows it, or it was `stated`."""
    shown: dict[str, tuple[int, str]] = {}
    unclear = []
    for row, text in cells:
        if (figures := _FIGURES.match(text)) and len(figures[1]) < 3:
            day_first, month_first = parse_date(text, "dmy"), parse_date(text, "mdy")
            if day_first and month_first:
                unclear += [(row, text)] if day_first != month_first else []
                shown.setdefault("either", (row, text))
            elif day_first or month_first:
                shown.setdefault("dmy" if day_first else "mdy", (row, text))
    if "dmy" in shown and "mdy" in shown:
        raise DataError(
            f"{in_rows([shown['dmy']])} has the day first, but {in_rows([shown['mdy']])} the month. "
            "Mend one; `date_format='dmy'` or mdy lists the rows that differ."
        )
    order = next((order for order in ORDERS if order in shown), None)
    if stated and shown and all(parse_date(text, stated) for text in {text for _, text in cells}):
        return stated
    if unclear and order is None:
        raise DataError(
            f"In {in_rows(unclear)}, nothing shows whether the day or the month comes first. "
            "Give `date_format='dmy'` or `date_format='mdy'`."
        )
    if order and _year_may_lead(cells, order):
        raise DataError(
            f"In {in_rows(cells)}, the year may come first. "
            f"Give `date_format='ymd'` or `date_format='{order}'`."
        )
    return order


def _year_may_lead(cells: Sequence[tuple[int, str]], order: str) -> bool:
    """Whether dates such as 20-01-31 lie much closer together when their first figure is the year."""
    texts = {text for _, text in cells}
    spans = []
    for reading in ("ymd", order):
        days = [moment.when.date() for text in texts if (moment := parse_date(text, reading))]
        if len(days) < len(texts):
            return False
        spans.append(max(days) - min(days))
    return 2 * spans[0] < spans[1]


def week_start(year: int, week: int, system: str | None) -> date:
    """Week 1 holds 4 January in both systems. ISO weeks begin on Monday, and MMWR weeks on Sunday."""
    if system != "mmwr":
        return date.fromisocalendar(year, week, 1)
    fourth = date(year, 1, 4)
    start = fourth + timedelta(7 * (week - 1) - fourth.isoweekday() % 7)
    if (start + timedelta(3)).year != year:
        raise ValueError("no week of this year")
    return start


def month_number(word: str) -> int | None:
    """The month that a name, or its first three letters or more, can only be."""
    word = plain(word)
    found = {number for number, names in enumerate(_MONTHS, 1) for name in names if name.startswith(word)}
    return found.pop() if len(found) == 1 and len(word) > 2 else None


def _day(text: str, order: str | None) -> date | None:
    if week := ISO_WEEK.fullmatch(text):
        return week_start(int(week[1]), int(week[2]), order)
    if compact := _COMPACT.fullmatch(text):
        return date(*map(int, compact.groups()))
    if not (figures := _FIGURES.fullmatch(text)):
        return _spelled_day(text)
    parts = figures[1], figures[3], figures[4]
    if len(parts[0]) == 4:
        order = "ymd"
    elif order not in ORDERS:
        if int(parts[0]) != int(parts[1]):
            return None
        order = "dmy"
    year, month, day = (parts[order.index(letter)] for letter in "ymd")
    return date(_year(year), int(month), int(day))


def _year(text: str) -> int:
    if len(text) == 4:
        return int(text)
    return datetime.strptime(text, "%y").year


def _spelled_day(text: str) -> date | None:
    """`3 March 2014`, `Mon, Mar 3rd, 2014` or `03-Mar-14`. Unlike dateutil's parser, it fills in nothing."""
    from dateutil.parser import parserinfo

    words = re.findall(
        r"\d+|[^\W\d_]+", re.sub(r"(?<=\d)(st|nd|rd|th|er)\b|\b(of|de)\b", "", text[:100].lower())
    )
    weekdays = {name.lower() for names in parserinfo.WEEKDAYS for name in names} | {"tues", "thur", "thurs"}
    figures = [word for word in words if word.isdecimal()]
    named = [word for word in words if not word.isdecimal() and word not in weekdays]
    if len(figures) != 2 or len(named) != 1 or not (month := month_number(named[0])):
        return None
    year, day = figures if len(figures[0]) == 4 else figures[::-1]
    return date(_year(year), month, int(day))


def _time(match: re.Match[str]) -> time:
    hour, minute, second, fraction, half, utc, sign, zone_hours, zone_minutes = match.groups()
    hours = int(hour)
    if half:
        if not 1 <= hours <= 12:
            raise ValueError("not an hour of a 12-hour clock")
        hours = hours % 12 + 12 * (half.lower() == "p")
    zone = None
    if utc or sign:
        offset = timedelta(hours=int(zone_hours or 0), minutes=int(zone_minutes or 0))
        zone = timezone(-offset if sign == "-" else offset)
    return time(hours, int(minute), int(second or 0), int((fraction or "").ljust(6, "0")[:6]), zone)
