import os
import socket
import tomllib

import psutil

from sourceloc.pages.server import SETTINGS
from tests.sourceloc.driving import ROOT, command, is_gone, process, wait_until


def flat(table, prefix=""):
    for name, value in table.items():
        yield from flat(value, f"{prefix}{name}.") if isinstance(value, dict) else [(prefix + name, value)]


def test_both_ways_to_start_have_the_same_settings():
    configured = dict(flat(tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text(encoding="utf-8"))))
    assert configured == SETTINGS
    assert (configured["server.address"], configured["browser.gatherUsageStats"]) == ("127.0.0.1", False)


def test_a_port_that_cannot_be_used_gets_one_message(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCELOC_DB", str(tmp_path / "unused.duckdb"))
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for port, cause in ((taken.getsockname()[1], "is in use"), (70_000, "between 1 and 65535")):
            outcome = command("ui", "--port", port)
            assert outcome.code == 2
            assert cause in outcome.err


def test_the_compiler_does_not_outlive_a_server_that_is_killed(tmp_path):
    script = "from sourceloc.pages.server import *\nwith compiling_meanwhile(): print(flush=True); input()"
    with process("-c", script, env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}) as server:
        server.stdout.readline()
        (compiler,) = psutil.Process(server.pid).children()
    wait_until(lambda: is_gone(compiler))
    assert not list(tmp_path.rglob("likelihood.*"))
