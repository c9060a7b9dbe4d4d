"""The Investigate page, with no browser."""

import pytest

from engine import Model
from sourceloc.investigations import entries, example, investigation_setup, investigation_store
from sourceloc.investigations.investigation_rows import load_investigation
from sourceloc.networks.named_network import read_network_file
from storage import Database
from tests.sourceloc.pages.browsing import drawn, labelled, plain, rerun, visit


@pytest.fixture(autouse=True)
def database(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCELOC_DB", str(tmp_path / "page.duckdb"))
    return Database()


def click(app, label, tab="Ranking"):
    labelled(app.button, label).click()
    return under(app, tab)


def under(app, tab):
    """The driver does not remember which tab is open."""
    app.session_state["details"] = tab
    return rerun(app)


def enter(app, node, time, result="Fell ill then"):
    labelled(app.text_input, "Node").set_value(node)
    labelled(app.text_input, "When").set_value(time)
    labelled(app.radio, "Result").set_value(result)
    return click(app, "Enter result")


def opened(database, network, cases=None, tab="Ranking"):
    investigation = investigation_setup.begin("mine", read_network_file(network, name="network.csv"))
    if cases:
        investigation = entries.with_file(investigation, cases, name="cases.csv")
    investigation_store.create(database, investigation)
    return visit("investigate", {"details": tab})


def test_the_example_opens_with_one_click_and_can_be_played_to_its_end(database):
    app = click(visit("investigate"), "Open the simulated example")
    assert "simulated" in plain(app.caption)
    while not app.success:
        app = click(app, "Take the result", "Results")
    assert "The source is Clovergate" in plain(app.success)
    curve = [(row["x"], row["y"]) for row in drawn(app, "Candidates left")]
    assert curve == database.rows(investigation_store.curve_query(example.investigation()))
    assert (curve[0], curve[-1][1]) == ((0, 48), 1)
    app = click(click(app, "New"), "Open the simulated example")
    assert labelled(app.selectbox, "Investigation").value == "Simulated example 2"


def test_a_mistake_is_refused_or_explained_and_can_be_undone(database):
    app = opened(database, b"a,b\nb,c\n", b"a,0\n")
    app = enter(app, "c", "soon")
    assert "soon" in plain(app.error)
    assert labelled(app.text_input, "Node").value == "c"
    app = enter(app, "c", "3")
    assert "at least 50% off" in plain(app.warning)
    app = enter(click(app, "Undo entry 2"), "c", "-1.9", "Ill by then")
    app = enter(app, "b", "-1", "Still healthy")
    assert "The source is c" in plain(app.success)
    kept = load_investigation(database, "mine").observations[1:]
    assert [(seen.earliest, seen.latest) for seen in kept] == [(None, -1.9), (-1, None)]


def test_a_misfit_names_no_flag_and_is_mended_by_one_button(database):
    app = opened(database, b"a,b\nb,c\nc,d\n", b"a,0\nb,7\nc,14\n")
    assert plain(app.warning).startswith("**The results do not fit")
    assert "--" not in plain([*app.warning, *app.info, *app.caption, *app.markdown])
    app = click(app, "Assume what would fit", "How it holds up")
    assert (len(app.warning), load_investigation(database, "mine").model.scale) == (0, None)
    assert "a stays in first place under all of the" in plain(app.markdown)


def test_pasted_files_and_a_button_for_each_ambiguity(database):
    app = rerun(
        labelled(visit("investigate").text_area, "Network file").set_value("from,to,km\na,b,3\nb,c,3")
    )
    app = rerun(labelled(app.text_area, "Results file").set_value("id\tonset\na\t03/04/2020\nc\t05/04/2020"))
    assert labelled(app.button, "Begin").disabled and "--" not in plain(app.error)
    click(click(app, "The month comes first"), "Begin")
    first, second = load_investigation(database, "pasted").observations
    assert second.earliest - first.earliest == 61


def test_conflicting_results_are_read_once_tests_are_said_to_err(database):
    app = upload(visit("investigate"), "Network file", "a,b\nb,c\n")
    app = upload(app, "Results file", "node,status,time\na,infected,1\na,healthy,2\n")
    assert "conflict" in plain(app.error)
    click(rerun(labelled(app.number_input, "Cases that test negative").set_value(10)), "Begin")
    assert len(load_investigation(database, "Network file").observations) == 2


def test_where_tests_tell_only_yes_or_no_a_result_is_not_taken_for_a_date(database):
    app = opened(database, b"from,to\na,b\nb,c\n", b"a,1\n", "Assumptions")
    assert labelled(app.radio, "Result").value == "Fell ill then"
    labelled(app.selectbox, "A further test tells").set_value("status")
    assert labelled(click(app, "Save").radio, "Result").value == "Ill by then"


def test_a_result_is_kept_though_another_user_changed_the_investigation(database):
    app = opened(database, b"a,b\nb,c\n")
    investigation_store.update(database, "mine", lambda it: entries.with_result(it, "a", "infected", "1"))
    assert "The source is b" in plain(enter(app, "c", "1").success)


def test_settings_and_static_sensors_are_stored(database):
    app = opened(database, b"a,b\nb,c\nc,d\n", tab="Assumptions")
    assert "No case yet" in plain(app.info)
    labelled(app.number_input, "Those limits").set_value(40)
    labelled(app.text_input, "Usual time from one case").set_value("5")
    labelled(app.text_input, "Reports come").set_value("soon")
    app = click(app, "Save", "Assumptions")
    assert "“Reports come this late” needs a number" in plain(app.error)
    labelled(app.text_input, "Reports come").set_value("1 to 4")
    labelled(app.number_input, "Stop testing").set_value(80)
    app = click(app, "Save", "Assumptions")
    labelled(app.text_area, "Nodes that cannot").set_value("A\n")
    labelled(app.file_uploader, "Prior").set_value(("prior.csv", b"node,prior\nb,1\nc,2\n", "text/csv"))
    app = click(app, "Keep these", "Nodes to watch")
    labelled(app.text_input, "How many").set_value("2")
    app = click(app, "Plan static sensors", "Assumptions")
    kept = load_investigation(database, "mine")
    assert (kept.model, kept.confidence) == (Model(noise=0.4, weights="none", scale=5, lag=(1, 4)), 0.8)
    assert (kept.untestable, kept.prior) == (("a",), {"b": 1, "c": 2})
    assert len(set(kept.sensors) - {"a"}) == 2
    click(app, "Drop the prior")
    assert load_investigation(database, "mine").prior is None


def test_more_results_are_pasted_and_questioned_and_flows_carry_no_guarantee(database):
    app = opened(database, b"from,to,flow\na,b,5\nb,c,5\nc,d,5\n", tab="Results")
    rows = "a,1/1/2020,9/1/2020\nb,5/1/2020,9/1/2020\nd,9/1/2020,9/1/2020"
    labelled(app.text_area, "More results").set_value(f"id,alku,loppu\n{rows}")
    assert labelled(under(app, "Results").button, "Add these").disabled
    labelled(app.selectbox, "Time").set_value("2")
    labelled(app.multiselect, "Columns that have no").set_value(["3"])
    app = click(click(under(app, "Results"), "The day comes first", "Results"), "Add these results")
    assert [seen.earliest % 18261 for seen in load_investigation(database, "mine").observations] == [1, 5, 9]
    assert "probable source is a (" in plain(app.info) and "No guarantee" in plain(app.caption)
    assert plain(app.subheader) == "Test next: c."


def test_names_stay_text(database):
    app = opened(database, b"from,to\na,![x](y)\n![x](y),c\n", b"a,1\nc,1\n")
    shown = [each.value for kind in (app.markdown, app.success, app.caption, app.subheader) for each in kind]
    assert "The source is ![x](y)" in plain(app.success)
    assert not any("![x](y)" in text for text in shown)


def test_an_address_that_names_no_investigation_says_so(database):
    opened(database, b"a,b\n")
    assert "no investigation gone" in plain(visit("investigate", investigation="gone").warning)


def upload(app, label, text):
    return rerun(labelled(app.file_uploader, label).upload(f"{label}.csv", text.encode()))


def test_dropdowns_answer_the_questions_about_both_files(database):
    app = upload(visit("investigate"), "Network file", "p,q,r,s\n5,y,a,b\n7,y,b,c\n")
    assert "ends of an edge" in plain(app.error)
    labelled(app.selectbox, "From").set_value("3")
    app = rerun(labelled(app.selectbox, "To").set_value("4"))
    app = upload(app, "Table of places", "id,x,y\na,0,0\nb,1,1\n")
    app = upload(app, "Results file", "id,onset,tulos\na,4,on\nb,1,ei\nc,4,on\nq,2,on\nb,0,virhe\n")
    assert "whether 'tulos'" in plain(app.error) and labelled(app.button, "Begin").disabled
    app = rerun(labelled(app.selectbox, "Status").set_value("3"))
    labelled(app.multiselect, "Values that mean infected").set_value(["on"])
    labelled(app.multiselect, "Values that mean healthy").set_value(["ei"])
    app = rerun([box for box in app.selectbox if box.label == "Leave out rows by"][-1].set_value("3"))
    app = click(rerun(labelled(app.multiselect, "Values to leave out").set_value(["virhe"])), "Go on")
    assert "The source is b" in plain(click(app, "Begin").success)
    assert load_investigation(database, "Network file").network.places == {"a": (0, 0), "b": (1, 1)}


def test_a_line_list_with_coordinates_needs_no_network(database):
    app = rerun(labelled(visit("investigate").toggle, "I have no network").set_value(True))
    app = upload(app, "Results file", "farm,leveys,pituus,day\na,50,11,3\nb,50,12,1\nc,50,13,3\n")
    labelled(app.selectbox, "Latitude").set_value("2")
    app = rerun(rerun(labelled(app.selectbox, "Longitude").set_value("3")))
    assert "Built the network" in plain(app.caption)
    click(app, "Begin")
    begun = load_investigation(database, "Results file")
    assert (begun.model.weights, len(begun.observations), begun.network.geographic) == ("distance", 3, True)
