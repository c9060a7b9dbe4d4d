"""Which experiments give a study its runs: stored ones that have the arm, and new ones for the rest."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from sourceloc.code_version import CODE_VERSION
from sourceloc.experiments import Arm, Experiment, create_experiment
from sourceloc.reporting import Reporter
from sourceloc.studies.definitions import STUDIES
from sourceloc.studies.study import Sample
from storage import Database
from storage.repositories.studies import reusable_experiments, save_plan

SEED = 0


def plan_studies(
    database: Database, names: Sequence[str], sample: Sample, missing: set[str], report: Reporter
) -> list[int]:
    """Store the studies' plans, with one new experiment a network and size, and return the experiments."""
    wanted: dict[tuple[str, Sample], list[Arm]] = {}
    for study in map(STUDIES.__getitem__, names):
        for network in study.networks:
            if study.arms and network not in missing:
                wanted.setdefault((network, study.part_of(sample)), []).extend(study.arms)
    title = f"{f'Study {names[0]}' if len(names) == 1 else 'Studies'}, {sample.name} sample"
    places = {
        (network, part): place_arms(database, network, arms, part, title, report)
        for (network, part), arms in wanted.items()
    }
    experiment_ids = []
    with database.write():
        for name in names:
            study = STUDIES[name]
            networks = [network for network in study.networks if network not in missing]
            part = study.part_of(sample)
            arms = [places[network, part][arm] for network in networks for arm in study.arms]
            described = sum(sample.instances_of(network) for network in networks) if study.describes else 0
            left_out = [network for network in study.networks if network in missing]
            save_plan(database, name, sample.name, arms, described, left_out)
            experiment_ids += [experiment_id for experiment_id, _ in arms]
    return list(dict.fromkeys(experiment_ids))


def place_arms(
    database: Database, network: str, arms: Iterable[Arm], sample: Sample, title: str, report: Reporter
) -> dict[Arm, tuple[int, int]]:
    """The experiment and arm number that hold each arm's runs.

    An epidemic follows from the seed and its number alone, so arms of different experiments are still paired.
    """
    runs = sample.epidemics_on(network)
    request = Experiment(network, runs=runs, seed=SEED, instances=sample.instances_of(network), name=title)
    places: dict[Arm, tuple[int, int]] = {}
    for experiment_id, settings in reusable_experiments(database, network, CODE_VERSION):
        stored = Experiment.from_json(settings)
        if replace(stored, arms=request.arms, name=title) == request:
            for number, arm in enumerate(stored.arms):
                places.setdefault(arm, (experiment_id, number))
    if new := tuple(arm for arm in dict.fromkeys(arms) if arm not in places):
        experiment_id = create_experiment(database, replace(request, arms=new), report, reuse=True)
        places |= {arm: (experiment_id, number) for number, arm in enumerate(new)}
    return places
