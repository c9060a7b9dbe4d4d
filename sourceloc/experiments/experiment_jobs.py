"""Running an experiment as a job, which is how the pages do it."""

from engine import InputError
from sourceloc.execution.job_state import Job
from sourceloc.execution.jobs import cancel_job, find_job, start_job
from sourceloc.execution.workers import open_workers
from sourceloc.experiments.experiment_runner import run_experiment
from sourceloc.reporting import Reporter
from storage import Database
from storage.connection.locks import experiment_key, is_being_run
from storage.repositories.experiments import load_request


def _run_on_all_cores(database: Database, report: Reporter, experiment_id: int, mix_versions: bool) -> None:
    with open_workers() as workers:
        run_experiment(database, experiment_id, workers, report, mix_versions)


def start_experiment(database: Database, experiment_id: int, mix_versions: bool = False) -> Job:
    """Start a stored experiment, or resume it."""
    return start_job(
        database,
        experiment_key(experiment_id),
        _run_on_all_cores,
        experiment_id=int(experiment_id),
        mix_versions=mix_versions,
    )


def experiment_job(database: Database, experiment_id: int) -> Job | None:
    return find_job(database, experiment_key(experiment_id))


def experiment_status(database: Database, experiment_id: int) -> str:
    """The stored status, except that an experiment whose job is still starting counts as running."""
    job = experiment_job(database, experiment_id)
    status = load_request(database, experiment_id).status
    return "running" if status == "interrupted" and job and job.status == "running" else status


def cancel_experiment(database: Database, experiment_id: int) -> None:
    cancel_job(database, experiment_key(experiment_id))
    if is_being_run(database.path, experiment_id):
        raise InputError(f"Experiment {experiment_id} is being run by a command or a study. Stop it there.")
