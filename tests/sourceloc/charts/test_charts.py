import numpy as np
import pandas as pd
import pytest
import vl_convert

import engine
from engine import Network
from sourceloc import glossary
from sourceloc.charts.axes import quantity
from sourceloc.charts.colours import GAIN_COLOURS, dash_scale, series_scale
from sourceloc.charts.histogram import weight_histogram
from sourceloc.charts.network_layout import lay_out
from sourceloc.charts.query_chart import KINDS, result_chart


def test_every_method_is_explained_and_every_gain_has_its_own_colour():
    for name in ("GAINS", "RULES", "PLACEMENTS"):
        assert set(getattr(glossary, name)) == set(getattr(engine, name))
    assert len({GAIN_COLOURS[gain] for gain in engine.GAINS}) == len(engine.GAINS)


def test_a_gain_keeps_its_colour_in_any_company_and_its_variants_differ_by_dash():
    labels = ["noise 0.1", "size, exact", "rc", "size, pairwise"]
    other, exact, rc, pairwise = series_scale(labels).range
    assert (exact, rc, pairwise) == (GAIN_COLOURS["size"], GAIN_COLOURS["rc"], GAIN_COLOURS["size"])
    assert other not in GAIN_COLOURS.values()
    assert dash_scale(labels).range[1] != dash_scale(labels).range[3]


@pytest.mark.parametrize(
    ("values", "domain"), [([1, 1], [1, 2]), ([0, 3, 126], [2, 200]), ([0.021, np.inf, 0.5], [0.02, 0.5])]
)
def test_a_log_axis_holds_every_positive_value(values, domain):
    assert quantity("", values, True, None)["scale"].domain == domain


def test_a_large_network_is_drawn_around_what_matters():
    path = Network.from_edges([(node, node + 1) for node in range(9_999)])
    layout = lay_out(path, focus=[5_000, 5_040, 9_000], limit=100)
    shown = set(layout.nodes["name"].astype(int))
    assert shown >= {*range(5_000, 5_041), 9_000}
    assert len(shown) == 100
    assert "100 of 10,000 nodes" in layout.caption


@pytest.mark.parametrize("edges", [[("a", "b")], [("a", "b"), ("c", "d"), ("d", "e")]])
def test_a_small_network_is_drawn_whole_with_its_nodes_apart(edges):
    network = Network.from_edges(edges)
    layout = lay_out(network)
    assert len(layout.nodes.dropna().drop_duplicates(["x", "y"])) == len(network)
    assert (len(layout.edges), layout.caption) == (len(edges), None)


@pytest.mark.parametrize("weights", [[1, 1], [0.25, 0.25], [1, 2, 2, 7], [1e-9, 3.5, 1e9], [1e17, 1e17]])
def test_the_histogram_counts_every_edge(weights):
    assert weight_histogram(np.array(weights, float)).data["edges"].sum() == len(weights)


@pytest.mark.parametrize("kind", KINDS)
def test_any_column_name_can_be_charted(kind):
    data = pd.DataFrame({"a.b[0]": ["first", "second", "third"], "count(*):Q": [3, np.inf, 0]})
    chart = result_chart(data, kind=kind, x="a.b[0]", y="count(*):Q", title="", log_y=True)
    drawing = vl_convert.vegalite_to_svg(chart.to_dict())
    assert ">first<" in drawing
    assert ">count(*):Q (log scale)<" in drawing
