"""`sourceloc study`: run a named study, and show or write its results."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from sourceloc.cli.common_options import DatabaseOption, SchedulerOption, WorkersOption
from sourceloc.cli.experiment_summary import resumable
from sourceloc.cli.terminal import open_database, print_table, print_text, terminal


def command(
    name: Annotated[
        str | None, Argument(metavar="[NAME|all]", help="The study. Leave it out to list the studies.")
    ] = None,
    quick: Annotated[
        bool, Option("--quick", help="Use a smaller sample: minutes for all the studies.")
    ] = False,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write the charts (SVG and HTML) and their data here.")
    ] = None,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    db: DatabaseOption = None,
) -> None:
    """Run the paper's experiments, or one of its open questions. Stored runs are reused."""
    from sourceloc.exports import make_folder
    from sourceloc.studies.definitions import STUDIES
    from sourceloc.studies.study import FULL, QUICK
    from sourceloc.studies.study_export import write_results
    from sourceloc.studies.study_results import load_results, readable
    from sourceloc.studies.study_runner import run_studies, study_names

    if name is None:
        print_table(["name", "study"], [(known, study.title) for known, study in STUDIES.items()])
        return
    names, sample = study_names(name), QUICK if quick else FULL
    if out:
        make_folder(out)
    with terminal() as report:
        database = open_database(db, report)
        with resumable(report):
            run_studies(database, names, quick, workers, scheduler, report)
        for name in names:
            results = load_results(database, name, sample)
            assert results is not None
            table = readable(results.summary)
            heading = [f"{STUDIES[name].title} ({name}).", results.subtitle, *results.notices]
            print_text(" ".join(filter(None, heading)))
            if len(table):
                print_table(list(table.columns), table.to_numpy().tolist())
            print_text()
            if out:
                write_results(database, name, sample, results, out)
        if out:
            report.notice(f"The charts and their data are in {out}.")
