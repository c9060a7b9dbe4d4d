"""Workbooks, Parquet and DataFrames: what is typed keeps its type, and a sound file is not called damaged."""

import datetime
import io
import sqlite3

import pandas as pd
import pyarrow as pa
import pytest
from pyarrow import feather

from datasets import DataError, read_network, read_observations
from engine import Network
from tests.datasets.test_damaged_files import workbook

NETWORK = Network.from_edges([("a", "b"), ("b", "7")])
CONTAINERS = {
    "DataFrame": lambda frame: frame,
    "Parquet": lambda frame: frame.to_parquet(),
    "xlsx": lambda frame: workbook(
        [list(frame.columns), *frame.astype(object).where(frame.notna(), None).values.tolist()]
    ),
}
containers = pytest.mark.parametrize("saved", CONTAINERS.values(), ids=CONTAINERS)


@containers
@pytest.mark.parametrize("decimal", [None, ","])
def test_a_typed_number_is_never_parsed(saved, decimal):
    edges = pd.DataFrame({"from": ["007", "NA"], "to": [7.0, 8.0], "delay": [1.125, 2.0]})
    network = read_network(saved(edges), decimal=decimal)
    assert (network.names, network.weights.tolist()) == (("007", "NA", "7", "8"), [1.125, 2])
    times = saved(pd.DataFrame({"node": ["a"], "time": [1.125]}))
    assert read_observations(times, NETWORK, decimal=decimal)[0].latest == 1.125


def test_text_beside_typed_numbers_has_its_own_decimal_mark():
    rows = [["from", "to", "delay"], ["a", "b", 1.125], ["b", "c", "1,5"]]
    for source in (workbook(rows), pd.DataFrame(rows[1:], columns=rows[0])):
        assert read_network(source).weights.tolist() == [1.125, 1.5]


@containers
def test_dates_times_of_day_flags_and_gaps(saved):
    frame = pd.DataFrame(
        {
            "id": ["a", "b", "7"],
            "date": pd.to_datetime(["2024-03-07", None, "2024-03-01"]),
            "time": [datetime.time(16), datetime.time(1), datetime.time(2)],
            "deleted": [False, False, True],
        }
    )
    assert read_observations(saved(frame), NETWORK) == read_observations(b"a,2024-03-07 16:00", NETWORK)


def test_a_frames_index_and_default_names():
    cases = pd.DataFrame({"onset": [1.5]}, index=pd.Index(["a"], name="id"))
    assert (
        read_observations(cases, NETWORK)
        == read_observations(cases.to_parquet(), NETWORK)
        == read_observations(b"a,1.5", NETWORK)
    )
    assert read_network(pd.DataFrame([("a", "b", 2), ("b", "c", 3)])).weights.tolist() == [2, 3]
    matrix = pd.DataFrame([[0, 2, 0], [2, 0, 3], [0, 3, 0]], index=[*"abc"], columns=[*"abc"])
    assert read_network(matrix).weights.tolist() == [2, 3]
    sensors = pd.DataFrame({"a": [0, 0.125], "b": [0.0, 0.0]}, index=pd.Index([1.125, 2.125], name="time"))
    assert read_observations(sensors, NETWORK, decimal=",") == read_observations(
        b"a,2.125,yes\nb,2.125,no", NETWORK
    )


@pytest.mark.parametrize(
    "header",
    [["node", "last_negative", "first_positive"], ["node", "onset", "status"], ["node", "time", "cases"]],
)
@pytest.mark.parametrize(
    ("cell", "message"), [("#DIV/0!", "error value.*row 3"), ("=B3+1", "formulas in row 3")]
)
@pytest.mark.parametrize("above", [["a", 1, 1], []])
def test_an_error_cell_or_an_uncalculated_formula_is_no_gap(header, cell, message, above):
    with pytest.raises(DataError, match=message):
        read_observations(workbook([header, above, ["b", 1, cell]]), NETWORK)


def test_an_error_in_a_column_that_is_not_used_does_no_harm():
    assert (
        len(read_observations(workbook([["node", "time", "age"], ["a", 1, "#REF!"], ["b", 2, 30]]), NETWORK))
        == 2
    )


def test_a_file_is_recognised_before_it_is_blamed():
    arrow, database = io.BytesIO(), sqlite3.connect(":memory:")
    feather.write_feather(pa.table({"a": [1]}), arrow)
    database.execute("CREATE TABLE a (b)")
    for data, kind in ((arrow.getvalue(), "Feather"), (database.serialize(), "SQLite")):
        with pytest.raises(DataError, match=kind) as refusal:
            read_network(data)
        assert "damaged" not in str(refusal.value)
    with pytest.raises(DataError, match=r"Parquet.*cut short"):
        read_network(pd.DataFrame({"a": [1]}).to_parquet()[:-9])


def test_an_index_without_a_name_may_hold_the_nodes():
    cases = pd.DataFrame({"time": [1, 7]}, index=["a", "b"])
    for source in (cases, cases.to_parquet(), cases.to_csv().encode()):
        assert read_observations(source, NETWORK) == read_observations(b"a,1\nb,7", NETWORK)


@pytest.mark.parametrize("saved", [CONTAINERS["DataFrame"], CONTAINERS["Parquet"]])
def test_periods_are_dates_and_not_their_count_from_1970(saved):
    def read(step):
        periods = pd.PeriodIndex(["2024-03-01", None], freq=step)
        return read_observations(saved(pd.DataFrame({"node": ["a", "b"], "onset": periods})), NETWORK)

    for step, text in {"D": "2024-03-01", "W": "2024-W09", "M": "2024-03", "Q": "2024Q1"}.items():
        assert read(step) == read_observations(f"node,onset\na,{text}".encode(), NETWORK)
    for step in ("W-SAT", "Q-MAR"):
        with pytest.raises(DataError, match="from 2024-0"):
            read(step)
