"""A real database of every format still opens, with all that was in it."""

import lzma
from collections import defaultdict
from pathlib import Path

import duckdb
import pytest

from sourceloc.experiments import load_experiment, load_run, summarize
from sourceloc.investigations.investigation_rows import load_investigation
from storage import Database
from storage.connection.migrations import current_format
from storage.repositories.studies import load_statuses
from storage.repositories.study_requests import interrupted_studies
from tests.sourceloc.driving import command, statuses

FILES = Path(__file__).with_name("formats")
COLUMNS = """
    SELECT table_name, column_name, data_type, is_nullable FROM duckdb_columns()
    WHERE table_name IN (SELECT table_name FROM duckdb_tables()) ORDER BY table_name, column_index
"""


@pytest.fixture(params=range(1, current_format() + 1))
def database(request, tmp_path):
    path = tmp_path / "old.duckdb"
    path.write_bytes(lzma.decompress((FILES / f"{request.param:03d}.xz").read_bytes()))
    return Database(path)


def test_it_is_brought_to_the_tables_of_a_new_file_and_loses_no_value(database, tmp_path):
    with duckdb.connect(database.path, read_only=True) as old:
        columns = defaultdict(list)
        for table, column, *_ in old.execute(COLUMNS).fetchall():
            columns[table].append(f'"{column}"')
        del columns["sourceloc_format"]
        queries = [f"SELECT {', '.join(names)} FROM {table} ORDER BY ALL" for table, names in columns.items()]
        before = {query: old.execute(query).fetchall() for query in queries}
    assert all(before.values())
    assert database.rows(COLUMNS) == Database(tmp_path / "new.duckdb").rows(COLUMNS), (
        "A released format must not change: add a migration under storage/schema/."
    )
    with database.read():
        assert {query: database.rows(query) for query in queries} == before
        for (view,) in database.rows("SELECT view_name FROM duckdb_views() WHERE NOT internal"):
            database.rows(f"SELECT * FROM {view}")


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

    assert len(load_investigation(database, "villages").entries) == 2
    answer = command("investigate", "show", "villages", "--db", database.path, "--json").json
    assert "Clovergate" in answer["candidates"]
