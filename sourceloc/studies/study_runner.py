"""Running studies, as ordinary experiments."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import datasets
from engine.settings import choose
from sourceloc.execution.workers import open_workers
from sourceloc.experiments import run_experiment
from sourceloc.networks.named_network import NetworkOptions, resolve_network
from sourceloc.networks.network_statistics import describe_network
from sourceloc.reporting import SILENT, Progress, Reporter
from sourceloc.studies.definitions import STUDIES
from sourceloc.studies.study import FULL, QUICK, Sample, Study
from sourceloc.studies.study_plan import plan_studies
from storage import Database
from storage.repositories.studies import save_described
from storage.repositories.study_requests import requested


def study_names(name: str) -> list[str]:
    """The studies that a user's word stands for."""
    return choose({**{known: [known] for known in STUDIES}, "all": list(STUDIES)}, name, "study")


def run_studies(
    database: Database,
    names: Sequence[str],
    quick: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    report: Reporter = SILENT,
) -> None:
    """Run what is missing of the named studies. A network whose data cannot be had is left out."""
    studies = {name: choose(STUDIES, name, "study") for name in names}
    sample = QUICK if quick else FULL
    with open_workers(workers, scheduler) as pool, requested(database, names, sample.name, report.notice):
        if sample.smaller:
            report.notice(str(studies[names[0]].part_of(sample) if len(names) == 1 else sample))
        missing = _missing(database, studies.values(), report)
        # Setting up an experiment costs more than a small sample's runs, so there the studies share theirs.
        for group in [list(studies)] if sample.smaller else [[name] for name in studies]:
            place = f"Study {group[0]}" if len(group) == 1 else "Studies"
            experiment_ids = plan_studies(database, group, sample, missing, report)
            for part, experiment_id in enumerate(experiment_ids, 1):
                within = _Within(report, f"{place}, experiment {part} of {len(experiment_ids)}")
                run_experiment(database, experiment_id, pool, within)
            _describe(database, [name for name in group if studies[name].describes], sample, missing, report)


def _missing(database: Database, studies: Iterable[Study], report: Reporter) -> set[str]:
    missing = set()
    for network in dict.fromkeys(network for study in studies for network in study.networks):
        if datasets.NETWORKS[network].downloads:
            try:
                resolve_network(database, network, report=report)
            except datasets.DataUnavailableError as error:
                missing.add(network)
                report.notice(f"Leaving out {network}. {error}")
    return missing


def _describe(
    database: Database, names: list[str], sample: Sample, missing: set[str], report: Reporter
) -> None:
    for network in dict.fromkeys(network for name in names for network in STUDIES[name].networks):
        if network in missing:
            continue
        askers = [name for name in names if network in STUDIES[name].networks]
        dmd = any(STUDIES[name].dmd for name in askers)
        network_ids = []
        for instance in range(sample.instances_of(network)):
            named = resolve_network(database, network, NetworkOptions(instance=instance), report)
            describe_network(database, named, dmd, _Within(report, f"Describing {named.name}"))
            network_ids.append(named.network.fingerprint)
        with database.write():
            for name in askers:
                save_described(database, name, sample.name, network, network_ids)


@dataclass
class _Within(Reporter):
    """Says which part of which study a piece of work belongs to."""

    outer: Reporter
    place: str

    def notice(self, text: str) -> None:
        self.outer.notice(text)

    def progress(self, label: str) -> Progress:
        return self.outer.progress(f"{self.place}: {label}")
