import io

import networkx as nx
import numpy as np
import pytest
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial.distance import cdist

from datasets import (
    DataError,
    Places,
    network_from_cases,
    network_from_places,
    read_network,
    read_observations,
    read_places,
)


def data(text):
    return text.replace(" / ", "\n").encode()


@pytest.mark.parametrize(
    "text",
    [
        "town,lat,lon / a,-33.125,18.5 / b,10,-20",
        "Longitude;Latitude;Ort / 18,5;-33,125;a / -20;10;b",
        "id,GPS latitude,GPS longitude / a,33°7'30''S,18°30'E / b,10 N,20 W / c,NA,NA / d,0,0",
        "case_id,village,lat,lng,deleted / 1,a,-33.125,18.5,0 / 2,b,10,-20,0 / "
        "3,a,-33.125,18.5,0 / 4,c,1,1,1",
    ],
)
def test_tables_of_places(text):
    places = read_places(data(text))
    assert (places, places.geographic) == ({"a": (18.5, -33.125), "b": (-20, 10)}, True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,lat,lon / a,120,30", "Row 2.*swapped"),
        ("id,lat,lon / a,north,30 / b,1,2", "'north' .row 2"),
        ("node,x,y / a,1,2 / a,3,4", "Row 3.*second, different place"),
        ("a,1,2 / b,3,4", "latitude=COLUMN"),
        ("id,lat,lon,home_lat,home_lon / a,1,2,3,4", "could be in"),
    ],
)
def test_faulty_places_are_refused(text, message):
    with pytest.raises(DataError, match=message):
        read_places(data(text))


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf, nx.write_gml])
@pytest.mark.parametrize("axes", [("Longitude", "Latitude"), ("x", "y")])
def test_a_graphs_file_keeps_its_coordinates(write, axes):
    graph, stream, places = nx.path_graph("abc"), io.BytesIO(), {"a": (1.125, 2.0), "b": (3.0, -4.0)}
    nx.set_node_attributes(
        graph, {node: dict(zip(axes, point, strict=True)) for node, point in places.items()}
    )
    write(graph, stream)
    network = read_network(stream.getvalue())
    assert (network.places, network.geographic) == (places, axes[0] != "x")


@pytest.mark.parametrize(
    "text",
    [
        '*Vertices 2 / 1 "a" 0.1 0.2 0.5 / 2 "b" 0.3 0.4 0.5 / *Edges / 1 2',
        '<gexf><graph><node id="a"><viz:position x="0.1" y="0.2"/></node><node '
        'id="b"><viz:position x="0.3" y="0.4"/></node>'
        '<edge source="a" target="b"/></graph></gexf>',
        'graph [ node [ id "a" graphics [ x 0.1 y 0.2 ] ] node [ id "b" graphics [ x 0.3 y 0.4 ] ] '
        'edge [ source "a" target "b" ] ]',
    ],
)
def test_a_drawings_positions_are_kept(text):
    assert read_network(data(text)).places == {"a": (0.1, 0.2), "b": (0.3, 0.4)}


@pytest.mark.parametrize("seed", range(5))
def test_nearest_places_are_joined_and_pieces_by_their_shortest_gaps(seed):
    random = np.random.default_rng(seed)
    points = random.normal(size=(60, 2)) + 30 * random.normal(size=(12, 2)).repeat(5, axis=0)
    network = network_from_places(Places(dict(enumerate(map(tuple, points))), False), 2)
    distances = cdist(points, points)
    nearest = [(node, other) for node, row in enumerate(distances) for other in np.argsort(row)[1:3]]
    edges, tree = (
        set(map(frozenset, zip(network.sources, network.targets, strict=True))),
        minimum_spanning_tree(distances),
    )
    assert (
        set(map(frozenset, nearest))
        <= edges
        <= set(map(frozenset, [*nearest, *zip(*tree.nonzero(), strict=True)]))
    )
    assert network.components().max() == 0
    assert network.weights == pytest.approx(distances[network.sources, network.targets])


@pytest.mark.parametrize("geographic", [False, True])
def test_pieces_along_one_line_are_joined_end_to_end(geographic):
    network = network_from_places(
        Places({east: (east, 0) for east in (0, 1, 10, 11, 179, 180)}, geographic), 1
    )
    assert (network.sources.tolist(), network.targets.tolist()) == ([0, 1, 2, 3, 4], [1, 2, 3, 4, 5])


def test_distances_follow_great_circles_across_the_date_line():
    network = read_network(data("id,lat,lon / a,60,179 / b,60,-179 / c,60,170 / d,60,170"), neighbours=1)
    edges = {
        network.names[u] + network.names[v]: w
        for u, v, w in zip(network.sources, network.targets, network.weights, strict=True)
    }
    assert edges == pytest.approx({"ab": 111.2, "ac": 500.0, "cd": 55.6}, abs=0.1)
    assert (network.weight_kind, "Built the network" in " ".join(network.notices)) == ("distance", True)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("id,age,lat,lon,onset / 1,2,1,1,5 / 2,3,1,2,6 / 3,1,1,3,7", ["1", "2", "3"]),
        ("id,farm,lat,lon,onset / 1,a,1,1,5 / 2,b,1,2,6 / 3,a,1,1,7", ["a", "b"]),
        ("id,district,lat,lon,onset / p,a,1,1,5 / q,a,1,2,6", ["p", "q"]),
        ("lat,lon,onset / 1,1,5 / 1,2,6 / 1,1,7", ["1 1", "1 2"]),
        ("district,lat,lon,onset / a,1,1,5 / a,1,2,6", ["1 1", "1 2"]),
        ("id,x,y,infector,day / p,1,1,,5 / q,1,2,p,6", ["p", "q"]),
    ],
)
def test_a_line_list_alone_gives_a_network_and_its_cases(text, names):
    network = network_from_cases(data(text))
    cases = read_observations(data(text), network)
    assert [(case.node, case.latest) for case in cases] == list(zip(names, (5, 6, 7), strict=False))


@pytest.mark.parametrize("text", ["x,y,weight / 1,2,3 / 2,3,4", "from,to,lat,lon / 1,2,50,4 / 2,3,51,4"])
def test_an_edge_list_is_not_taken_for_places(text):
    assert read_network(data(text)).names == ("1", "2", "3")


def test_a_real_water_network(shared):
    network = read_network(shared / "water/Net3.inp")
    assert (len(network), network.edge_count, network.components().max()) == (97, 119, 0)
    assert network.places == read_places(shared / "water/nodes.csv", network)
