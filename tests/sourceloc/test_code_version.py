"""Results of different code are never mixed in silence."""

import shutil
import sys
from importlib import import_module
from types import SimpleNamespace

import pytest

from sourceloc import code_version
from sourceloc.experiments import Arm, Experiment, create_experiment
from sourceloc.networks.named_network import NetworkOptions
from sourceloc.reporting import SILENT
from sourceloc.studies.study import QUICK
from sourceloc.studies.study_plan import place_arms
from storage import Database
from tests.sourceloc.driving import ROOT, command, statuses

SMALL = Experiment("rt", (Arm(gain="rc"),), runs=3, options=NetworkOptions(nodes=20))


@pytest.fixture
def database(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCELOC_DB", str(tmp_path / "runs.duckdb"))
    return Database()


@pytest.fixture
def become(monkeypatch):
    import_module("sourceloc.networks.network_statistics")  # Only what is loaded can be changed back.

    def change(version):
        for name, module in list(sys.modules.items()):
            if name.startswith("sourceloc.") and hasattr(module, "CODE_VERSION"):
                monkeypatch.setattr(module, "CODE_VERSION", version)

    return change


def test_the_hash_follows_the_code_that_computes_and_not_pages_or_line_ends(tmp_path):
    for package in ("engine", "datasets", "storage", "sourceloc"):
        shutil.copytree(ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__"))

    def changes(file, edit):
        before = code_version.code_hash(tmp_path)
        file.write_bytes(edit(file.read_bytes()))
        return code_version.code_hash(tmp_path) != before

    assert code_version.CODE_VERSION.endswith(code_version.code_hash(tmp_path))
    assert not changes(tmp_path / "engine/__init__.py", lambda text: b"\r\n".join([*text.splitlines(), b""]))
    assert not changes(tmp_path / "sourceloc/pages/__init__.py", lambda text: text + b"#")
    assert changes(tmp_path / "engine/gains/size.py", lambda text: text + b"#")
    assert [pattern for pattern in code_version._COMPUTING if not any(ROOT.glob(pattern))] == []


def test_an_experiment_of_other_code_is_finished_only_on_the_users_word_and_marked(database, become):
    become("old")
    create_experiment(database, SMALL)
    become("new")
    passed_over, refused = command("resume"), command("resume", 1)
    assert (passed_over.code, refused.code, statuses(database)) == (0, 2, ["interrupted"])
    assert "resume 1 --mix-versions" in " ".join(passed_over.err.split()) and "--mix-versions" in refused.err
    assert "may mix the runs" in command("resume", "--mix-versions").out
    assert database.rows("SELECT status, version, continued_by FROM experiments") == [
        ("finished", "old", "new")
    ]
    become("old")
    assert create_experiment(database, SMALL, reuse=True) == 2


def test_a_study_takes_no_runs_of_other_code(database, become):
    def experiment():
        [(number, _)] = place_arms(database, "rt", SMALL.arms, QUICK, "title", SILENT).values()
        with database.write() as connection:
            connection.execute("UPDATE requests SET status = 'finished'")
        return number

    assert [experiment(), experiment()] == [1, 1]
    become("new")
    assert experiment() == 2
    with database.write() as connection:
        connection.execute("UPDATE requests SET continued_by = 'newer'")
    assert experiment() == 3


@pytest.mark.parametrize(
    ("line", "key", "spoil"),
    [
        ("place rt --nodes 20 --json", "classes", "UPDATE placements SET classes = 77"),
        ("network rt --nodes 20 --dmd --json", "dmd", "UPDATE network_statistics SET dmd = 77"),
    ],
)
def test_sensors_of_other_code_are_chosen_again(database, become, line, key, spoil):
    right = command(*line.split()).json[key]
    for version in ("new", "newer"):
        with database.write() as connection:
            connection.execute(spoil)
        assert command(*line.split()).json[key] == 77
        become(version)
        assert command(*line.split()).json[key] == right


def test_a_clusters_worker_refuses_the_work_of_other_code(become, monkeypatch):
    distributed = pytest.importorskip("distributed")
    from sourceloc.execution import dask_cluster

    plugin = dask_cluster.WorkloadPlugin(SMALL)
    become("new")
    worker = SimpleNamespace(plugins={"work": plugin})
    monkeypatch.setattr(distributed, "get_worker", lambda: worker)
    plugin.setup(worker)
    with pytest.raises(dask_cluster.SourcelocError, match="A worker has sourceloc new"):
        dask_cluster._simulate("work", [0])


def test_workers_that_start_after_an_upgrade_add_no_runs(database, monkeypatch):
    monkeypatch.setattr("sourceloc.execution.local_processes.CODE_VERSION", "old")
    stopped = command("run", "rt", "--nodes", 20, "--gain", "rc", "--workers", 2)
    assert stopped.code == 1 and "upgraded or edited" in stopped.err
    assert database.rows("FROM runs") == []
