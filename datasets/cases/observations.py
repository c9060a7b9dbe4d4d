"""Observations from a file of cases, or from one typed result."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from datasets import limits
from datasets.cases.case_roles import find_case_roles, given_case_roles, holds_many_cases, read_entries
from datasets.cases.case_rows import Entry, interpret
from datasets.cases.clock import Clock, on_log
from datasets.cases.collections import Observations
from datasets.cases.status_words import HEALTHY, INFECTED, meaning
from datasets.cases.time_warnings import doubt_time_column
from datasets.cases.times import read_times
from datasets.messages import DataError, counted, quoted
from datasets.node_names import Matcher
from datasets.reading import Reading
from datasets.tables.opening import Source, opened
from datasets.tables.roles import Names, name_list
from datasets.tables.table_formats import read_table
from datasets.time_units import UNITS
from engine.graph.network import Network, check_network
from engine.observation import Observation
from engine.settings import check_number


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
    keep_first: bool = False,
    columns: Names | None = None,
    where: str | Sequence[str] | None = None,
    infected_values: Names | None = None,
    healthy_values: Names | None = None,
    threshold: float | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Observations:
    """Read a table of nodes with a time and perhaps a status or a count, or with `earliest` and `latest`.

    A date stands for its whole day. A node that is healthy on a date is healthy at the start of it.

    Args:
        source: A path, a binary file, bytes or a pandas DataFrame.
        network: The network whose nodes it names.
        name: What messages call the file.
        sheet: A workbook's sheet, by name or by number from 1.
        encoding: The text's encoding, where it is not recognised.
        decimal: The decimal mark, where the numbers do not show it.
        now: The present, as of which a status without a time holds. By default the latest time seen.
        unit: One of `UNITS`: what the delays count in, and so dates too, from 1970.
        resolution: The days that a date stands for, or the step of plain numbers.
        date_format: `dmy`, `mdy`, `ymd`, `iso` or `mmwr` weeks, `number`, or a `strptime` pattern.
        clock: That of an earlier result, to stay on its scale.
        skip_unknown: Leave out the rows whose node the network lacks.
        repeats: Keep each row of a node as an observation of its own, even where they conflict, as the
            results of tests that can err may.
        keep_first: Where a node's rows conflict, take its first case. A place's is taken in any event.
        columns: The node, time and status columns by name or number, or any roles as in `node=id,latest=4`.
            `ignore=COLUMN`, or `ignore=rest`, says that a column has no bearing.
        where: Conditions that the rows to read must meet, each `COLUMN=A,B` or `COLUMN!=A,B`.
        infected_values, healthy_values: The values of the status that mean so.
        threshold: The count or concentration that a case exceeds. By default 0.

    Returns:
        One observation a node, unless `repeats`; with their `clock` and what was understood.

    >>> network = Network.from_edges([("a", "b"), ("b", "c")])
    >>> cases = read_observations(b"id,onset,result\\nA,3 Jan 2020,positive\\nc,,negative\\n", network)
    >>> [f"{case.node} {cases.clock.describe(case)}" for case in cases]
    ['a infected on 2020-01-03', 'c healthy on 2020-01-03']
    """
    clock, stated = _in_unit(network, clock or Clock(), unit, resolution, date_format)
    given, matcher = given_case_roles(columns), Matcher(network)
    meanings = _meanings(infected_values, healthy_values)
    threshold = None if threshold is None else check_number(threshold, "The threshold")
    with opened(source, name, sheet, encoding, decimal, "read_observations") as file:
        table = read_table(file, max_rows=limits.MAX_OBSERVATIONS)
        roles = find_case_roles(table, matcher, given, where, meanings, stated)
        labels, table = roles.finish(), roles.table
        entries, header = read_entries(roles, threshold)
        times = partial(
            read_times, decimal=decimal, semicolons=table.separator == ";", header=header, delay_unit=stated
        )
        first = keep_first or holds_many_cases(roles)
        seen, clock = interpret(
            entries, matcher, clock, times, file.notices, now, skip_unknown, repeats, first
        )
        doubt_time_column({role: roles[role].name for role in labels}, file.notices)
        if unlisted := len(network) - len({one.node for one in seen}):
            file.notices.append(
                f"It says nothing of {unlisted:,} of the network's {counted(len(network), 'node')}, "
                "so any of those may be infected."
            )
        reading = file.reading(table.format, len(table), _found(seen, clock, network), labels)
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
    if texts[2] and meaning(texts[2]) not in (INFECTED, HEALTHY):
        raise DataError(
            f"Not a status: {quoted(texts[2])}. Write infected or healthy, positive or negative, "
            "yes or no, 1 or 0."
        )
    entry = Entry(
        0, texts[0], texts[1], meaning(texts[2]) == INFECTED if texts[2] else None, texts[3], texts[4]
    )
    notices: list[str] = []
    clock, stated = _in_unit(network, clock or Clock())
    times = partial(read_times, delay_unit=stated)
    seen, clock = interpret([entry], Matcher(network), clock, times, notices)
    return Observations(
        seen, clock, Reading.of("the entry", "typed", 1, _found(seen, clock, network), {}, notices)
    )


def _meanings(infected: Names | None, healthy: Names | None) -> dict[str, str]:
    cases, others = ({value.casefold() for value in name_list(values)} for values in (infected, healthy))
    if both := cases & others:
        raise DataError(f"{quoted(min(both))} is in both `infected_values` and `healthy_values`.")
    return dict.fromkeys(cases, INFECTED) | dict.fromkeys(others, HEALTHY)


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
    if network.contacts is not None:
        clock = on_log(network, clock, unit)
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
    nodes = len({one.node for one in seen})
    noun = "healthy node" if nodes == len(seen) else "healthy result"
    found = f"{infected:,} infected and {counted(len(seen) - infected, noun)}"
    if nodes < len(seen):
        found += f" for {counted(nodes, 'node')}"
    scale = [f"dates of {clock.date_days:g} days"] * (clock.date_days > 1)
    scale += [f"delays in {clock.unit}"] * (network.weight_kind in ("delay", "none"))
    return f"{found}, with {' and '.join(scale)}," if clock.dates and scale else found
