"""Reading a network: the format is told by the content, whatever the file is called."""

import re
from collections.abc import Callable

from datasets import limits
from datasets.messages import DataError
from datasets.networks.assembly import assemble
from datasets.networks.edge_list import read_edge_list
from datasets.networks.edges import Edges, Request
from datasets.networks.file_network import WEIGHT_KINDS, FileNetwork
from datasets.networks.gml import read_gml
from datasets.networks.matrix import find_matrix, read_matrix
from datasets.networks.matrix_market import read_matrix_market
from datasets.networks.other_formats import COMMENTS, refuse_unread, unwrap_networkx
from datasets.networks.pajek import read_pajek
from datasets.networks.xml_graphs import read_xml_graph
from datasets.tables.encodings import decode
from datasets.tables.opening import File, Source, opened
from datasets.tables.table import Columns, column_list, read_table
from engine.settings import choose

_OPENINGS: dict[bytes, Callable[[File, Request], Edges]] = {
    rb"\s*%%?\s?MatrixMarket": read_matrix_market,
    rb"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?(graphml|gexf)\b)": read_xml_graph,
    COMMENTS + rb"\*(vertices|network)\b": read_pajek,
    rb"(?:" + COMMENTS + rb'(?!graph\b)\w++\s++(?:"[^"]*+"|[\d.]++))*+' + COMMENTS + rb"graph\s*\[": read_gml,
}
_DOCUMENTS = (read_xml_graph, read_gml)
_SUFFIXES = {".graphml": "GraphML", ".gexf": "GEXF", ".gml": "GML", ".xlsx": "xlsx workbook"}


def read_network(
    source: Source,
    *,
    name: str | None = None,
    weights: str | None = None,
    directed: bool = False,
    columns: Columns | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> FileNetwork:
    """Read an edge list, an adjacency matrix, Matrix Market, GraphML, GML, GEXF or Pajek.

    Args:
        source: A path, a binary file or bytes.
        name: What messages call the file.
        sheet: A workbook's sheet, by name or by number from 1.
        encoding: The text's encoding, where it is not recognised.
        decimal: The decimal mark, where the numbers do not show it.
        weights: What the numbers mean: `delay`, `distance`, `flow` or `none`. By default their name tells.
        directed: Read each edge as one-way.
        columns: An edge list's source, target and weight, by name or by number from 1; or `"matrix"`; or
            the weight attribute of GraphML, GML or GEXF.

    Returns:
        The network, with what was understood.

    >>> network = read_network(b"From;To;Delay\\na;b;1,5\\nb;c;2\\n", name="roads.csv")
    >>> network.names, network.weights.tolist(), network.weight_kind
    (('a', 'b', 'c'), [1.5, 2.0], 'delay')
    """
    if weights is not None:
        choose(dict.fromkeys(WEIGHT_KINDS), weights, "kind of weights")
    request = Request(weights, directed, tuple(column_list(columns)))
    with opened(source, name, sheet, encoding, decimal) as file:
        return assemble(_edges(file, request), request, file)


def _edges(file: File, request: Request) -> Edges:
    header: tuple[str, ...] = ()
    if not file.is_zip:
        decode(file)
        for opening, reader in _OPENINGS.items():
            if re.match(opening, file.data[: 2**20], re.IGNORECASE):
                if reader in _DOCUMENTS:
                    limits.check_limit(
                        len(file.data), limits.MAX_DOCUMENT_BYTES, "bytes of GraphML, GEXF or GML"
                    )
                return reader(file, request)
        if file.suffix in _SUFFIXES and not re.search(rb"[,;\t]", file.data[:200]):
            raise DataError(f"It is damaged, or is no {_SUFFIXES[file.suffix]}: its opening is missing.")
        if file.suffix == ".mtx":
            return read_matrix_market(file, request)
        refuse_unread(file)
        header = unwrap_networkx(file)
    table = read_table(file, decoded=True)
    if header:
        table.set_header(header)
        return read_edge_list(table, request)
    demanded = [column.lower() for column in request.columns] == ["matrix"]
    if (demanded or not request.columns) and (layout := find_matrix(table, demanded)):
        return read_matrix(table, layout)
    return read_edge_list(table, request)
