"""Edge lists: SNAP, KONECT, NCOL, Gephi and any table of from, to and perhaps a weight."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from datasets import limits
from datasets.messages import DataError, counted, in_rows, listed, quoted
from datasets.networks.edge_roles import find_edge_roles
from datasets.networks.edges import AS_LOG, Edges, Request
from datasets.networks.end_roles import CHOOSE
from datasets.networks.faulty_names import note_odd_hub, refuse_faulty_names
from datasets.networks.weights import check_weights
from datasets.tables import header_words, headers
from datasets.tables.cell_kinds import GAPS
from datasets.tables.roles import RoleFinder
from datasets.tables.table import Column, Table
from datasets.tables.table_formats import ZEEK

_WHOLE_FLOAT = r"^[0-9]{1,15}\.0$"
_SAVETXT_FLOAT = r"^[0-9]\.[0-9]{18}e\+(0[0-9]|1[0-4])$"
_CODE = r"0(?:\.0)?|9{3,}"
_NO_ONE = GAPS.union(
    ("-1", "-1.0", "-9", "-99", "-999", "index", "index case", "primary", "seed", "root"),
    ("imported", "import", "community", "external", "nobody", "no one", "aucun", "keiner", "ninguno"),
)


def read_edge_list(table: Table, request: Request) -> Edges:
    """The edges of a table whose header has been found."""
    roles = find_edge_roles(table, request)
    one_way, two_way = _directions(roles)
    uninfected = _without_infector(roles)
    labels = roles.finish()
    if not {"source", "target"} <= labels.keys():
        raise DataError(f"An edge needs two ends. {CHOOSE}")
    lone = table.cells.where(uninfected).column(roles["target"].index)
    if len(lone):
        table.cells = table.cells.where(~uninfected)
        two_way = two_way[~uninfected] if isinstance(two_way, np.ndarray) else two_way
    if not len(table):
        raise DataError("It holds no edges.")
    edges = named_edges(roles, lone)
    edges.columns, edges.one_way, edges.two_way = labels, one_way, two_way
    if not roles.is_given("source"):
        refuse_faulty_names(edges, table.cells.rows, CHOOSE)
    note_odd_hub(edges, table.file.notices)
    if "time" in roles:
        table.file.notices.append(
            f"{labels['time']} holds the time stamps of a contact log, and no delays. "
            f"Each pair that met is an edge. {AS_LOG}"
        )
    elif dated := [column for column in roles.telling if column.kind == "date"]:
        table.file.notices.append(f"{dated[0].label} holds dates, but every edge is taken to last. {AS_LOG}")
    if "direction" in roles:
        index, rows = roles["direction"].index, table.cells.rows
        edges.turn_round(
            table.numbers(table.column(index), rows, index) < 0, labels["direction"], rows, table.file.notices
        )
    if "weight" in roles and request.weights != "none":
        weight, rows = roles["weight"], table.cells.rows
        cells = table.column(weight.index)
        edges.weights, edges.weight_name = table.numbers(cells, rows, weight.index), weight.name
        if "direction" in roles and roles["direction"] is weight:
            edges.weights = abs(edges.weights)
        _refuse_mixed_units(roles)
        check_weights(
            edges.weights, lambda bad: in_rows(((rows[i], cells[i].as_py()) for i in bad), len(bad))
        )
    return edges


def _without_infector(roles: RoleFinder) -> np.ndarray:
    """The rows of cases whose infector is unknown. Taken for a node, their `NA` would join every cluster."""
    table = roles.table
    if "source" not in roles or "target" not in roles:
        return np.zeros(len(table), bool)
    source, target = roles["source"], roles["target"]
    of_cases = target.means(header_words.PERSON | {"id", "child", "infectee"}) and source.means(
        header_words.SOURCE
    )
    # Beside a list of cases, each named once, a header that is not known may well mean their infector.
    of_cases |= (
        roles.roles["source"].certainty == "inferred"
        and target.means(header_words.PERSON | {"id"})
        and target.is_unique
        and not source.mentions(header_words.ALL)
    )
    if not headers.names_infector(source.name) and not of_cases:
        if len(table) and not roles.is_given("source"):
            _doubt_gaps(roles, source, target)
            _doubt_gaps(roles, target, source)
        return np.zeros(len(table), bool)
    infectors, cases = table.column(source.index), set(table.column(target.index).to_pylist())
    strangers = [
        name
        for name in pc.unique(infectors).to_pylist()
        if not name or not {name, name.removesuffix(".0")} & cases
    ]
    no_one = [name for name in strangers if name.casefold() in _NO_ONE]
    if not roles.is_given("source"):
        # Among numbered cases a word may stand for no one; among named ones, only a code.
        odd = rf"\D+|{_CODE}" if all(re.search(r"\d", name) for name in cases) else _CODE
        worded = [name for name in strangers if name not in no_one and re.fullmatch(odd, name)]
        for name in (name for name in worded[:100] if pc.sum(pc.equal(infectors, name)).as_py() > 1):
            roles.doubt([source], f"has {quoted(name)} for an unknown infector", "empty those cells")
    rows = pc.is_in(infectors, pa.array(no_one, pa.string())).to_numpy()
    if rows.any():
        table.file.notices.append(
            f"Read {listed(map(quoted, no_one))} under {source.label} as no known infector, "
            f"for {counted(rows.sum(), 'case')}."
        )
    return rows


def _doubt_gaps(roles: RoleFinder, infectors: Column, cases: Column) -> None:
    """Whatever its headers, a table that lists each id once beside its infector may have `NA` for no one."""
    gaps = pc.is_in(pc.utf8_lower(infectors.cells), pa.array(sorted(GAPS - {""} | {"-1"})))
    if pc.sum(gaps).as_py() < 2 or not cases.is_unique or cases.has(r"^-1$"):
        return
    if cases.has(r"^\D*$") and not infectors.has(r"^(-1|\?)$"):  # Among names, NA may be one.
        return
    if not pc.any(pc.is_in(infectors.distinct, cases.distinct)).as_py():
        return
    roles.ask(
        "source",
        f"{quoted(infectors.cells.filter(gaps)[0].as_py())} under {infectors.label} may be an "
        "unknown infector.",
        f"If so, give that column the header `infector`, and the other `case`. If it is a name: {CHOOSE}",
    )


def _refuse_mixed_units(roles: RoleFinder) -> None:
    for column in (column for column in roles.free if column.mentions({"unit", "units"})):
        if len(units := set(map(headers.unit_of, column.values)) - {None}) > 1:
            raise DataError(
                f"{column.label} has {' and '.join(sorted(map(str, units)))}. Convert them to one."
            )


def named_edges(roles: RoleFinder, lone: pa.ChunkedArray) -> Edges:
    """`lone` names further nodes, which need have no edge."""
    table = roles.table
    read = table.cells.column if roles.is_given("source") and table.separator else table.column
    ends = [read(roles[role].index) for role in ("source", "target")]
    gap = "-" if table.format == ZEEK else ""
    empty = np.flatnonzero(pc.or_(*(pc.is_in(end, pa.array(["", gap])) for end in ends)).to_numpy())
    if len(empty):
        lines = ((table.cells.rows[i], " ".join(table.cells.lists[i].as_py()).strip()) for i in empty)
        raise DataError(f"An edge needs two nodes, but one is missing in {in_rows(lines, len(empty))}.")
    ends[1] = pa.chunked_array([*ends[1].chunks, *lone.filter(pc.not_equal(lone, "")).chunks], pa.string())
    ends = [_as_integers(table, ends[side], ends[1 - side]) for side in (0, 1)]
    if _comments_say(table, r"%\s*bip\b"):
        table.file.notices.append("It is bipartite, and each side counts from 1: names start with L or R.")
        ends = [pc.binary_join_element_wise(side, end, "") for side, end in zip("LR", ends, strict=True)]
    encoded = pc.dictionary_encode(pa.chunked_array(ends[0].chunks + ends[1].chunks, pa.string()))
    del ends
    names = encoded.chunks[-1].dictionary
    limits.check_limit(len(names), limits.MAX_NODES, "nodes")
    indices = np.concatenate([chunk.indices.to_numpy() for chunk in encoded.chunks])
    rows = len(table)
    return Edges(f"edge list, {table.format}", names.to_pylist(), indices[:rows], indices[rows : 2 * rows])


def _as_integers(table: Table, names: pa.ChunkedArray, others: pa.ChunkedArray) -> pa.ChunkedArray:
    """Undo `2.0` for node 2, which pandas writes down a column that once had a gap, and numpy always."""
    for pattern in (_WHOLE_FLOAT, _SAVETXT_FLOAT):
        if re.match(pattern, names[0].as_py()) and pc.all(pc.match_substring_regex(names, pattern)).as_py():
            numbers = pc.cast(names, pa.float64())
            if not pc.all(pc.equal(numbers, pc.floor(numbers))).as_py():
                break
            whole = pc.cast(pc.cast(numbers, pa.int64()), pa.string())
            if pattern == _SAVETXT_FLOAT or pc.any(pc.is_in(whole, pc.unique(others))).as_py():
                table.file.notices.append("Read node numbers written with decimals as whole numbers.")
                return whole
    return names


def _comments_say(table: Table, pattern: str) -> bool:
    return any(re.match(pattern, line, re.IGNORECASE) for _, line in table.cells.comments[:5])


def _directions(roles: RoleFinder) -> tuple[bool, np.ndarray | bool]:
    """Whether the file calls any edge directed, and which it calls undirected."""
    table = roles.table
    for column in (column for column in roles.free if headers.key(column.name) == "type"):
        if {cell.lower() for cell in column.values} <= {"directed", "undirected", "mutual"}:
            roles.settled.add(column.index)
            kinds = pc.utf8_lower(table.column(column.index))
            return bool(pc.any(pc.equal(kinds, "directed")).as_py()), pc.is_in(
                kinds, pa.array(["undirected", "mutual"])
            ).to_numpy()
    return _comments_say(table, r"%\s*asym\b|#\s*directed graph"), _comments_say(
        table, r"%\s*(sym|bip)\b|#\s*undirected graph"
    )
