"""Building a network, and its distances."""

import math
import pickle

import igraph
import networkx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from engine import InputError, Network
from engine.graph.distances import DistanceRows, DistanceTable
from engine.simulator import travel_times
from tests.engine.strategies import build, edge_lists

EDGES = [("a", "b", 1.0), ("b", "c", 2.5)]


@pytest.mark.parametrize("directed", [False, True])
def test_every_way_in_gives_the_same_network(directed):
    graph = networkx.DiGraph() if directed else networkx.Graph()
    graph.add_weighted_edges_from(EDGES)
    network = Network.from_edges(EDGES, directed)
    others = [
        Network.from_networkx(graph),
        Network.from_igraph(igraph.Graph.TupleList(EDGES, directed, weights=True)),
        Network.from_igraph(network.to_igraph()),
        Network.from_edges([*EDGES, ("a", "a", 1), ("b", "c", 9)], directed),
        pickle.loads(pickle.dumps(network)),
    ]
    assert {other.fingerprint for other in others} == {network.fingerprint}
    different = [Network.from_edges(EDGES, not directed), network.with_weights([1.5, 2])]
    assert network.fingerprint not in {other.fingerprint for other in different}


@pytest.mark.parametrize("weight", [0, -1, math.nan, math.inf, "slow", None])
def test_a_weight_must_be_a_positive_number(weight):
    with pytest.raises(InputError, match="weight"):
        Network.from_edges([("a", "b", weight)])


@pytest.mark.parametrize("edges", [[], ["ab"], [("a",)], [7]])
def test_malformed_edges_are_refused(edges):
    with pytest.raises(InputError):
        Network.from_edges(edges)


@pytest.mark.parametrize("other", ["roads.csv", networkx.path_graph(3)])
def test_only_a_network_is_taken_for_one(other):
    calls = [(engine.Localizer,), (engine.spread,), (engine.approximate_dmd,), (engine.place_sensors, 1)]
    calls += [(call, []) for call in (engine.candidates, engine.rank, engine.diagnose, engine.count_classes)]
    for function, *arguments in calls:
        with pytest.raises(InputError, match="Expected a Network"):
            function(other, *arguments)


@settings(max_examples=50)
@given(st.data(), st.booleans())
def test_the_table_searched_rows_and_simulations_agree_on_distances(data, directed):
    network = build(data.draw(edge_lists(directed=directed)), directed)
    table, rows, nodes = DistanceTable.compute(network), DistanceRows(network), list(network.names)
    assert rows.rows(nodes) == pytest.approx(table.matrix)
    assert rows.columns(nodes) == pytest.approx(table.matrix.T)
    assert (table.columns(nodes) == table.rows(nodes).T).all()
    to_last, drawn = (
        table.matrix[:, -1:],
        travel_times(network, engine.Model(noise=0.3), nodes[-1], network.draws),
    )
    assert np.all((drawn >= 0.6999 * to_last) & (drawn <= 1.3001 * to_last))
