"""Running a stored experiment. Starting and resuming are the same thing: simulate the epidemics it lacks."""

import math
from contextlib import closing, suppress
from dataclasses import replace

from engine import InputError, Network, SourcelocError
from engine.gains.crowd import leaves_notice
from engine.graph.distances import DistanceTable
from sourceloc.code_version import CODE_VERSION
from sourceloc.execution.workers import Workers
from sourceloc.execution.workload import Batch
from sourceloc.experiments.arm import SIMULATED_WEIGHTS
from sourceloc.experiments.epidemic_batches import ExperimentWorkload, Instance
from sourceloc.experiments.experiment import Experiment
from sourceloc.networks.stored_distances import attach_distances, store_used_rows
from sourceloc.networks.stored_placements import stored_placements
from sourceloc.reporting import SILENT, Reporter
from storage import Database, DatabaseBusy
from storage.repositories.distances import stored_positions
from storage.repositories.experiments import (
    Request,
    claim,
    forget_lock,
    interrupted_experiments,
    load_request,
    mark_continued,
    running,
    work_folder,
)
from storage.repositories.networks import load_network
from storage.repositories.outbox import Outbox
from storage.repositories.runs import stored_epidemics


def run_experiment(
    database: Database,
    experiment_id: int,
    workers: Workers | None = None,
    report: Reporter = SILENT,
    mix_versions: bool = False,
) -> None:
    """Simulate and store the runs that the experiment still lacks; in this process, if no workers are given.

    However this ends, every stored run is whole, and calling it again gives the rows of an unbroken call.
    One that other code began is refused, unless `mix_versions`; it is then marked.
    """
    if load_request(database, experiment_id).status == "finished":
        return
    # Once work has begun it waits for the database as long as it takes, rather than be lost.
    patient = Database(database.path, math.inf, report.notice)
    with claim(patient, experiment_id, report.notice):
        request = load_request(patient, experiment_id)
        if request.status != "finished":
            if request.version != CODE_VERSION:
                if not mix_versions:
                    raise InputError(_refusal(request))
                mark_continued(patient, request, CODE_VERSION)
            with running(patient, request):
                _simulate_missing(patient, request, workers or Workers(1), report)
    forget_lock(database, experiment_id)


def resume_experiments(
    database: Database,
    workers: Workers | None = None,
    report: Reporter = SILENT,
    mix_versions: bool = False,
) -> list[int]:
    """Finish every interrupted experiment, and return their numbers. One that is running is left alone."""
    resumed = []
    for number in interrupted_experiments(database):
        request = load_request(database, number)
        if request.version != CODE_VERSION and not mix_versions:
            report.notice(_refusal(request))
            continue
        run_experiment(database, number, workers, report, mix_versions)
        resumed.append(number)
    return resumed


def version_conflict(request: Request) -> str | None:
    """Why this code should not add runs to the experiment unasked, if that is so."""
    if request.version == CODE_VERSION:
        return None
    return (
        f"Experiment {request.experiment_id} was begun by sourceloc {request.version}, "
        f"and this is {CODE_VERSION}, whose runs may differ."
    )


def mixed_notice(experiment_id: int, version: str, continued_by: str) -> str:
    """The mark on an experiment that was finished with `mix_versions`."""
    return (
        f"Experiment {experiment_id} may mix the runs of different code: "
        f"sourceloc {version} began it, and {continued_by} continued it."
    )


def _refusal(request: Request) -> str:
    return (
        f"{version_conflict(request)} Run it again, or finish it all the same: "
        f"sourceloc resume {request.experiment_id} --mix-versions"
    )


def _simulate_missing(database: Database, request: Request, workers: Workers, report: Reporter) -> None:
    experiment = Experiment.from_json(request.settings)
    outbox, workload = Outbox(database, request, report.notice), None
    # Only the database can say that all is done: runs that waited in a file may have been lost with it.
    while True:
        outbox.flush(math.inf)
        stored = stored_epidemics(database, request.experiment_id)
        missing = [number for number in range(experiment.runs) if number not in stored]
        if not missing:
            return
        workers.get_ready()
        workload = workload or _workload(database, request, experiment, report)
        batches = workers.simulate(workload, missing, work_folder(database, request), report)
        progress, done = report.progress(f"Epidemics on {request.network}"), len(stored)
        progress(done, experiment.runs)
        try:
            with closing(batches):
                for batch in batches:
                    outbox.add(batch.records)
                    _keep_rows(database, workload, batch)
                    done += batch.epidemics
                    progress(done, experiment.runs)
        except BaseException:
            with suppress(SourcelocError):
                outbox.flush(0)
            raise


def _keep_rows(database: Database, workload: ExperimentWorkload, batch: Batch) -> None:
    for position, rows in batch.rows.items():
        # Distance rows only save time later, so they are not worth waiting for.
        with suppress(DatabaseBusy):
            store_used_rows(database.waiting(1), workload.instances[position].network, rows)


def _workload(
    database: Database, request: Request, experiment: Experiment, report: Reporter
) -> ExperimentWorkload:
    with database.read():
        networks = [load_network(database, identity, SIMULATED_WEIGHTS) for identity in request.network_ids]
    instances = tuple(_prepare(database, network, experiment, report) for network in networks)
    _warn_of_leaves(experiment, instances[0], report)
    return ExperimentWorkload(request.experiment_id, request.network, experiment, instances)


def _warn_of_leaves(experiment: Experiment, instance: Instance, report: Reporter) -> None:
    """The count holds where any node is as likely a source, and a test tells its time."""
    network = instance.network
    arms = [arm for arm in experiment.arms if arm.mode == "online" and arm.search_model.is_papers]
    static = {node for arm in arms for node in instance.sensors[arm.wish_on(network)]}
    if arms and experiment.prior is None and (notice := leaves_notice(network, static)):
        report.notice(notice)


def _prepare(database: Database, network: Network, experiment: Experiment, report: Reporter) -> Instance:
    attach_distances(database, network, report)
    paired = [replace(arm, mode="online") for arm in experiment.arms]
    wanted = sorted({arm.wish_on(network) for arm in (*experiment.arms, *paired)})
    placements = stored_placements(database, network, wanted, experiment.seed, report)
    sensors = {key: placement.sensors for key, placement in zip(wanted, placements, strict=True)}
    if isinstance(network.distances, DistanceTable):
        return Instance(network, network.distances.matrix, sensors)
    return Instance(network, None, sensors, stored_positions(database, network.fingerprint))
