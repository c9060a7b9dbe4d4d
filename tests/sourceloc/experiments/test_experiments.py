import os
import sys
from dataclasses import replace
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import pytest

from engine import InputError, Observation, Step, all_static, localize, place_sensors
from sourceloc.execution import local_processes
from sourceloc.execution.workers import open_workers
from sourceloc.experiments import (
    Arm,
    Experiment,
    combine_arms,
    create_experiment,
    load_experiment,
    load_run,
    resume_experiments,
    run_experiment,
    summarize,
)
from sourceloc.experiments.arm import MODES
from sourceloc.experiments.arm_labels import arm_labels
from sourceloc.networks.named_network import NetworkOptions
from storage import Database, StorageError
from storage.repositories.experiments import delete_experiment, list_experiments
from storage.repositories.outbox import Outbox
from storage.repositories.runs import step_records
from tests.sourceloc.driving import all_rows, workers_of

ARMS = (
    Arm(),
    Arm().but(gain="size", rule="pairwise", noise=0.3, delay=0.5, static=3, placement="kmedian"),
    Arm().but(gain="rc", noise=0.8, assumed_noise=0.1, law="gamma", tolerance=0.5, placement="random"),
    *combine_arms(gain=["drs"], budget=[2], static=[2], mode=MODES),
)
VARIED = Experiment("rgg", ARMS, runs=8, seed=3, instances=2, options=NetworkOptions(nodes=50))
SMALL = Experiment("rt", (Arm(gain="rc"),), runs=3, options=NetworkOptions(nodes=20))


def test_noisy_sensors_are_placed_and_stored_for_each_noise(database):
    arms = tuple(Arm(placement="noisy", static=3).but(noise=noise) for noise in (0.1, 0.6))
    finish(database, replace(SMALL, arms=arms, instances=1))
    stored = database.rows("SELECT method FROM placements ORDER BY method")
    assert stored == [("noisy at 0.1",), ("noisy at 0.6",)]


def finish(database, experiment, workers=None):
    number = create_experiment(database, experiment)
    run_experiment(database, number, workers)
    return number


@pytest.fixture(scope="module")
def varied(tmp_path_factory):
    database = Database(tmp_path_factory.mktemp("varied") / "runs.duckdb")
    finish(database, VARIED)
    return database


@pytest.fixture(scope="module")
def replays(varied):
    with varied.read():
        return [(row, load_run(varied, row["run_id"])) for row in varied.records("FROM runs ORDER BY run_id")]


@pytest.fixture
def database(tmp_path):
    return Database(tmp_path / "runs.duckdb")


def test_all_arms_face_the_same_epidemics_and_instances_take_turns(varied):
    rows = varied.rows(
        "SELECT epidemic, instance, count(*), count(DISTINCT (source, start, network_id)) FROM runs "
        "GROUP BY ALL ORDER BY ALL"
    )
    assert rows == [(epidemic, epidemic % 2, len(ARMS), 1) for epidemic in range(8)]
    assert varied.rows("SELECT count(DISTINCT network_id), count(DISTINCT start) FROM runs") == [(2, 8)]
    assert load_experiment(varied, 1) == VARIED


def test_stored_observations_replay_to_the_stored_candidate_counts(replays):
    for _, run in replays:
        search = run.localizer()
        for step in run.steps:
            search.tell(*step.observations)
            assert len(search.candidates) == step.candidates


def test_each_run_is_what_the_engine_gives_for_its_row(replays):
    ends = {}
    for row, stored in replays:
        network, epidemic = stored.network, stored.epidemic
        sensors = place_sensors(network, row["static_sensors"], row["placement"], seed=3 * (row["arm"] == 2))
        rule = {"noise": row["assumed_noise"], "rule": row["rule"], "tolerance": row["tolerance"]}
        if row["mode"] == "online":
            tests = {name: row[name] for name in ("gain", "delay", "budget")}
            run = localize(network, epidemic, sensors, seed=row["search_seed"], **rule, **tests)
            ends[row["epidemic"], row["gain"]] = run.steps[-1].time
        else:
            assert row["static_sensors"] == 4
            until = ends[row["epidemic"], row["gain"]] if row["mode"] == "same time" else None
            run = all_static(network, epidemic, sensors, until=until, **rule)
        by_node = [sorted(step.observations, key=lambda seen: seen.node) for step in run.steps]
        assert stored.steps == tuple(
            replace(step, observations=tuple(seen)) for step, seen in zip(run.steps, by_node, strict=True)
        )
        assert set(stored.static_sensors) == set(sensors)
        for metric in ("source", "start", "cost", "success", "found", "elapsed", "infected_fraction"):
            assert row[metric] == getattr(run, metric)
        assert (row["dynamic_sensors"], row["candidates"]) == (len(run.dynamic_sensors), len(run.candidates))


def test_the_summary_counts_runs_that_lose_the_source(varied, replays):
    rows = [row for row, _ in replays if row["arm"] == 2]
    arm = summarize(varied, 1)[2]
    assert arm["lost"] == sum(row["success"] == 0 for row in rows) > 0
    assert (arm["runs"], arm["found"]) == (8, sum(row["found"] for row in rows))
    for mean, column in (
        ("mean_cost", "cost"),
        ("mean_success", "success"),
        ("mean_dynamic", "dynamic_sensors"),
    ):
        assert arm[mean] == pytest.approx(np.mean([row[column] for row in rows]))


def test_healthy_readings_in_a_row_take_one_row():
    readings = [[Observation.healthy("a", time)] for time in (0, 1, 2)] + [[Observation.infected("a", 2.5)]]
    steps = [Step(at, float(at), None, 2, 1, tuple(seen)) for at, seen in enumerate(readings)]
    stored = [tuple(row.values()) for row in step_records(steps)["readings"]]
    assert stored == [("a", 0, 2, None, None), ("a", 3, 3, 2.5, 2.5)]


def test_two_workers_give_the_rows_of_one_and_serve_several_experiments(varied, database, monkeypatch):
    pools = []
    real = local_processes.ProcessPool
    monkeypatch.setattr(local_processes, "ProcessPool", lambda count: pools.append(real(count)) or pools[-1])
    monkeypatch.setattr(local_processes, "_SHARED_BYTES", 10_000)
    let_go, mapped = real._let_go, []

    def count_mapped_files():
        if sys.platform == "linux":
            maps = [each.path for worker in workers_of(os.getpid()) for each in worker.memory_maps()]
            mapped.append(sum(".npy" in path for path in maps))

    monkeypatch.setattr(
        real, "_let_go", lambda pool: (count_mapped_files(), let_go(pool), count_mapped_files())
    )
    with open_workers(2) as workers:
        finish(database, VARIED, workers)
        # Windows cannot delete a file that a worker still has mapped.
        assert sys.platform != "linux" or mapped[0] > mapped[1] == 0
        assert not list(database.folder.glob("work-*"))
        assert all_rows(database) == all_rows(varied)
        second = finish(database, SMALL, workers)
    assert database.rows(
        "SELECT network, count(*) FROM runs WHERE experiment_id = ? GROUP BY 1", [second]
    ) == [("rt", 3)]
    assert len(pools) == 1


def test_short_work_starts_no_process_and_later_experiments_load_what_is_stored(database, monkeypatch):
    monkeypatch.setattr(local_processes, "ProcessPool", lambda count: pytest.fail("started processes"))
    monkeypatch.setattr("sourceloc.execution.workers._WORTH_PROCESSES", 600)
    with open_workers() as workers:
        finish(database, SMALL, workers)
    monkeypatch.setattr(
        "engine.graph.distances.DistanceTable.compute", lambda *_: pytest.fail("computed distances")
    )
    monkeypatch.setattr(
        "sourceloc.networks.stored_placements.place_sensors", lambda *_: pytest.fail("placed sensors")
    )
    finish(database, replace(SMALL, seed=1))
    assert database.rows("SELECT count(DISTINCT start) FROM runs") == [(6,)]


@pytest.mark.parametrize(("spare_copies", "started"), [(0, []), (1, []), (3, [3]), (50, [8])])
def test_long_work_takes_the_cores_that_there_is_memory_for(database, monkeypatch, spare_copies, started):
    counts = []

    def pool(count):
        counts.append(count)
        return Mock(simulate=lambda workload, *_: [workload.simulate([1, 2])])

    monkeypatch.setattr(local_processes, "ProcessPool", pool)
    monkeypatch.setattr("sourceloc.execution.workers._WORTH_PROCESSES", 1e-9)
    monkeypatch.setattr("os.sched_getaffinity", lambda pid: range(8), raising=False)
    monkeypatch.setattr("psutil.Process.memory_info", lambda process: Mock(rss=100))
    monkeypatch.setattr("psutil.virtual_memory", lambda: Mock(total=1 << 30, available=100 * spare_copies))
    with open_workers() as workers:
        finish(database, SMALL, workers)
    assert counts == started
    assert database.rows("SELECT epidemic FROM runs ORDER BY ALL") == [(0,), (1,), (2,)]


def test_only_equal_settings_are_reused(database, monkeypatch):
    first = create_experiment(database, SMALL)
    respelled = replace(
        SMALL, name="again", arms=[Arm(gain="rc", assumed_noise=0.2, tolerance=1, static=" 2%")]
    )
    assert create_experiment(database, respelled, reuse=True) == first
    changes = [
        {"seed": 1},
        {"runs": 4},
        {"arms": [Arm()]},
        {"prior": {"3": 1}},
        {"options": NetworkOptions(21)},
    ]
    assert [create_experiment(database, replace(SMALL, **c), reuse=True) for c in changes] == [2, 3, 4, 5, 6]
    monkeypatch.setattr("sourceloc.experiments.experiment_setup.CODE_VERSION", "99")
    assert create_experiment(database, SMALL, reuse=True) == 7


@pytest.mark.parametrize("room_comes_back", [True, False])
def test_a_disk_that_stays_full_does_not_hide_an_interrupted_experiment(
    database, monkeypatch, room_comes_back
):
    number = create_experiment(database, SMALL)
    write = Database.write

    def write_if_there_is_room(self):
        if room_comes_back and not list(database.folder.glob("work-*/reserve")):
            return write(self)
        raise StorageError("The disk is full.")

    def fill_the_disk(*_):
        monkeypatch.setattr(Database, "write", write_if_there_is_room)
        raise StorageError("The disk is full.")

    monkeypatch.setattr("sourceloc.experiments.epidemic_batches.ExperimentWorkload.simulate", fill_the_disk)
    with pytest.raises(StorageError):
        run_experiment(database, number)
    stored = ("interrupted", "The disk is full.") if room_comes_back else ("running", None)
    assert database.rows("SELECT status, reason FROM experiments") == [stored]
    with pytest.raises(StorageError):
        resume_experiments(database)


@pytest.mark.parametrize("loss", [Path.unlink, lambda file: file.write_text("spoiled")])
def test_runs_that_are_lost_while_they_wait_in_a_file_are_simulated_again(database, monkeypatch, loss):
    add, lost = Outbox.add, []

    def add_and_lose_the_first(outbox, records):
        if lost:
            return add(outbox, records)
        outbox._records.extend(records)
        outbox._set_aside()
        lost.extend(database.folder.glob("work-*/runs-*.parquet"))
        loss(*lost)

    monkeypatch.setattr(Outbox, "add", add_and_lose_the_first)
    finish(database, SMALL)
    assert database.rows("SELECT status, runs_stored FROM experiments") == [("finished", 3)]


def test_runs_never_go_into_a_database_that_has_replaced_theirs(database, monkeypatch):
    def replace_the_database(*_):
        database.path.unlink()
        assert create_experiment(database, replace(SMALL, seed=1)) == 1

    monkeypatch.setattr("sourceloc.execution.workers.Workers.get_ready", replace_the_database)
    with pytest.raises(InputError, match="deleted or replaced"):
        finish(database, SMALL)
    assert database.rows("SELECT runs_stored, reason FROM experiments") == [(0, "It has not started.")]


def test_deleting_removes_one_experiments_rows_and_frees_no_number(database):
    finish(database, SMALL)
    before = all_rows(database), database.rows("FROM run_timings"), database.rows("FROM readings")
    delete_experiment(database, finish(database, replace(SMALL, seed=1)))
    assert (all_rows(database), database.rows("FROM run_timings"), database.rows("FROM readings")) == before
    assert list_experiments(database)["experiment_id"].tolist() == [1]
    assert create_experiment(database, SMALL) == 3
    with pytest.raises(InputError, match="no experiment 2"):
        delete_experiment(database, 2)


def test_labels_name_what_differs():
    assert arm_labels(combine_arms(gain=["size", "size"], noise=[0, 0.3])) == [
        "size, noise 0",
        "size, noise 0.3",
    ]
    assert arm_labels([Arm(budget=2), Arm(budget=2, mode="same time")]) == [
        "lookahead, online",
        "lookahead, AllStatic same time",
    ]
    assert arm_labels([Arm(), Arm().but(noise=0, delay=2), Arm().but(law="gamma", static=5)]) == [
        "lookahead, noise 0.2",
        "lookahead, noise 0, delay 2",
        "lookahead, noise 0.2, gamma, static 5",
    ]
