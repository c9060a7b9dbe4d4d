"""The roles of a contact log's columns: who met whom, from when and until when."""

from datasets.messages import DataError
from datasets.networks.edges import Request
from datasets.networks.end_roles import find_ends, overlap
from datasets.tables import header_words as words
from datasets.tables.header_rows import find_header
from datasets.tables.roles import RoleFinder, given_roles, named_columns
from datasets.tables.table import Column, Table
from datasets.tables.table_formats import ZEEK

ROLES = ("source", "target", "time", "end", "duration", "hour")
_STARTS = words.vocabulary("start started begin began first since from in onset début debut beginn inicio")
_ENDS = words.vocabulary("end ended stop finish last until to out terminus fin ende")
_DURATIONS = words.vocabulary("duration dur durée dauer duración")
_CHOOSE = "Give `columns='SOURCE,TARGET,TIME'` or SOURCE,TARGET,START,END, by name or by number."


def find_contact_roles(table: Table, request: Request) -> RoleFinder:
    given = given_roles(request.columns, ROLES, 4)
    find_header(table, named_columns(given))
    roles = RoleFinder(table, ROLES, given)
    if not len(table):
        raise DataError("It holds a header but no contacts.")
    if table.width < 3:
        raise DataError(f"A contact needs two nodes and a time, but it has only {table.width} of 3 columns.")
    roles.keep_where(request.where)
    if table.header:
        _find_named_times(roles)
        find_ends(roles)
        roles.leave_out_flagged()
    elif roles.is_open("source", "target"):
        _find_unnamed_ends(roles)
    if "source" in roles and "target" in roles and roles.is_open("time"):
        _find_unnamed_time(roles)
    if "time" not in roles and not roles.questions:
        roles.ask("time", "No column holds the time of each contact.")
    if not roles.questions and not ("source" in roles and "target" in roles):
        raise DataError(f"A contact needs two nodes. {_CHOOSE}")
    return roles


def _find_named_times(roles: RoleFinder) -> None:
    if roles.is_open("end"):
        roles.take("duration", [one for one in roles.free if one.mentions(_DURATIONS)])
    if roles.table.format == ZEEK:
        return roles.take("time", [one for one in roles.free if one.name == "ts"])
    timed = [one for one in roles.telling if _is_timed(one)]
    ends = [one for one in timed if one.mentions(_ENDS) and not one.mentions(_STARTS)]
    if len(timed) > len(ends) or "time" in roles:
        roles.take("end", ends)
        timed = [one for one in timed if one not in ends]
    roles.take("time", timed)
    if "time" in roles and roles["time"].kind == "date":
        clocks = [one for one in roles.telling if one.kind == "clock"]
        if len(clocks) == 1 and "end" not in roles:
            roles.take("hour", clocks)


def _is_timed(column: Column) -> bool:
    if column.kind == "date":
        return True
    # A bare `from` or `to` over numbers is a node.
    named = column.means(words.TIME | (_STARTS | _ENDS) - {"from", "to", "first", "last", "in", "out"})
    return column.kind == "number" and (named or column.means(words.TIME, _STARTS | _ENDS | {"contact"}))


def _find_unnamed_ends(roles: RoleFinder) -> None:
    """The nodes stand side by side, before the time or after it as in SocioPatterns' lists."""
    free = [one for one in roles.telling if one.kind not in ("date", "clock")]
    after_time = False
    if len(free) > 2 and free[0].is_numeric and roles.is_open("time") and len(free) == len(roles.telling):
        first, second, third = (set(one.distinct.to_pylist()) for one in free[:3])
        leading, trailing = overlap(first, second), overlap(second, third)
        after_time = not (free[1].is_numeric or free[2].is_numeric) or trailing > 2 * leading
        if not after_time and free[2].is_numeric and leading <= 2 * trailing:
            free = []
    if len(free) < 2:
        for role in ("source", "target"):
            roles.ask(role, "It has no header, and its values do not show which columns are nodes.", _CHOOSE)
        return
    roles.take("source", [free[after_time]], "inferred")
    roles.take("target", [free[after_time + 1]], "inferred")
    if after_time:
        roles.take("time", free[:1], "inferred")


def _find_unnamed_time(roles: RoleFinder) -> None:
    """Under a header, numbers that it does not call times may as well be counts."""
    dates = [one for one in roles.telling if one.kind == "date"]
    numbers = [one for one in roles.telling if one.kind == "number" and not roles.table.header]
    roles.take("time", dates or [one for one in numbers if one.varies] or numbers, "inferred")
    if dates and len(clocks := [one for one in roles.telling if one.kind == "clock"]) == 1:
        roles.take("hour", clocks, "inferred")
