"""Observations from a file of cases, or from one typed result."""

from dataclasses import replace
from datetime import date
from functools import partial

from datasets import limits
from datasets.cases.case_rows import Entry, interpret
from datasets.cases.clock import Clock
from datasets.cases.collections import Observations
from datasets.cases.columns import find_columns, split_roles
from datasets.cases.time_warnings import doubt_time_column
from datasets.cases.times import read_times
from datasets.messages import DataError, counted
from datasets.node_names import Matcher
from datasets.reading import Reading
from datasets.tables.opening import Source, opened
from datasets.tables.table import Columns, column_list, read_table
from datasets.time_units import UNITS
from engine.graph.network import Network, check_network
from engine.observation import Observation


def read_observations(
    source: Source,
    network: Network,
    *,
    name: str | None = None,
    now: str | float | date | None = None,
    unit: str | None = None,
    resolution: float | None = None,
    date_format: str | None = None,
    clock: Clock | None = None,
    skip_unknown: bool = False,
    repeats: bool = False,
    columns: Columns | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Observations:
    """Read a table of nodes with a time and perhaps a status, or with `earliest` and `latest`.

    A date stands for its whole day. A node that is healthy on a date is healthy at the start of it.

    Args:
        source: A path, a binary file or bytes.
        network: The network whose nodes it names.
        name: What messages call the file.
        sheet: A workbook's sheet, by name or by number from 1.
        encoding: The text's encoding, where it is not recognised.
        decimal: The decimal mark, where the numbers do not show it.
        now: The present, as of which a status without a time holds. By default the latest time seen.
        unit: One of `UNITS`: what the delays count in, and so dates too, from 1970.
        resolution: The days that a date stands for, or the step of plain numbers.
        date_format: `dmy`, `mdy`, `ymd`, `number` or a `strptime` pattern.
        clock: That of an earlier result, to stay on its scale.
        skip_unknown: Leave out the rows whose node the network lacks.
        repeats: Keep each row of a node as an observation of its own, even where they conflict, as the
            results of tests that can err may.
        columns: The node, time and status columns by name or number, or as in `node=id,latest=4`.

    Returns:
        One observation a node, unless `repeats`; with their `clock` and what was understood.

    >>> network = Network.from_edges([("a", "b"), ("b", "c")])
    >>> cases = read_observations(b"id,onset,result\\nA,3 Jan 2020,positive\\nc,,negative\\n", network)
    >>> [f"{case.node} {cases.clock.describe(case)}" for case in cases]
    ['a infected on 2020-01-03', 'c healthy on 2020-01-03']
    """
    clock, stated = _in_unit(network, clock or Clock(), unit, resolution, date_format)
    given, matcher = split_roles(column_list(columns)), Matcher(network)
    with opened(source, name, sheet, encoding, decimal, "read_observations") as file:
        table = read_table(file, max_rows=limits.MAX_OBSERVATIONS)
        table.find_header(list(filter(None, given.values())), matcher.knows)
        roles = find_columns(table, matcher, given) if len(table) else {}
        table.note_unused(roles.values(), " `read_observations(columns)` chooses the columns.")
        texts = {role: table.texts(index) for role, index in roles.items()}
        entries = [
            Entry(row, **{role: cells[place] for role, cells in texts.items()})
            for place, row in enumerate(table.cells.rows.tolist())
        ]
        titles = {role: table.header[index] for role, index in roles.items() if table.header}
        times = partial(
            read_times,
            decimal=decimal,
            semicolons=table.separator == ";",
            header=titles.get("time") or titles.get("latest", ""),
            delay_unit=stated,
        )
        seen, clock = interpret(
            entries, matcher, clock, times, file.notices, now, skip_unknown, titles.get("status", ""), repeats
        )
        doubt_time_column(titles, file.notices)
        labels = {role: table.label(index) for role, index in roles.items()}
        reading = Reading.of(
            file.name, table.format, len(table), _found(seen, clock, network), labels, file.notices
        )
    return Observations(seen, clock, reading)


def parse_observation(
    network: Network,
    node: str,
    status: str | None = None,
    time: str | float | None = None,
    *,
    earliest: str | float | None = None,
    latest: str | float | None = None,
    clock: Clock | None = None,
) -> Observations:
    """One typed result, read as a file's row would be.

    Args:
        network: The network whose node is meant.
        node: Its name as typed.
        status: Such as `infected` or `negative`. With none, a time is that of the infection.
        time: A number or a date.
        earliest, latest: The ends of the time of infection, in place of `time`.
        clock: That of earlier results, to stay on their scale.

    Returns:
        The one observation, with its `clock`.

    >>> network = Network.from_edges([("a", "b")])
    >>> parse_observation(network, "b", "negative", "2,5")
    [Observation(node='b', earliest=2.5, latest=None)]
    """
    texts = ["" if text is None else str(text).strip() for text in (node, time, status, earliest, latest)]
    entry = Entry(0, texts[0], texts[1], texts[2] or None, texts[3], texts[4])
    notices: list[str] = []
    clock, stated = _in_unit(network, clock or Clock())
    times = partial(read_times, delay_unit=stated)
    seen, clock = interpret([entry], Matcher(network), clock, times, notices)
    return Observations(
        seen, clock, Reading.of("the entry", "typed", 1, _found(seen, clock, network), {}, notices)
    )


def _in_unit(
    network: Network,
    clock: Clock,
    unit: str | None = None,
    resolution: float | None = None,
    date_format: str | None = None,
) -> tuple[Clock, str | None]:
    """The clock with these options, and the unit of the delays if the user or their file has stated it."""
    check_network(network)
    stated = None
    if not unit and not clock.dates and clock.unit == Clock.unit:
        stated = network.delay_unit
        unit = stated if stated in UNITS else None
    adjusted = replace(
        clock,
        unit=unit or clock.unit,
        resolution=clock.resolution if resolution is None else resolution,
        date_format=date_format or clock.date_format,
    )
    if clock.dates and adjusted.unit != clock.unit:
        raise DataError(
            f"Earlier times are counted in {clock.unit}, so the unit cannot become {adjusted.unit}."
        )
    return adjusted, adjusted.unit if unit or adjusted.unit != Clock.unit else stated


def _found(seen: list[Observation], clock: Clock, network: Network) -> str:
    infected = sum(one.is_infected for one in seen)
    found = f"{infected:,} infected and {counted(len(seen) - infected, 'healthy node')}"
    scale = [f"dates of {clock.date_days:g} days"] * (clock.date_days > 1)
    scale += [f"delays in {clock.unit}"] * (network.weight_kind in ("delay", "none"))
    return f"{found}, with {' and '.join(scale)}," if clock.dates and scale else found
