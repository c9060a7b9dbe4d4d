"""What an experiment asks for. Settings that cannot work are refused when they are made."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from itertools import product
from typing import Any

from engine import GAINS, LAWS, PLACEMENTS, RULES, InputError, Network
from engine.laws import DEFAULT_LAW
from engine.settings import (
    DEFAULT_GAIN,
    DEFAULT_NOISE,
    DEFAULT_PLACEMENT,
    DEFAULT_RULE,
    DEFAULT_STATIC,
    check_count,
    check_delay,
    check_noise,
    check_tolerance,
    choose,
    sensor_count,
)
from sourceloc.networks.named_network import DEFAULT_OPTIONS, NetworkOptions
from sourceloc.networks.stored_placements import check_stored_seed

MODES = ("online", "at detection", "same time")
SIMULATED_WEIGHTS = "delay"
"""An experiment takes distances as delays too. Flows are refused when it is created."""

MAX_RUNS = 1_000_000
MAX_ARMS = 1_000
MAX_INSTANCES = 100
MAX_DELAY = 1e200
"""Far enough below the largest number that no search's clock overflows."""


@dataclass(frozen=True)
class Arm:
    """One way to search, and the delays that it faces.

    `noise` and `law` make the epidemic; the search assumes `assumed_noise`, by default the true one.
    `delay` None is one time unit. `static` and `budget` are counts or shares, such as 5 or "2%".

    The modes "at detection" and "same time" are the paper's AllStatic: the budget is spent on further static
    sensors, which are read at detection, or when the same arm's online search would have ended.
    """

    gain: str = DEFAULT_GAIN
    rule: str = DEFAULT_RULE
    noise: float = DEFAULT_NOISE
    assumed_noise: float | None = None
    law: str = DEFAULT_LAW
    delay: float | None = None
    tolerance: float = 1.0
    static: int | str = DEFAULT_STATIC
    placement: str = DEFAULT_PLACEMENT
    budget: int | str | None = None
    mode: str = "online"

    def __post_init__(self) -> None:
        choose(GAINS, self.gain, "gain")
        choose(RULES, self.rule, "rule")
        choose(LAWS, self.law, "delay law")
        choose(PLACEMENTS, self.placement, "placement method")
        choose(dict.fromkeys(MODES), self.mode, "mode")
        if self.mode != "online" and self.budget is None:
            raise InputError("AllStatic needs a budget, which it spends on further static sensors.")
        if self.delay is not None and check_delay(self.delay) > MAX_DELAY:
            raise InputError(f"The delay between tests is limited to {MAX_DELAY:g}, not {self.delay:g}.")
        # Equal settings must compare and hash as equal, however they were spelled.
        tidy = {
            "noise": check_noise(self.noise),
            "assumed_noise": None
            if self.assumed_noise in (None, self.noise)
            else check_noise(self.search_noise),
            "delay": None if self.delay is None else check_delay(self.delay),
            "tolerance": check_tolerance(self.tolerance),
            "static": str(self.static).strip(),
            "budget": None if self.budget is None else str(self.budget).strip(),
        }
        for name, value in tidy.items():
            object.__setattr__(self, name, value)

    @property
    def search_noise(self) -> float:
        return self.noise if self.assumed_noise is None else self.assumed_noise

    def budget_on(self, network: Network) -> int | None:
        return None if self.budget is None else sensor_count(self.budget, len(network), 0, "The budget")

    def static_on(self, network: Network) -> int:
        """How many sensors are in place before the epidemic."""
        further = 0 if self.mode == "online" else self.budget_on(network) or 0
        return sensor_count(sensor_count(self.static, len(network)) + further, len(network))

    def columns(self) -> dict[str, Any]:
        """The settings as the database has them."""
        return {**asdict(self), "assumed_noise": self.search_noise}


def combine_arms(**choices: Sequence[Any]) -> tuple[Arm, ...]:
    """An arm for each combination of the values given for fields of `Arm`. No values keep the default."""
    given = {name: list(dict.fromkeys(values)) for name, values in choices.items() if len(values)}
    _check_arm_count(math.prod(map(len, given.values())))
    arms = (Arm(**dict(zip(given, values, strict=True))) for values in product(*given.values()))
    return tuple(dict.fromkeys(arms))


def _check_arm_count(count: int) -> None:
    if not 1 <= count <= MAX_ARMS:
        raise InputError(f"An experiment has from 1 to {MAX_ARMS:,} arms, not {count:,}.")


def arm_labels(arms: Sequence[Arm]) -> list[str]:
    """For each arm, its gain and whatever else sets it apart from the others."""
    settings = [asdict(arm) for arm in arms]
    differing = [
        name for name in settings[0] if name != "gain" and len({each[name] for each in settings}) > 1
    ]

    # Where many settings differ, as in a study, naming those at their defaults would bury the rest.
    unsaid = {name: value for name, value in asdict(Arm()).items() if name not in ("rule", "noise")}

    def is_said(name: str, value: Any) -> bool:
        return len(differing) <= 2 or name not in unsaid or value != unsaid[name]

    def describe(name: str, value: Any) -> str:
        if name == "mode":
            return value if value == "online" else f"AllStatic {value}"
        if name in ("rule", "law", "placement"):
            return value
        if value is None:
            return {"assumed_noise": "noise known", "delay": "default delay", "budget": "no budget"}[name]
        return f"{name.replace('_', ' ')} {value if isinstance(value, str) else format(value, '.12g')}"

    return [
        ", ".join(
            [each["gain"], *(describe(name, each[name]) for name in differing if is_said(name, each[name]))]
        )
        for each in settings
    ]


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
        _check_arm_count(len(self.arms))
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
        return json.dumps(asdict(self), default=float)

    @classmethod
    def from_json(cls, text: str) -> Experiment:
        fields = json.loads(text)
        arms = tuple(Arm(**arm) for arm in fields["arms"])
        return cls(**{**fields, "arms": arms, "options": NetworkOptions(**fields["options"])})
