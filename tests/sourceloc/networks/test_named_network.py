"""A stored network remembers what its weights mean."""

from itertools import permutations

import pytest

from sourceloc.experiments import load_run
from sourceloc.investigations.investigation_rows import load_investigation
from sourceloc.investigations.investigation_setup import begin
from sourceloc.networks.named_network import resolve_network
from storage import Database
from storage.repositories.networks import load_network
from tests.sourceloc.driving import command


@pytest.mark.parametrize("kinds", list(permutations(["delay", "distance", "flow"], 2)), ids="-".join)
def test_the_same_edges_keep_a_kind_of_weight_for_each_name_and_investigation(tmp_path, kinds):
    database = Database(tmp_path / "kinds.duckdb")
    for kind in kinds:
        file = tmp_path / f"{kind}.csv"
        file.write_text("from,to,weight\na,b,2\nb,c,3\n")
        assert command("investigate", "new", kind, file, "--weights", kind, "--db", database.path).code == 0
    [(identity,)] = database.rows("SELECT network_id FROM networks")
    assert load_network(database, identity).weight_kind == kinds[0]
    for kind in kinds:
        assert resolve_network(database, kind).network.weight_kind == kind
        assert load_investigation(database, kind).network.weight_kind == kind

    ran = command("run", kinds[1], "--gain", "rc", "--runs", 1, "--db", database.path)
    if kinds[1] == "flow":
        assert ran.code == 2 and "are flows" in ran.err
    else:
        [(run_id, found)] = database.rows("SELECT run_id, found FROM runs")
        assert found and load_run(database, run_id).network.weight_kind == "delay"


def test_an_investigation_of_a_built_in_network_is_on_its_map(tmp_path):
    named = resolve_network(Database(tmp_path / "none.duckdb"), "isp")
    network = begin("mine", named).network
    assert (len(network.places), network.geographic, named.network.places) == (594, True, None)
