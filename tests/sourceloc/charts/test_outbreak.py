"""The map, the picture and the epidemic curve."""

from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from datasets import Clock
from engine import Network
from sourceloc.charts.outbreak import picture
from sourceloc.charts.outbreak.frame import HEIGHT, WIDTH, Projection
from sourceloc.charts.outbreak.timeline import Periods
from sourceloc.investigations import answer_picture, entries
from sourceloc.investigations.answer import Answer
from sourceloc.investigations.investigation import Investigation


def is_on_land(projection, place):
    """By the number of outlines that a ray to the east crosses."""
    ((x, y),) = projection(np.array([place], float))
    crossings = 0
    for outline in projection.countries():
        (x1, y1), (x2, y2) = outline.T, np.roll(outline, 1, axis=0).T
        spans = (y1 > y) != (y2 > y)
        crossings += (x < x1[spans] + (y - y1[spans]) * (x2 - x1)[spans] / (y2 - y1)[spans]).sum()
    return crossings % 2 == 1


@pytest.mark.parametrize(
    ("land", "sea"),
    [
        ([(-10.1, 8.6), (-12.0, 10.5)], (-13.5, 6.5)),  # Guinea
        ([(178.0, -17.8), (-172.4, -13.6)], (-178.0, -14.0)),  # Fiji and Samoa, across the date line
        ([(-100.0, 40.0), (10.0, 50.0), (135.0, -25.0), (100.0, 62.0)], (-30.0, 20.0)),
    ],
)
def test_places_fill_the_frame_and_lie_on_their_land(land, sea):
    projection = Projection.fitting(np.array(land), geographic=True)
    points = projection(np.array(land))
    assert ((points > 0) & (points < [WIDTH, HEIGHT])).all()
    assert (np.ptp(points, axis=0) / [WIDTH, HEIGHT]).max() > 0.8
    assert [is_on_land(projection, place) for place in (*land, sea)] == [True] * len(land) + [False]


def test_north_is_up_and_the_pacific_is_not_cut():
    fiji, samoa = Projection.fitting(places := np.array([(178.0, -17.8), (-172.4, -13.6)]), geographic=True)(
        places
    )
    assert samoa[0] > fiji[0] and samoa[1] < fiji[1]


@given(
    st.floats(-1e6, 1e6),
    st.floats(0, 1e6).map(lambda span: round(span, 3)),
    st.sampled_from([0, 1, 7]),
    st.booleans(),
)
def test_a_few_periods_cover_any_times(first, span, least, dates):
    periods = Periods.covering(first, first + span, least, Clock(dates=dates))
    assert periods.edges[0] - 1e-6 <= first and first + span <= periods.edges[-1] + 1e-6
    assert len(periods) <= 62 and np.diff(periods.edges).min() >= least * 0.999


def test_of_a_large_network_all_that_matters_is_drawn_and_the_curve_counts_each_case(monkeypatch):
    monkeypatch.setattr(picture, "MOST_NODES", 60)
    network = Network.from_edges([(f"n{node}", f"n{node + 1}") for node in range(300)])
    cases = b"node,status,time\nn195,infected,5\nn205,infected,5\nn208,infected,8\nn220,healthy,8\n"
    answer = Answer(entries.with_file(Investigation("path", "path", network), cases))
    on = answer_picture.ground_of(answer, ["n210"])
    figures = ElementTree.fromstring(answer_picture.figures(answer, ["n210"], on))

    def marked(kind):
        return {group.get("data-name") for group in figures.iterfind(f".//g/path[@class='{kind}']/..")}

    assert (marked("case"), marked("healthy"), marked("test")) == (
        {"n195", "n205", "n208"},
        {"n220"},
        {"n210"},
    )
    groups = figures.findall(".//g")
    names = {group.get("style"): group.get("data-name") for group in groups if group.get("data-name")}
    lowest = [(names[group.get("style")], group[0].get("class")) for group in groups[: len(answer.shortlist)]]
    assert set(lowest) == {(node, "suspect") for node in answer.shortlist}
    assert "60 of 301 nodes" in answer_picture.caption(answer, ["n210"], on)
    bars = [tip.text for tip in figures.iterfind(".//rect/title") if not tip.text.startswith("0")]
    assert [(bar.split()[0], bar.split()[-1]) for bar in bars] == [("2", "5"), ("1", "8")]
    assert figures.find(".//b").text.endswith("per interval of 1")


def test_a_result_that_has_no_place_on_the_map_is_named():
    network = Network.from_edges([("a", "b"), ("b", "c")])
    network.places = {"a": (0, 0), "b": (1, 1)}
    answer = Answer(entries.with_result(Investigation("few", "few", network), "c", "infected", "1"))
    assert answer_picture.caption(answer, [], answer_picture.ground_of(answer, [])).endswith("Not drawn: c.")
