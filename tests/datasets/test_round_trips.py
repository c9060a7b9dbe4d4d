"""Random networks, cases and priors, written in every format and dialect, come back the same."""

import csv
import gzip
import io
from datetime import date

import networkx as nx
import numpy as np
import openpyxl
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st

from datasets import read_network, read_observations, read_prior
from datasets.tables import cells
from engine import Network, Observation

NAMES = [
    "a",
    "B",
    "007",
    "7",
    "NA",
    "null",
    "1.0",
    "Zürich",
    "São Paulo",
    "O'Hare",
    "=1+1",
    "x,y",
    "p;q",
    "R&D",
]
WEIGHTS = st.sampled_from([1.0, 2.0, 0.25, 12.5, 1250.75, 1e-05])


@st.composite
def graphs(draw, names=NAMES):
    graph = nx.DiGraph() if draw(st.booleans()) else nx.Graph()
    pairs = st.lists(st.sampled_from(names), min_size=2, max_size=2, unique=True)
    for (u, v), weight in draw(st.lists(st.tuples(pairs, WEIGHTS), min_size=2, max_size=12)):
        graph.add_edge(u, v, weight=weight)
    return graph


@st.composite
def dialects(draw):
    """A function from rows to a file's bytes."""
    separator = draw(st.sampled_from([",", ";", "\t", " ", "xlsx"]))
    decimal = draw(st.sampled_from(".,"))
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    newline = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    preamble = draw(st.sampled_from(["", "# made, by; hand\n", "% note\n\n", "Contacts\n"]))
    gaps, packed = draw(st.booleans()), draw(st.booleans())

    def write(rows):
        rows = [spaced for row in rows for spaced in ([row, []] if gaps else [row])]
        if separator == "xlsx":
            book, stream = openpyxl.Workbook(), io.BytesIO()
            for row in [[preamble.strip() or None], *rows]:
                book.active.append(row)
            for cell in (cell for row in book.active for cell in row if cell.data_type == "f"):
                cell.data_type = "s"
            book.save(stream)
            return stream.getvalue()
        text = io.StringIO()
        # Without quotes, `x,y a 1` is as well the nodes `x` and `y a 1`.
        unclear = separator == " " and any(row and {"x,y", "p;q"} & set(row) for row in rows[-2:])
        writer = csv.writer(
            text, delimiter=separator, quoting=csv.QUOTE_ALL if unclear else quoting, lineterminator="\n"
        )
        writer.writerows(
            [c if isinstance(c, str) else f"{c:g}".replace(".", decimal) for c in r] for r in rows
        )
        data = (preamble + text.getvalue()).replace("\n", newline).encode(encoding)
        return gzip.compress(data) if packed else data

    return write


def assert_same(data, graph, **options):
    network = read_network(data, directed=graph.is_directed(), **options)
    read = type(graph)()
    read.add_nodes_from(network.names)
    names = np.array(network.names, object)
    read.add_weighted_edges_from(
        zip(names[network.sources], names[network.targets], network.weights, strict=True)
    )
    assert nx.to_dict_of_dicts(read) == nx.to_dict_of_dicts(graph)


@settings(max_examples=100)
@given(
    graphs(),
    dialects(),
    st.sampled_from(
        [None, ("source", "target", "weight"), (" FROM ", "To", "Delay"), ("Node 1", "Node 2", "time")]
    ),
    st.booleans(),
)
def test_edge_lists(graph, write, header, extra):
    rows = [list(edge) for edge in graph.edges(data="weight")]
    if header:
        rows.insert(0, list(header))
    if header and extra:
        rows = [
            [f"e{number}" if number else "Id", *row, 'a "b", c' if number else "Note"]
            for number, row in enumerate(rows)
        ]
    assert_same(write(rows), graph)


@settings(max_examples=50)
@given(graphs(), dialects(), st.sampled_from(["", "city"]), st.booleans())
def test_matrices(graph, write, corner, named):
    graph.add_nodes_from(["alone", "apart"])
    rows = nx.to_numpy_array(graph).tolist()
    if named:
        rows = [[corner, *graph], *([name, *row] for name, row in zip(graph, rows, strict=True))]
    else:
        graph = nx.relabel_nodes(graph, {name: str(number) for number, name in enumerate(graph, 1)})
    assert_same(write(rows), graph)


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf, nx.write_gml, nx.write_pajek])
@settings(max_examples=20)
@given(graphs(), st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
def test_graph_formats_from_networkx(write, graph, encoding):
    graph.add_node("alone")
    stream = io.BytesIO()
    write(graph, stream)
    assert_same(stream.getvalue().decode().encode(encoding), graph)


@pytest.mark.parametrize("format", ["graphml", "gml", "pajek", "ncol"])
@settings(max_examples=10)
@given(graph=graphs([name for name in NAMES if name.isalnum() and name.isascii()]))
def test_graph_formats_from_igraph(format, graph, tmp_path):
    import igraph

    copy = igraph.Graph.TupleList(graph.edges(data="weight"), graph.is_directed(), weights=True)
    copy.write(str(tmp_path / "network"), format=format)
    assert_same(tmp_path / "network", graph)


@settings(max_examples=30)
@given(graphs(), st.booleans())
def test_matrix_market(graph, dense):
    graph = nx.relabel_nodes(graph, {name: str(number) for number, name in enumerate(graph, 1)})
    stream = io.BytesIO()
    scipy.io.mmwrite(stream, nx.to_numpy_array(graph) if dense else nx.to_scipy_sparse_array(graph))
    assert_same(stream.getvalue(), graph)


@settings(max_examples=30)
@given(graphs([*NAMES, "two\nlines", 'a "b"']), st.integers(1, 40))
def test_blocks_may_end_anywhere(graph, block_bytes):
    text = io.StringIO()
    csv.writer(text).writerows([("from", "to", "delay"), *graph.edges(data="weight")])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cells, "_BLOCK_BYTES", block_bytes)
        assert_same(text.getvalue().encode(), graph)


RING = Network.from_edges(list(zip(NAMES, [*NAMES[1:], NAMES[0]], strict=True)))


@settings(max_examples=60)
@given(
    st.dictionaries(
        st.sampled_from(NAMES),
        st.tuples(st.dates(date(2019, 12, 1), date(2020, 3, 1)), st.booleans()),
        min_size=2,
    ),
    dialects(),
    st.sampled_from([None, ("node", "time", "status"), ("Case ID", "Date of onset", "RESULT")]),
    st.sampled_from(["%Y-%m-%d", "%d %B %Y", "%b %d, %Y", "%d-%b-%y"]),
    st.sampled_from([("healthy", "infected"), ("Negative", "Positive"), ("no", "yes"), ("0", "1")]),
)
def test_observations(cases, write, header, pattern, words):
    rows = [[node, day.strftime(pattern), words[ill]] for node, (day, ill) in cases.items()]
    expected = set()
    for node, (day, ill) in cases.items():
        start = (day - date(1970, 1, 1)).days
        expected.add(Observation(node, start, start + 1 if ill else None))
    assert set(read_observations(write([header, *rows] if header else rows), RING)) == expected


@settings(max_examples=30)
@given(st.dictionaries(st.sampled_from(NAMES), WEIGHTS, min_size=2), dialects())
def test_priors(prior, write):
    assert read_prior(write([("node", "prior"), *prior.items()]), RING) == prior
