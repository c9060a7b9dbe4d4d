"""Reading an experiment back: a summary of its arms, or one run in full."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from engine import Epidemic, Localizer, Network, Step, spread
from sourceloc.experiments.arm import SIMULATED_WEIGHTS, Arm
from sourceloc.experiments.experiment_setup import load_experiment
from storage import Database
from storage.repositories.networks import load_network
from storage.repositories.runs import load_run_row, load_steps


def summarize(database: Database, experiment_id: int) -> list[dict[str, Any]]:
    """For each arm that has runs: its settings, how many sources it found, its means, and its search time."""
    # Ordered means do not change in the last digit with the order in which workers finished.
    return database.records(
        """
        SELECT a.* EXCLUDE (experiment_id) REPLACE (min(r.delay) AS delay),
            count(*) AS runs,
            count(*) FILTER (found) AS found,
            count(*) FILTER (success = 0) AS lost,
            avg(static_sensors) AS mean_static,
            avg(dynamic_sensors) AS mean_dynamic,
            list_avg(list(cost ORDER BY run_id)) AS mean_cost,
            list_avg(list(success ORDER BY run_id)) AS mean_success,
            list_avg(list(elapsed ORDER BY run_id)) AS mean_elapsed,
            list_avg(list(infected_fraction ORDER BY run_id)) AS mean_infected_fraction,
            sum(seconds) AS seconds,
            sum(is_right::INTEGER)::BIGINT AS "right",
            list_avg(list(probability ORDER BY run_id)) AS mean_probability,
            sum(covered::INTEGER)::BIGINT AS covered,
            sum(redraws)::BIGINT AS redraws
        FROM arms a JOIN runs r USING (experiment_id, arm) JOIN run_timings USING (run_id)
        WHERE experiment_id = ? GROUP BY ALL ORDER BY a.arm
        """,
        [int(experiment_id)],
    )


@dataclass(frozen=True)
class StoredRun:
    """A run as it happened. The steps were stored; the epidemic is drawn again from its seed."""

    run_id: int
    network: Network
    epidemic: Epidemic
    arm: Arm
    prior: Mapping[str, float] | None
    seed: int
    steps: tuple[Step, ...]

    @property
    def static_sensors(self) -> tuple[str, ...]:
        return tuple(str(seen.node) for seen in self.steps[0].observations)

    def localizer(self) -> Localizer:
        """A new search with this run's settings, to be told the observations of each step in turn."""
        arm = self.arm
        return Localizer(
            self.network,
            model=arm.search_model,
            confidence=arm.confidence,
            rule=arm.rule,
            gain=arm.gain,
            seed=self.seed,
            prior=self.prior,
            tolerance=arm.tolerance,
        )


def load_run(database: Database, run_id: int) -> StoredRun:
    with database.read():
        row = load_run_row(database, run_id)
        experiment = load_experiment(database, row["experiment_id"])
        network = load_network(database, row["network_id"], SIMULATED_WEIGHTS)
        steps = load_steps(database, row["run_id"])
    arm = experiment.arms[row["arm"]]
    epidemic = spread(network, model=arm.epidemic_model, seed=row["epidemic_seed"], prior=experiment.prior)
    return StoredRun(row["run_id"], network, epidemic, arm, experiment.prior, row["search_seed"], steps)
