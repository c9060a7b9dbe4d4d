"""Roles, filters and places on the command line."""

import io
from pathlib import Path

import pytest

from sourceloc.cli import file_reading, terminal
from sourceloc.networks.named_network import resolve_network
from storage import Database
from tests.sourceloc.driving import command

FARMS = "farm,lat,lon,onset\n" + "".join(
    f"f{at},50,{at},2024-03-{10 + 2 * abs(at - 3)}\n" for at in range(1, 8)
)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SOURCELOC_DB", str(tmp_path / "test.duckdb"))
    for name, text in {
        "net.csv": "from,to\na,b\nb,c\n",
        "cases.csv": "id,onset,tulos\na,4,kyllä\nb,1,ei\nc,4,kyllä\n",
        "places.csv": "node,x,y\na,0,0\nb,1,0\nc,2,0\nz,9,9\n",
        "farms.csv": FARMS + "lost,,,2024-03-01\n",
    }.items():
        Path(name).write_text(text, encoding="utf-8")


def test_a_question_names_the_flags_that_answer_it_and_roles_shows_the_column():
    asked = command("locate", "net.csv", "cases.csv")
    assert asked.code == 2 and "--case-columns status=tulos" in asked.err and "--case-where" in asked.err
    shown = command("roles", "net.csv", "cases.csv", "--json").json["observations"]
    assert shown["refused"]
    assert [(one["role"], one["certainty"]) for one in shown["columns"]] == [
        ("node", "named"),
        ("time", "named"),
        (None, "unsure"),
    ]
    meanings = ["--case-columns", "status=3", "--infected-values", "kyllä", "--healthy-values", "ei"]
    assert "Status 'ei': healthy" in command("roles", "net.csv", "cases.csv", *meanings).out
    for answer in (meanings, ["--case-where", "tulos!=ei"]):
        assert command("locate", "net.csv", "cases.csv", *answer, "--json").json["candidates"] == ["b"]


def test_one_line_list_with_coordinates_is_enough():
    done = command("locate", "farms.csv", "--neighbours", 2, "--json")
    assert done.json["ranking"][0]["node"] == "f3"
    assert "Built the network" in done.err and "no coordinates for 'lost'" in done.err
    assert command("investigate", "new", "farms", "farms.csv", "--json").json["results"] == 7
    assert "give a network too" in command("locate", "cases.csv").err


def test_a_line_list_may_have_its_places_in_another_file():
    done = command("locate", "cases.csv", "--coordinates", "places.csv", "--where", "tulos!=ei", "--json")
    assert {row["node"] for row in done.json["ranking"]} == {"a", "b", "c", "z"}


def test_places_are_stored_with_the_network_and_can_be_added_later():
    assert command("network", "net.csv").code == 0
    Path("net.csv").unlink()
    assert resolve_network(Database(), "net.csv").network.places is None
    assert "Skipped 1 of its 4 names" in command("network", "net.csv", "--coordinates", "places.csv").err
    assert command("network", "net.csv").code == 0
    assert resolve_network(Database(), "net.csv").network.places == {"a": (0, 0), "b": (1, 0), "c": (2, 0)}


def test_a_user_at_a_terminal_is_offered_to_go_on(monkeypatch):
    Path("cases.csv").write_text("a,4\nc,4\nc,6\nq,1\n")
    assert command("locate", "net.csv", "cases.csv").code == 2
    asked = []
    monkeypatch.setattr(file_reading, "confirm", lambda question: asked.append(question) or True)
    assert command("locate", "net.csv", "cases.csv", "--json").json["candidates"] == ["b"]
    assert "1 of its 3 names" in asked[0] and "--keep-first" in asked[1]


@pytest.mark.parametrize(
    ("typed", "at_terminal", "answer"), [("y\n", True, True), ("\n", True, False), ("y\n", False, False)]
)
def test_only_a_typed_yes_confirms(typed, at_terminal, answer, monkeypatch):
    class Stream(io.StringIO):
        def isatty(self):
            return at_terminal

    monkeypatch.setattr("sys.stdin", Stream(typed))
    monkeypatch.setattr("sys.stderr", Stream())
    assert terminal.confirm("Go on?") is answer
