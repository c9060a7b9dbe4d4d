"""``sourceloc resume``"""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from sourceloc.cli.common_options import DatabaseOption, JsonOption, SchedulerOption, WorkersOption
from sourceloc.cli.experiment_summary import print_summary, resumable, summary_of
from sourceloc.cli.terminal import open_database, print_json, print_text, terminal
from sourceloc.reporting import Reporter

if TYPE_CHECKING:
    from storage import Database


def command(
    experiment: Annotated[int | None, Argument(help="Only the experiment with this number.")] = None,
    mix_versions: Annotated[
        bool, Option("--mix-versions", help="Finish experiments that other code began too, and mark them.")
    ] = False,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    db: DatabaseOption = None,
    as_json: JsonOption = False,
) -> None:
    """Finish interrupted experiments and studies.

    The results are those that unbroken runs would have given.
    """
    from sourceloc.execution.workers import open_workers
    from sourceloc.experiments import load_experiment, resume_experiments, run_experiment

    with terminal() as report:
        database = open_database(db, report)
        if experiment is not None:
            load_experiment(database, experiment)
        with resumable(report):
            studies = _resume_studies(database, workers, scheduler, report) if experiment is None else []
            with open_workers(workers, scheduler) as pool:
                if experiment is None:
                    numbers = resume_experiments(database, pool, report, mix_versions)
                else:
                    run_experiment(database, experiment, pool, report, mix_versions)
                    numbers = [experiment]
        summaries = [summary_of(database, number) for number in numbers]
    if as_json:
        print_json({"experiments": summaries, "studies": studies})
        return
    if not summaries and not studies:
        print_text(f"There is nothing to resume in {database.path}.")
    for study in studies:
        quick = " --quick" if study["sample"] == "quick" else ""
        print_text(f"Study {study['study']} is finished; `sourceloc study {study['study']}{quick}` shows it.")
    for summary in summaries:
        print_summary(summary)


def _resume_studies(
    database: Database, workers: int | None, scheduler: str | None, report: Reporter
) -> list[dict[str, str]]:
    from storage.repositories.study_requests import interrupted_studies

    finished = []
    for names, sample in interrupted_studies(database):
        # Studies bring in the charting libraries, which take a second to load.
        from sourceloc.studies.study_runner import run_studies

        run_studies(database, names, sample == "quick", workers, scheduler, report)
        finished += [{"study": name, "sample": sample} for name in names]
    return finished
