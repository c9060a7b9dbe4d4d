"""A network or a line list in any program's dialect reads back the same, or is refused. Never otherwise."""

import random
from collections import Counter
from datetime import date, timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from datasets import DataError, read_network, read_observations
from engine import Network, Observation
from tests.datasets.test_round_trips import dialects

STYLES = ["P{:02}", "{}", "10{}", "São {}", "12 34{}", "10.0.0.{}", "a{}f"]
# Each ends with words that no list of the reader holds.
NODES = ["case_id", "Village", "host", "Ort", "tunnus"]
ONSETS = ["onset", "Date of symptom onset", "date", "Erkrankungsbeginn", "data", "alkamispäivä"]
OTHER_DATES = ["date_recovered", "arrival_date", "dob", "updated_at", "fecha_alta", "paranemispäivä"]
PATTERNS = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d %b %Y", "%Y%m%d"]
MARKS = [
    ("status", ["Confirmed", "Probable"], "Discarded"),
    ("Befund", ["positiv"], "negativ"),
    ("deleted", ["false"], "true"),
    ("cases", [1.0, 4.0], 0.0),
    ("concentration", [0.25, 12.5], "<LOD"),
    ("luokitus", ["varma", "epäilty"], "hylätty"),
    ("poistettu", ["0"], "1"),
    ("poistettu", [""], "x"),
    ("tapaukset", [2.0, 7.0], 0.0),
]
TRAITS = [
    ("sex", ["m", "f"]),
    ("age", [0.0, 3.0, 41.0]),
    ("fever", ["yes", "no"]),
    ("Notes", ["", 'a "b", c']),
]
ENDS = [("from", "to"), ("Source", "Target"), ("von", "nach"), ("node1", "node2"), ("infector", "case_id")]
WEIGHTS = ["delay", "Weight", "time", "distance_km", "Zeit", "viive"]


def table(columns, rng):
    """Rows from columns, both in a random order."""
    columns = rng.sample(columns, len(columns))
    rows = [list(row) for row in zip(*(cells for _, cells in columns), strict=True)]
    return [[name for name, _ in columns], *rng.sample(rows, len(rows))]


def names(rng):
    style = rng.choice(STYLES)
    return [style.format(number) for number in range(1, 10)]


def line_list(rng):
    nodes = names(rng)
    listed = rng.sample(nodes, rng.randint(3, 9))
    days = [date(2024, 3, 1) + timedelta(rng.randrange(30)) for _ in listed]
    is_case, pattern = [True] * len(listed), rng.choice(PATTERNS)
    columns = [(rng.choice(NODES), listed), (rng.choice(ONSETS), [day.strftime(pattern) for day in days])]
    if rng.random() < 0.7:
        is_case = [True, False, *(rng.random() < 0.7 for _ in listed[2:])]
        name, cases, other = rng.choice(MARKS)
        columns.append((name, [rng.choice(cases) if case else other for case in is_case]))
    if rng.random() < 0.5:
        others = [(day + timedelta(rng.randint(1, 9))).strftime(pattern) for day in days]
        columns.append((rng.choice(OTHER_DATES), others))
    columns += [
        (name, rng.choices(cells, k=len(listed))) for name, cells in rng.sample(TRAITS, rng.randint(0, 2))
    ]
    starts = [(day - date(1970, 1, 1)).days for day in days]
    cases = {
        Observation(node, day, day + 1)
        for node, day, case in zip(listed, starts, is_case, strict=True)
        if case
    }
    return table(columns, rng), Network(nodes, [0], [1]), cases


def edge_list(rng):
    nodes = names(rng)
    pairs = rng.sample([(u, v) for u in nodes for v in nodes if u != v], rng.randint(3, 12))
    weights, ends = [rng.choice([1.125, 2.0, 0.25, 12.5, 1250.75]) for _ in pairs], rng.choice(ENDS)
    edges, columns = dict(zip(pairs, weights, strict=True)), [(rng.choice(WEIGHTS), weights)]
    if rng.random() < 0.3:
        columns.append(("deleted", ["yes", *["no"] * len(pairs[1:])]))
        del edges[pairs[0]]
    if rng.random() < 0.3:
        columns.append(("year", [float(rng.randint(2001, 2020)) for _ in pairs]))
    both = list(zip(ends, zip(*pairs, strict=True), strict=True))
    if ends[0] == "node1":  # Only their order tells these apart.
        return [
            list(row) for row in zip(*([name, *cells] for name, cells in both + columns), strict=True)
        ], edges
    return table(both + columns, rng), edges


def read_line_list(write, rng):
    rows, network, cases = line_list(rng)
    assert {one for one in read_observations(write(rows), network) if one.is_infected} == cases, rows


def read_edge_list(write, rng):
    rows, edges = edge_list(rng)
    network = read_network(write(rows), directed=True)
    ends = zip(network.sources, network.targets, network.weights, strict=True)
    assert {(network.names[u], network.names[v]): weight for u, v, weight in ends} == edges, rows


def outcomes(read, examples):
    counts = Counter()

    @settings(max_examples=examples)
    @given(dialects(), st.integers(0, 2**32))
    def run(write, seed):
        try:
            read(write, random.Random(seed))
            counts["same"] += 1
        except DataError:
            counts["refused"] += 1

    run()
    return counts


def test_line_lists():
    counts = outcomes(read_line_list, 150)
    assert counts["same"] > counts["refused"] / 2 > 0  # A reader that refused everything would pass too.


def test_edge_lists():
    counts = outcomes(read_edge_list, 100)
    assert counts["same"] > counts["refused"]
