"""Whatever a file holds, reading ends in a result or in an `InputError`."""

import contextlib
import gzip
import io
import os
import pickle
import zipfile

import networkx as nx
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from datasets import (
    limits,
    network_from_cases,
    read_network,
    read_nodes,
    read_observations,
    read_places,
    read_prior,
)
from engine import InputError, Network

NETWORK = Network.from_edges([("a", "b"), ("b", "c"), ("c", "1")])
READERS = [read_network, network_from_cases, lambda data: read_network(data, name="a.sif")] + [
    lambda data, reader=reader: reader(data, NETWORK)
    for reader in (read_observations, read_prior, read_nodes, read_places)
]


def written(write):
    stream = io.BytesIO()
    write(nx.Graph([("a", "b", {"weight": 1.5}), ("b", "c", {"weight": 2.0})]), stream)
    return stream.getvalue()


def workbook(*sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"S{number}")
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def with_sheet_edited(data, edit):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, edit(old.read(name)) if name.endswith("sheet1.xml") else old.read(name))
    return stream.getvalue()


WORKBOOK = workbook([["from", "to"], ["a", "b"], ["b", 1]])
SAMPLES = [
    *map(written, (nx.write_graphml, nx.write_gexf, nx.write_gml, nx.write_pajek, nx.write_edgelist)),
    b"%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1.5\n2 3 2\n",
    b'from,to,delay\na,b,1.5\n"b",c,2\n',
    b",a,b,c\na,0,1,0\nb,1,0,2\nc,0,2,0\n",
    b"node;status;date\na;infected;2020-01-19T10:00+01:00\nb;healthy;13/02/2020\nc;yes;3 Feb 2020\n",
    b"id earliest latest\na 1 2\nb 2,5 3\n",
    b"a\t1\nb\t2\n",
    b"a pp b c\nb pd 1\nc\n",
    b"[JUNCTIONS]\na 1\nb 1\n[TANKS]\nc 1\n[PIPES]\np a b 9 CV\n[PUMPS]\nq b c x\n"
    b"[COORDINATES]\na 0 1\nb 2 3\n",
    b"#separator \\x09\n#fields\tts\tid.orig_h\tid.resp_h\n1.5\ta\tb\n2.5\tb\tc\n#close\n",
    b'*Vertices 3 1\n1 "a" 0.1 0.2\n2 "b" 0.3 0.4\n*Matrix\n1 2\n',
    b"date,time,a,b\n2020-01-19,10:00,0,<0.1\n2020-01-20,9 am,0.5,0\n",
    b"id,2020-01-19,2020-01-20\na,0,1\nb,2,3\n",
    b"id,infector,year,week,cases,deleted\na,NA,2019,52,1,no\nb,a,2020,1,0,no\nc,b,2020,2,3,yes\n",
    b"id,lat,lon,onset,status\na,1.5,2 E,2020Q1,probable\nb,3,4,2020Q2,discarded\nc,3,4,2020Q3,neg\n",
    b"from,to,time,flow\na,b,1,2\nb,c,2,-1\na,b,3,1\n",
    pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"], "time": [1.5, 2]}).to_parquet(),
    gzip.compress(b"a b\nb c\n", mtime=0),
    WORKBOOK,
]
PIECES = [
    b"",
    b"\n",
    b",",
    b";",
    b" ",
    b"\t",
    b'"',
    b"#",
    b"-",
    b"0",
    b"9" * 30,
    b"\xff",
    b"\0",
    b"[",
    b"<",
    b"*",
]
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.sampled_from([0, 1, 5, 10**6]), st.sampled_from(PIECES)), max_size=4
)


def damaged(data, edits):
    for share, length, piece in edits:
        place = int(share * len(data))
        data = data[:place] + piece + data[place + length :]
    return data


def read_every_way(data):
    for reader in READERS:
        try:
            result = reader(data)
        except InputError as error:
            assert len(str(error)) < 2000 and "\n" not in str(error)
        else:
            assert result.reading.summary.startswith("Read ")


@settings(max_examples=150)
@given(st.sampled_from(SAMPLES), EDITS)
def test_damaged_files(sample, edits):
    read_every_way(damaged(sample, edits))


@settings(max_examples=30)
@given(EDITS)
def test_damaged_sheets_inside_a_sound_archive(edits):
    read_every_way(with_sheet_edited(WORKBOOK, lambda xml: damaged(xml, edits)))


@pytest.mark.parametrize("sample", [*SAMPLES[:3], SAMPLES[5], *SAMPLES[-2:]])
def test_formats_that_mark_their_end_are_refused_when_cut_short(sample):
    with pytest.raises(InputError, match=r"damaged|cut short"):
        read_network(sample[:-9])


def test_a_pickle_is_refused_unopened(tmp_path):
    class Trap:
        def __reduce__(self):
            return os.mkdir, (str(tmp_path / "opened"),)

    for protocol, name in ((0, "graph.pickle"), (4, "graph.csv")):
        with pytest.raises(InputError, match="Pickles"):
            read_network(pickle.dumps(Trap(), protocol), name=name)
    with contextlib.suppress(InputError):
        read_network(pickle.dumps(Trap(), 0), name="graph.txt")
    assert not (tmp_path / "opened").exists()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("root", ["graphml", "gexf"])
def test_xml_that_defines_entities_is_refused(root, encoding):
    text = f'<?xml version="1.0"?><!DOCTYPE {root} [<!ENTITY x "y">]><{root}><node id="&x;"/></{root}>'
    with pytest.raises(InputError, match="entities"):
        read_network(text.encode(encoding))


def test_packed_files_may_not_expand_without_end(monkeypatch):
    monkeypatch.setattr(limits, "FREE_EXPANSION_BYTES", 10_000)
    for bomb in (
        gzip.compress(b"a b\n" * 10**6),
        with_sheet_edited(WORKBOOK, lambda xml: xml + b" " * 10**7),
    ):
        with pytest.raises(InputError, match="bytes unpacked"):
            read_network(bomb)


@pytest.mark.parametrize(
    "data",
    [
        b"*Vertices 2000000000\n*Edges\n1 2\n",
        b"%%MatrixMarket matrix coordinate pattern general\n2000000000 2000000000 1\n1 2\n",
        b"a,b\n" + b"x" * (limits.MAX_LINE_BYTES + 1),
        with_sheet_edited(WORKBOOK, lambda xml: xml.replace(b'r="B3"', b'r="XFD1048576"')),
    ],
    ids=["pajek", "matrix market", "line", "sheet"],
)
def test_sizes_past_a_limit_are_refused_before_they_are_allocated(data):
    with pytest.raises(InputError, match="limit"):
        read_network(data)


@pytest.mark.parametrize("limit", ["MAX_NODES", "MAX_EDGES", "MAX_BYTES"])
def test_counts_are_held_to_the_limits(limit, monkeypatch):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(InputError, match="limit of 2 "):
        read_network(b"a,b\nb,c\nc,d\n")


def test_the_first_sheet_with_a_table_is_read_unless_one_is_named():
    data = workbook([], [["Notes"]], [["from", "to"], ["a", 1.0]], [["from", "to"], ["c", "d"]])
    assert read_network(data).names == ("a", "1")
    assert read_network(data, sheet="s4").names == read_network(data, sheet=4).names == ("c", "d")
    with pytest.raises(InputError, match="no sheet 'x'"):
        read_network(data, sheet="x")
