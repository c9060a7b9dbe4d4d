"""The work that workers do: from the numbers of some epidemics to their finished runs.

A run depends on the experiment and its epidemic's number alone: not on the batch, the worker or the order.
"""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache, partial
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from engine import Epidemic, Model, Network, Run, all_static, localize, spread
from engine.graph.distances import DistanceTable
from engine.settings import random_stream
from sourceloc.execution.workload import Batch
from sourceloc.experiments.arm import Arm
from sourceloc.experiments.experiment import MAX_RUNS, Experiment
from sourceloc.experiments.simulated_epidemics import detected_epidemic
from sourceloc.networks.stored_distances import row_allowance, used_rows
from sourceloc.networks.stored_placements import Wish
from storage.repositories.runs import Record, step_records


@dataclass
class Instance:
    """One network, ready to be searched."""

    network: Network
    table: np.ndarray | None
    sensors: dict[Wish, tuple[str, ...]]
    delivered_rows: set[int] = field(default_factory=set)
    """With no table: the distance rows that are stored, or on their way there."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if self.table is not None:
            self.network.distances = DistanceTable(self.table)

    def new_rows(self) -> dict[int, np.ndarray]:
        rows = used_rows(self.network)
        room = max(0, row_allowance(self.network) - len(self.delivered_rows))
        new = sorted(rows.keys() - self.delivered_rows)[:room]
        self.delivered_rows.update(new)
        return {position: rows[position] for position in new}


@dataclass(frozen=True)
class ExperimentWorkload:
    """Everything that a worker needs for an experiment. It is sent to each worker once."""

    experiment_id: int
    label: str
    experiment: Experiment
    instances: tuple[Instance, ...]

    def warm_up(self) -> None:
        """Load or compile the inner loops, so that no search is charged for that."""
        for arm in self.experiment.arms:
            model = arm.search_model
            _warm_up(arm.gain, arm.rule, replace(model, noise=0.2 if model.noise else 0), arm.confidence)

    def simulate(self, epidemics: Sequence[int]) -> Batch:
        self.warm_up()
        began = time.perf_counter()
        # Threads would compete with other workers, and could change the order of a sum.
        with threadpool_limits(1):
            records = [record for number in epidemics for record in self._runs(number)]
        rows = {at: new for at, instance in enumerate(self.instances) if (new := instance.new_rows())}
        return Batch(len(epidemics), time.perf_counter() - began, records, rows)

    def _runs(self, number: int) -> list[Record]:
        arms, prior = self.experiment.arms, self.experiment.prior
        position = number % len(self.instances)
        instance = self.instances[position]
        network = instance.network
        seed = int(random_stream(self.experiment.seed, "experiment", number).integers(2**53))

        def sensors_of(arm: Arm) -> tuple[str, ...]:
            return instance.sensors[arm.wish_on(network)]

        @lru_cache(len(arms))
        def outbreak(model: Model, seed: int) -> Epidemic:
            return spread(network, model=model, seed=seed, prior=prior)

        @cache
        def search(arm: Arm, epidemic: Epidemic) -> tuple[Run, float]:
            model, sensors, until = arm.search_model, sensors_of(arm), None
            if arm.mode == "same time":
                until = search(replace(arm, mode="online"), epidemic)[0].steps[-1].time
            assumed: dict[str, Any] = {"model": model, "rule": arm.rule, "tolerance": arm.tolerance}
            assumed |= {"seed": seed, "prior": prior, "confidence": arm.confidence}
            began = time.perf_counter()
            if arm.mode == "online":
                tests: dict[str, Any] = {
                    "gain": arm.gain,
                    "delay": arm.delay,
                    "budget": arm.budget_on(network),
                }
                run = localize(network, epidemic, sensors, **assumed, **tests)
            else:
                run = all_static(network, epidemic, sensors, until=until, **assumed)
            return run, time.perf_counter() - began

        def outcome(arm: Arm) -> Record:
            # AllStatic passes over the epidemics that its online search misses, so that the two stay paired.
            watching = [sensors_of(arm), sensors_of(replace(arm, mode="online"))]
            epidemic, redraws = detected_epidemic(partial(outbreak, arm.epidemic_model), seed, watching)
            return {"epidemic_seed": epidemic.seed, "redraws": redraws} | _outcome(*search(arm, epidemic))

        shared = {
            "experiment_id": self.experiment_id,
            "epidemic": number,
            "instance": position,
            "network_id": network.fingerprint,
            "network": self.label,
            "search_seed": seed,
        }
        first_id = self.experiment_id * MAX_RUNS + number * len(arms)
        return [
            {"run_id": first_id + at, "arm": at, **shared} | _settings(arm, network) | outcome(arm)
            for at, arm in enumerate(arms)
        ]


def _settings(arm: Arm, network: Network) -> Record:
    columns = {name: value for name, value in arm.columns().items() if name != "static"}
    delay = arm.delay or arm.search_model.delays(network).time_unit
    return columns | {"delay": delay, "budget": arm.budget_on(network)}


def _outcome(run: Run, seconds: float) -> Record:
    return {
        "source": run.source,
        "start": run.start,
        "static_sensors": len(run.static_sensors),
        "dynamic_sensors": len(run.dynamic_sensors),
        "candidates": len(run.candidates),
        "cost": run.cost,
        "success": run.success,
        "found": run.found,
        "elapsed": run.elapsed,
        "infected_fraction": run.infected_fraction,
        "leader": run.leader,
        "later_sources": list(run.later_sources) or None,
        "later_leaders": list(run.later_leaders) or None,
        "probability": run.probability,
        "is_right": run.right,
        "shortlist": run.shortlist,
        "covered": run.covered,
        "seconds": seconds,
        **step_records(run.steps),
    }


@cache
def _warm_up(gain: str, rule: str, model: Model, confidence: float | None) -> None:
    ring = Network.from_edges([(node, (node + 1) % 12) for node in range(12)])
    if model.weights == "contacts":
        ring = Network.from_contacts([(node, node - 1, 5 - node) for node in range(1, 6)])
        model = replace(model, latent=0)
        epidemic = spread(ring, model=Model(), source=5)
    else:
        epidemic = spread(ring, noise=model.noise, source=5)
    budget = None if model.is_papers and confidence is None and model.sources == 1 else 2
    localize(ring, epidemic, [0], model=model, confidence=confidence, rule=rule, gain=gain, budget=budget)
