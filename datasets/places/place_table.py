"""A table that gives each node its latitude and longitude, or its x and y."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow.compute as pc

from datasets import limits
from datasets.messages import DataError, counted, in_rows, listed, quoted
from datasets.node_names import Matcher, unguarded
from datasets.places.coordinate_columns import AXES, coordinate_names, find_coordinates
from datasets.places.node_places import Places, Point, is_on_earth
from datasets.tables import header_words, headers
from datasets.tables.cell_kinds import is_gap
from datasets.tables.header_rows import find_header
from datasets.tables.node_column import find_node
from datasets.tables.numbers import Typed, parse_numbers
from datasets.tables.opening import Source, opened
from datasets.tables.roles import Names, RoleFinder, given_roles, named_columns
from datasets.tables.table import Column, Table
from datasets.tables.table_formats import read_table
from engine import Network

ROLES = ("node", "latitude", "longitude", "x", "y")
_SIDES = {"latitude": "NS", "longitude": "EW"}
_DEGREES = re.compile(
    r"""([-−]?)([\d.,]+) ?°?(?: ?([\d.,]+) ?['′’])?(?: ?([\d.,]+) ?(?:["″”]|''))? ?([NSEW]?)"""
)


def read_places(
    source: Source,
    network: Network | None = None,
    *,
    name: str | None = None,
    columns: Names | None = None,
    where: str | Sequence[str] | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Places:
    """Read a table of nodes with their latitude and longitude, or their x and y.

    Args:
        source: A path, a binary file, bytes or a pandas DataFrame.
        network: The network whose nodes it names, if there is one. Other rows are left out.
        name: What messages call the file.
        columns: The node, latitude and longitude by name or number, or as in `node=id,x=3,y=4`.
        where: Conditions that the rows to read must meet, each `COLUMN=A,B` or `COLUMN!=A,B`.
        sheet: A workbook's sheet, by name or by number from 1.
        encoding: The text's encoding, where it is not recognised.
        decimal: The decimal mark, where the numbers do not show it.

    Returns:
        Each node's coordinates. Their `attach` gives them to a network.

    >>> network = Network.from_edges([("a", "b")])
    >>> read_places(b"id,x,y\\nA,0,1\\nb,2,3\\n", network).attach(network)
    >>> network.places
    {'a': (0.0, 1.0), 'b': (2.0, 3.0)}
    """
    given, matcher = given_roles(columns, ROLES, 3), None if network is None else Matcher(network)
    with opened(source, name, sheet, encoding, decimal, "read_places") as file:
        table = read_table(file, max_rows=limits.MAX_NODES)
        find_header(table, named_columns(given), matcher.knows if matcher else None)
        return table_places(table, given, where, matcher)


def table_places(
    table: Table,
    given: list[tuple[str, str]],
    where: str | Sequence[str] | None,
    matcher: Matcher | None = None,
) -> Places:
    """The places in a table whose header has been found."""
    roles = RoleFinder(table, ROLES, given)
    roles.keep_where(where)
    roles.leave_out_flagged()
    pair = find_coordinates(roles)
    if not pair:
        found = f"Found no latitude and longitude, and no x and y, among {listed(roles.columns)}."
        alone = " If not, give a network too." * (table.file.reader == "read_observations")
        naming = table.file.setting("columns", "latitude=COLUMN,longitude=COLUMN")
        raise DataError([*roles.questions, f"{found} If it has coordinates, give {naming}.{alone}"][0])
    geographic = pair[0] == "longitude"
    points = np.column_stack([_coordinates(roles, axis) for axis in pair])
    # 0, 0 lies in the sea, and is what a failed geocoding writes.
    placed = np.isfinite(points).all(axis=1) & (points.any(axis=1) | (not geographic))
    if matcher:
        find_node(roles, matcher)
    else:
        _find_name(roles, points, placed)
    roles.settled |= {column.index for column in roles.free}  # No other column bears on a place.
    labels, rows = roles.finish(), table.cells.rows.tolist()
    names = table.texts(roles["node"].index) if "node" in roles else coordinate_names(roles, pair)
    cells = [(rows[at], names[at]) for at in np.flatnonzero(placed)]
    if not cells:
        raise DataError("No row has coordinates.")
    if nameless := [row for row, text in cells if not text]:
        raise DataError(f"Row {listed(nameless)} names no node.")
    nodes = (
        matcher.match(cells, table.file.notices, True)
        if matcher
        else [unguarded(str(text)) for _, text in cells]
    )
    places: dict[str, Point] = {}
    for (row, text), node, (east, north) in zip(cells, nodes, points[placed].tolist(), strict=True):
        if geographic and not is_on_earth((east, north)):
            raise DataError(
                f"Row {row} has latitude {north:g} and longitude {east:g}, which is no place on Earth. "
                f"If they are swapped, or are x and y, say so with {table.file.setting('columns')}."
            )
        if node is not None and places.setdefault(node, (east, north)) != (east, north):
            raise DataError(f"Row {row} gives {quoted(text)} a second, different place.")
    if lacking := [(rows[at], names[at]) for at in np.flatnonzero(~placed) if names[at] not in places]:
        table.file.notices.append(f"There are no coordinates for {in_rows(lacking)}.")
    if matcher and (unplaced := len(matcher.network) - len(places)):
        table.file.notices.append(f"It gives no place for {counted(unplaced, 'node')}.")
    result = Places(places, geographic)
    result.reading = table.file.reading(
        table.format, len(table), f"the places of {counted(len(places), 'node')}", labels
    )
    return result


def has_places(table: Table) -> bool:
    """Whether its header promises places. A bare x and y may as well be the ends of an edge."""
    columns = table.columns()
    axes = {
        axis
        for axis, own in AXES.items()
        for column in columns
        if column.mentions(own) and column.kinds["number"]
    }
    return axes >= {"latitude", "longitude"} or (
        axes >= {"x", "y"} and any(one.mentions(header_words.NODE) for one in columns)
    )


def _find_name(roles: RoleFinder, points: np.ndarray, placed: np.ndarray) -> None:
    """The coarsest column in which every name has one place: the village if it has, or else the case."""
    spots = np.unique(points[placed], axis=0, return_inverse=True)[1].ravel()

    def names_places(column: Column) -> bool:
        if not column.filled[placed].all() or headers.names_infector(column.name):
            return False
        codes = pc.index_in(column.cells, column.distinct).to_numpy()[placed].astype(np.int64)
        return len(np.unique(codes * len(spots) + spots)) == len(np.unique(codes))

    named = [
        one for one in roles.telling if one.mentions(header_words.NODE) and one.words <= {"visual", "full"}
    ]
    worded = [one for one in roles.telling if one.kind == "text" and one.index == roles.telling[0].index]
    exact = [column for column in named if column.mentions({"node", "vertex"})]
    fitting = exact or list(filter(names_places, named)) or list(filter(names_places, worded))
    roles.take(
        "node",
        sorted(fitting, key=lambda one: len(one.distinct))[:1],
        "named" if set(fitting) <= set(named) else "inferred",
    )
    if not fitting and roles.is_open("node"):
        roles.table.file.notices.append("No column names the places, so each is named by its coordinates.")


def _coordinates(roles: RoleFinder, axis: str) -> np.ndarray:
    table, column = roles.table, roles[axis]
    texts: list[str] = table.texts(column.index)
    if axis in _SIDES:
        texts = [text if isinstance(text, Typed) else _in_degrees(text, _SIDES[axis]) for text in texts]
    values = parse_numbers(texts, table.cells.rows, table.file.decimal, table.separator == ";")
    if bad := [
        (table.cells.rows[at], texts[at])
        for at in np.flatnonzero(~(abs(values) < 1e15))
        if not is_gap(texts[at])
    ]:
        raise DataError(f"Not a coordinate, under {column.label}: {in_rows(bad)}.")
    return values


def _in_degrees(text: str, sides: str) -> str:
    """`59,913`, `33.9 S` or `59°54'45"N`. No angle has thousands, so either mark is a decimal one."""
    found = _DEGREES.fullmatch(text[:60])
    if not found or found[5] not in sides:
        return text
    try:
        degrees = sum(
            float((part or "0").replace(",", ".")) / 60**at for at, part in enumerate(found.groups()[1:4])
        )
    except ValueError:
        return text
    return Typed(repr(-degrees if found[1] or found[5] == sides[1] else degrees))
