"""Each page. What needs a real browser is in tests/browser."""

import shutil
import statistics
from collections import defaultdict

import pytest
from pytest import approx

from engine import Network
from sourceloc.experiments import Arm, Experiment, create_experiment, run_experiment
from sourceloc.networks.named_network import NamedNetwork
from sourceloc.pages.home import demonstration
from storage import Database
from storage.questions import QUESTIONS
from tests.sourceloc.driving import statuses
from tests.sourceloc.pages.browsing import drawn, labelled, plain, rerun, visit

PAGES = ("home", "experiment", "studies", "networks", "sql")
EPIDEMICS = 12


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """Two finished experiments on a grid of 6 by 6, and a third that never began."""
    database = Database(tmp_path_factory.mktemp("pages") / "stocked.duckdb")
    edges = [(f"n{n}", f"n{n + 6}", 2) for n in range(30)] + [
        (f"n{n - 1}", f"n{n}", 1) for n in range(36) if n % 6
    ]
    grid = NamedNetwork("grid", Network.from_edges(edges))
    for arms in ((Arm(gain="size"), Arm(gain="rc")), (Arm(gain="size", budget=1),), (Arm(gain="random"),)):
        create_experiment(database, Experiment("grid", arms, runs=EPIDEMICS), named=grid)
    for number in (1, 2):
        run_experiment(database, number)
    return database


@pytest.fixture
def empty(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCELOC_DB", str(tmp_path / "pages.duckdb"))
    return Database()


@pytest.fixture
def stocked(original, empty):
    shutil.copy(original.path, empty.path)
    return empty


@pytest.mark.parametrize("name", PAGES)
def test_a_page_opens_on_an_empty_database(empty, name):
    app = visit(name)
    assert (len(app.title), len(app.error)) == (1, 0)


@pytest.mark.parametrize("name", PAGES[1:])
def test_a_page_refuses_a_file_that_is_no_database_and_leaves_it(empty, name):
    empty.path.write_text("my notes")
    assert empty.path.name in plain(visit(name).error)
    assert empty.path.read_text() == "my notes"


def test_the_first_page_steps_to_the_source_and_simulates_only_when_asked(empty, monkeypatch):
    replay, asked = demonstration.recorded(), []
    monkeypatch.setattr(demonstration, "simulate", lambda seed: asked.append(seed) or replay)
    app = visit("home")
    rerun(labelled(app.button, "Next step").click())
    assert labelled(app.metric, "Candidates").value == str(len(replay.frames[1].candidates))
    rerun(app.slider[0].set_value(len(replay.frames) - 1))
    assert f"Only node {replay.source} fits" in plain(app.markdown)
    assert (asked, empty.path.exists()) == ([], False)
    rerun(labelled(app.button, "Simulate another").click())
    assert (asked, app.slider[0].value) == ([demonstration.RECORDED_SEED + 1], 0)


@pytest.mark.parametrize(
    ("kind", "label", "value", "cause"),
    [
        ("number_input", "Time between tests", 0.0, "above 0"),
        ("number_input", "Epidemics", 10**9, "limited to"),
        ("text_input", "Static sensors", "251", "250"),
        ("text_input", "Budget of tests", "many", "many"),
        ("text_input", "Lag", "4..1", "least lag"),
        ("text_input", "Shape", "2", "Only the gamma law"),
        ("number_input", "Confidence", 95.0, "at most 1"),
        ("multiselect", "Noise", [], "at least one noise"),
    ],
)
def test_an_impossible_setting_gets_one_message_and_stores_nothing(empty, kind, label, value, cause):
    app = visit("experiment")
    labelled(getattr(app, kind), label).set_value(value)
    rerun(labelled(app.button, "Run experiment").click())
    assert len(app.error) == 1
    assert cause in plain(app.error)
    assert empty.rows("FROM experiments") == empty.rows("FROM networks") == []


def test_the_curve_on_the_page_follows_from_the_table_steps(stocked):
    searches = defaultdict(list)
    for gain, sizes in stocked.rows(
        "SELECT gain, list(steps.candidates ORDER BY step) FROM steps JOIN runs USING (run_id) "
        "WHERE experiment_id = 1 GROUP BY gain, run_id"
    ):
        searches[gain].append(sizes)
    expected = {}
    for gain, runs in searches.items():
        assert len({len(sizes) for sizes in runs}) > 1, "some searches must end before others"
        for step in range(max(map(len, runs))):
            left = [sizes[min(step, len(sizes) - 1)] for sizes in runs]
            mean = statistics.mean(left)
            expected[gain, step] = approx((mean, mean + 1.96 * statistics.stdev(left) / EPIDEMICS**0.5))
    rows = drawn(visit("experiment", experiment="1"), "How fast the candidates")
    assert {(row["series"], row["x"]): (row["y"], row["high"]) for row in rows} == expected


def test_what_a_smaller_budget_would_achieve_is_what_it_does_achieve(stocked):
    rows = drawn(visit("experiment", experiment="1"), "What a smaller budget")
    (predicted,) = (row["y"] for row in rows if (row["series"], row["x"]) == ("size", 1))
    (achieved,) = stocked.rows("SELECT avg(success) FROM runs WHERE experiment_id = 2")[0]
    assert 0 < predicted == approx(achieved) != 1


def test_experiments_are_compared_and_a_charts_query_opens_on_the_sql_page(stocked):
    app = visit("experiment", experiment=["1", "2"])
    costs = {row["label"]: row["value"] for row in drawn(app, "Cost")}
    assert list(costs) == ["size, experiment 1", "rc, experiment 1", "size, experiment 2"]
    stored = stocked.rows(
        "SELECT avg(cost) FROM runs GROUP BY experiment_id, arm ORDER BY experiment_id, arm"
    )
    assert list(costs.values()) == approx([cost for (cost,) in stored])
    rerun(app.button(key="experiment_cost_sql").click())
    assert app.title[0].value == "SQL"
    assert list(app.dataframe[0].value["mean_cost"]) == approx(list(costs.values()))


def test_a_replay_has_the_stored_steps(stocked):
    app = visit("experiment", experiment="1")
    app.session_state["view"] = "Replay a run"
    rerun(app)
    (sizes,) = stocked.rows(
        "SELECT list(candidates ORDER BY step) FROM steps GROUP BY run_id ORDER BY run_id"
    )[0]
    assert [row["y"] for row in drawn(app, "Candidates after")] == sizes


def test_the_paired_difference_on_the_page_follows_from_the_runs(stocked):
    tests = stocked.rows(
        "SELECT list(dynamic_sensors ORDER BY arm) FROM runs WHERE experiment_id = 1 GROUP BY epidemic"
    )
    differences = [rc - size for ((size, rc),) in tests]
    mean, margin = statistics.mean(differences), 1.96 * statistics.stdev(differences) / EPIDEMICS**0.5
    app = visit("experiment", experiment="1")
    (row,) = drawn(app, "Paired difference in sensors")
    assert (row["label"], row["value"], row["high"]) == ("rc", approx(mean), approx(mean + margin))
    rerun(labelled(app.selectbox, "Compare each").set_value("rc"))
    (row,) = drawn(app, "Paired difference in sensors")
    assert (row["label"], row["value"]) == ("size", approx(-mean))


def test_the_form_runs_a_model_beside_all_static_and_its_probabilities_are_charted_and_replayed(
    empty, monkeypatch
):
    monkeypatch.setattr("sourceloc.pages.experiment.experiment_form.start_experiment", run_experiment)
    app = visit("experiment")
    app.number_input(key="experiment_nodes").set_value(15)
    labelled(app.pills, "Gains").set_value(["information"])
    labelled(app.number_input, "Epidemics").set_value(2)
    labelled(app.text_input, "Budget").set_value("2")
    labelled(app.text_input, "False negatives").set_value("0.1")
    labelled(app.selectbox, "Law").set_value("gamma")
    labelled(app.checkbox, "Compare with AllStatic").check()
    rerun(labelled(app.button, "Run experiment").click())
    assert empty.rows("SELECT DISTINCT assumed_law, false_negative FROM runs") == [("gamma", 0.1)]
    methods = ["information", "AllStatic at detection", "AllStatic same time"]
    assert [row["label"] for row in drawn(app, "Right answers")] == methods
    assert [row["label"] for row in drawn(app, "Paired difference in right")] == methods[1:]
    assert sum(row["runs"] for row in drawn(app, "Calibration")) == 6
    [(first,)] = empty.rows(
        "SELECT avg(s.shortlist) FROM steps s JOIN runs USING (run_id) WHERE arm = 0 AND step = 0"
    )
    assert drawn(app, "How fast the shortlist")[0]["y"] == first

    app.session_state["view"] = "Replay a run"
    rerun(app)
    [(sizes,), *_] = empty.rows(
        "SELECT list(s.shortlist ORDER BY step) FROM steps s JOIN runs USING (run_id) "
        "GROUP BY run_id ORDER BY run_id"
    )
    assert [row["y"] for row in drawn(app, "Shortlist after")] == sizes
    app.session_state["view"] = "Replay a run"
    rerun(app.slider[0].set_value(len(sizes) - 1))
    assert " leads with " in plain(app.markdown)


def test_an_interrupted_experiment_says_so_and_can_be_resumed(stocked, monkeypatch):
    monkeypatch.setattr("sourceloc.experiments.experiment_jobs.start_experiment", run_experiment)
    app = visit("experiment")
    assert f"Experiment 3 was interrupted after 0 of {EPIDEMICS} runs" in plain(app.warning)
    rerun(labelled(app.button, "Resume").click())
    assert (statuses(stocked), len(app.warning)) == (["finished"] * 3, 0)
    assert list(app.dataframe[0].value["found"]) == [f"{EPIDEMICS} of {EPIDEMICS}"]


def test_an_experiment_of_other_code_is_finished_on_request_and_marked(stocked, monkeypatch):
    monkeypatch.setattr("sourceloc.experiments.experiment_jobs.start_experiment", run_experiment)
    monkeypatch.setattr("sourceloc.experiments.experiment_runner.CODE_VERSION", "99")
    app = visit("experiment")
    assert "this is 99" in plain(app.info)
    rerun(labelled(app.button, "Finish it all the same").click())
    assert statuses(stocked) == ["finished"] * 3
    assert "99 continued it" in plain(app.warning)


def test_an_address_that_names_a_deleted_experiment_says_so(stocked):
    assert "no experiment 9" in plain(visit("experiment", experiment="9").warning)


def test_the_networks_page_sets_a_network_beside_the_papers_table(empty):
    app = visit("networks")
    rerun(app.selectbox(key="networks_built_in").set_value("rt"))
    table = app.table[0].value.set_index("Statistic")
    assert list(table.loc["Mean distance"]) == ["7.46", "7.45"]
    assert list(table.loc["Edges"]) == ["249", "249"]


def test_the_networks_page_draws_the_weights_of_a_stored_network(stocked):
    app = visit("networks")
    app.session_state["networks_source"] = "Stored"
    rerun(app)
    rerun(app.selectbox(key="networks_stored").set_value("grid"))
    assert [(row["weight"], row["edges"]) for row in drawn(app, "How edge weights")] == [(1, 30), (2, 30)]


def test_the_studies_page_starts_the_study_that_the_address_names(empty, monkeypatch):
    started = []
    monkeypatch.setattr(
        "sourceloc.execution.jobs.start_job", lambda *_, **arguments: started.append(arguments)
    )
    app = visit("studies", study="tolerance", sample="full")
    assert "no results on the full sample yet" in plain(app.info)
    assert "Shipped with the program" in plain(app.markdown)
    assert "| Uniform, default |" in plain(app.markdown)
    rerun(labelled(app.button, "Run this study").click())
    assert started == [{"names": ["tolerance"], "quick": False}]


def test_the_sql_page_answers_a_saved_question_and_names_a_mistake(stocked):
    app = visit("sql")
    rerun(app.selectbox(key="sql_question").set_value("paired-gains"))
    assert app.text_area[0].value == QUESTIONS["paired-gains"].sql
    assert list(app.dataframe[0].value["pairs"]) == [EPIDEMICS]
    app.text_area[0].set_value("SELECT price FROM runs")
    rerun(labelled(app.button, "Run").click())
    assert "price" in plain(app.error)
    assert len(app.dataframe) == 0


def test_a_users_query_is_saved_opened_changed_and_deleted(empty):
    def save(app, name, sql):
        app.text_area[0].set_value(sql)
        app.text_input(key="sql_name").set_value(name)
        return rerun(labelled(app.button, "Save").click())

    name = "<b>mine</b>"
    save(visit("sql"), name, "SELECT 1 AS n")
    app = save(visit("sql"), name, "SELECT 2 AS n")
    assert "Another query is saved" in plain(app.error)
    rerun(app.selectbox(key="sql_question").set_value(name))
    assert list(app.dataframe[0].value["n"]) == [1]
    save(app, name, "SELECT 3 AS n")
    assert empty.rows("SELECT name, sql FROM saved_queries") == [(name, "SELECT 3 AS n")]
    rerun(labelled(app.button, "Delete").click())
    assert (empty.rows("FROM saved_queries"), app.text_area[0].value) == ([], "SELECT 3 AS n")
