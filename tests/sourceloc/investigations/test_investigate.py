"""Stored investigations through `sourceloc investigate`, and the example."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import datasets
from engine import candidates
from engine.graph.distances import DistanceTable
from sourceloc.investigations import entries, example, investigation_store
from sourceloc.investigations.answer import Answer
from storage import Database
from tests.sourceloc.driving import command


@pytest.fixture(autouse=True)
def database(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SOURCELOC_DB", str(tmp_path / "kept.duckdb"))
    assert command("example", ".").code == 0
    return Database()


@pytest.fixture(scope="module")
def begun(tmp_path_factory):
    database = Database(tmp_path_factory.mktemp("begun") / "begun.duckdb")
    investigation_store.create(database, replace(example.investigation(), name="flu"))
    return database


def investigate(*arguments):
    return command("investigate", *arguments)


def begin(*options):
    return investigate(
        "new", "flu", "network.csv", "cases.csv", "--noise", example.NOISE, *options, "--json"
    ).json


def test_the_example_is_an_epidemic_within_its_noise_and_its_tests_lead_to_its_source():
    investigation = example.investigation()
    truth = datasets.read_observations("truth.csv", investigation.network)
    everything = [*truth, *investigation.observations]
    assert candidates(investigation.network, everything, example.NOISE) == {"Clovergate"}
    while tests := Answer(investigation).next_tests():
        investigation = example.with_test(investigation, tests[0])
    assert Answer(investigation).candidates == ["Clovergate"]
    assert 2 <= len(investigation.entries) <= 6


def test_the_example_overwrites_no_file_of_the_user():
    Path("cases.csv").write_text("mine")
    assert (command("example", ".").code, Path("cases.csv").read_text()) == (2, "mine")


def test_a_stored_answer_is_that_of_locate_and_needs_the_files_no_more():
    direct = command("locate", "network.csv", "cases.csv", "--noise", example.NOISE, "--json").json
    begin()
    Path("network.csv").unlink()
    shown = investigate("show", "flu", "--json").json
    assert {key: shown[key] for key in direct} == direct
    assert investigate("ask", "flu", "--json").json["next"] == direct["next"]


def test_the_distance_table_is_computed_once(monkeypatch):
    begin()
    first = investigate("ask", "flu", "--json").json
    monkeypatch.delattr(DistanceTable, "compute")
    assert investigate("ask", "flu", "--json").json == first


def test_a_result_narrows_the_candidates_and_undo_brings_them_back(database):
    before = begin()
    after = investigate("tell", "flu", "cloverbrook", "positive", "12 March 2024", "--json").json
    assert set(after["candidates"]) < set(before["candidates"])
    assert after["curve"] == [*before["curve"], {"step": 7, "candidates": len(after["candidates"])}]
    query = "SELECT node, earliest_date::DATE::VARCHAR FROM investigation_observations WHERE entry = 2"
    assert database.rows(query) == [("Cloverbrook", "2024-03-12")]
    assert investigate("undo", "flu", "--json").json == before
    assert database.rows(query) == []


def test_an_earlier_entry_can_be_undone_alone():
    begin()
    investigate("tell", "flu", "Cloverbrook", "infected", "--latest", "2024-03-12")
    left = investigate("undo", "flu", "--entry", 1, "--json").json
    assert left["entries"] == [{"entry": 2, "summary": "Cloverbrook was infected by 2024-03-12."}]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("tell", "flu", "Tansymere", "infected", "2024-03-09"), "undo it first"),
        (("tell", "flu", "Tansymere", "healthy", "2024-03-09"), "undo it first"),
        (("tell", "flu", "Ferngate", "infected", "2024-03-15"), "undo it first"),
        (("tell", "flu", "Tansimere", "infected", "2024-03-09"), "Tansymere"),
        (("tell", "flu", "Larchdale", "infected"), "Say when"),
        (("tell", "flu", "Larchdale", "maybe", "2024-03-09"), "maybe"),
        (("tell", "flu", "Larchdale", "infected", "4"), "date"),
        (("tell", "flu", "Larchdale", "infected", "2024-03-04", "--unit", "hours"), "unit"),
        (("tell", "flu"), "--file"),
        (("tell", "cold", "Larchdale", "infected", "4"), "It has 'flu'"),
        (("ask", "flu", "--now", "2024-03-01"), "before the latest result"),
        (("ask", "flu", "--now", "2024-03-15"), "before the latest result"),
        (("undo", "flu", "--entry", 9), "no entry 9"),
        (("set", "flu", "--noise", 2), "between 0 and 1"),
        (("set", "flu", "--static", 49), "more sensors"),
        (("new", "flu", "network.csv"), "already an investigation"),
        (("new", " ", "network.csv"), "a name"),
    ],
)
def test_a_mistake_is_refused_and_changes_nothing(begun, database, arguments, cause):
    shutil.copy(begun.path, database.path)
    before = database.rows("SELECT * FROM investigations")
    outcome = investigate(*arguments)
    assert (outcome.code, outcome.out) == (2, "")
    assert cause in outcome.err
    assert database.rows("SELECT * FROM investigations") == before


def test_a_mistyped_month_is_blamed_and_does_not_move_the_leader():
    investigation = example.investigation()
    for node in ("Cloverbrook", "Clovermere", "Aldermere"):
        investigation = example.with_test(investigation, node)
    answer = Answer(entries.with_result(investigation, "Larchdale", "infected", "2024-02-04"))
    assert [seen.node for (seen,) in answer.diagnosis.removals] == ["Larchdale"]
    assert answer.ranking.place("Clovergate") == 1


def test_a_node_that_was_healthy_may_fall_ill_later_that_day():
    begin()
    assert investigate("tell", "flu", "Ferngate", "infected", "2024-03-16").code == 0


def test_static_sensors_avoid_untestable_nodes_and_are_asked_for_in_turn():
    planned = investigate("new", "watch", "network.csv", "--static", 3, "--json").json["sensors"]
    sensors = investigate("set", "watch", "--exclude", planned[0], "--static", 3, "--json").json["sensors"]
    assert len(set(sensors) - {planned[0]}) == 3
    assert investigate("tell", "watch", sensors[0], "healthy", "5", "--json").json["next"] == [sensors[1]]
    assert investigate("ask", "watch", "--now", 6, "--tests", 3, "--json").json["next"] == sensors


def test_settings_change_the_answer_and_the_whole_curve():
    before = begin()
    after = investigate("set", "flu", "--noise", 0.1, "--json").json
    assert after["curve"][-1]["candidates"] == len(after["candidates"]) < len(before["candidates"])
    assert investigate("set", "flu", "--law", "gamma", "--json").json["curve"] == []


def test_results_may_conflict_only_while_tests_err(database):
    begin("--false-negative", 0.1, "--confidence", 0.8)
    for status in ("healthy", "healthy"):
        assert investigate("tell", "flu", "Tansymere", status, "2024-03-12").code == 0
    assert investigate("set", "flu", "--lag", "1..2", "--json").json["results"] == 8
    refused = investigate("set", "flu", "--false-negative", 0)
    assert (refused.code, "entry 2 says that Tansymere was healthy" in refused.err) == (2, True)
    query = "SELECT noise, lag, false_negative, confidence FROM investigations"
    assert database.rows(query) == [(example.NOISE, [1, 2], 0.1, 0.8)]


def test_the_kind_of_weight_can_be_changed_and_changed_back():
    before = begin()
    changed = investigate("set", "flu", "--weights", "distance", "--json").json
    assert (changed["candidates"], changed["model"]["law"], changed["model"]["scale"]) == (
        None,
        "rough",
        None,
    )
    assert investigate("set", "flu", "--weights", "delay", "--json").json == before


def test_a_result_that_another_user_enters_meanwhile_is_kept_too(database):
    begin()

    def change(before):
        if len(before.entries) == 1:
            investigate("tell", "flu", "Larchdale", "infected", "2024-03-04")
        return entries.with_result(before, "Aldermere", "infected", "2024-03-03")

    kept = investigation_store.update(database, "flu", change)
    assert [seen.node for seen in kept.observations[-2:]] == ["Larchdale", "Aldermere"]


def test_list_and_delete():
    assert investigate("list", "--json").json == []
    count = len(begin()["candidates"])
    (row,) = investigate("list", "--json").json
    assert (row["name"], row["results"], row["candidates"]) == ("flu", 6, count)
    assert investigate("delete", "flu").code == 0
    assert "no investigation yet" in investigate("list").out


def test_a_negative_time_is_entered_and_slips_are_refused_by_their_cause():
    assert investigate("new", "flu", "network.csv").code == 0
    assert (
        "Entry 1: Clovergate was infected at -3.5."
        in investigate("tell", "flu", "Clovergate", "yes", "-3.5").out
    )
    for words, cause in [
        (("tell", "flu", "Larchdale", "3"), "NODE STATUS TIME"),
        (("tell", "flu", "Larchdale", "infected", "--lastest=3"), "No such option: --lastest"),
        (("tell", "flu", "Larchdale", "infected", "1e160"), "beyond the limit"),
        (("set", "flu"), "Say what to change"),
    ]:
        outcome = investigate(*words)
        assert (outcome.code, outcome.out) == (2, "")
        assert cause in outcome.err
    assert investigate("show", "flu", "--json").json["results"] == 1


def test_an_export_replaces_an_earlier_one_but_not_the_users_data():
    begin()
    cases = Path("cases.csv").read_bytes()
    assert [investigate("show", "flu", "--out", "ranking.csv").code for _ in range(2)] == [0, 0]
    assert "would overwrite" in investigate("show", "flu", "--out", "cases.csv").err
    assert Path("cases.csv").read_bytes() == cases
