"""Edge lists: SNAP, KONECT, NCOL, Gephi and any table of from, to and perhaps a weight."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from datasets import limits
from datasets.messages import DataError, in_rows
from datasets.networks.edges import Edges, Request
from datasets.networks.ends import CHOOSE, find_ends
from datasets.networks.faulty_names import refuse_faulty_names
from datasets.networks.weights import check_weights, choose_weight
from datasets.tables import header_words
from datasets.tables.header_rows import is_value
from datasets.tables.numbers import is_number
from datasets.tables.table import Table

_JOINED = {"connected", "linked", "adjacent", "edge", "link", "tie", "contact", "exists", "present"}
_WHOLE_FLOAT = r"^[0-9]{1,15}\.0$"
_SAVETXT_FLOAT = r"^[0-9]\.[0-9]{18}e\+(0[0-9]|1[0-4])$"


def read_edge_list(table: Table, request: Request) -> Edges:
    if not table.header:
        table.find_header(request.columns)
    if not len(table):
        raise DataError("It holds a header but no edges.")
    if table.width < 2:
        raise DataError(
            f"Only one column is in {in_rows([(table.cells.rows[0], table.cells.head(1)[0][0])])}. "
            "Separate them with commas, semicolons, tabs or spaces."
        )
    if request.columns and len(request.columns) not in (2, 3):
        raise DataError(CHOOSE)
    chosen = [table.index(column) for column in request.columns] or find_ends(table)
    if len(set(chosen)) < len(chosen):
        raise DataError(f"A column is named twice. {CHOOSE}")
    if len(chosen) == 2:
        chosen += _weight_column(table, chosen, request)
    if request.weights == "none":
        del chosen[2:]

    edges = _named_edges(table, chosen[0], chosen[1])
    if not request.columns:
        refuse_faulty_names(edges, table.cells.rows, CHOOSE)
        _refuse_absent_edges(table, chosen)
    edges.columns = dict(zip(("source", "target", "weight"), map(table.label, chosen), strict=False))
    if len(chosen) == 3:
        cells, rows = table.cells.column(chosen[2]), table.cells.rows
        edges.weights = table.numbers(cells, rows)
        edges.weight_name = table.header[chosen[2]] if table.header else ""
        _refuse_mixed_units(table)
        check_weights(
            edges.weights, lambda bad: in_rows(((rows[i], cells[i].as_py()) for i in bad), len(bad))
        )
    advice = "" if len(chosen) == 3 else " A third entry in `columns` names a weight."
    table.note_unused(chosen + _read_directions(table, edges), advice)
    return edges


def _weight_column(table: Table, ends: list[int], request: Request) -> list[int]:
    others = [index for index in range(table.width) if index not in ends]

    def is_numeric(index: int) -> bool:
        """Numbers with a unit count too, so that they are refused and not passed over."""
        return any(
            is_number(cell) or (re.fullmatch(r"[\d.,]+ ?(%|[a-z]+)", cell) and not is_value(cell))
            for cell in table.sample(index)
        )

    if not table.header:
        if request.columns:
            return []
        # A text in the third column is a label, unless the user expects weights.
        following = [index for index in others if index > ends[1]][:1]
        return [index for index in following if is_numeric(index) or request.weights or len(table) == 1]
    place = choose_weight(
        [table.header[index] for index in others], lambda at: is_numeric(others[at]), request
    )
    if place is not None:
        return [others[place]]
    # A header in an unknown language is read like none: a single further column of numbers is the weight.
    following = [index for index in others if table.header[index]]
    if request.columns or len(following) != 1 or any(map(header_words.is_known, table.header)):
        return []
    foreign = not header_words.mentions(table.header[following[0]], header_words.NOT_TIME | {"year"})
    return following if foreign and following[0] > ends[1] and is_numeric(following[0]) else []


def _refuse_absent_edges(table: Table, used: list[int]) -> None:
    """A matrix in long form lists every pair, and says in a further column which of them are joined."""
    for index in table.named(lambda name: header_words.key(name) in _JOINED):
        words = {cell.lower() for cell in table.distinct(index)}
        if index not in used and len(words) == 2 and words & {"0", "no", "false"}:
            raise DataError(
                f"{table.label(index)} seems to say that some rows are no edges. Remove those. Or: {CHOOSE}"
            )


def _refuse_mixed_units(table: Table) -> None:
    for index in table.named(lambda name: header_words.mentions(name, frozenset({"unit", "units"}))):
        if len(units := {header_words.unit_of(cell) for cell in table.distinct(index)} - {None}) > 1:
            raise DataError(
                f"{table.label(index)} has {' and '.join(sorted(map(str, units)))}. Convert them to one."
            )


def _named_edges(table: Table, source: int, target: int) -> Edges:
    ends = [table.cells.column(source), table.cells.column(target)]
    empty = np.flatnonzero(pc.or_(*(pc.equal(end, "") for end in ends)).to_numpy())
    if len(empty):
        lines = ((table.cells.rows[i], " ".join(table.cells.lists[i].as_py()).strip()) for i in empty)
        raise DataError(f"An edge needs two nodes, but one is missing in {in_rows(lines, len(empty))}.")
    ends = [_as_integers(table, ends[side], ends[1 - side]) for side in (0, 1)]
    if _comments_say(table, r"%\s*bip\b"):
        table.file.notices.append("It is bipartite, and each side counts from 1: names start with L or R.")
        ends = [pc.binary_join_element_wise(side, end, "") for side, end in zip("LR", ends, strict=True)]
    encoded = pc.dictionary_encode(pa.chunked_array(ends[0].chunks + ends[1].chunks, pa.string()))
    del ends
    names = encoded.chunks[-1].dictionary
    limits.check_limit(len(names), limits.MAX_NODES, "nodes")
    indices = np.concatenate([chunk.indices.to_numpy() for chunk in encoded.chunks])
    return Edges(
        f"edge list, {table.format}", names.to_pylist(), indices[: len(table)], indices[len(table) :]
    )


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


def _read_directions(table: Table, edges: Edges) -> list[int]:
    """Record what the file says of direction, and return the column that said it, if any."""
    for index in table.named(lambda name: header_words.key(name) == "type"):
        if {cell.lower() for cell in table.sample(index)} <= {"directed", "undirected", "mutual"}:
            kinds = pc.utf8_lower(table.cells.column(index))
            edges.one_way = bool(pc.any(pc.equal(kinds, "directed")).as_py())
            edges.two_way = pc.is_in(kinds, pa.array(["undirected", "mutual"])).to_numpy()
            return [index]
    edges.one_way = _comments_say(table, r"%\s*asym\b|#\s*directed graph")
    edges.two_way = _comments_say(table, r"%\s*(sym|bip)\b|#\s*undirected graph")
    return []
