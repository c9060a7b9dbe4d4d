"""Driving sourceloc from tests: in this process or a real one, and reading back what it stored."""

import io
import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from sourceloc.cli import main

SLOW = Path(__file__).parent / "execution" / "slow_motion.py"
ROOT = Path(__file__).parents[2]


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


def command(*arguments):
    out, err = io.TextIOWrapper(io.BytesIO(), "utf-8", newline="", write_through=True), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        try:
            main([str(argument) for argument in arguments])
        except SystemExit as end:
            return Outcome(end.code, out.buffer.getvalue().decode(), err.getvalue())
    raise AssertionError("main() must exit")


@contextmanager
def process(*arguments, **options):
    """Python with these arguments, in a process group of its own; it does not outlive the block."""
    streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    started = [sys.executable, *map(str, arguments)]
    with subprocess.Popen(
        started, text=True, start_new_session=os.name == "posix", **streams | options
    ) as child:
        try:
            yield child
        finally:
            child.kill()


@contextmanager
def outside_shell(path):
    """Another program with the database open for writing."""
    script = """
import sys, time, duckdb
while True:
    try:
        connection = duckdb.connect(sys.argv[1])
        break
    except duckdb.IOException:
        time.sleep(0.02)
print(flush=True)
sys.stdin.read()
"""
    with process("-c", script, path) as shell:
        shell.stdout.readline()
        yield shell


def wait_until(condition, seconds=180, child=None):
    """Poll for `condition`. If the `child` that should bring it about ends first, fail with what it said."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert child is None or child.poll() is None, child.communicate()
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.3)
    return result


def workers_of(pid):
    found = []
    for child in psutil.Process(pid).children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            if "--multiprocessing-fork" in child.cmdline():
                found.append(child)
    return found


def is_gone(child):
    try:
        return not child.is_running() or child.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def stored_runs(database):
    return database.rows("SELECT count(*) FROM runs")[0][0]


def statuses(database):
    return [status for (status,) in database.rows("SELECT status FROM experiments ORDER BY experiment_id")]


def all_rows(database):
    with database.read():
        return {
            table: database.rows(f"SELECT * FROM {table} ORDER BY ALL")
            for table in ("runs", "steps", "observations")
        }


def assert_whole(database, unbroken):
    """Each stored epidemic has every row that it has in an unbroken run, and there is no other row."""
    with database.read():
        rows = all_rows(database)
        timed = database.rows("SELECT run_id FROM run_timings ORDER BY run_id")
    epidemics = {(run[1], run[3]) for run in rows["runs"]}
    expected = {run[0] for run in unbroken["runs"] if (run[1], run[3]) in epidemics}
    assert rows == {table: [row for row in whole if row[0] in expected] for table, whole in unbroken.items()}
    assert timed == [(run_id,) for run_id in sorted(expected)]
