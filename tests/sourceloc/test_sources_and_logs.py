"""Several sources and contact logs, through the commands, the database and the pages."""

from pathlib import Path

import pytest

from sourceloc.experiments import load_run
from sourceloc.experiments.replay import replay_search
from storage import Database
from tests.sourceloc.driving import command
from tests.sourceloc.pages.browsing import labelled, plain, rerun, visit

FILES = {
    "road.csv": "from,to\n" + "".join(f"k{km},k{km + 1}\n" for km in range(20)),
    "cases.csv": "node,time\nk0,3\nk6,3\nk13,3.5\nk20,4.5\n",
    "ward.csv": "from,to,time\ned,bo,2024-03-04 08:30+01:00\nann,bo,2024-03-04 09:20+01:00\n"
    "bo,cy,2024-03-04 11:05+01:00\ncy,di,2024-03-04 14:00+01:00\n",
    "sick.csv": "node,latest\ncy,2024-03-04 13:00\n",
    "rounds.dat": "".join(f"{100 + 20 * at} {at % 7} {(3 * at + 1) % 5 + at % 2 * 5}\n" for at in range(120)),
}
ROAD = ("road.csv", "cases.csv", "--noise", 0.05)
WARD = ("ward.csv", "sick.csv", "--contacts", "--unit", "hours")


@pytest.fixture(autouse=True)
def database(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SOURCELOC_DB", str(tmp_path / "test.duckdb"))
    for name, text in FILES.items():
        Path(name).write_text(text)
    return Database()


def test_a_second_source_is_offered_and_then_answered_by_introduction():
    one = command("locate", *ROAD, "--json").json
    assert (one["fewest"], one["explanations"]) == (2, [])
    assert "Two sources would explain it (--sources 2)" in one["summary"][0]
    two = command("locate", *ROAD, "--sources", 3, "--why", "k4", "--check", "--out", "r.html", "--json").json
    assert (two["status"], two["explanations"]) == ("found", [["k16", "k3"]])
    groups = [(sorted(part["cases"]), part["suspects"][0]["node"]) for part in two["introductions"]]
    assert groups == [(["k0", "k6"], "k3"), (["k13", "k20"], "k16")]
    assert [row["chance"] for row in two["ranking"][:3]] == pytest.approx([1, 1, 0], abs=1e-3)
    assert "none of the smallest sets" in two["why"]["k4"]
    assert "Introduction 2" in Path("r.html").read_text()


def test_candidates_of_a_search_that_was_cut_short_are_called_a_superset(monkeypatch):
    monkeypatch.setattr("engine.Localizer.complete", False)
    found = command("locate", *ROAD, "--sources", 2, "--json").json
    assert (found["status"], found["complete"]) == ("open", False)
    assert "superset" in " ".join(found["summary"])


def test_separate_clusters_each_get_their_source(shared):
    files = [shared / "files" / f"PHM-EVD-{part}-2017-11-25.xlsx" for part in ("contacts", "linelist")]
    asked = ("locate", *files, "--skip-unknown", "--scale", 12)
    said = command(*asked).out
    assert "--sources 5" in said and "Removing" not in said
    parts = command(*asked, "--sources", 5, "--law", "gamma", "--json").json["introductions"]
    assert sorted(len(part["cases"]) for part in parts) == [2, 4, 8, 11, 16]
    # Under bounds nothing fits, and still the first source does not start after its own onset.
    assert "and 2017-10-10 (90% range)" in command(*asked, "--sources", 5).out


def test_the_page_offers_more_sources_as_a_button():
    command("investigate", "new", "road", *ROAD)
    app = rerun(labelled(visit("investigate").button, "Allow 2 sources").click())
    assert "The sources are" in plain(app.success)
    assert "Introduction 2" in plain(app.markdown)


def test_a_log_gives_candidates_and_a_chain_by_the_clock():
    found = command("locate", *WARD, "--latent", 1, "--why", "ann", "--out", "r.html", "--json").json
    assert sorted(found["candidates"]) == ["ann", "bo", "cy", "ed"]
    assert "ann met bo on 2024-03-04 at 09:20, bo met cy at 11:05" in found["why"]["ann"]
    slower = command("locate", *WARD, "--latent", 2, "--json").json
    assert sorted(slower["candidates"]) == ["bo", "cy", "ed"]


def test_a_start_before_the_log_is_not_dated_unless_the_source_is():
    Path("sick.csv").write_text("node,time\ncy,2024-03-04 11:05\n")
    found = command("locate", *WARD, "--json").json
    assert found["start"] is None and "perhaps before the log begins" in found["summary"][2]
    Path("sick.csv").write_text("node,time\ned,2024-03-04 06:00\ncy,2024-03-04 11:05\n")
    assert command("locate", *WARD, "--json").json["start"]["probable"] == "2024-03-04 06:00"


def test_a_stored_log_keeps_its_clock_and_shows_on_the_page(database):
    command("investigate", "new", "ward", "ward.csv", "--contacts", "--unit", "hours", "--latent", 2)
    assert command("investigate", "tell", "ward", "cy", "infected", "--latest", "2024-03-04 10:10Z").code == 0
    assert sorted(command("investigate", "show", "ward", "--json").json["candidates"]) == ["bo", "cy", "ed"]
    first = database.rows("SELECT source, target, time_date::VARCHAR FROM contacts ORDER BY time LIMIT 1")
    assert first == [("ed", "bo", "2024-03-04 08:30:00")]
    app = visit("investigate", {"details": "Assumptions"})
    assert "3 of 5 nodes could be the source" in plain(app.info)
    assert labelled(app.text_input, "A case can infect others after (hours)").value == "2"
    assert not [box for box in app.selectbox if "delays vary" in box.label]


def test_a_chance_that_was_not_given_is_learnt_and_no_misfit():
    meetings = "".join(f"a,{other},{at}\n" for at in range(1, 60) for other in "bcd")
    Path("often.csv").write_text("from,to,time\n" + meetings)
    Path("few.csv").write_text("node,time,status\na,0,infected\nb,40,infected\nc,60,healthy\nd,60,healthy\n")
    found = command("locate", "often.csv", "few.csv", "--contacts", "--json").json
    assert found["fits"] and found["ranking_model"]["chance"] < 0.05
    assert "No chance of transmission was given" in " ".join(found["summary"])
    assert not command("locate", "often.csv", "few.csv", "--contacts", "--chance", 0.9, "--json").json["fits"]


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (("locate", *WARD, "--noise", 0.2), "noise"),
        (("locate", *WARD, "--sources", 2), "sources"),
        (("locate", *WARD, "--weights", "flow"), "--weights"),
        (("locate", *ROAD, "--latent", 1), "latent"),
        (("run", "rounds.dat", "--contacts", "--gain", "size"), "size"),
        (("run", "rounds.dat", "--contacts", "--noise", 0.2), "noise"),
        (("run", "road.csv", "--sources", 2, "--rule", "pairwise"), "pairwise"),
        (("run", "road.csv", "--sources", 30), "30 sources"),
        (("run", "rounds.dat", "--contacts", "--unit", "hours"), "--unit"),
    ],
)
def test_what_is_not_supported_is_refused_by_name(arguments, named):
    outcome = command(*arguments)
    assert outcome.code and named in outcome.err.splitlines()[-1]


@pytest.mark.parametrize(
    "asked",
    [("road.csv", "--sources", 2), ("rounds.dat", "--contacts", "--chance", 0.5, "--latent", 30)],
    ids=["sources", "log"],
)
def test_runs_are_stored_with_all_their_sources_and_replay(database, asked):
    (arm,) = command("run", *asked, "--runs", 2, "--static", 3, "--budget", 2, "--workers", 1, "--json").json[
        "arms"
    ]
    assert (arm["runs"], arm["confidence"]) == (2, 0.95 if "--contacts" in asked else None)
    for run_id, is_right in database.rows("SELECT run_id, is_right FROM runs"):
        run = load_run(database, run_id)
        nodes = database.rows("SELECT node, is_source, is_named FROM run_sources WHERE run_id = ?", [run_id])
        assert {node for node, is_source, _ in nodes if is_source} == set(run.epidemic.sources)
        assert is_right == all(is_source and is_named for _, is_source, is_named in nodes)
    replay = replay_search(run.network, run.epidemic, run.static_sensors, run.steps, run.localizer())
    assert len(replay.sources) == arm["sources"]
    assert ("2 true sources" in replay.narrate(0)) == (arm["sources"] == 2)
    app = visit("experiment")
    assert not app.error


def test_a_run_on_a_dated_log_says_its_unit_and_takes_another(database):
    asked = ("run", "ward.csv", "--contacts", "--runs", 1, "--static", 1, "--budget", 0, "--workers", 1)
    assert "count in days" in command(*asked).err
    assert command(*asked, "--unit", "hours").code == 0
    in_days, in_hours = database.rows("SELECT delay FROM runs ORDER BY run_id")
    assert in_hours[0] == pytest.approx(24 * in_days[0])


@pytest.mark.parametrize("cases", ["cy,2024-03-04 13:00\n", "cy,2024-03-04 13:00\ndi,2024-03-04 09:00\n"])
def test_a_log_too_long_to_sample_keeps_its_candidates_equal_and_says_so(monkeypatch, cases):
    monkeypatch.setattr("engine.probable.logged.MOST_SAMPLED", 2)
    Path("sick.csv").write_text("node,latest\n" + cases)
    found = command("locate", *WARD, "--json").json
    assert len(found["candidates"]) == 4 * found["fits"] and found["start"] is None
    assert len({row["score"] for row in found["ranking"] if row["score"]}) == 1 and found["next"]
    assert "too many to tell which" in " ".join(found["summary"])


def test_the_experiment_form_asks_a_log_only_what_it_uses():
    command("network", "rounds.dat", "--contacts")
    app = visit("experiment")
    app.session_state["experiment_source"] = "Stored"
    labels = [box.label for box in rerun(app).text_input]
    assert "Latent time" in labels and "Scale" not in labels
