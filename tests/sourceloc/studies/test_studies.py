"""Every study, on a tiny sample of two small networks, with a third whose data is missing."""

import csv
import re
import statistics
from dataclasses import dataclass, replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pytest import approx

import datasets
from sourceloc.experiments import Arm, Experiment, create_experiment, run_experiment
from sourceloc.reporting import SILENT
from sourceloc.studies.definitions import STUDIES
from sourceloc.studies.shipped_results import shipped_results
from sourceloc.studies.study import DEFAULT, FULL, PAPER, Sample, Scope
from sourceloc.studies.study_plan import place_arms
from sourceloc.studies.study_results import load_results
from sourceloc.studies.study_runner import run_studies
from storage import Database
from storage.repositories.experiments import delete_experiment
from tests.sourceloc.driving import command
from tests.sourceloc.pages.browsing import visit

TINY = Sample("quick", instances=2, synthetic_epidemics=4, real_epidemics=2)
STUDY_RUNS = "runs JOIN study_arms USING (experiment_id, arm)"
AS_SHIPPED = dict(STUDIES)
load_network = datasets.load_network


def stand_in(name, **options):
    if name == "facebook":
        raise datasets.DataUnavailableError("Put its file in SOURCELOC_DATA.")
    network = load_network("ba", nodes=40, seed=options["seed"] if name == "ba" else 99)
    return (
        network.with_weights([1 + edge % 2 for edge in range(network.edge_count)])
        if name == "wan"
        else network
    )


@dataclass
class Ran:
    database: Database
    folder: Path
    stdout: str
    stderr: str


@pytest.fixture(scope="module")
def ran(tmp_path_factory):
    folder = tmp_path_factory.mktemp("studies")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(datasets, "load_network", stand_in)
        patch.setattr("sourceloc.studies.study.QUICK", TINY)
        patch.setattr("sourceloc.studies.study_runner.QUICK", TINY)
        for name, shipped in AS_SHIPPED.items():
            networks = tuple(known for known in shipped.networks if known in ("ba", "facebook", "wan"))
            patch.setitem(STUDIES, name, replace(shipped, networks=networks))
        # Searches by probability are slow, so they get a few tests under the first departures.
        slow = AS_SHIPPED["beyond-bounds"]
        arms = [arm.but(budget=3) for arm in slow.arms[:4]]
        patch.setitem(STUDIES, "beyond-bounds", replace(slow, networks=("ba",), arms=arms))
        several = AS_SHIPPED["several-sources"]
        arms = [arm.but(budget=2) for arm in several.arms[:4]]
        patch.setitem(STUDIES, "several-sources", replace(several, networks=("ba",), arms=arms))
        path = folder / "studies.duckdb"
        outcome = command("study", "all", "--quick", "--workers", 1, "--db", path, "--out", folder / "out")
        assert outcome.code == 0, outcome.err
        yield Ran(Database(path), folder / "out", outcome.out, outcome.err)


def points(ran, name, **wanted):
    with (ran.folder / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return [row for row in csv.DictReader(file) if wanted.items() <= row.items()]


def test_the_full_sample_has_ten_instances_and_a_hundred_epidemics_a_point():
    assert (FULL.instances_of("er"), FULL.instances_of("wan")) == (10, 1)
    assert min(FULL.epidemics_on(network) for network in datasets.NETWORKS) >= 100


def test_it_says_that_the_sample_is_smaller_and_what_it_left_out(ran):
    assert "A smaller sample" in ran.stderr
    assert "Leaving out facebook. Put its file in SOURCELOC_DATA." in ran.stderr
    assert ran.stdout.count("Smaller sample.") == len(STUDIES)
    assert "could not be had: facebook." in ran.stdout
    assert "could not be had: facebook." in (ran.folder / "gains.html").read_text(encoding="utf-8")
    assert "Partial" not in ran.stdout


@pytest.mark.parametrize("name", STUDIES)
def test_every_figure_is_written_with_its_data(ran, name):
    page = (ran.folder / f"{name}.html").read_text(encoding="utf-8")
    assert not re.search(r"<(script|link)[^>]*(src|href)=", page)
    for figure in STUDIES[name].figures(Scope(name, "quick")):
        drawing = ran.folder / f"{name}-{figure.name}.svg"
        if figure.name.startswith(("facebook", "uwan")):
            assert not drawing.exists()
            continue
        assert figure.title in "".join(ElementTree.parse(drawing).getroot().itertext())
        assert figure.title in page
        assert len(points(ran, f"{name}-{figure.name}")) > 1


@pytest.mark.parametrize("name", [name for name in STUDIES if STUDIES[name].arms])
def test_each_arm_is_one_point_with_all_its_epidemics(ran, name):
    network, runs = (
        ("wan", "2") if name == "real-networks" else ("ba", "2" if STUDIES[name].thinning > 1 else "4")
    )
    costs = points(ran, name, network=network, measure="cost")
    assert [row["runs"] for row in costs] == [runs] * len(STUDIES[name].arms)
    baseline = "rc, exact" if name == "several-sources" else "size, pairwise"
    assert {row["method"] for row in costs} >= {baseline, "lookahead, exact"}


def test_a_point_is_the_mean_of_its_runs_and_agrees_with_the_experiment_page(ran):
    runs = f"{STUDY_RUNS} WHERE study = 'gains' AND gain = 'random' AND noise = 0"
    tests = [count for (count,) in ran.database.rows(f"SELECT dynamic_sensors FROM {runs}")]
    (pooled,) = points(ran, "gains", network="all", method="random, pairwise", noise="0.0", measure="tests")
    mean, margin = statistics.mean(tests), 1.96 * statistics.stdev(tests) / 6**0.5
    assert (float(pooled["mean"]), float(pooled["high"])) == approx((mean, mean + margin))
    for measure in ("cost", "success"):
        shown = ran.database.rows(
            f"SELECT mean_{measure}, {measure}_low, {measure}_high FROM cost_by_gain "
            "JOIN study_arms USING (experiment_id, arm) WHERE study = 'all-static' AND network = 'ba' "
            "AND mode = 'at detection' AND noise = 0.2"
        )
        method = "AllStatic at detection, pairwise"
        (point,) = points(ran, "all-static", network="ba", method=method, noise="0.2", measure=measure)
        assert [tuple(float(point[end]) for end in ("mean", "low", "high"))] == [approx(shown[0])]


def test_lost_sources_are_counted_and_none_is_lost_within_the_noise(ran):
    (lost,) = ran.database.rows(
        f"SELECT count(*) FROM {STUDY_RUNS} WHERE study = 'wrong-model' AND success = 0"
    )[0]
    shares = points(ran, "wrong-model", network="all", measure="lost")
    assert sum(float(row["mean"]) * int(row["runs"]) for row in shares) == approx(lost) != 0
    assert {row["mean"] for row in points(ran, "tolerance", tolerance="1.0", measure="lost")} == {"0.0"}


def test_each_departure_has_the_share_of_its_runs_that_name_the_source(ran):
    shares = ran.database.rows(
        f"SELECT avg((leader IS NOT DISTINCT FROM source)::INTEGER) FROM {STUDY_RUNS} "
        "WHERE study = 'beyond-bounds' GROUP BY departures, gain ORDER BY departures, gain"
    )
    drawn = points(ran, "beyond-bounds-right")
    assert [row["departure"] for row in drawn] == ["none", "none", "law gamma", "law gamma"]
    assert [(float(row["mean"]),) for row in drawn] == shares


def test_beyond_bounds_tells_the_model_to_the_default_and_not_to_the_papers_method():
    for arm in AS_SHIPPED["beyond-bounds"].arms:
        told = arm.epidemic_model if arm.gain == DEFAULT.gain else PAPER.epidemic_model
        assert arm.search_model == told


@pytest.mark.parametrize("name", STUDIES)
def test_every_study_ships_its_table_and_pictures(name):
    shipped = shipped_results(name)
    assert "|---|" in shipped.before
    assert not re.search(r"]\(|--[a-z]", shipped.before + shipped.after + shipped.terms)
    assert {file.exists() for file in shipped.pictures.values()} == {True}


def test_the_papers_figures_stand_beside_ours(ran):
    stated = {(row["network"], row["method"]): row["paper"] for row in points(ran, "real-networks-cost")}
    assert stated == {("wan", "size, pairwise"): "0.085", ("wan", "lookahead, exact"): ""}
    assert points(ran, "networks-distance", network="ba")[0]["paper"] == "3.47"
    assert [(row["weight"], row["edges"]) for row in points(ran, "networks-weights")] == [
        ("1.0", "39"),
        ("2.0", "38"),
    ]


@pytest.mark.parametrize("name", ["networks", "all-static", "tolerance"])
def test_the_page_draws_every_figure_and_the_means(ran, name, monkeypatch):
    monkeypatch.setenv("SOURCELOC_DB", str(ran.database.path))
    results, app = load_results(ran.database, name, TINY), visit("studies", study=name)
    charts = [chart.proto.alt for chart in app.get("vega_lite_chart")]
    assert charts == [figure.title for figure in STUDIES[name].figures(Scope(name, "quick"))]
    assert app.dataframe[0].value.shape == results.summary.shape


def test_a_second_run_computes_nothing(ran):
    before = ran.database.rows("FROM run_timings ORDER BY run_id")
    run_studies(ran.database, ["dmd", "delay"], quick=True, workers=1)
    assert ran.database.rows("FROM run_timings ORDER BY run_id") == before


def test_a_users_experiment_is_reused_only_if_it_gives_the_same_runs(ran, tmp_path):
    database = Database(tmp_path / "own.duckdb")
    same = Experiment("wan", (Arm(gain="rc"), PAPER), runs=TINY.real_epidemics)
    for experiment in (same, replace(same, arms=(DEFAULT,), seed=1)):
        run_experiment(database, create_experiment(database, experiment))
    places = place_arms(database, "wan", [PAPER, DEFAULT], TINY, "title", SILENT)
    assert (places[PAPER], places[DEFAULT]) == ((1, 1), (3, 0))


def test_a_deleted_experiment_shows_as_partial_and_is_run_again(ran, tmp_path):
    path = tmp_path / "copy.duckdb"
    path.write_bytes(ran.database.path.read_bytes())
    database = Database(path)
    whole = load_results(database, "real-networks", TINY).summary
    delete_experiment(
        database, database.rows("SELECT experiment_id FROM experiments WHERE network = 'wan'")[0][0]
    )
    assert "Partial results: 0 of 1" in load_results(database, "real-networks", TINY).notices[-1]
    run_studies(database, ["real-networks"], quick=True, workers=1)
    again = load_results(database, "real-networks", TINY)
    assert again.status.finished
    assert again.summary.equals(whole)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["gain"], "study 'gain'"),
        (["gains", "--workers", 0], "workers"),
        (["gains", "--out", __file__], "folder"),
    ],
)
def test_bad_input_gets_one_message_and_stores_nothing(tmp_path, arguments, message):
    outcome = command("study", *arguments, "--db", tmp_path / "none.duckdb")
    assert (outcome.code, outcome.out, list(tmp_path.iterdir())) == (2, "", [])
    assert message in outcome.err
