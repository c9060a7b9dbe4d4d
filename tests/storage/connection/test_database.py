import shutil
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from copy import copy

import duckdb
import numpy as np
import pytest

from engine import InputError, Network
from storage import Database, DatabaseBusy
from storage.connection import locks, migrations
from storage.repositories.distances import load_rows, save_rows
from storage.repositories.networks import list_networks, load_network, look_up_network, save_network
from tests.sourceloc.driving import outside_shell

AWKWARD = Network.from_edges(
    [("007", "7", 0.1), ("7", "'); DROP", 1 / 3), ("'); DROP", "007", 2.0)],
    directed=True,
    nodes=["Zoë", "NULL"],
)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    database = Database(tmp_path_factory.mktemp("original") / "original.duckdb")
    save_network(database, AWKWARD, "roads.csv")
    return database.path


@pytest.fixture
def database(original, tmp_path):
    return Database(shutil.copy(original, tmp_path / "copy.duckdb"))


def find_network(database, reference):
    found = look_up_network(database, reference)
    return found and found[0]


def change(path, sql):
    with duckdb.connect(path) as connection:
        connection.execute(sql)


def test_a_missing_file_reads_as_empty_and_is_not_made(tmp_path):
    assert Database(tmp_path / "new.duckdb").rows("SELECT count(*) FROM experiments") == [(0,)]
    assert not list(tmp_path.iterdir())


def test_a_network_comes_back_the_same_under_any_of_its_names(database):
    flows = copy(AWKWARD)
    flows.weight_kind = "flow"
    identity = save_network(database, flows, "other name")
    assert {find_network(database, name) for name in ("roads.csv", "roads", "other name", identity)} == {
        identity
    }
    assert find_network(database, "road") is None
    loaded = load_network(database, identity)
    assert (loaded.fingerprint, loaded.names) == (identity, AWKWARD.names)
    assert database.rows("SELECT count(*) FROM nodes") == [(5,)]
    assert database.rows("SELECT target, weight FROM edges WHERE source = '7'") == [("'); DROP", 1 / 3)]
    assert list_networks(database)[["name", "weights"]].to_numpy().tolist() == [
        ["other name", "flow"],
        ["roads.csv", "delay"],
    ]


def test_a_name_moves_to_the_latest_network_and_an_ambiguous_one_is_refused(database):
    newer = save_network(database, Network.from_edges([("a", "b")]), "roads.csv")
    assert find_network(database, "roads.csv") == newer
    assert list_networks(database)[["name", "network_id"]].to_numpy().tolist() == [
        ["roads.csv", newer],
        [f"roads.csv (earlier, {AWKWARD.fingerprint[:8]})", AWKWARD.fingerprint],
    ]
    save_network(database, AWKWARD, "roads.xlsx")
    with pytest.raises(InputError, match=r"roads\.csv or roads\.xlsx"):
        find_network(database, "roads")


def test_distance_rows_are_stored_once_and_read_as_pairs(database, monkeypatch):
    monkeypatch.setattr("storage.repositories.distances._PIECE", 10)
    matrix, identity = AWKWARD.distances.rows(range(5)), AWKWARD.fingerprint
    save_rows(database, identity, {3: matrix[3]})
    save_rows(database, identity, dict(enumerate(matrix)))
    save_rows(database, "another network", {0: np.zeros(2)})
    positions, loaded = load_rows(database, identity, 5)
    assert positions.tolist() == [0, 1, 2, 3, 4]
    np.testing.assert_array_equal(loaded, matrix)
    pairs = {
        (source, target): d
        for source, target, d in database.rows("SELECT * EXCLUDE network_id FROM distances")
    }
    assert len(pairs) == 25
    assert (pairs["007", "7"], pairs["7", "007"], pairs["Zoë", "7"]) == (0.1, 1 / 3 + 2, np.inf)


def test_a_failed_write_stores_nothing(database):
    with pytest.raises(ZeroDivisionError), database.write():
        save_network(database, Network.from_edges([("a", "b")]), "new")
        raise ZeroDivisionError
    assert database.rows("SELECT name FROM networks") == [("roads.csv",)]


def test_ctrl_c_while_duckdb_calls_python_stays_ctrl_c(database):
    class Interrupted:
        def __arrow_c_stream__(self, requested_schema=None):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), database.write() as connection:
        connection.register("incoming", Interrupted())


def test_half_a_database_left_by_a_killed_process_is_cleared(tmp_path):
    database = Database(tmp_path / "new.duckdb")
    (database.folder / "draft").mkdir(parents=True)
    (database.folder / "draft" / "draft.duckdb").write_text("half")
    database.ensure()
    assert database.path.exists() and not (database.folder / "draft").exists()


def test_threads_read_and_write_at_once(database):
    def work(number):
        save_network(Database(database.path), Network.from_edges([("a", f"b{number}")]), f"n{number}")
        return find_network(Database(database.path), f"n{number}")

    with ThreadPoolExecutor(6) as threads:
        assert len(set(threads.map(work, range(6))) - {None}) == 6


def test_the_holder_is_named_and_waited_for(database, monkeypatch):
    monkeypatch.setattr(locks, "_QUIET_SECONDS", 0)
    with outside_shell(database.path) as shell:
        with pytest.raises(DatabaseBusy, match=f"PID {shell.pid}"):
            database.waiting(0.1).rows("SELECT 1")
        release = threading.Timer(0.2, shell.kill)
        patient = Database(database.path, on_wait=lambda text: release.start())
        assert patient.rows("SELECT name FROM networks") == [("roads.csv",)]
        assert release.ident is not None


def foreign_duckdb(path):
    path.unlink()
    change(path, "CREATE TABLE runs AS SELECT 1 AS miles")


def sqlite_file(path):
    path.unlink()
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("CREATE TABLE runs (miles)")


def spoil(path):
    content = bytearray(path.read_bytes())
    content[12288::4096] = bytes(byte ^ 1 for byte in content[12288::4096])
    path.write_bytes(content)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda path: path.write_text("a,b\n1,2\n"), "not a sourceloc database"),
        (sqlite_file, "not a sourceloc database"),
        (foreign_duckdb, "did not make"),
        (lambda path: change(path, "UPDATE sourceloc_format SET format = 99"), "format 99, newer.*upgrade"),
        (
            lambda path: change(path, "INSERT INTO schema_scripts VALUES ('002/99_later.sql')"),
            "002/99_later.sql, newer.*upgrade",
        ),
        (lambda path: change(path, "DROP TABLE schema_scripts"), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:20000]), "damaged"),
        (spoil, "damaged"),
    ],
)
def test_a_file_that_is_not_ours_to_change_is_refused_untouched(database, make, message):
    make(database.path)
    before = database.path.read_bytes()
    with pytest.raises(InputError, match=message):
        database.rows("SELECT * FROM runs")
    with pytest.raises(InputError, match=message), database.write():
        pass
    assert database.path.read_bytes() == before
    assert list(database.path.parent.iterdir()) == [database.path]


def test_damage_in_a_tables_data_is_found_before_anything_is_written(database):
    save_rows(database, "noise", dict(enumerate(np.random.default_rng(0).random((300, 300)))))
    [(block,)] = database.rows(
        "SELECT max(block_id) FROM pragma_storage_info('distance_rows') WHERE count > 9999"
    )
    content = bytearray(database.path.read_bytes())
    content[3 * 4096 + block * 2**18 + 100] ^= 1
    damaged = Database(database.path.with_name("damaged.duckdb"))
    damaged.path.write_bytes(content)
    with pytest.raises(InputError, match="damaged"):
        save_network(damaged, AWKWARD, "new name")
    assert damaged.path.read_bytes() == content


@pytest.mark.parametrize(
    ("name", "message"), [(".", "not a file"), ("absent/x.duckdb", "folder does not exist")]
)
def test_an_impossible_path_is_refused(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        Database(tmp_path / name).ensure()


@pytest.fixture
def next_format(tmp_path, monkeypatch):
    """The folder of a format after this program's, to put a migration in."""
    number = migrations.current_format() + 1
    schema = shutil.copytree(migrations.SCHEMA, tmp_path / "schema")
    monkeypatch.setattr(migrations, "SCHEMA", schema)
    (schema / f"{number:03d}").mkdir()
    return schema / f"{number:03d}"


def test_an_older_file_is_migrated_in_name_order_and_keeps_its_rows(database, next_format):
    (next_format / "2.sql").write_text("UPDATE network_names SET note = upper(name);")
    (next_format / "1.sql").write_text("ALTER TABLE network_names ADD COLUMN note VARCHAR;")
    assert database.rows("SELECT note FROM network_names") == [("ROADS.CSV",)]
    assert database.rows("SELECT format FROM sourceloc_format") == [(int(next_format.name),)]


def test_a_script_that_joins_the_newest_format_is_applied_once(database, next_format):
    newest = migrations.SCHEMA / f"{int(next_format.name) - 1:03d}"
    (newest / "01_early.sql").write_text("UPDATE network_names SET name = name || '!';")
    assert database.rows("SELECT name FROM network_names") == [("roads.csv!",)]
    change(database.path, "UPDATE sourceloc_format SET views = 'older'")
    assert database.rows("SELECT name FROM network_names") == [("roads.csv!",)]


def test_a_failed_migration_leaves_the_old_format_whole(database, next_format, monkeypatch):
    (next_format / "1.sql").write_text("DELETE FROM nodes; SELECT * FROM nowhere;")
    with pytest.raises(InputError, match="cannot be brought up to format"):
        database.ensure()
    monkeypatch.undo()
    assert database.rows("SELECT count(*) FROM nodes") == [(5,)]


def test_views_of_another_release_are_made_again_and_the_users_own_are_kept(database):
    change(
        database.path,
        "CREATE OR REPLACE VIEW edges AS SELECT 1; CREATE VIEW mine AS SELECT 42;"
        "UPDATE sourceloc_format SET views = 'older'",
    )
    assert database.rows("SELECT count(weight), (FROM mine) FROM edges") == [(3, 42)]


def test_older_duckdb_clients_can_read_the_file(database):
    [(tags,)] = database.rows("SELECT tags FROM duckdb_databases() WHERE NOT internal")
    assert tags["storage_version"] == "v1.0.0+"
