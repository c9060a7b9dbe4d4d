import csv

import pytest

from datasets import read_network, read_observations
from engine import InputError


def test_every_network_has_the_counts_in_its_manifest(shared):
    with (shared / "files/MANIFEST.tsv").open(encoding="utf-8", newline="") as manifest:
        rows = [row for row in csv.DictReader(manifest, delimiter="\t") if row["nodes"]]
    assert len(rows) >= 10
    for row in rows:
        columns = "2,3" if row["format"].startswith("SocioPatterns") else None
        network = read_network(shared / "files" / row["file"], columns=columns)
        found = (
            len(network),
            network.edge_count,
            network.components().max() + 1,
            network.weight_kind != "none",
        )
        expected = int(row["nodes"]), int(row["edges"]), int(row["components"]), row["weighted"] == "yes"
        assert found == expected, row["file"]


def test_a_first_column_of_times_is_not_taken_for_nodes(shared):
    with pytest.raises(InputError, match="columns='2,3'"):
        read_network(shared / "files/InVS13.dat")


@pytest.mark.parametrize(
    ("outbreak", "nodes", "kind", "infected", "healthy"),
    [("covid_2020", 373, "flow", 312, 60), ("ebola_2014", 81, "distance", 55, 7)],
)
def test_outbreaks(shared, outbreak, nodes, kind, infected, healthy):
    network = read_network(shared / "outbreaks" / outbreak / "network.csv")
    cases = read_observations(shared / "outbreaks" / outbreak / "observations.csv", network)
    assert (len(network), network.weight_kind) == (nodes, kind)
    assert (sum(case.is_infected for case in cases), len(cases)) == (infected, infected + healthy)


def test_a_line_list_with_cases_that_have_no_contact(shared):
    network = read_network(shared / "files/PHM-EVD-contacts-2017-11-25.xlsx", directed=True)
    line_list = shared / "files/PHM-EVD-linelist-2017-11-25.xlsx"
    with pytest.raises(InputError, match=r"'664549' \(row 3\).*`skip_unknown"):
        read_observations(line_list, network)
    cases = read_observations(line_list, network, skip_unknown=True)
    assert len(cases) == 41
    assert (cases[0].node, cases.clock.describe(cases[0])) == ("39e9dc", "infected on 2017-10-10")
