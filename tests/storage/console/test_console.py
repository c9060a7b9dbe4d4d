"""The console's guards, tried on a database and files that the tests make."""

import json
import re
import subprocess
import sys
import threading
import time

import psutil
import pytest

from engine import InputError
from storage import Database
from storage.console import sandbox
from storage.console.user_query import run_query

ENDLESS = "SELECT count(*) FROM range(10000000000000) t(i) WHERE i % 7 = 3"


@pytest.fixture
def database(tmp_path):
    database = Database(tmp_path / "mine.duckdb")
    with database.write() as connection:
        connection.execute("CREATE TABLE numbers AS SELECT range AS n FROM range(5)")
    (tmp_path / "notes.csv").write_text("word\nprivate\n", encoding="utf-8")
    return database


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def test_only_a_result_with_more_rows_is_marked_as_cut_off(database):
    whole = run_query(database, "SELECT n, n, n AS n_1 FROM numbers ORDER BY 1; -- all", rows=5)
    assert (whole.table["n"].to_pylist(), whole.cut_off_notice) == ([0, 1, 2, 3, 4], None)
    assert whole.table.column_names == ["n", "n_2", "n_1"]
    # Streaming stops at the limit, so an endless result is no runaway.
    cut = run_query(database, "FROM range(10000000000000)", rows=4)
    assert (cut.table.num_rows, cut.truncated) == (4, True)
    assert "first 4 rows" in cut.cut_off_notice


REFUSED = {
    "DELETE FROM numbers": "read-only",
    "DROP TABLE numbers": "read-only",
    "CREATE TABLE more AS SELECT 1": "read-only",
    "SELECT 1; UPDATE numbers SET n = 0": "read-only",
    "WITH a AS (INSERT INTO numbers VALUES (9) RETURNING n) SELECT * FROM a": "read-only",
    "SELECT nextval('experiment_ids')": "read-only",
    "FROM read_csv('{folder}/notes.csv')": "disabled",
    "FROM read_text('{folder}/notes.csv')": "disabled",
    "FROM glob('{folder}/*')": "disabled",
    "COPY numbers TO '{folder}/notes.csv'": "disabled",
    "COPY numbers TO '{folder}/mine.duckdb' (FORMAT csv, USE_TMP_FILE false)": "COPY|disabled",
    "COPY numbers TO '{folder}/mine.duckdb.wal' (FORMAT csv, USE_TMP_FILE false)": "COPY|disabled",
    "COPY numbers TO '{folder}/mine.duckdb.wal.checkpoint' (USE_TMP_FILE false)": "COPY|disabled",
    "ATTACH '{folder}/other.duckdb' (READ_WRITE)": "disabled",
    "ATTACH '{folder}/mine.duckdb.wal' AS log (READ_WRITE)": "disabled",
    "ATTACH ':memory:' AS m (READ_WRITE); USE m; DETACH mine; "
    "ATTACH '{folder}/mine.duckdb' (READ_WRITE); DROP TABLE mine.numbers": "disabled",
    # Closing a second handle on the database would drop the lock that keeps writers out.
    "FROM read_blob('{folder}/mine.duckdb')": "disabled",
    "EXPORT DATABASE '{folder}/copy'": "disabled",
    "LOAD '{folder}/notes.csv'": "disabled",
    "SET enable_external_access = true": "locked",
    "SET max_execution_time = 0": "locked",
    "RESET memory_limit": "locked",
    "SET lock_configuration = false": "locked",
}

# One process tries them all, each on a new connection, since a process for each would take a minute.
TRY_EACH = """
import json, sys, duckdb
from storage import Database
from storage.console import sandbox
path, queries = json.load(sys.stdin)
errors = []
for query in queries:
    with sandbox.guarded(Database(path), 10, 10**9) as connection:
        try:
            connection.execute(query).fetchall()
            errors.append("allowed")
        except duckdb.Error as error:
            errors.append(str(error))
print(json.dumps(errors))
"""


def test_nothing_is_written_and_no_other_file_is_read(database, tmp_path):
    before = files(tmp_path)
    request = json.dumps([str(database.path), [query.format(folder=tmp_path) for query in REFUSED]])
    child = subprocess.run([sys.executable, "-c", TRY_EACH], input=request, capture_output=True, text=True)
    assert child.returncode == 0, child.stderr
    errors = dict(zip(REFUSED, json.loads(child.stdout), strict=True))
    assert {query: error for query, error in errors.items() if not re.search(REFUSED[query], error)} == {}
    assert files(tmp_path) == before


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("DELETE FROM numbers", "cannot change the database"),
        ("FROM '{folder}/notes.csv'", "cannot use other files"),
        ("-- nothing", "no rows to show"),
    ],
)
def test_a_refusal_names_its_cause(database, tmp_path, query, message):
    with pytest.raises(InputError, match=message):
        run_query(database, query.format(folder=tmp_path))


@pytest.mark.parametrize(
    "query",
    [ENDLESS, "SELECT levenshtein(repeat('ab', 400000), repeat('cd', 400000))"],
    ids=["DuckDB stops it", "one long call that DuckDB cannot interrupt"],
)
def test_a_runaway_query_is_stopped(database, query):
    with pytest.raises(InputError, match=r"stopped after 0\.2 s"):
        run_query(database, query, seconds=0.2)


def test_a_query_that_needs_too_much_memory_is_stopped(database, monkeypatch):
    monkeypatch.setattr("storage.console.user_query.MEMORY_BYTES", 50_000_000)
    with pytest.raises(InputError, match=r"more than 0\.05 GB of memory"):
        run_query(database, "SELECT len(range(100000000))", seconds=30)


def test_a_writer_waits_for_a_runaway_query_and_succeeds(database):
    def runaway():
        with pytest.raises(InputError, match="stopped"):
            run_query(database, "SELECT sleep_ms(60000)", seconds=1.5)

    def child_has_the_file():
        children = [child for child in psutil.Process().children() if sandbox.__name__ in child.cmdline()]
        return any(file.path == str(database.path) for child in children for file in child.open_files())

    query = threading.Thread(target=runaway)
    query.start()
    while query.is_alive() and not child_has_the_file():
        time.sleep(0.02)
    assert query.is_alive()
    with database.write() as connection:
        connection.execute("INSERT INTO numbers VALUES (5)")
    query.join()
    assert database.rows("SELECT count(*) FROM numbers") == [(6,)]


@pytest.mark.parametrize("limits", [{"rows": 0}, {"seconds": 0}, {"seconds": 31}, {"seconds": float("nan")}])
def test_impossible_limits_are_refused(database, limits):
    with pytest.raises(InputError, match="limit must be"):
        run_query(database, "SELECT 1", **limits)
