"""Checking an experiment against its networks, and storing it to be run."""

import hashlib
import json
from dataclasses import replace

import datasets
from engine import InputError, Localizer, Model
from engine.prior import prior_array
from sourceloc.code_version import CODE_VERSION
from sourceloc.experiments.arm_labels import arm_labels
from sourceloc.experiments.experiment import Experiment
from sourceloc.networks.named_network import (
    NamedNetwork,
    check_placeable,
    resolve_network,
    store_network,
)
from sourceloc.quotas import total_memory
from sourceloc.reporting import SILENT, Reporter
from storage import Database
from storage.repositories.experiments import find_experiment, load_request, save_experiment

# All the instances of an experiment are in memory together.
_INSTANCE_BYTES = 4 << 30
_BYTES_PER_LARGE_NETWORK, _BYTES_PER_EDGE = 400 << 20, 200


def create_experiment(
    database: Database,
    experiment: Experiment,
    report: Reporter = SILENT,
    reuse: bool = False,
    named: NamedNetwork | None = None,
) -> int:
    """Store the experiment for `run_experiment` and return its number. If it cannot work, store nothing.

    With `reuse`, return a stored experiment, finished or not, that gives the same runs. `named` is the
    experiment's network, if the caller has resolved it already.
    """
    named = named or resolve_network(database, experiment.network, experiment.options, report)
    named = _with_delays(named, experiment, report)
    if named.network.contacts is not None:
        arms_on_log = (replace(arm, model=arm.model.on(named.network)) for arm in experiment.arms)
        experiment = replace(experiment, arms=tuple(arms_on_log))
    whole = [named, *_further_instances(database, experiment, named)]
    instances = [_connected(each, report) for each in whole]
    if experiment.prior is not None:
        prior_array(named.network, experiment.prior)
        inside = {node: weight for node, weight in experiment.prior.items() if node in instances[0].network}
        experiment = replace(experiment, prior=inside)
    for each in instances:
        prior_array(each.network, experiment.prior)
        for arm in experiment.arms:
            check_placeable(each.network, arm.static_on(each.network))
            arm.budget_on(each.network)

    for model in {arm.epidemic_model for arm in experiment.arms}:
        model.delays(instances[0].network)
    for model, rule, gain in {(arm.search_model, arm.rule, arm.gain) for arm in experiment.arms}:
        if model.sources > 1 or named.network.contacts is not None:
            Localizer(
                instances[0].network, model=model, rule=rule, gain=gain
            )  # It refuses what it cannot do.
        if model.sources > min(len(each.network) for each in instances):
            raise InputError(f"{named.name} has too few nodes for {model.sources:,} sources.")

    label = experiment.network if experiment.network in datasets.NETWORKS else named.name
    network_ids = [each.network.fingerprint for each in instances]
    signature = _signature(experiment, label, network_ids)
    if reuse and (stored := find_experiment(database, signature)):
        return stored
    request = {
        "name": experiment.name,
        "network": label,
        "instances": experiment.instances,
        "epidemics": experiment.runs,
        "arms": len(experiment.arms),
        "seed": experiment.seed,
        "settings": experiment.to_json(),
        "version": CODE_VERSION,
        "signature": signature,
    }
    labelled = enumerate(zip(experiment.arms, arm_labels(experiment.arms), strict=True))
    arms = [{"arm": at, "label": text, **arm.columns()} for at, (arm, text) in labelled]
    with database.write():
        if reuse and (stored := find_experiment(database, signature)):
            return stored
        for each in instances:
            store_network(database, each)
        return save_experiment(database, request, network_ids, arms)


def load_experiment(database: Database, experiment_id: int) -> Experiment:
    return Experiment.from_json(load_request(database, experiment_id).settings)


def _with_delays(named: NamedNetwork, experiment: Experiment, report: Reporter) -> NamedNetwork:
    """Flows say how fast edges are only in proportion, so they are simulated only at an unknown scale."""
    models = [arm.model for arm in experiment.arms]
    if "flow" not in (named.network.weight_kind, *(model.weights for model in models)):
        return named
    if any(model.scale is not None for model in models):
        raise InputError(
            f"The weights of {named.name} are flows, and this needs transmission delays. Set the scale to "
            "unknown to simulate on the flows, or read the file with its weights as none or as delay."
        )
    report.notice(f"The flows of {named.name} become lengths: the more traffic, the shorter the edge.")
    return NamedNetwork(f"{named.name} (lengths)", Model(weights="flow").delays(named.network))


def _further_instances(database: Database, experiment: Experiment, first: NamedNetwork) -> list[NamedNetwork]:
    if experiment.instances == 1:
        return []
    if experiment.network not in datasets.NETWORKS or not datasets.NETWORKS[experiment.network].synthetic:
        raise InputError(f"Only a synthetic network has several instances, and {first.name} is not one.")
    distances = _BYTES_PER_LARGE_NETWORK if first.network.is_large else 8 * len(first.network) ** 2
    room = min(_INSTANCE_BYTES, total_memory() // 2)
    most = max(1, room // (distances + _BYTES_PER_EDGE * first.network.edge_count))
    if experiment.instances > most:
        raise InputError(
            f"At most {most} instances of {len(first.network):,} nodes fit in the limit of "
            f"{room / 2**30:.3g} GB, not {experiment.instances}."
        )
    options = experiment.options
    return [
        resolve_network(database, experiment.network, replace(options, instance=options.instance + offset))
        for offset in range(1, experiment.instances)
    ]


def _connected(named: NamedNetwork, report: Reporter) -> NamedNetwork:
    """The part of the network in which any epidemic reaches a sensor. A log has none, and stays whole."""
    if named.network.contacts is not None:
        return named
    part = named.network.largest_component()
    kind = "strongly connected component" if part.directed else "component"
    if len(part) < 2:
        raise InputError(
            f"No epidemic can be simulated on {named.name}: its largest {kind} is a single node."
        )
    if len(part) == len(named.network):
        return named
    report.notice(
        f"{named.name} has several components. Using the largest {kind}: "
        f"{len(part):,} of its {len(named.network):,} nodes."
    )
    return replace(named, name=f"{named.name} (largest component)", network=part)


def _signature(experiment: Experiment, label: str, network_ids: list[str]) -> str:
    arms = [arm.settings() for arm in experiment.arms]
    decisive = [CODE_VERSION, label, network_ids, arms, experiment.runs, experiment.seed, experiment.prior]
    return hashlib.sha256(json.dumps(decisive, sort_keys=True, default=float).encode()).hexdigest()[:32]
