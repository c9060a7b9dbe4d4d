"""The roles of a line list's columns, and its rows as they read under those roles."""

from collections.abc import Mapping, Sequence

from datasets.cases.case_rows import Entry
from datasets.cases.status_roles import (
    doubt_unused,
    explain_status,
    find_count,
    find_status,
    leave_out_dismissed,
    read_statuses,
)
from datasets.cases.time_parts import find_parts, read_time_cells
from datasets.cases.time_roles import find_times, is_onset
from datasets.cases.wide_tables import WIDE, lengthened
from datasets.messages import DataError, counted, in_rows, listed
from datasets.node_names import Matcher
from datasets.places.coordinate_columns import AXES, coordinate_names, find_coordinates
from datasets.tables import header_words
from datasets.tables.cell_kinds import is_gap
from datasets.tables.header_rows import find_header
from datasets.tables.node_column import find_node
from datasets.tables.roles import Names, RoleFinder, given_roles, named_columns
from datasets.tables.table import Table

ROLES = ("node", "time", "status", "count", "earliest", "latest", "tested", "hour", "month", "year", *AXES)


def given_case_roles(columns: Names | None) -> list[tuple[str, str]]:
    return given_roles(columns, ROLES, 3)


def find_case_roles(
    table: Table,
    matcher: Matcher,
    given: list[tuple[str, str]],
    where: str | Sequence[str] | None,
    stated: Mapping[str, str],
    delay_unit: str | None,
) -> RoleFinder:
    """`stated` holds the meanings that the user gives to values of the status."""
    if long := lengthened(table, matcher):
        table = long
    else:
        find_header(table, named_columns(given), matcher.knows)
    roles = RoleFinder(table, ROLES, given)
    if len(table) and table.width < 2:
        raise DataError("It has one column only, and so neither a time nor a status for its nodes.")
    if long and "reading" in table.header[-1:] and roles.is_open("status"):
        roles.take("count", roles.columns[-1:])
    roles.keep_where(where)
    if "status" in roles or roles.is_open("status"):  # `status=none` makes every row a case.
        roles.leave_out_flagged()
        leave_out_dismissed(roles)
    if roles.is_open("count") or "count" not in roles:
        find_status(roles)
    if not len(table):
        return roles
    if not _is_placed(roles, matcher):
        find_node(roles, matcher)
    _find_answers(roles)
    find_times(roles)
    find_parts(roles, delay_unit)
    find_count(roles)
    explain_status(roles, stated, is_onset(roles))
    doubt_unused(roles, matcher, is_onset(roles))
    return roles


def _is_placed(roles: RoleFinder, matcher: Matcher) -> bool:
    """Whether the nodes are named by the rows' coordinates, as in a network built from a list without ids."""
    if not roles.is_open("node") or not matcher.network.places or not (pair := find_coordinates(roles)):
        return False
    return any(map(matcher.knows, coordinate_names(roles, pair)[:100]))


def _find_answers(roles: RoleFinder) -> None:
    """Without a header, a last column of yes and no is the status."""
    free = roles.free
    answers = [column for column in free if column.answers]
    if roles.table.header or not roles.is_open("status") or "count" in roles or not answers:
        return
    last, timed = answers[-1], not roles.is_open("time") or any(column.kind == "date" for column in free)
    if last.is_numeric and not timed and last is not free[-1]:
        roles.ask("status", f"{last} could be a status or a time.")
    elif timed or len(free) > 1 or not last.is_numeric:
        roles.take("status", [last], "inferred")


def holds_many_cases(roles: RoleFinder) -> bool:
    """Whether a node may be in many rows by the table's nature, so that its first case is the one meant."""
    if "node" not in roles or "count" in roles or roles.table.format.startswith(WIDE):
        return True
    node = roles["node"]
    if node.mentions(header_words.PERSON) and not node.mentions(header_words.PLACE):
        return False
    others = (one for one in roles.free if not one.words and one.is_unique)
    ids = header_words.PERSON | header_words.IDENTIFIER | {"name"}
    if node.words and any(one.mentions({"age", "sex", "gender"}) and one.varies for one in roles.free):
        return True
    return node.mentions(header_words.PLACE | {"state"}) or any(one.mentions(ids) for one in others)


def read_entries(roles: RoleFinder, threshold: float | None) -> tuple[list[Entry], str]:
    """The rows, and the header of their times."""
    table = roles.table
    if not len(table):
        return [], ""
    times, header = read_time_cells(roles)
    if "node" in roles:
        names = table.texts(roles["node"].index)
    elif pair := find_coordinates(roles):
        names = coordinate_names(roles, pair)
    else:
        raise DataError(f"It needs a column of nodes: give {roles.setting('node')}.")
    entries = [
        Entry(row, name, infected=infected, **{role: cells[at] for role, cells in times.items()})
        for at, (row, name, infected) in enumerate(
            zip(table.cells.rows.tolist(), names, read_statuses(roles, threshold), strict=True)
        )
    ]
    unsaid = [entry for entry in entries if entry.infected is None]
    if "count" in roles and unsaid:
        rows = listed(dict.fromkeys(entry.row for entry in unsaid))
        table.file.notices.append(
            f"Left out {counted(len(unsaid), 'row')} with no {roles['count'].label}, "
            f"or one below 0: row {rows}."
        )
        return [entry for entry in entries if entry.infected is not None], header
    if (
        "status" in roles
        and len(unsaid) < len(entries)
        and (timed := [one.cell for one in unsaid if not is_gap(one.time)])
    ):
        raise DataError(
            f"There is a time but no status for {in_rows(timed)}. Write infected or healthy, "
            f"or {roles.filter_advice(roles['status']).replace('!=VALUE', '!=')}."
        )
    return entries, header
