"""``network``, ``place`` and ``run``, as a user meets them."""

import os
import sys
from unittest.mock import Mock

import pytest

from sourceloc.cli import COMMANDS
from sourceloc.cli.terminal import print_table
from storage import Database
from tests.sourceloc.driving import command, process


@pytest.fixture(autouse=True)
def database(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SOURCELOC_DB", raising=False)
    # A triangle with a tail, and a pair apart from it.
    (tmp_path / "roads.csv").write_text("from,to,delay\na,b,1\nb,c,1\na,c,10\nc,d,2\nx,y,3\n")
    (tmp_path / "flows.csv").write_text("from,to,passengers\na,b,100\nb,c,5\n")
    (tmp_path / "prior.csv").write_text("node,weight\nd,3\nx,1\n")
    return Database()


@pytest.fixture
def small_limit(monkeypatch):
    for module in ("engine.graph.network", "sourceloc.networks.stored_distances"):
        monkeypatch.setattr(f"{module}.TABLE_LIMIT", 100)


def test_network_gives_figures_that_can_be_derived_by_hand(tmp_path, database):
    described = command("network", "roads.csv", "--json").json
    assert described == described | {"nodes": 6, "edges": 5, "components": 2, "sampled": False, "dmd": None}
    assert described["mean_distance"] == pytest.approx((1 + 2 + 4 + 1 + 3 + 2 + 3) / 7)
    assert described["clustering"] == pytest.approx((1 + 1 + 1 / 3) / 6)
    (tmp_path / "roads.csv").unlink()
    assert command("network", "roads", "--json").json == described
    assert database.rows("SELECT components FROM network_statistics") == [(2,)]


def test_a_paths_ends_resolve_it(tmp_path, database):
    (tmp_path / "path.txt").write_text("a b\nb c\nc d\n")
    assert command("network", "path.txt").code == 0
    assert command("network", "path.txt", "--dmd", "--json").json["dmd"] == 2
    assert database.rows("SELECT dmd FROM network_statistics") == [(2,)]
    placed = command("place", "path.txt", "--count", 2, "--json").json
    assert (sorted(placed["sensors"]), placed["classes"]) == (["a", "d"], 4)
    assert len(command("place", "path.txt", "--method", "noisy", "--noise", 0, "--json").json["sensors"]) == 1
    assert "give --method noisy" in command("place", "path.txt", "--noise", 0.3).err


def test_run_makes_an_arm_of_each_combination():
    repeats = ("--gain", "size", "--gain", "rc", "--noise", 0, "--noise", 0.3)
    summary = command(
        "run", "ba", "--nodes", 30, "--runs", 4, "--static", 3, "--workers", 1, *repeats, "--json"
    ).json
    assert summary["experiment_id"] == 1
    assert [(arm["gain"], arm["rule"], arm["noise"]) for arm in summary["arms"]] == [
        (gain, "exact", noise) for gain in ("size", "rc") for noise in (0, 0.3)
    ]
    for arm in summary["arms"]:
        assert (arm["runs"], arm["found"], arm["mean_success"]) == (4, 4, 1)
        assert arm["mean_cost"] == pytest.approx((3 + arm["mean_dynamic"]) / 30)
        assert arm["seconds"] > 0


def test_run_takes_the_largest_component_and_a_prior(database):
    outcome = command("run", "roads.csv", "--prior", "prior.csv", "--runs", 5, "--workers", 1)
    assert outcome.code == 0 and "4 of its 6 nodes" in outcome.err
    assert database.rows("SELECT DISTINCT network, source, gain, delay, cost FROM runs") == [
        ("roads.csv", "d", "lookahead", 2.0, 0.25)
    ]


def test_a_large_network_is_announced_and_keeps_only_rows_that_were_used(database, small_limit, monkeypatch):
    monkeypatch.setattr("sourceloc.networks.stored_distances.STORED_ROW_BYTES", 8 * 150 * 20)
    run = ("run", "ba", "--nodes", 150, "--runs", 5, "--gain", "size", "--workers", 1, "--json")
    outcome = command(*run)
    assert "no distance table" in outcome.err and outcome.json["arms"][0]["found"] == 5
    [(rows, pairs)] = database.rows("SELECT count(DISTINCT source), count(*) FROM distances")
    assert 0 < rows <= 20 and pairs == 150 * rows
    # Rows that were loaded change nothing.
    assert command(*run).json["arms"][0]["mean_elapsed"] == outcome.json["arms"][0]["mean_elapsed"]


def test_a_large_networks_classes_are_counted_only_when_asked_for(tmp_path, database, small_limit):
    (tmp_path / "star.txt").write_text("".join(f"hub leaf{number}\n" for number in range(150)))
    assert (
        command("run", "star.txt", "--static", 3, "--placement", "degree", "--budget", 0, "--runs", 1).code
        == 0
    )
    assert database.rows("SELECT classes FROM placements") == [(None,)]
    # The hub and two leaves: each of those leaves is a class, and all other nodes look alike.
    assert command("place", "star.txt", "--count", 3, "--method", "degree", "--json").json["classes"] == 3
    assert database.rows("SELECT classes FROM placements") == [(3,)]


def test_sampled_statistics_say_so_and_are_close(request):
    exact = command("network", "rgg", "--db", "exact.duckdb", "--json").json
    request.getfixturevalue("small_limit")
    outcome = command("network", "rgg", "--json")
    assert "estimates" in outcome.err and outcome.json["sampled"]
    assert outcome.json["clustering"] == pytest.approx(exact["clustering"], abs=0.01)
    assert outcome.json["mean_distance"] == pytest.approx(exact["mean_distance"], rel=0.1)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("run er --noise 1.5", "between 0 and 1"),
        ("run er --noise nan", "finite"),
        ("run er --delay 0", "above 0"),
        ("run er --delay -1", "above 0"),
        ("run er --delay 1e308", "limited to 1e+200"),
        ("run er --db what?.duckdb", "without a '?'"),
        ("run er --tolerance 2", "tolerance"),
        ("run rt --static 251", "more sensors (251) than nodes (250)"),
        ("run rt --static 0", "at least 1"),
        ("run rt --budget lots", "a count such as 5"),
        ("run rt --static 200 --budget 100 --all-static", "more sensors (300)"),
        ("run er --all-static", "needs a budget"),
        ("run er --gain best", "Unknown gain 'best'"),
        ("run er --rule loose", "Unknown rule"),
        ("run atlantis", "Unknown network 'atlantis'"),
        ("run er --runs 0", "1 or more"),
        ("run er --runs 1000000000", "limited to 1,000,000"),
        ("run er --seed -1", "seed"),
        ("run er --seed 99999999999999999999", "seed"),
        ("run er --workers 0", "workers"),
        ("run er --workers 5000", "at most 60"),
        ("run roads.csv --instances 2", "Only a synthetic network"),
        ("run roads.csv --nodes 9", "--nodes does not apply"),
        ("run roads.csv --directed", "single node"),
        ("run rt --directed", "--directed does not apply"),
        ("run isp --nodes 9", "real network"),
        ("run flows.csv", "flows"),
        ("run rt --prior absent.csv", "absent.csv"),
        ("place rt --count 251", "more sensors"),
        ("place rt --method luck", "Unknown placement method"),
        ("network ba --nodes 1000000 --dmd", "limited to 5,000 nodes"),
        ("network roads.csv --dmd", "every node can infect"),
        ("resume 4", "no experiment 4"),
    ],
)
def test_impossible_settings_get_one_message_and_store_nothing(database, line, message):
    outcome = command(*line.split())
    assert (outcome.code, outcome.out) == (2, "")
    assert outcome.err.count("Error: ") == 1 and message in outcome.err.splitlines()[-1]
    assert not database.path.exists()


def test_too_many_sensors_for_a_large_network_are_refused(database, small_limit, monkeypatch):
    monkeypatch.setattr("sourceloc.networks.named_network.MAX_SENSORS_TIMES_EDGES", 1000)
    for line in ("run rt --static 5", "place rt --count 5"):
        assert "limited to 4 static sensors" in command(*line.split()).err
    assert not database.path.exists()


def test_a_network_that_memory_cannot_hold_is_refused_before_it_is_drawn(database, monkeypatch):
    monkeypatch.setattr("psutil.virtual_memory", lambda: Mock(total=4 << 30))
    monkeypatch.setattr("datasets.load_network", lambda *_, **__: pytest.fail("drew the network"))
    outcome = command("run", "ba", "--nodes", 9_000_000, "--static", 5)
    assert outcome.code == 2 and "4 GB of memory limit a synthetic network to 4,294,967 nodes" in outcome.err
    assert not database.path.exists()


@pytest.mark.skipif(sys.platform != "linux", reason="needs file names that are not text")
def test_names_that_are_not_utf8(tmp_path, database):
    name = os.fsdecode(b"r\xe9seau.txt")
    refused = command("network", name)
    assert refused.code == 2 and "not UTF-8" in refused.err
    assert command("network", "roads.csv", "--db", name).code == 2
    (tmp_path / name).write_text("a b\n")
    assert command("run", name, "--runs", 1, "--json").json["network"] == "r?seau.txt"


def test_names_cannot_drive_the_terminal(capsys):
    print_table(["node", "n"], [["\x1b[2J[red]a", 1], ["b\nc", 20]])
    assert capsys.readouterr().out.splitlines()[2:] == ["\\x1b[2J[red]a   1", "b\\nc           20"]


def imported_by(*arguments):
    with process("-X", "importtime", "-m", "sourceloc", *arguments) as child:
        out, err = child.communicate()
    assert child.returncode == 0 and out.startswith("Usage")
    return {line.rpartition("|")[2].strip() for line in err.splitlines()}


def test_help_loads_nothing_heavy():
    assert imported_by("--help") & {"typer", "numpy", "engine"} == {"typer"}
    # Naming every command imports them all.
    heavy = {"numba", "pandas", "duckdb", "igraph", "scipy", "pyarrow", "altair", "streamlit"}
    assert imported_by("--help", *COMMANDS) & {"engine", *heavy} == {"engine"}


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_is_listed_and_has_its_own_help(name):
    assert f"  {name} " in command("--help").out
    outcome = command(name, "--help")
    assert outcome.code == 0 and outcome.out.startswith(f"Usage: sourceloc {name} ")


def test_locate_on_the_example_loads_no_compiler_database_pages_or_charts(tmp_path):
    command("example", tmp_path)
    arguments = "-X", "importtime", "-m", "sourceloc", "locate", "network.csv", "cases.csv", "--noise=0.3"
    # With a filled cache, a busy machine may rightly find it quicker to load the kernels.
    with process(*arguments, cwd=tmp_path, env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}) as child:
        imported = {line.rpartition(" ")[2] for line in child.communicate()[1].splitlines()}
    assert child.returncode == 0 and "typer" in imported
    assert not imported & {"numba", "pandas.core", "duckdb", "streamlit", "altair", "pooch", "distributed"}


def test_run_warns_of_leaves_only_where_they_would_be_tested(tmp_path):
    (tmp_path / "star.csv").write_text("from,to\n" + "".join(f"hub,{leaf}\n" for leaf in range(30)))
    (tmp_path / "prior.csv").write_text("node,weight\n3,1\n")
    run = ("run", "star.csv", "--runs", 1, "--gain", "rc", "--workers", 1)
    assert "one by one" in command(*run).err
    for options in (("--static", 25), ("--prior", "prior.csv")):
        outcome = command(*run, *options)
        assert (outcome.code, "one by one" in outcome.err) == (0, False)
