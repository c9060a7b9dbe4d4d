import csv
import io
import json

import duckdb
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as parquet
import pytest

from datasets import read_network, read_observations
from engine import InputError
from sourceloc import exports


def read_csv(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-1+1", "@SUM(A1)", "\t=1", "\r=1", "  =1"])
def test_text_that_a_spreadsheet_would_run_is_quoted_in_cells_and_headers(name):
    assert read_csv(exports.to_csv(pa.table({name: [name]}))) == [["'" + name], ["'" + name]]


@pytest.mark.parametrize("name", ["007", "-1", "-2.5e3", "NA", "a,b", 'say "hi"', "two\nlines", "Guéckédou"])
def test_other_text_is_written_as_typed(name):
    assert read_csv(exports.to_csv(pd.DataFrame({"node": [name]}))) == [["node"], [name]]


def test_names_read_back_as_they_were():
    names = ["=1+1", "'=1+1", "-x", "-1", "'-1", "@a", "'plain", "#tag", "%", "Guéckédou", "007", "a,b"]
    network = read_network(exports.to_csv(pa.table({"from": names[:-1], "to": names[1:]})))
    assert network.names == tuple(names)
    cases = read_observations(exports.to_csv(pa.table({"node": names, "time": range(len(names))})), network)
    assert {case.latest: case.node for case in cases} == dict(enumerate(names))


def test_excel_is_told_of_utf8_only_where_it_matters():
    assert exports.to_csv(pa.table({"node": ["é"]})).startswith(b"\xef\xbb\xbfnode")
    assert exports.to_csv(pa.table({"node": ["e"]})).startswith(b"node")


def test_numbers_and_gaps_in_csv():
    table = pa.table({"a": [-0.1, float("-inf"), None], "b": [True, False, None]})
    assert read_csv(exports.to_csv(table))[1:] == [["-0.1", "true"], ["-inf", "false"], ["", ""]]


def test_json_is_strict_and_keeps_numbers_as_numbers():
    query = """SELECT sum(2) AS total, 1.5 AS half, 'nan'::DOUBLE AS gap, ['inf'::DOUBLE, 1] AS times,
        DATE '2020-01-02' AS day, INTERVAL 90 SECOND AS wait, {'node': '=1'} AS pair"""
    text = exports.to_json(duckdb.connect().sql(query).to_arrow_table())
    assert b'"total": 2,' in text
    assert json.loads(text) == [
        {
            "total": 2,
            "half": 1.5,
            "gap": None,
            "times": [None, 1],
            "day": "2020-01-02",
            "wait": "P0M0DT90.000000S",
            "pair": {"node": "=1"},
        }
    ]


def test_an_empty_table_keeps_its_header():
    empty = pa.table({"a": pa.array([], pa.int64())})
    assert read_csv(exports.to_csv(empty)) == [["a"]]
    assert json.loads(exports.to_json(empty)) == []


def test_parquet_is_exact():
    table = pa.table({"node": ["=1+1", "007"], "time": [0.1, None]})
    assert parquet.read_table(io.BytesIO(exports.to_parquet(table))).equals(table)


def test_a_failed_write_names_the_file_and_leaves_nothing_behind(tmp_path):
    with pytest.raises(InputError, match=r"Cannot write .*result\.csv"):
        exports.write_file(tmp_path / "missing" / "result.csv", b"a")
    with pytest.raises(InputError, match="Cannot write"):
        exports.write_file(tmp_path, b"a")
    exports.write_file(tmp_path / "result.csv", b"a")
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [("result.csv", b"a")]
