"""Reading a network: the format is told by the content, whatever the file is called."""

import re
from collections.abc import Callable, Sequence

from datasets import limits
from datasets.messages import DataError
from datasets.networks.assembly import assemble
from datasets.networks.contact_log import read_contact_log
from datasets.networks.edge_list import read_edge_list
from datasets.networks.edge_roles import given_edge_roles
from datasets.networks.edges import Edges, Request
from datasets.networks.end_roles import find_named_ends
from datasets.networks.epanet import read_epanet
from datasets.networks.file_network import WEIGHT_KINDS, FileNetwork
from datasets.networks.gml import read_gml
from datasets.networks.matrix import find_matrix, read_matrix
from datasets.networks.matrix_market import read_matrix_market
from datasets.networks.nearby import network_from_places
from datasets.networks.other_formats import COMMENTS, refuse_unread, unwrap_networkx
from datasets.networks.pajek import read_pajek
from datasets.networks.sif import read_sif
from datasets.networks.xml_graphs import read_xml_graph
from datasets.places import place_table
from datasets.places.node_places import Places
from datasets.tables.encodings import decode
from datasets.tables.header_rows import find_header
from datasets.tables.opening import File, Source, opened
from datasets.tables.roles import Names, RoleFinder, given_roles, name_list, named_columns
from datasets.tables.table import Table
from datasets.tables.table_formats import read_table
from engine.settings import choose

_OPENINGS: dict[bytes, Callable[[File, Request], Edges]] = {
    rb"\s*%%?\s?MatrixMarket": read_matrix_market,
    rb"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?(graphml|gexf)\b)": read_xml_graph,
    rb"(?:\s*+;.*+)*+\s*+\[(title|junctions|reservoirs|tanks|pipes|options)\]\s*[;\n]": read_epanet,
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
    contacts: bool = False,
    contact_date_format: str | None = None,
    columns: Names | None = None,
    where: str | Sequence[str] | None = None,
    neighbours: int | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> FileNetwork:
    """Read an edge list, a matrix, GraphML, GML, GEXF, Pajek, SIF, EPANET's input or a Zeek log.

    Of a table of places, it joins each to its nearest ones.

    Args:
        source: A path, a binary file, bytes or a pandas DataFrame.
        name: What messages call the file.
        sheet: A workbook's sheet, by name or by number from 1.
        encoding: The text's encoding, where it is not recognised.
        decimal: The decimal mark, where the numbers do not show it.
        weights: What the numbers mean: `delay`, `distance`, `flow` or `none`. By default their name tells.
        directed: Read each edge as one-way.
        contacts: Read a table as a log of who met whom and when. Its `columns` are the source, the target,
            the time and perhaps the end. Dates count in days from 1970.
        contact_date_format: Of a log's times: `dmy`, `mdy`, `ymd`, `number` or a `strptime` pattern.
        columns: An edge list's source, target and weight, by name or by number from 1, or any roles as
            in `source=2,target=3,time=1`; or `"matrix"`; or the weight attribute of GraphML, GML or GEXF.
        where: Conditions that the rows to read must meet, each `COLUMN=A,B` or `COLUMN!=A,B`.
        neighbours: Read a table of places, and join each to this many nearest ones. By default 6.

    Returns:
        The network, with what was understood.

    >>> network = read_network(b"From;To;Delay\\na;b;1,5\\nb;c;2\\n", name="roads.csv")
    >>> network.names, network.weights.tolist(), network.weight_kind
    (('a', 'b', 'c'), [1.5, 2.0], 'delay')
    """
    if weights is not None:
        choose(dict.fromkeys(WEIGHT_KINDS), weights, "kind of weights")
    request = Request(weights, directed, tuple(name_list(columns)), where, neighbours)
    with opened(source, name, sheet, encoding, decimal) as file:
        if contacts:
            return read_contact_log(_log_table(file, request), request, contact_date_format)
        if contact_date_format:
            raise DataError("`contact_date_format` applies only with `contacts=True`.")
        found = _contents(file, request)
        if isinstance(found, Edges):
            return assemble(found, request, file)
        if directed or weights not in (None, "distance"):
            raise DataError("It lists places, so its network is undirected, and its weights are distances.")
        return network_from_places(found, neighbours)


def _contents(file: File, request: Request) -> Edges | Places:
    header: tuple[str, ...] = ()
    if file.is_text:
        decode(file)
        for opening, reader in _OPENINGS.items():
            if re.match(opening, file.data[: 2**20], re.IGNORECASE):
                if reader in _DOCUMENTS:
                    limits.check_limit(
                        len(file.data), limits.MAX_DOCUMENT_BYTES, "bytes of GraphML, GEXF or GML"
                    )
                return _whole(reader, file, request)
        if file.suffix in _SUFFIXES and not re.search(rb"[,;\t]", file.data[:200]):
            raise DataError(f"It is damaged, or is no {_SUFFIXES[file.suffix]}: its opening is missing.")
        if file.suffix == ".mtx":
            return _whole(read_matrix_market, file, request)
        if file.suffix == ".sif" and not request.columns:
            return _whole(read_sif, file, request)
        refuse_unread(file)
        header = unwrap_networkx(file)
    table = read_table(file, decoded=True)
    if header:
        table.header, table.headed, table.typed_columns = header, False, tuple(range(2, len(header)))
    demanded = [column.lower() for column in request.columns] == ["matrix"]
    plain = not (request.columns or request.where or request.neighbours or table.header)
    if (demanded or plain) and (layout := find_matrix(table, demanded)):
        return read_matrix(table, layout)
    placed = request.neighbours is not None or any(
        column.partition("=")[0] in place_table.ROLES for column in request.columns if "=" in column
    )
    given = given_roles(request.columns, place_table.ROLES, 3) if placed else given_edge_roles(request)
    find_header(table, named_columns(given))
    if placed or (all(role == "ignore" for role, _ in given) and _lists_places(table)):
        return place_table.table_places(table, given, request.where)
    return read_edge_list(table, request)


def _log_table(file: File, request: Request) -> Table:
    if request.weights or request.neighbours is not None:
        raise DataError(
            f"`{'weights' if request.weights else 'neighbours'}` does not apply to a contact log."
        )
    if file.is_text:
        decode(file)
        if any(re.match(opening, file.data[: 2**20], re.IGNORECASE) for opening in _OPENINGS):
            raise DataError("It is a graph's file, and `contacts=True` needs a table with a contact a row.")
    return read_table(file, decoded=True)


def _whole(reader: Callable[[File, Request], Edges], file: File, request: Request) -> Edges:
    if request.where or request.neighbours is not None:
        raise DataError("It is no table, so neither `where` nor `neighbours` applies to it.")
    return reader(file, request)


def _lists_places(table: Table) -> bool:
    return place_table.has_places(table) and not find_named_ends(RoleFinder(table, (), []))
