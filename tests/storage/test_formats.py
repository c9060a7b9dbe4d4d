"""A real database of every released format still opens, with all that was in it."""

import lzma
import os
import shutil
from collections import defaultdict
from pathlib import Path

import duckdb
import pytest

from engine import Model
from sourceloc.experiments import load_experiment, load_run, summarize
from sourceloc.investigations.investigation_rows import load_investigation
from storage import Database
from storage.connection import migrations
from storage.connection.migrations import current_format
from storage.repositories.studies import load_statuses
from storage.repositories.study_requests import interrupted_studies
from tests.sourceloc.driving import command, process, statuses

FILES = Path(__file__).with_name("formats")
COLUMNS = """
    SELECT table_name, column_name, data_type, is_nullable FROM duckdb_columns()
    WHERE table_name IN (SELECT table_name FROM duckdb_tables()) ORDER BY table_name, column_index
"""


@pytest.fixture(params=sorted(FILES.glob("*.xz")), ids=lambda file: file.stem)
def database(request, tmp_path):
    path = tmp_path / "old.duckdb"
    path.write_bytes(lzma.decompress(request.param.read_bytes()))
    return Database(path)


def contents(path, leave_out=()):
    """A query for all the columns of each table, and its rows, read without sourceloc."""
    with duckdb.connect(path, read_only=True) as connection:
        columns = defaultdict(list)
        for table, column, *_ in connection.execute(COLUMNS).fetchall():
            if table not in leave_out:
                columns[table].append(f'"{column}"')
        queries = [f"SELECT {', '.join(names)} FROM {table} ORDER BY ALL" for table, names in columns.items()]
        return {query: connection.execute(query).fetchall() for query in queries}


def test_every_format_before_the_newest_has_its_file():
    assert {int(file.stem) for file in FILES.glob("*.xz")} >= set(range(1, current_format()))


def test_it_is_brought_to_the_tables_of_a_new_file_and_loses_no_value(database, tmp_path):
    before = contents(database.path, leave_out=("sourceloc_format", "schema_scripts"))
    assert all(before.values())
    assert database.rows(COLUMNS) == Database(tmp_path / "new.duckdb").rows(COLUMNS), (
        "A released format must not change: add a migration under storage/schema/."
    )
    with database.read():
        assert {query: database.rows(query) for query in before} == before
        for (view,) in database.rows("SELECT view_name FROM duckdb_views() WHERE NOT internal"):
            database.rows(f"SELECT * FROM {view}")


# Migrates, and stops for good just before or just after the commit.
HALTING = """
import sys, duckdb, storage

commit = duckdb.DuckDBPyConnection.commit

def halt(connection):
    if sys.argv[2] == "after":
        commit(connection)
    print("halted", flush=True)
    sys.stdin.read()

duckdb.DuckDBPyConnection.commit = halt
storage.Database(sys.argv[1]).ensure()
"""


def test_a_killed_migration_leaves_the_old_format_or_the_new(tmp_path):
    def killed(moment):
        path = tmp_path / f"{moment}.duckdb"
        path.write_bytes(original)
        with process("-c", HALTING, path, moment) as child:
            assert child.stdout.readline() == "halted\n"
        return path

    original, unbroken = lzma.decompress((FILES / "001.xz").read_bytes()), tmp_path / "unbroken.duckdb"
    unbroken.write_bytes(original)
    old = contents(unbroken)
    Database(unbroken).ensure()
    new = contents(unbroken)
    before, after = killed("before"), killed("after")
    assert contents(before) == old
    assert contents(after) == new != old

    # A kill during the commit leaves part of its log.
    log, torn = Path(f"{after}.wal").read_bytes(), tmp_path / "torn.duckdb"
    torn.write_bytes(after.read_bytes())
    Path(f"{torn}.wal").write_bytes(log[: len(log) // 2])
    assert contents(torn) == old
    for path in (before, after, torn):
        Database(path).ensure()
        assert contents(path) == new


def test_the_user_is_told_once_that_older_releases_cannot_open_it(tmp_path):
    path = tmp_path / "old.duckdb"
    path.write_bytes(lzma.decompress((FILES / "001.xz").read_bytes()))
    first, second = (command("investigate", "list", "--db", path) for _ in "12")
    assert f"from format 1 to {current_format()}, which older releases" in first.err
    assert (second.out, second.err) == (first.out, "")


def test_a_program_that_knows_only_format_1_refuses_a_newer_file_by_name(tmp_path, monkeypatch):
    newer, number = Database(tmp_path / "newer.duckdb"), current_format()
    newer.ensure()
    # This is all that release 0.1.0 reads before it refuses.
    assert newer.rows("SELECT * FROM sourceloc_format")[0][0] == number
    shutil.copytree(migrations.SCHEMA / "001", tmp_path / "schema" / "001")
    monkeypatch.setattr(migrations, "SCHEMA", tmp_path / "schema")
    refused = command("resume", "--db", newer.path)
    assert refused.code == 2
    assert f"{newer.path} has format {number}, newer than the format 1" in refused.err


def test_a_read_only_file_is_read_and_left_as_it_is(database, monkeypatch):
    before = database.path.read_bytes()
    database.path.chmod(0o444)
    if os.access(database.path, os.W_OK):  # The superuser may write anything.
        monkeypatch.setattr(os, "access", lambda path, mode: Path(path) != database.path)
    assert statuses(database) == ["finished", "finished", "interrupted"]
    assert database.rows("SELECT format FROM sourceloc_format") == [(current_format(),)]
    assert database.path.read_bytes() == before


def test_runs_of_format_1_get_the_model_that_they_had_and_no_made_up_probability(tmp_path):
    path = tmp_path / "old.duckdb"
    path.write_bytes(lzma.decompress((FILES / "001.xz").read_bytes()))
    with duckdb.connect(path) as connection:
        connection.execute("UPDATE runs SET law = 'gamma' WHERE experiment_id = 1 AND arm = 1")
    database = Database(path)
    columns = "departures, assumed_law, scale, lag, confidence, is_right"
    assert database.rows(f"SELECT DISTINCT {columns} FROM runs ORDER BY ALL") == [
        (departures, "uniform", 1, [0, 0], None, None) for departures in ("", "law gamma")
    ]
    assert summarize(database, 1)[0]["right"] is None
    assert database.rows("FROM calibration") == []


def test_its_experiments_study_and_investigation_load(database):
    assert statuses(database) == ["finished", "finished", "interrupted"]
    assert [arm.gain for arm in load_experiment(database, 1).arms] == ["lookahead", "size"]
    assert [(arm["runs"], arm["found"]) for arm in summarize(database, 1)] == [(5, 5), (5, 5)]
    for run_id, source in database.rows("SELECT run_id, source FROM runs WHERE experiment_id = 1"):
        run = load_run(database, run_id)
        search = run.localizer()
        search.tell(*(seen for step in run.steps for seen in step.observations))
        assert search.candidates == {source} == {run.epidemic.source}

    assert load_statuses(database)["dmd", "quick"].finished
    assert interrupted_studies(database) == [(["networks"], "quick")]

    villages = load_investigation(database, "villages")
    assert (len(villages.entries), len(villages.sensors), villages.confidence) == (2, 2, None)
    assert villages.model == Model(noise=0.3, weights="delay")
    answer = command("investigate", "show", "villages", "--db", database.path, "--json").json
    assert "Clovergate" in answer["candidates"]
