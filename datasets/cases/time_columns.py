"""Which headers of a list of cases name its times: one time, two bounds, or the day of a test."""

from datasets.messages import DataError
from datasets.tables import header_words
from datasets.tables.table import Table

CHOOSE = "Give `read_observations(columns='NODE,TIME')` or NODE,TIME,STATUS, by name or by number."

_CLOCK = header_words.TIME_RANKS[-1]
_BOUND = frozenset({"bound", "limit", "possible", "of", "case"}).union(*header_words.TIME_RANKS)
_WELL = frozenset({"negative", "healthy", "clean", "uninfected"})
_DATING = _CLOCK | {"last", "until", "tested", "sampled"}


def time_columns(table: Table, taken: list[int]) -> dict[str, int]:
    """The columns of `time`, `earliest` and `latest`, as far as headers name them."""
    found = _bounds(table, taken)
    for words in header_words.TIME_RANKS:
        # "symptoms" may hold words and "infected_by" a node; a time column holds numbers or dates.
        times = [
            index
            for index in _named(table, words, [*taken, *found.values()])
            if not header_words.mentions(table.header[index], frozenset({"by", "source", "id"}))
            and (table.has_values(index) or words is _CLOCK)
            and not (
                header_words.key(table.header[index]).rstrip("s") == "symptom" and table.is_numeric(index)
            )
        ]
        if len(times) > 1:
            times = list(filter(table.has_values, times)) or times
        if len(times) > 1 and "latest" not in found:
            raise DataError(f"The time could be {table.labels(times)}. {CHOOSE}")
        if times and ("latest" not in found or header_words.key(table.header[times[0]]) in ("time", "date")):
            _refuse_split_dates(table, times[0])
            return found | {"time": times[0]}
    return found


def tested_column(table: Table, taken: list[int]) -> dict[str, int]:
    """The time of the test, which dates the results of those who have no onset."""
    for index in _named(table, header_words.TEST, taken):
        name = table.header[index]
        if (
            header_words.means(name, header_words.TEST | _CLOCK)
            and header_words.mentions(name, _DATING)
            and table.has_values(index)
        ):
            return {"tested": index}
    return {}


def _named(table: Table, words: frozenset[str], taken: list[int]) -> list[int]:
    found = table.named(
        lambda name: (
            header_words.mentions(name, words) and not header_words.mentions(name, header_words.NOT_TIME)
        )
    )
    return [index for index in found if index not in taken]


def _bounds(table: Table, taken: list[int]) -> dict[str, int]:
    found: dict[str, int] = {}
    for index, name in enumerate(table.header):
        if index not in taken and (role := _bound_of(name)):
            found.setdefault(role, index)
    # A first positive test ends the wait that began with the last negative one.
    positive = list(filter(table.has_values, _named(table, frozenset({"positive"}), taken)))
    return found | {"latest": positive[0]} if positive and list(found) == ["earliest"] else found


def _bound_of(header: str) -> str | None:
    """Which end of the time of infection a header names, as `latest` and `last_negative_test` do."""
    words = set(header_words.tokens(header))
    if (
        words & _WELL
        and words & _DATING
        and header_words.means(header, _WELL | _DATING | header_words.TEST | {"seen", "known"})
    ):
        return "earliest"
    for role, own, relative in (
        ("earliest", header_words.EARLIEST, "after"),
        ("latest", header_words.LATEST, "before"),
    ):
        said = words & own or (relative in words and words & _BOUND)
        if said and header_words.means(header, own | _BOUND | {relative}):
            return role
    return None


def _refuse_split_dates(table: Table, time: int) -> None:
    """Days and weeks start again with each month and year, so alone they would put cases out of order."""
    larger = table.named(lambda name: header_words.mentions(name, frozenset({"year", "month"})))
    larger = [
        index
        for index in larger
        if len(table.distinct(index)) > 1
        and not header_words.mentions(table.header[index], header_words.NOT_TIME)
    ]
    small = header_words.mentions(table.header[time], frozenset({"day", "week"}))
    if larger and small and table.is_numeric(time):
        raise DataError(
            f"The date seems spread over {table.labels(sorted([*larger, time]))}. Join them in one column "
            f"of dates. Or, if {table.label(time)} is the whole time: {CHOOSE}"
        )
