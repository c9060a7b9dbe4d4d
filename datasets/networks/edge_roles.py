"""The roles of an edge list's columns: its ends, and which numbers are weights, times or directions."""

import re

import numpy as np
import pyarrow.compute as pc

from datasets.messages import DataError, in_rows, listed
from datasets.networks.edges import AS_LOG, Request
from datasets.networks.end_roles import find_ends
from datasets.networks.weights import kind_of, weight_places
from datasets.tables import header_words as words
from datasets.tables import headers
from datasets.tables.cell_kinds import COMPACT_DATE, is_value
from datasets.tables.roles import RoleFinder, given_roles, is_trait
from datasets.tables.table import Column, Table
from datasets.tables.table_formats import ZEEK

ROLES = ("source", "target", "weight", "time", "direction")
_MOMENT = frozenset({"time", "zeit", "temps", "tiempo"})
_CLOSED = words.LEFT_OUT | words.vocabulary("closed inactive abandoned fermé cerrado geschlossen")
_SORTED_BY_CHANCE = 5  # Five different numbers are in order once in 120 times.


def given_edge_roles(request: Request) -> list[tuple[str, str]]:
    return given_roles(request.columns, ROLES, 3)


def find_edge_roles(table: Table, request: Request) -> RoleFinder:
    roles = RoleFinder(table, ROLES, given_edge_roles(request))
    if not len(table):
        raise DataError("It holds a header but no edges.")
    if table.width < 2:
        raise DataError(
            f"Only one column is in {in_rows([(table.cells.rows[0], table.cells.head(1)[0][0])])}. "
            "Separate them with commas, semicolons, tabs or spaces."
        )
    roles.keep_where(request.where)
    find_ends(roles)
    if "source" not in roles or "target" not in roles:
        return roles
    chosen = roles.is_given("source") and roles.is_given("target")
    is_zeek = table.format == ZEEK or "id.orig_h" in table.header  # Its durations and sizes are no weights.
    if not is_zeek and request.weights != "none" and roles.is_open("weight"):
        _find_weight(roles, request, chosen)
    roles.leave_out_flagged(words.KEPT | (frozenset() if chosen else words.JOINED))
    if is_zeek:
        roles.take("time", [column for column in roles.free if column.name == "ts"])
    elif table.header:
        signed = [
            one
            for one in roles.columns
            if one.mentions(words.CURRENT) and one.kinds["number"] and one.has("^[-−][.,0]*[1-9]")
        ]
        if request.directed or any(
            one.index == roles.roles["weight"].column for one in signed if "weight" in roles
        ):
            roles.take("direction", signed)
        if not chosen:
            _doubt_unused(roles, request)
    return roles


def _is_numeric(column: Column) -> bool:
    """Numbers with a unit count too, so that they are refused and not passed over."""
    return bool(column.kinds["number"]) or any(
        re.fullmatch(r"[\d.,]+ ?(%|[a-z]+)", cell) and not is_value(cell) for cell in column.values
    )


def _find_weight(roles: RoleFinder, request: Request, chosen: bool) -> None:
    table, free = roles.table, roles.free
    following = [one for one in free if one.index > roles["target"].index and (one.name or not table.header)]
    if not table.header:
        # A text in the third column is a label, unless the user expects weights.
        expected = request.weights or len(table) == 1
        found = [] if chosen else [one for one in following[:1] if _is_numeric(one) or expected]
    else:
        free = [one for one in free if one.kind not in ("date", "clock") or not one.mentions(words.TIME)]
        found = [
            free[at]
            for at in weight_places([one.name for one in free], lambda at: _is_numeric(free[at]), request)
        ]
    certainty = "named" if table.header and found else "inferred"
    # A header in an unknown language is read like none: a single further column of numbers is the weight.
    foreign = table.header and not chosen and not any(map(headers.is_known, table.header))
    if foreign and not found and following == [one for one in free if one.name][:2] and len(following) == 1:
        found = [
            one
            for one in following
            if _is_numeric(one) and not one.mentions(words.NEVER_INFECTION | words.YEAR)
        ]
    if len(found) > 1:
        return roles.ask(
            "weight",
            f"The weights could be {listed(found)}.",
            f"Give {roles.setting('weight')}, or `weights='none'`.",
        )
    if not found or request.weights or not _holds_times(roles, found[0]):
        roles.take("weight", found, certainty)


def _holds_times(roles: RoleFinder, column: Column) -> bool:
    """Take a would-be weight for the time of each contact, or ask, if its numbers look like times."""
    timed = column.means(_MOMENT, words.TIME.union({"contact"}, *words.UNITS.values())) or column.means(
        words.TIME
    )
    if column.name and not timed and (kind_of(column.name) or column.mentions(words.WEIGHT)):
        return False
    if column.values and all(map(COMPACT_DATE.fullmatch, column.values)):
        roles.take("time", [column], "inferred")
        return True
    if not column.is_numeric:
        return False
    steps = np.diff(
        roles.table.numbers(column.cells, roles.table.cells.rows[: len(column.cells)], column.index)
    )
    grows = (steps >= 0).all() or (timed and (steps <= 0).all())
    ordered = grows and np.count_nonzero(steps) + 1 >= _SORTED_BY_CHANCE
    if not (ordered or timed):
        return False
    pairs = pc.binary_join_element_wise(roles["source"].cells, roles["target"].cells, "\n")
    meetings = len(pc.unique(pc.binary_join_element_wise(pairs, column.cells, "\n")))
    again = meetings - len(pc.unique(pairs))  # how often a pair comes back with another number
    if timed and grows and again and len(steps) > 2:
        roles.take("time", [column], "inferred")
    elif ordered or 10 * again > meetings:
        roles.ask(
            "weight",
            f"{column} could hold the time stamps of a contact log.",
            f"{AS_LOG} To ignore them give `weights='none'`; if they are delays, give `weights='delay'`.",
        )
    return not roles.is_open("time", "weight")


def _doubt_unused(roles: RoleFinder, request: Request) -> None:
    others = [one for one in roles.telling if not one.mentions(words.SOURCE | words.TARGET)]
    closing = [
        one
        for one in others
        if one.means(words.STATUS | {"state"})
        and any(headers.mentions(value, _CLOSED) for value in one.values)
    ]
    for column in (one for one in closing if one.varies):
        roles.doubt([column], "says that some rows are no edges", roles.filter_advice(column))
    unknown = [
        one
        for one in others
        if one.is_numeric
        and not is_trait(one)
        and not one.mentions(words.IDENTIFIER | words.TIME | {"type", "label"})
    ]
    if roles.is_open("weight") and request.weights != "none":
        for column in (one for one in unknown if not one.answers):
            roles.doubt([column], "holds the weights", f"give {roles.setting('weight', column)}")
    for column in (
        one for one in unknown if request.directed and "direction" not in roles and one.has("^[-−]")
    ):
        roles.doubt(
            [column], "turns an edge round where it is negative", f"give {roles.setting('direction', column)}"
        )
