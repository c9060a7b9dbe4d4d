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
        "search": lambda arm: "naive" if arm["naive"] else _aim(arm["confidence"]),
        "runs": lambda arm: f"{arm['runs']:,}",
        "found": lambda arm: f"{arm['found']:,}",
        "lost": lambda arm: f"{arm['lost']:,}",
        "right": lambda arm: f"{arm['right']:,}",
        "covered": lambda arm: f"{arm['covered']:,}",
        "probability": lambda arm: f"{arm['mean_probability']:.1%}",
        "static": lambda arm: f"{arm['mean_static']:g}",
        "dynamic": lambda arm: f"{arm['mean_dynamic']:.2f}",
        "cost": lambda arm: (
            f"{arm['mean_cost']:.2%}" if arm["mean_cost"] >= 0.001 else f"{arm['mean_cost']:.4%}"
        ),
        "success": lambda arm: f"{arm['mean_success']:.1%}",
        "seconds": lambda arm: f"{arm['seconds']:.2f}",
    }
    by_probability = [arm["confidence"] is not None for arm in arms]
    needless = {
        ("mode",): all(arm["mode"] == "online" for arm in arms),
        ("noise",): arms[0]["weights"] == "contacts",
        ("lost",): not any(arm["lost"] for arm in arms),
        ("search",): len({(arm["naive"], arm["confidence"]) for arm in arms}) == 1,
        ("right", "covered", "probability"): not any(by_probability),
        ("found", "success"): all(by_probability),
    }
    for name in (name for names, unwanted in needless.items() if unwanted for name in names):
        del columns[name]
    title = (
        f"Experiment {summary['experiment_id']} on {summary['network']}, seed {summary['seed']}. "
        f"Sensors, cost and {'success' if 'success' in columns else 'probability'} are means over the runs."
    )
    print_table(list(columns), [[show(arm) for show in columns.values()] for arm in arms], title)
    for line in dict.fromkeys(filter(None, map(_model_line, arms))):
        print_text(line)
    if any(by_probability):
        print_text(
            "A run is right if its most probable node is the source, and covered if the fewest nodes that "
            "hold 90% of the probability include it."
        )
    if any(arm["sources"] > 1 for arm in arms):
        print_text("With several sources, a run counts only if it names every one of them and no other.")
    if summary["continued_by"]:
        print_text(mixed_notice(summary["experiment_id"], summary["version"], summary["continued_by"]))


def _aim(confidence: float | None) -> str:
    return "to one" if confidence is None else f"to {100 * confidence:g}%"


def _model_line(arm: dict[str, Any]) -> str | None:
    """What was simulated, and what the search was not told."""
    if not arm["departures"] or arm["naive"] or arm["mode"] != "online":
        return None
    line = f"Model: {arm['departures']}."
    if arm["assumed_law"] != arm["law"]:
        line += f" The search assumes {arm['assumed_law']} delays; with --confidence it knows the law."
    if arm["redraws"]:
        line += f" Epidemics that reached no static sensor, and were drawn again: {arm['redraws']:,}."
    return line
