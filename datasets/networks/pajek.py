"""Pajek networks, including those that mix arcs and edges, which igraph's reader cannot tell apart."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from datasets import limits
from datasets.messages import DataError, in_rows, quoted
from datasets.networks.edges import Edges, Request
from datasets.networks.labels import names_from_labels, other_names
from datasets.networks.matrix import matrix_edges
from datasets.networks.matrix_market import node_numbers
from datasets.networks.weights import check_weights
from datasets.places.node_places import Places, places_of
from datasets.tables.cells import SPACES, Cells, split_text
from datasets.tables.numbers import parse_numbers
from datasets.tables.opening import File

_Part = tuple[np.ndarray, np.ndarray, np.ndarray]


def read_pajek(file: File, request: Request) -> Edges:
    cells = split_text(file.data, SPACES)
    starts = np.flatnonzero(pc.starts_with(cells.column(0), "*").to_numpy()).tolist()
    limits.check_limit(len(starts), 1000, "sections")
    names: list[str] = []
    parts: list[_Part] = []
    two_way = []
    first_mode, places = 0, None
    for start, end in zip(starts, [*starts[1:], len(cells)], strict=False):
        heading, body = cells.lists[start].as_py(), cells.before(end).after(start + 1)
        section, row = heading[0].lower(), cells.rows[start]
        if section == "*vertices" and not names:
            names, places = _vertices(heading, body, file)
            first_mode = int(heading[2][:18]) if "".join(heading[2:3]).isdecimal() else 0
        elif section in ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix") and names:
            if section == "*matrix":
                matrix = matrix_edges("", names, *_matrix(body, len(names), first_mode, file))
                part, mutual = (
                    (matrix.sources, matrix.targets, np.asarray(matrix.weights)),
                    bool(matrix.two_way or first_mode),
                )
            else:
                part = (
                    _lists(body, len(names))
                    if section.endswith("list")
                    else _lines(body, len(names), file, request)
                )
                mutual = section.startswith("*edges")
            parts.append(part)
            two_way.append(np.full(len(part[0]), mutual))
        elif parts and section in ("*partition", "*vector", "*permutation", "*cluster", "*network"):
            file.notices.append(f"Read the first network only, up to row {row}.")
            break
        elif section != "*network":
            raise DataError(
                f"Row {row} opens the Pajek section {quoted(heading[0])}, which is not expected there."
            )
    if not parts:
        raise DataError("It holds no *Edges or *Arcs: it may be cut short.")
    sources, targets, weights = (np.concatenate(values) for values in zip(*parts, strict=True))
    mutuals = np.concatenate(two_way)
    edges = Edges(
        "Pajek", names, sources, targets, weights, one_way=not mutuals.all(), two_way=mutuals, places=places
    )
    edges.aliases = other_names(
        names, [str(number) for number in range(1, len(names) + 1)], [""] * len(names)
    )
    return edges


def _vertices(heading: list[str], body: Cells, file: File) -> tuple[list[str], Places]:
    if len(heading) < 2 or not heading[1].isdecimal() or not int(heading[1][:18]):
        raise DataError("*Vertices must be followed by the number of nodes.")
    count = int(heading[1][:18])
    limits.check_limit(count, limits.MAX_NODES, "nodes")
    labels = [""] * count
    nodes = node_numbers(body.column(0), body.rows, count)
    for node, label in zip(nodes, body.column(1).to_pylist(), strict=True):
        labels[node] = label
    names = names_from_labels([str(number) for number in range(1, count + 1)], labels, file.notices)
    return names, places_of(
        [names[node] for node in nodes], *(body.column(index).to_pylist() for index in (2, 3))
    )


def _lines(body: Cells, nodes: int, file: File, request: Request) -> _Part:
    sources, targets = (node_numbers(body.column(index), body.rows, nodes) for index in (0, 1))
    if request.weights == "none":
        return sources, targets, np.ones(len(body))
    # The weight is optional, and drawing options such as "c Blue" may stand in its place.
    texts = body.column(2)
    texts = pc.if_else(
        pc.match_substring_regex(texts, "^([a-z]|[ahk][12]|ap|l[cpr]|la|lphi|fos|font)?$"), "1", texts
    )
    weights = parse_numbers(texts, body.rows, file.decimal, typed=True)
    check_weights(weights, lambda bad: in_rows(((body.rows[i], texts[i].as_py()) for i in bad), len(bad)))
    return sources, targets, weights


def _flat(body: Cells) -> tuple[pa.ChunkedArray, np.ndarray]:
    return pc.list_flatten(body.lists), np.repeat(body.rows, body.widths())


def _lists(body: Cells, nodes: int) -> _Part:
    numbers, widths = node_numbers(*_flat(body), nodes), body.widths()
    firsts = np.cumsum(widths) - widths
    targets = np.delete(numbers, firsts)
    return np.repeat(numbers[firsts], widths - 1), targets, np.ones(len(targets))


def _matrix(body: Cells, nodes: int, first_mode: int, file: File) -> _Part:
    """In a two-mode network the rows are the nodes of the first mode, and the columns the others."""
    values = parse_numbers(*_flat(body), file.decimal, typed=True)
    skipped = first_mode if 0 < first_mode < nodes and len(values) != nodes**2 else 0
    height, width = skipped or nodes, nodes - skipped
    if len(values) != height * width or not (values >= 0).all():
        raise DataError(f"Its *Matrix must hold {height} by {width} numbers, each 0 or more.")
    present = np.flatnonzero(values)
    return present // width, present % width + skipped, values[present]
