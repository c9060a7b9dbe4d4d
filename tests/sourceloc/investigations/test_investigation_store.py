"""Investigations in the database."""

from dataclasses import replace
from datetime import datetime

import pytest

from engine import InputError, Model, Network, Observation
from sourceloc.investigations.investigation import Entry, Investigation
from sourceloc.investigations.investigation_rows import load_investigation, save_investigation
from storage import Database
from storage.repositories.investigations import (
    delete_investigation,
    list_investigations,
)

SEEN = (Observation("a", 1.0, 2.0), Observation("'); DROP", None, 2.5), Observation("007", 3.0, None))
FULL = Investigation(
    "it's mine",
    "roads.csv",
    Network.from_edges([("a", "'); DROP", 1.5), ("'); DROP", "007", 2.0)]),
    Model(law="gamma", shape=2, scale=None, chance=0.5, lag=(1, 4), answers="status", false_negative=0.1),
    0.9,
    resolution=7.0,
    date_format="dmy",
    notes=("Read 3 nodes.",),
    entries=(
        Entry(1, ("Nothing.",), None, None, None, None, datetime(2024, 1, 1), ()),
        Entry(3, ("Three.", "A notice."), True, 60.0, 3.0, 4.0, datetime(2024, 1, 2), SEEN),
    ),
    prior={"a": 2.0, "007": 0.0},
    untestable=("007",),
    sensors=("007", "a"),
    curve=((0, 3), (3, 1)),
)


@pytest.fixture
def database(tmp_path):
    return Database(tmp_path / "kept.duckdb")


def test_everything_comes_back_as_it_was_saved(database):
    saved = save_investigation(database, FULL)
    loaded = load_investigation(database, FULL.name)
    assert loaded.network.fingerprint == FULL.network.fingerprint
    assert replace(loaded, network=FULL.network) == saved


def test_results_can_be_queried_with_their_dates(database):
    save_investigation(database, FULL)
    query = "SELECT node, status, earliest_date, latest FROM investigation_observations ORDER BY step"
    assert database.rows(query) == [
        ("a", "infected", datetime(1970, 1, 2), 2.0),
        ("'); DROP", "infected", None, 2.5),
        ("007", "healthy", datetime(1970, 1, 4), None),
    ]


def test_a_taken_name_or_a_stale_change_stores_nothing(database):
    first = save_investigation(database, FULL)
    second = save_investigation(database, replace(first, model=Model(noise=0.1), prior=None), first)
    assert save_investigation(database, FULL) is None
    assert save_investigation(database, replace(first, confidence=0.5), first) is None
    assert replace(load_investigation(database, FULL.name), network=FULL.network) == second


def test_deleting_one_leaves_the_other_whole(database):
    save_investigation(database, FULL)
    other = save_investigation(database, replace(FULL, name="other"))
    delete_investigation(database, FULL.name)
    assert [(row["name"], row["results"], row["candidates"]) for row in list_investigations(database)] == [
        ("other", 3, 1)
    ]
    assert database.rows("SELECT count(*) FROM investigation_intervals") == [(3,)]
    assert replace(load_investigation(database, "other"), network=FULL.network) == other
    with pytest.raises(InputError, match="It has 'other'"):
        load_investigation(database, FULL.name)
