"""GML. igraph's reader is not used, since it can abort the whole process on a file it dislikes."""

import html
import re
from collections.abc import Iterator

from datasets.messages import DataError, quoted
from datasets.networks.attributed_graph import AttributedGraph
from datasets.networks.edges import Edges, Request
from datasets.tables.opening import File

_TOKEN = re.compile(r'"[^"]*"|#.*|[\[\]"]|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_ENTITY = re.compile(r"&#?\w{1,10};")


def read_gml(file: File, request: Request) -> Edges:
    graph = AttributedGraph("GML")
    directed, graphs = False, 0
    for kind, row, fields in _records(file.data.decode()):
        if kind == "node":
            graph.add_node(fields.get("id"), fields.get("label") or fields.get("name", ""), row)
            for name, text in fields.items():
                graph.describe_node(len(graph.ids) - 1, name, text)
        elif kind == "edge":
            graph.add_edge(fields.pop("source", None), fields.pop("target", None), False, row)
            for name, text in fields.items():
                graph.set_value(name, text)
        else:
            directed, graphs = fields.get("directed") == "1", graphs + 1
    if graphs > 1:
        raise DataError("It holds several graphs. Save the one you want in a file of its own.")
    graph.one_way = [directed] * len(graph.ends)
    return graph.edges(file, request)


def _records(text: str) -> Iterator[tuple[str, int, dict[str, str]]]:
    """Each node and edge, and at its end each graph, with its row and plain fields."""
    stack: list[tuple[str, int, dict[str, str]]] = [("", 0, {})]
    key = None
    row, counted_to = 1, 0
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token[0] == "#":
            continue
        row, counted_to = row + text.count("\n", counted_to, match.start()), match.start()
        if key is None and token == "]" and len(stack) > 1:
            record = stack.pop()
            if (len(stack), record[0]) in ((1, "graph"), (2, "node"), (2, "edge")):
                yield record
            elif record[0] == "graphics" and stack[-1][0] == "node":
                stack[-1][2].update(
                    {axis: record[2][axis] for axis in "xy" if axis in record[2]} | stack[-1][2]
                )
        elif key is None and _KEY.fullmatch(token):
            key = token
        elif key is None or token in ("]", '"'):
            raise DataError(f"The GML is damaged in row {row}, at {quoted(token)}.")
        elif token == "[":
            stack.append((key.lower(), row, {}))
            key = None
        else:
            stack[-1][2][key.lower()] = _ENTITY.sub(lambda entity: html.unescape(entity[0]), token.strip('"'))
            key = None
    if len(stack) > 1 or key:
        raise DataError("The GML ends before its brackets close: it may be cut short.")
