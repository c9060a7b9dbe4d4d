"""Small random networks and observations for the property tests."""

from hypothesis import strategies as st

from engine import LAWS, Localizer, Model, Network, Observation

UNIT = st.just(1.0)
WHOLE = st.integers(1, 4).map(float)
FRACTIONAL = st.sampled_from([0.1, 0.2, 0.3, 1 / 3, 0.7, 1.1, 2.6, 0.003])
SEEDS = st.integers(0, 10**6)


@st.composite
def edge_lists(draw, weights=None, least=2, most=10, directed=False):
    """A random tree on 0…n−1 and some more edges, so that the network is at least weakly connected."""
    weights = draw(st.sampled_from([UNIT, WHOLE, FRACTIONAL])) if weights is None else weights
    size = draw(st.integers(least, most))
    nodes = st.integers(0, size - 1)
    pairs = [(draw(st.integers(0, node - 1)), node) for node in range(1, size)]
    pairs += draw(st.lists(st.tuples(nodes, nodes), max_size=size * (1 + directed)))
    distinct = dict.fromkeys((u, v) if directed else (min(u, v), max(u, v)) for u, v in pairs if u != v)
    return [(u, v, draw(weights)) for u, v in distinct]


def build(edges, directed=False):
    size = 1 + max(max(u, v) for u, v, _ in edges)
    return Network.from_edges(edges, directed, nodes=range(size), time_unit=1)


@st.composite
def observation_lists(draw, size):
    """Observations of every kind, at quarter times, that need not fit any epidemic."""
    seen = []
    for node in draw(st.lists(st.integers(0, size - 1), min_size=1, max_size=size, unique=True)):
        time, width = draw(st.integers(0, 16)) / 4, draw(st.integers(1, 4)) / 4
        kinds = [(time, time), (time, time), (time, time + width), (None, time), (time, None)]
        seen.append(Observation(node, *draw(st.sampled_from(kinds))))
    return seen


@st.composite
def puzzles(draw, most=5):
    """Edges with whole weights, whether they are directed, observations, and a noise in quarters."""
    directed = draw(st.booleans())
    edges = draw(edge_lists(WHOLE, most=most, directed=directed))
    seen = draw(observation_lists(len(build(edges))))
    return edges, directed, seen, draw(st.sampled_from([0, 0.25, 0.5, 0.75, 1]))


@st.composite
def models(draw, **fixed):
    """Any combination of settings, most of them at their defaults."""
    choices = {
        "law": list(LAWS),
        "noise": [0.25, 0, 0.5, 1],
        "shape": [4, 0.5, 50],
        "weights": ["delay", "delay", "delay", "none", "distance", "flow"],
        "scale": [1, 1, 0.25, None],
        "chance": [1, 1, 0.6],
        "lag": [(0, 0), (0, 0), (0, 1), (0.5, 0.5)],
        "answers": ["time", "time", "status"],
        "false_positive": [0, 0, 0, 0.05],
        "false_negative": [0, 0, 0, 0.2],
    }
    drawn = {name: draw(st.sampled_from(values)) for name, values in choices.items()} | fixed
    return Model(**drawn | ({"scale": None} if drawn["weights"] in ("distance", "flow") else {}))


def told(network, observations, **settings):
    search = Localizer(network, **settings)
    search.tell(*observations)
    return search
