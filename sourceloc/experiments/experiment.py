"""What an experiment asks for. Settings that cannot work are refused when they are made."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass

from engine import InputError
from engine.settings import check_count
from sourceloc.experiments.arm import Arm, check_arm_count
from sourceloc.networks.named_network import DEFAULT_OPTIONS, NetworkOptions
from sourceloc.networks.stored_placements import check_stored_seed

MAX_RUNS = 1_000_000
MAX_INSTANCES = 100


@dataclass(frozen=True)
class Experiment:
    """`runs` epidemics, each searched by every arm.

    `network` is a built-in name, a file or a stored name. A synthetic network may be drawn `instances` times,
    and the epidemics then take the instances in turn. The `prior` draws the sources and guides the search.
    """

    network: str
    arms: tuple[Arm, ...] = (Arm(),)
    runs: int = 100
    seed: int = 0
    instances: int = 1
    options: NetworkOptions = DEFAULT_OPTIONS
    prior: Mapping[str, float] | None = None
    name: str | None = None

    def __post_init__(self) -> None:
        tidy = {
            "network": str(self.network),
            "arms": tuple(self.arms),
            "runs": check_count(self.runs, "The number of runs", 1),
            "seed": check_stored_seed(self.seed),
            "instances": check_count(self.instances, "The number of instances", 1),
            "prior": None if self.prior is None else dict(self.prior),
        }
        for name, value in tidy.items():
            object.__setattr__(self, name, value)
        check_arm_count(len(self.arms))
        if self.runs * len(self.arms) > MAX_RUNS:
            raise InputError(
                f"An experiment is limited to {MAX_RUNS:,} runs over all its arms, "
                f"and this one asks for {self.runs * len(self.arms):,}."
            )
        if self.instances > min(self.runs, MAX_INSTANCES):
            raise InputError(
                f"Instances are limited to {MAX_INSTANCES} and to the number of runs, not {self.instances:,}."
            )

    def to_json(self) -> str:
        return json.dumps(asdict(self) | {"arms": [arm.settings() for arm in self.arms]}, default=float)

    @classmethod
    def from_json(cls, text: str) -> Experiment:
        fields = json.loads(text)
        arms = tuple(Arm().but(**arm) for arm in fields["arms"])
        return cls(**{**fields, "arms": arms, "options": NetworkOptions(**fields["options"])})
