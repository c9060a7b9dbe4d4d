"""`sourceloc locate`: the answer, its sentences and its exports."""

import base64
import csv
import html
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import datasets
from engine import LAWS, Localizer, Model, Observation, candidates
from sourceloc.investigations import (
    answer_charts,
    answer_files,
    answer_json,
    answer_picture,
    entries,
    wording,
)
from sourceloc.investigations.answer import Answer
from sourceloc.investigations.investigation import Investigation
from tests.engine.strategies import build, puzzles
from tests.sourceloc.driving import command

PATH = "from,to,delay\na,b,1\nb,c,1\nc,d,1\nd,e,1\n"
STAR = "from,to\nhub,a\na,b\n" + "".join(f"hub,leaf{at}\n" for at in range(40))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SOURCELOC_DB", raising=False)


def locate(cases, *options, network=PATH):
    Path("network.csv").write_text(network, encoding="utf-8")
    Path("cases.csv").write_text(cases, encoding="utf-8")
    return command("locate", "network.csv", "cases.csv", *options)


def test_it_names_a_source_that_is_in_no_row_and_stores_nothing():
    answer = locate("a,5\nc,5\n", "--json").json
    assert (answer["candidates"], answer["next"], answer["guarantee"]) == (["b"], [], True)
    assert (answer["ranking"][0]["node"], answer["ranking"][0]["score"]) == ("b", 1)
    assert answer["start_window"] == approx([3.8, 4.2])
    assert sorted(path.name for path in Path().iterdir()) == ["cases.csv", "network.csv"]


def test_it_says_in_sentences_why_a_node_is_in_or_out():
    said = locate("b,3 Jan 2020\nd,5 Jan 2020\n", "--noise", "0", "--why", "A", "--why", "e").out
    assert "2 of 5 nodes could be the source." in said
    assert "an edge takes its weight in days; a delay is at most 0% off" in said
    assert "never ruled out while these assumptions hold" in said
    assert "a could be the source" in said
    assert re.search("e is ruled out: .* b was infected on 2020-01-03 and d was infected on 2020-01-05", said)
    assert "must have started between 2020-01-02 and 2020-01-03" in said


@pytest.mark.parametrize("weights", ["delay", "distance", "flow"])
def test_several_tests_leave_out_nodes_that_cannot_be_tested(weights):
    Path("closed.txt").write_text("a\n")
    options = ("--weights", weights, "--tests", 4, "--untestable", "closed.txt", "--exclude", "b", "--json")
    assert sorted(locate("c,1\n", *options).json["next"]) == ["d", "e"]


@pytest.mark.parametrize("options", [("--weights", "flow"), ("--weights", "distance"), ("--law", "gamma")])
def test_an_answer_without_a_guarantee_says_so(options):
    answer = locate("b,1\nc,2\nd,3\n", *options, "--top", 2, "--json").json
    assert (answer["candidates"], answer["guarantee"], len(answer["ranking"])) == (None, False, 2)
    assert answer["ranking"][0]["node"] in {"a", "b"}
    assert any(sentence.startswith("No guarantee") for sentence in answer["summary"])
    assert answer["start"]["probable"] <= 1


def test_when_nothing_fits_it_says_what_would_and_still_ranks():
    answer = locate("a,0\nb,1\nc,2\nd,3.5\n", "--json").json
    assert (answer["status"], answer["candidates"], answer["ranking"][0]["node"]) == ("nothing fits", [], "a")
    assert answer["diagnosis"]["smallest_noise"] == 0.5
    assert answer["diagnosis"]["removals"] == [[{"node": "d", "earliest": 3.5, "latest": 3.5}]]
    assert "Removing this result would mend it: d was infected at 3.5." in answer["summary"]
    assert locate("a,0\nb,1\nc,2\nd,3.5\n", "--noise", 0.5, "--json").json["candidates"] == ["a"]


@pytest.mark.parametrize("cases", ["a,0\nb,1\nc,2\nd,3.5\n", "a,0\nb,7\nc,14\nd,21\n"])
def test_a_misfit_comes_before_any_name_with_flags_that_do_fit(cases):
    answer = locate(cases, "--json").json
    first, second = answer["summary"][:2]
    assert (answer["fits"], answer["next"]) == (False, ["e"])
    assert first.startswith("The results do not fit") and second.startswith("On looser assumptions")
    mended = locate(cases, *re.search(r"\((--.*)\)", first)[1].split(), "--json").json
    assert (mended["fits"], mended["model"]) == (True, answer["fitting_model"])


def test_a_source_that_is_barely_possible_is_not_simply_found():
    network = "from,to,delay\n" + "".join(f"{node},{node + 1},1\n" for node in range(30))
    cases = "node,time\n" + "".join(f"{node},{1.199 * node:.3f}\n" for node in range(0, 31, 5))
    answer = locate(cases, "--json", network=network).json
    assert (answer["status"], answer["candidates"], answer["fits"]) == ("found", ["0"], False)
    assert answer["summary"][0].startswith("The results barely fit")
    assert "The source is" not in " ".join(answer["summary"])


def test_every_field_of_the_model_reaches_the_one_search():
    flags = "--law gamma --shape 2 --scale 3 --chance 0.9 --lag 1..2 --answers status --false-positive 0.01"
    cases = "node,status,time\nb,infected,4\nd,infected,9\nd,healthy,10\nd,infected,9\n"
    assert locate(cases, *flags.split()[:-2]).code == 2
    answer = locate(cases, *flags.split(), "--false-negative", 0.2, "--json").json
    model = Model(
        law="gamma",
        shape=2,
        scale=3,
        chance=0.9,
        lag=(1, 2),
        answers="status",
        false_positive=0.01,
        false_negative=0.2,
    )
    search = Localizer(datasets.read_network("network.csv"), model=model)
    search.tell(
        Observation.infected("b", 4), *[Observation.infected("d", 9)] * 2, Observation.healthy("d", 10)
    )
    assert [(row["node"], row["score"]) for row in answer["ranking"]] == search.ranking().top()
    assert (answer["shortlist"], answer["next"]) == (search.ranking().credible_set(), [search.ask()])
    assert "reports come 1 to 2 time units late; 1% of healthy nodes test positive and 20% of cases" in str(
        answer["summary"]
    )


def test_the_removal_of_most_results_is_not_offered_as_a_remedy():
    answer = locate("a,0\nb,7\nc,14\nd,21\n", "--json").json
    assert len(answer["diagnosis"]["removals"][0]) == 3
    assert "Removing" not in " ".join(answer["summary"])


def test_an_unweighted_network_asks_for_its_serial_interval_and_takes_it():
    cases, network = "b,2020-01-01\nd,2020-01-11\n", "a,b\nb,c\nc,d\n"
    said = locate(cases, network=network).out
    assert "one case leads to the next in 1 day;" in said
    assert "the usual time from one case to the next (--scale)" in said
    assert sorted(locate(cases, "--scale", 5, "--json", network=network).json["candidates"]) == ["a", "b"]


def test_a_search_that_has_reached_its_confidence_says_so():
    Path("prior.csv").write_text("node,prior\nb,1\nd,9\n")
    assert "Test next" in locate("c,1\n", "--prior", "prior.csv").out
    said = locate("c,1\n", "--prior", "prior.csv", "--confidence", 0.8).out
    assert said.endswith("the search has reached its confidence of 80%.\n")


@pytest.mark.parametrize("options", [(), ("--law", "gamma"), ("--law", "rough"), ("--weights", "flow")])
def test_no_single_source_explains_cases_in_two_components(options):
    assert locate("a,0\nx,1\n", *options, network=PATH + "x,y,1\n").out.startswith(
        "No single source explains the cases: they lie in 2 separate components of the network (a; x)."
    )


@pytest.mark.parametrize("year", [2023, 2024])
def test_a_first_case_a_year_early_is_doubted_where_no_pace_can_refute_it(year):
    cases = f"a,{year}-03-25\nb,2024-03-15\nc,2024-03-02\nd,2024-03-14\ne,2024-04-29\n"
    said = locate(cases, "--weights", "distance", "--out", "r.html").out
    doubt = (
        "a was infected on 2023-03-25, long before any other case. Without it, the most probable source is c"
    )
    assert (
        ("Check one date" in said)
        == (doubt in said)
        == (doubt in Path("r.html").read_text())
        == (year == 2023)
    )


def test_no_case_is_an_answer_too():
    outcome = locate("node,status,time\nc,healthy,1\n")
    assert (outcome.code, outcome.out.startswith("No case yet")) == (0, True)


def test_a_prior_comes_from_a_file():
    Path("prior.csv").write_text("node,prior\nb,1\nd,9\n")
    answer = locate("c,1\n", "--prior", "prior.csv", "--why", "a", "--json").json
    assert answer["candidates"] == ["d", "b"]
    assert answer["ranking"][0]["score"] == approx(0.9, abs=0.01)
    assert "ruled out by the prior" in answer["why"]["a"]


def test_the_unit_of_delays_comes_from_their_column_unless_it_is_given():
    cases, network = "a,2020-01-01 00:00\nb,2020-01-01 06:00\n", "from,to,delay_hours\na,b,6\n"
    assert locate(cases, "--json", network=network).json["candidates"] == ["a"]
    assert locate(cases, "--unit", "days", "--json", network=network).json["candidates"] == []


def test_one_way_edges_leave_only_nodes_upstream():
    assert sorted(locate("b,1\n", "--directed", "--json").json["candidates"]) == ["a", "b"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--noise", 1.5), "between 0 and 1"),
        (("--law", "cauchy"), "Unknown delay law"),
        (("--lag", "4..1"), "least lag"),
        (("--weights", "flow", "--scale", 2), "always unknown"),
        (("--confidence", 95), "at most 1"),
        (("--why", "nobody"), "nobody"),
        (("--exclude", "nobody"), "nobody"),
        (("--top", 0), "--top"),
        (("--tests", 0), "number of tests"),
        (("--tests", 10**9), "At most 1,000"),
        (("--out", "answer.pdf"), ".csv or .html"),
        (("--out", "missing/answer.csv"), "Cannot write"),
        (("--out", "cases.csv"), "would overwrite"),
        (("--prior", "missing.csv"), "missing.csv"),
    ],
)
def test_bad_input_gets_one_message_and_no_answer(options, cause):
    outcome = locate("c,1\n", *options)
    assert (outcome.code, outcome.out, outcome.err.count("Error:")) == (2, "", 1)
    assert cause in outcome.err
    assert Path("cases.csv").read_text() == "c,1\n"


def test_names_stay_text_in_both_exports_and_the_report_fetches_nothing():
    tag = "<img src=x onerror=f()>"
    network = f"from,to,delay\n=1+1,{tag},1\n{tag},c,1\n"
    outcome = locate("node,time\n=1+1,2\nc,2\n", "--out", "r.csv", "--out", "r.html", network=network)
    assert outcome.code == 0
    rows = list(csv.DictReader(Path("r.csv").read_text(encoding="utf-8").splitlines()))
    assert {row["node"]: float(row["probability"]) for row in rows} == {tag: 1, "'=1+1": 0, "c": 0}
    page = Path("r.html").read_text(encoding="utf-8")
    assert "The source is &lt;img src=x onerror=f()&gt;" in page
    assert not re.search("<script|<link|<img src=x|https?:", page)
    assert f'data-name="{html.escape(tag)}"' in page
    arrivals, curve = re.findall('src="data:image/svg.xml;base64,([^"]+)"', page)
    assert (
        f"Arrival against distance from {tag}"
        in ElementTree.fromstring(base64.b64decode(arrivals)).itertext()
    )
    assert b"Candidates left after each result" in base64.b64decode(curve)


def test_geojson_has_each_node_at_its_place_and_spares_the_users_own_file():
    Path("places.csv").write_text("node,lat,lon\na,50,1\nb,51,2\nc,52,190\nd,53,4\n")
    assert "latitudes and longitudes" in locate("a,5\nc,5\n", "--out", "r.geojson").err
    for _ in range(2):
        assert locate("a,5\nc,5\n", "--coordinates", "places.csv", "--out", "r.geojson").code == 0
    features = json.loads(Path("r.geojson").read_text())["features"]
    points = {each["properties"]["node"]: (each["geometry"] or {}).get("coordinates") for each in features}
    assert points == {"a": [1, 50], "b": [2, 51], "c": [-170, 52], "d": [4, 53], "e": None}
    assert (features[0]["properties"]["node"], features[0]["properties"]["probability"]) == ("b", 1)
    Path("r.geojson").write_text('{"type": "FeatureCollection", "features": []}')
    assert "would overwrite" in locate("a,5\n", "--coordinates", "places.csv", "--out", "r.geojson").err


def test_each_check_is_the_answer_to_the_changed_question():
    rows = ["a,infected,5\n", "c,infected,5\n", "e,healthy,5\n"]

    def leaders_score(kept, *options):
        ranking = locate("node,status,time\n" + "".join(kept), *options, "--json").json["ranking"]
        return next(row["score"] for row in ranking if row["node"] == "b")

    checks = locate("node,status,time\n" + "".join(rows), "--check", "--json").json["checks"]
    without = {check["without"]: check["score"] for check in checks["results"]}
    assert without == {row[0]: leaders_score(other for other in rows if other != row) for row in rows}
    assert list(without)[-1] == "e"
    (gamma,) = (check for check in checks["models"] if check["model"]["law"] == "gamma")
    assert gamma["score"] == leaders_score(rows, "--law", "gamma")


@settings(max_examples=40)
@given(puzzles(most=6), st.sampled_from(datasets.WEIGHT_KINDS), st.sampled_from(list(LAWS)), st.booleans())
def test_any_evidence_gets_a_whole_answer(puzzle, weights, law, with_prior):
    edges, directed, seen, noise = puzzle
    network = build([(u, v, 1.0 if weights == "none" else w) for u, v, w in edges], directed)
    prior = {0: 1.0, 1: 2.0} if with_prior else None
    network.weight_kind = weights
    investigation = Investigation("any", "any", network, Model(noise=noise, law=law), prior=prior)
    for one in seen:
        bounds = {
            side: str(time) for side in ("earliest", "latest") if (time := getattr(one, side)) is not None
        }
        investigation = entries.with_result(investigation, str(one.node), None, **bounds)
    answer = Answer(investigation)
    whole = answer_json.as_json(answer, answer.next_tests(2))
    if weights in ("delay", "none") and law in ("uniform", "gaussian"):
        assert set(whole["candidates"]) == candidates(network, seen, noise, prior=prior)
    else:
        assert whole["candidates"] is None
    reasons = [wording.why(answer, str(node)) for node in network.names]
    assert sum(row["score"] for row in whole["ranking"]) == approx(1)
    assert not re.search(r"\b(nan|inf|None)\b", " ".join([*whole["summary"], *reasons]))
    drawn = answer_picture.figures(answer, whole["next"], answer_picture.ground_of(answer, whole["next"]))
    assert drawn.count("data-name=") == len(network) and not re.search(r"nan|inf\b", drawn)
    if answer.cases:
        answer_charts.arrival_chart(answer)
    assert len(answer_files.as_csv(answer, whole["next"]).splitlines()) == 1 + len(network)


@pytest.mark.parametrize(("outbreak", "origin"), [("ebola_2014", "Gueckedou"), ("covid_2020", "Wuhan")])
def test_a_real_origin_is_in_the_top_five_percent(shared, outbreak, origin):
    files = [shared / "outbreaks" / outbreak / name for name in ("network.csv", "observations.csv")]
    answer = command("locate", *files, "--json").json
    (place,) = (row["rank"] for row in answer["ranking"] if row["node"] == origin)
    assert answer["candidates"] is None
    assert place <= 0.05 * answer["nodes"]


def test_nodes_whose_probabilities_print_alike_tie_in_the_headline():
    headline = locate("c,1\n", "--json").json["summary"][0]
    assert re.search(r"is a tie between (\w, ){3}\w and \w \(about 20% each\)", headline)


def test_when_only_the_prior_is_at_fault_it_says_so():
    Path("prior.csv").write_text("node,prior\na,1\nc,1\n")
    assert (
        "The prior gives no weight to b, which would fit." in locate("a,5\nc,5\n", "--prior", "prior.csv").out
    )


def test_unix_times_count_in_the_unit_of_the_delays():
    hours = PATH.replace("delay", "delay_hours")
    answer = locate("a,1600000000\nb,1600003600\n", "--json", network=hours).json
    assert answer["candidates"] == ["a"]
    assert "an edge takes its weight in hours;" in str(answer["summary"])


def test_a_stored_network_keeps_the_unit_of_its_delays():
    roads, cases = "\na,b,24\nb,c,24\nc,d,24\nb,e,48\n", "a,2020-01-01\nc,2020-01-03\n"
    for unit, expected in (("hours", {"a"}), ("days", {"b", "e"})):
        assert (
            set(locate(cases, "--json", network=f"from,to,delay_{unit}{roads}").json["candidates"])
            == expected
        )
        assert command("network", "network.csv").code == 0
        assert set(command("locate", "network", "cases.csv", "--json").json["candidates"]) == expected


def test_a_typed_date_is_refused_where_delays_are_in_milliseconds():
    Path("fast.csv").write_text("from,to,latency_ms\na,b,3\n")
    assert command("investigate", "new", "worm", "fast.csv").code == 0
    outcome = command("investigate", "tell", "worm", "a", "infected", "2020-01-01")
    assert (outcome.code, "dates cannot be counted" in outcome.err) == (2, True)


@pytest.mark.parametrize(("time", "delay"), [("1e160", "1"), ("1", "1e200"), ("1", "1e-200")])
def test_numbers_that_would_overflow_are_refused(time, delay):
    outcome = locate(f"a,0\nc,{time}\n", network=f"from,to,delay\na,b,{delay}\nb,c,1\n")
    assert (outcome.code, outcome.out) == (2, "")
    assert "1e+20" in outcome.err


@pytest.mark.parametrize(("scale", "weight"), [("1e+20", 2), ("1e-20", 0.5)])
def test_a_scale_that_puts_a_delay_out_of_range_is_named(scale, weight):
    outcome = locate("a,0\n", "--scale", scale, network=f"{PATH}e,f,{weight}\n")
    assert f"Error: The scale ({scale}) times the weight {weight} must be" in outcome.err


def test_a_lag_that_swallows_the_times_still_gives_probabilities():
    found = locate("a,0\nc,8\n", "--lag", "0..1e20", "--json").json
    assert sum(row["score"] for row in found["ranking"]) == approx(1)


def test_a_crowd_round_a_hub_is_named_with_the_tests_to_expect():
    answer = locate("node,time\nhub,1\nb,3\n", "--json", network=STAR).json
    assert answer["tests_to_expect"] == 20
    assert "40 of the candidates are neighbours of hub" in " ".join(answer["summary"])


@pytest.mark.parametrize(
    "options",
    [("--answers", "status"), ("--lag", "0..5"), [f"--exclude=leaf{at}" for at in range(20)]],
    ids=["yes or no", "late reports", "untestable"],
)
def test_no_number_of_tests_is_promised_where_tests_may_never_end_the_search(options):
    answer = locate("node,time\nhub,1\nb,3\n", "--json", *options, network=STAR).json
    assert (answer["status"], answer["tests_to_expect"]) == ("open", None)


def test_a_start_before_the_calendar_reads_as_a_sentence():
    said = locate("node,date,status\na,2024-03-01,infected\ne,2024-03-01,infected\n", "--scale", "1e7").out
    assert "it started before the year 1;" in said
    assert not re.search("(around|between|by|and) before", said)
