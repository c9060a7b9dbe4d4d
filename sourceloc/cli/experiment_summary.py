"""What ``run`` and ``resume`` say about an experiment when it ends."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from engine import InputError, SourcelocError
from sourceloc.cli.terminal import print_table, print_text
from sourceloc.reporting import Reporter

if TYPE_CHECKING:
    from storage import Database

_HINT = "The runs stored so far are kept, and `sourceloc resume` does the rest."


@contextmanager
def resumable(report: Reporter) -> Iterator[None]:
    """If the work inside is cut short, say how to finish it."""
    try:
        yield
    except KeyboardInterrupt:
        report.notice(f"Stopped. {_HINT}")
        raise
    except InputError:
        raise
    except SourcelocError as error:
        raise SourcelocError(f"{str(error).rstrip('.')}. {_HINT}") from error


def summary_of(database: Database, experiment_id: int) -> dict[str, Any]:
    from sourceloc.experiments import summarize

    patient = database.waiting(math.inf)
    with patient.read():
        [heading] = patient.records(
            "SELECT experiment_id, network, epidemics, seed, version, continued_by "
            "FROM requests WHERE experiment_id = ?",
            [experiment_id],
        )
        return {**heading, "arms": summarize(patient, experiment_id)}


def print_summary(summary: dict[str, Any]) -> None:
    from sourceloc.experiments.experiment_runner import mixed_notice

    arms = summary["arms"]
    columns = {
        "mode": lambda arm: arm["mode"],
        "gain": lambda arm: arm["gain"],
        "rule": lambda arm: arm["rule"],
        "noise": lambda arm: f"{arm['noise']:g}",
        "delay": lambda arm: f"{arm['delay']:g}",
        "runs": lambda arm: f"{arm['runs']:,}",
        "found": lambda arm: f"{arm['found']:,}",
        "lost": lambda arm: f"{arm['lost']:,}",
        "static": lambda arm: f"{arm['mean_static']:g}",
        "dynamic": lambda arm: f"{arm['mean_dynamic']:.2f}",
        "cost": lambda arm: (
            f"{arm['mean_cost']:.2%}" if arm["mean_cost"] >= 0.001 else f"{arm['mean_cost']:.4%}"
        ),
        "success": lambda arm: f"{arm['mean_success']:.1%}",
        "seconds": lambda arm: f"{arm['seconds']:.2f}",
    }
    if all(arm["mode"] == "online" for arm in arms):
        del columns["mode"]
    if not any(arm["lost"] for arm in arms):
        del columns["lost"]
    title = (
        f"Experiment {summary['experiment_id']} on {summary['network']}, seed {summary['seed']}. "
        "Sensors, cost and success are means over the runs."
    )
    print_table(list(columns), [[show(arm) for show in columns.values()] for arm in arms], title)
    if summary["continued_by"]:
        print_text(mixed_notice(summary["experiment_id"], summary["version"], summary["continued_by"]))
