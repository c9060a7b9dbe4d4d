import json
import subprocess
import sys

import pyarrow.parquet as parquet
import pytest

from engine import Network
from sourceloc.cli import main
from storage import Database
from storage.repositories.networks import save_network
from tests.sourceloc.driving import command

NAMES = ["=1+1", "[red]\x1b[2J", "007"]
QUERY = "SELECT name, degree FROM nodes ORDER BY position"


@pytest.fixture(scope="module")
def database(tmp_path_factory):
    database = Database(tmp_path_factory.mktemp("sql") / "names.duckdb")
    save_network(database, Network.from_edges([NAMES[:2], NAMES[1:]]), "odd")
    return database


@pytest.fixture
def sql(database, capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as ending:
            main(["sql", "--db", str(database.path), *map(str, arguments)])
        return ending.value.code, *capsys.readouterr()

    return run


def test_a_table_shows_names_as_text_and_says_when_it_is_cut_off(sql):
    code, out, err = sql(QUERY, "--rows", 2)
    assert (code, [line.split() for line in out.splitlines()[2:]]) == (
        0,
        [["=1+1", "1"], [r"[red]\x1b[2J", "2"]],
    )
    assert "only the first 2 rows" in err


def test_json_is_a_list_of_objects(sql):
    code, out, err = sql(QUERY, "--format", "json")
    assert (code, err) == (0, "")
    assert json.loads(out) == [
        {"name": name, "degree": degree} for name, degree in zip(NAMES, (1, 2, 1), strict=True)
    ]


def test_the_name_of_a_file_chooses_its_format(sql, tmp_path):
    assert sql(QUERY, "--out", tmp_path / "nodes.parquet") == (0, "", "")
    assert parquet.read_table(tmp_path / "nodes.parquet")["name"].to_pylist() == NAMES


def test_bad_input_exits_2_and_keeps_the_files(sql, database, tmp_path):
    kept, before = tmp_path / "kept.csv", database.path.read_bytes()
    kept.write_bytes(b"kept")
    for arguments, message in (
        (["SELEC 1", "--out", kept], "syntax error"),
        ([QUERY, "--format", "xml"], "Unknown format 'xml'"),
        ([QUERY, "--format", "parquet"], "--out"),
        ([QUERY, "--out", database.path], "would overwrite the database"),
        ([QUERY, "--db", kept], "not a sourceloc database"),
    ):
        code, out, err = sql(*arguments)
        assert (code, out) == (2, "")
        assert message in err
    assert (kept.read_bytes(), database.path.read_bytes()) == (b"kept", before)


def test_a_saved_question_needs_no_database_and_no_compiler(tmp_path):
    script = """
import atexit, sys
atexit.register(lambda: print(sorted({"numba", "igraph"} & set(sys.modules))))
from sourceloc.cli import main
main(["sql", "wasted-tests", "--format", "csv", "--db", "none.duckdb"])
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout.splitlines() == ["title,tests,wasted_share", "[]"]
    assert "no database" in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_a_query_is_saved_listed_run_by_name_and_deleted(tmp_path):
    def sql(*arguments):
        return command("sql", *arguments, "--db", tmp_path / "own.duckdb")

    assert sql("SELECT 7 AS n", "--save", "seven").code == 0
    assert "Yours: SELECT 7 AS n" in sql().out
    assert sql("seven", "--format", "json").json == [{"n": 7}]
    for query, name, cause in (
        ("SELECT 8", "seven", "Another query"),
        ("SELECT 8", "paired-gains", "comes with sourceloc"),
        ("SELECT 8", " ", "1 to 80 characters"),
        ("DELETE FROM runs", "harm", "cannot change"),
    ):
        refused = sql(query, "--save", name)
        assert (refused.code, cause in refused.err) == (2, True), refused.err
    assert sql("--delete", "seven").code == 0
    assert "Yours" not in sql().out
    assert "No query of yours" in sql("--delete", "seven").err
