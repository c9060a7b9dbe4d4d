"""Real processes, stopped in every way, lose nothing: what is stored is whole, and resuming completes it."""

import os
import random
import signal
import socket
import sys
import time
from contextlib import ExitStack
from json import loads

import psutil
import pytest

from sourceloc.execution import jobs
from sourceloc.experiments import Experiment, combine_arms, create_experiment, experiment_jobs
from sourceloc.networks.named_network import NetworkOptions
from sourceloc.studies.study_runner import run_studies
from storage import Database
from storage.repositories.experiments import delete_experiment
from tests.sourceloc.driving import (
    ROOT,
    SLOW,
    all_rows,
    assert_whole,
    command,
    is_gone,
    outside_shell,
    process,
    statuses,
    stored_runs,
    wait_until,
    workers_of,
)
from tests.sourceloc.execution import slow_motion

RUN = ("run", "ba", "--nodes", 40, "--gain", "drs", "--gain", "rc", "--runs", 60, "--seed", 5)
EXPERIMENT = Experiment("ba", combine_arms(gain=["drs", "rc"]), 60, 5, options=NetworkOptions(nodes=40))
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    database = Database(tmp_path_factory.mktemp("unbroken") / "runs.duckdb")
    assert command(*RUN, "--workers", 1, "--db", database.path).code == 0
    rows = all_rows(database)
    assert len(rows["runs"]) == 120
    return rows


@pytest.fixture
def database(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCELOC_DB", str(tmp_path / "runs.duckdb"))
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    return Database()


@pytest.fixture
def gate(tmp_path, monkeypatch):
    """Holds back a slowed experiment's last epidemic until it is unlinked."""
    path = tmp_path / "gate"
    path.touch()
    monkeypatch.setenv("SLOW_MOTION_GATE", str(path))
    yield path
    path.unlink(missing_ok=True)


def assert_resumes(database, unbroken):
    assert statuses(database) == ["interrupted"]
    assert_whole(database, unbroken)
    assert stored_runs(database) < 120
    [summary] = command("resume", "--workers", 1, "--json").json["experiments"]
    assert [arm["runs"] for arm in summary["arms"]] == [60, 60]
    assert statuses(database) == ["finished"]
    assert all_rows(database) == unbroken
    assert not list(database.folder.glob("work-*"))


def test_killed_again_and_again_at_random_moments(database, unbroken, gate):
    moments = random.Random(1)
    for arguments in (RUN, ["resume"], ["resume"]):
        before = stored_runs(database)
        with process(SLOW, *arguments, "--workers", 1) as child:
            # The first dies while it prepares or just after; the others among their writes.
            least = 0 if arguments is RUN else min(before + 1, 100)
            wait_until(
                lambda least=least: statuses(database) == ["running"] and stored_runs(database) >= least,
                child=child,
            )
            time.sleep(moments.uniform(0, 0.6))
            child.kill()
        assert statuses(database) == ["interrupted"]
        assert stored_runs(database) >= before
        assert_whole(database, unbroken)
    assert_resumes(database, unbroken)


def test_a_killed_study_is_resumed_with_the_parts_that_it_never_reached(
    database, gate, tmp_path, monkeypatch
):
    slow_motion.shrink_studies(monkeypatch.setattr)
    unbroken = Database(tmp_path / "unbroken.duckdb")
    run_studies(unbroken, ["first", "second"], workers=1)
    with process(SLOW, "study", "all", "--workers", 1) as child:
        wait_until(lambda: stored_runs(database), child=child)
        assert command("resume", "--json").json == {"experiments": [], "studies": []}
        time.sleep(random.Random(2).uniform(0, 1))
        child.kill()
    assert statuses(database) == ["interrupted"]
    assert_whole(database, all_rows(unbroken))

    resumed = command("resume", "--workers", 1, "--json").json["studies"]
    assert resumed == [{"study": name, "sample": "full"} for name in ("first", "second")]
    assert all_rows(database) == all_rows(unbroken)
    assert database.rows("SELECT study, parts, parts_done FROM studies ORDER BY study") == [
        ("first", 1, 1),
        ("second", 3, 3),
    ]
    assert "nothing to resume" in command("resume").out


@posix
@pytest.mark.parametrize("blow", ["ctrl-c", "dead worker", "dead parent"])
def test_two_workers_stopped(database, unbroken, gate, blow):
    with process(SLOW, *RUN, "--workers", 2) as child:
        wait_until(lambda: stored_runs(database), child=child)
        workers = workers_of(child.pid)
        assert len(workers) == 2
        time.sleep(random.Random(blow).uniform(0, 0.5))
        if blow == "ctrl-c":
            os.killpg(child.pid, signal.SIGINT)
        else:
            (workers[0] if blow == "dead worker" else child).kill()
        out, err = child.communicate(timeout=60)
    assert child.returncode == {"ctrl-c": 130, "dead worker": 1, "dead parent": -signal.SIGKILL}[blow]
    assert out == "" and "Traceback" not in err
    assert blow == "dead parent" or "sourceloc resume" in err
    wait_until(lambda: all(map(is_gone, workers)), 30)
    assert_resumes(database, unbroken)


@pytest.mark.skipif(not hasattr(psutil, "RLIMIT_FSIZE"), reason="needs to limit another process's files")
def test_full_disk(database, unbroken, gate):
    with process(SLOW, *RUN, "--workers", 1) as child:
        wait_until(lambda: stored_runs(database), child=child)
        # From here on, writing past a file's first bytes fails as it would on a full disk.
        psutil.Process(child.pid).rlimit(psutil.RLIMIT_FSIZE, (300, 300))
        gate.unlink()
        _, err = child.communicate(timeout=60)
    assert child.returncode == 1
    assert "sourceloc resume" in err and "Traceback" not in err
    assert_resumes(database, unbroken)


def test_work_done_while_a_shell_holds_the_file_survives_a_kill(database, unbroken, gate, monkeypatch):
    with process(SLOW, *RUN, "--workers", 1) as child:
        wait_until(lambda: stored_runs(database), child=child)
        with outside_shell(database.path) as shell:
            gate.unlink()
            notice = next(line for line in child.stderr if "Waiting until" in line)
            assert f"PID {shell.pid}" in notice
            child.kill()
            child.wait()
    assert stored_runs(database) < 120
    monkeypatch.setattr(
        "sourceloc.experiments.epidemic_batches.ExperimentWorkload.simulate",
        lambda *_: pytest.fail("work was lost"),
    )
    assert_resumes(database, unbroken)


def test_two_runs_a_query_and_a_polling_reader_share_a_new_file(database, unbroken):
    with ExitStack() as stack:
        children = [
            stack.enter_context(process("-m", "sourceloc", *RUN, "--workers", 1, "--json")) for _ in "ab"
        ]
        wait_until(database.path.exists)
        question = ("sql", "SELECT count(*) % 2 AS odd FROM runs", "--format", "json")
        query = stack.enter_context(process("-m", "sourceloc", *question))
        while any(child.poll() is None for child in children):
            assert stored_runs(database) % 2 == 0
            time.sleep(0.5)
        summaries = [loads(child.communicate()[0]) for child in children]
        assert loads(query.communicate()[0]) == [{"odd": 0}]
    assert {summary["experiment_id"] for summary in summaries} == {1, 2}
    assert statuses(database) == ["finished", "finished"]
    assert [run[2:] for run in all_rows(database)["runs"]] == [run[2:] for run in unbroken["runs"]] * 2


def test_a_job_is_polled_cancelled_and_resumed(database, unbroken, gate):
    number = create_experiment(database, EXPERIMENT)
    key = f"experiment-{number}"
    jobs.start_job(database, key, slow_motion.run_slowly, experiment_id=number)
    assert experiment_jobs.experiment_status(database, number) == "running"
    wait_until(lambda: stored_runs(database) and jobs.find_job(database, key).done)
    # It is running, so a second start, a resume and a delete all leave it alone.
    assert experiment_jobs.start_experiment(database, number).total == 60
    assert command("resume", "--json").json == {"experiments": [], "studies": []}
    with pytest.raises(ValueError, match="is running"):
        delete_experiment(database, number)

    experiment_jobs.cancel_experiment(database, number)
    job = experiment_jobs.experiment_job(database, number)
    assert (job.status, job.error) == ("interrupted", "It was cancelled.")
    assert experiment_jobs.experiment_status(database, number) == "interrupted"
    assert_whole(database, unbroken)

    experiment_jobs.start_experiment(database, number)
    wait_until(lambda: jobs.find_job(database, key).status != "running")
    assert jobs.find_job(database, key).status == "finished"
    assert all_rows(database) == unbroken


def test_a_job_outlives_its_starter_and_reports_its_error(database):
    script = (
        "import os, storage, sourceloc.execution.jobs as jobs, tests.sourceloc.execution.slow_motion as slow;"
        "jobs.start_job(storage.Database(), 'doomed', slow.fail, message='No such thing.'); os._exit(0)"
    )
    with process("-c", script) as starter:
        assert starter.wait() == 0
    wait_until(lambda: jobs.find_job(database, "doomed").status != "running")
    job = jobs.find_job(database, "doomed")
    assert (job.status, job.error, job.notices) == ("interrupted", "No such thing.", ("about to fail",))


def test_a_killed_job_shows_as_interrupted(database):
    jobs.start_job(database, "doomed", slow_motion.fail, message="")
    psutil.Process(int((database.folder / "job-doomed" / "pid").read_text())).kill()
    wait_until(lambda: jobs.find_job(database, "doomed").status == "interrupted")
    assert jobs.find_job(database, "doomed").error == "Its process ended too soon."


def test_a_cluster_that_loses_a_worker_gives_the_same_rows(database, unbroken, gate, tmp_path):
    distributed = pytest.importorskip("distributed")
    loopback = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "scheduler_kwargs": {"dashboard": False},
    }
    with ExitStack() as stack:
        cluster = stack.enter_context(distributed.LocalCluster(n_workers=0, **loopback))
        address = cluster.scheduler_address
        start = ("-m", "dask", "worker", address, "--host", "127.0.0.1", "--nthreads", 1, "--preload", SLOW)
        quiet = (
            "--no-nanny",
            "--no-dashboard",
            "--dashboard-address",
            "127.0.0.1:0",
            "--local-directory",
            tmp_path,
        )
        workers = [stack.enter_context(process(*start, *quiet, stderr=sys.__stderr__)) for _ in "ab"]
        wait_until(lambda: len(cluster.scheduler.workers) == 2)
        with distributed.Client(cluster, set_as_default=False) as earlier:
            earlier.register_plugin(distributed.WorkerPlugin(), name="another user's")
            earlier.register_plugin(distributed.WorkerPlugin(), name=f"sourceloc-{earlier.id}")
        client = stack.enter_context(process("-m", "sourceloc", *RUN, "--scheduler", address))
        wait_until(lambda: stored_runs(database), child=client)
        workers[0].kill()
        wait_until(lambda: len(cluster.scheduler.workers) == 1)
        assert statuses(database) == ["running"]
        gate.unlink()
        _, err = client.communicate(timeout=120)
        assert client.returncode == 0, err
        # Gone are its own workload and the one that an earlier client left behind.
        plugins = cluster.scheduler.worker_plugins
        assert "another user's" in plugins and not any(name.startswith("sourceloc") for name in plugins)
    assert [log.read_text() for log in tmp_path.glob("arrivals-*")] == ["network\n"] * 2
    assert all_rows(database) == unbroken


def test_an_absent_scheduler_is_refused_and_nothing_is_stored(database, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("sourceloc.execution.dask_cluster._CONNECT_SECONDS", 0.3)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        outcome = command(*RUN, "--scheduler", f"tcp://127.0.0.1:{unanswered.getsockname()[1]}")
    assert outcome.code == 2 and "Cannot reach a Dask scheduler" in outcome.err
    assert not database.path.exists()
