"""An arm of an experiment: the model that its epidemics follow, and the way that it searches them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from itertools import product
from typing import Any

from engine import GAINS, PLACEMENTS, RULES, InputError, Model, Network
from engine.graph.lengths import SCALE_FREE
from engine.laws import DEFAULT_LAW, DEFAULT_SHAPE
from engine.settings import (
    DEFAULT_CONFIDENCE,
    DEFAULT_GAIN,
    DEFAULT_PLACEMENT,
    DEFAULT_RULE,
    DEFAULT_STATIC,
    check_confidence,
    check_delay,
    check_noise,
    check_tolerance,
    choose,
    sensor_count,
)
from sourceloc.model_fields import FIELDS, field_text
from sourceloc.networks.stored_placements import Wish

MODES = ("online", "at detection", "same time")
SIMULATED_WEIGHTS = "delay"
"""An experiment's network has delays, if only up to a scale: flows become lengths when it is created."""

MAX_ARMS = 1_000
MAX_DELAY = 1e200
"""Far enough below the largest number that no search's clock overflows."""


@dataclass(frozen=True)
class Arm:
    """One way to search, and the epidemics that it faces.

    The epidemics follow the `model`, and the search assumes the `search_model`. `delay` None is one time
    unit. `static` and `budget` are counts or shares, such as 5 or "2%".

    The modes "at detection" and "same time" are the paper's AllStatic: the budget is spent on further static
    sensors, which are read at detection, or when the same arm's online search would have ended.
    """

    gain: str = DEFAULT_GAIN
    rule: str = DEFAULT_RULE
    model: Model = Model()  # noqa: RUF009 (it is frozen)
    assumed_noise: float | None = None
    confidence: float | None = None
    naive: bool = False
    """Whether the search takes the epidemics for the paper's, whatever they do."""
    delay: float | None = None
    tolerance: float = 1.0
    static: int | str = DEFAULT_STATIC
    placement: str = DEFAULT_PLACEMENT
    budget: int | str | None = None
    mode: str = "online"

    def __post_init__(self) -> None:
        choose(GAINS, self.gain, "gain")
        choose(RULES, self.rule, "rule")
        choose(PLACEMENTS, self.placement, "placement method")
        choose(dict.fromkeys(MODES), self.mode, "mode")
        if self.mode != "online" and self.budget is None:
            raise InputError("AllStatic needs a budget, which it spends on further static sensors.")
        if self.delay is not None and check_delay(self.delay) > MAX_DELAY:
            raise InputError(f"The delay between tests is limited to {MAX_DELAY:g}, not {self.delay:g}.")
        noise, confidence = self.assumed_noise, self.confidence
        # Equal settings must compare and hash as equal, however they were spelled.
        tidy = {
            "assumed_noise": None if noise is None or noise == self.model.noise else check_noise(noise),
            "confidence": None if confidence is None or self.naive else check_confidence(confidence),
            "naive": self.naive and not (self.model.is_papers and self.model.sources == 1),
            "delay": None if self.delay is None else check_delay(self.delay),
            "tolerance": check_tolerance(self.tolerance),
            "static": str(self.static).strip(),
            "budget": None if self.budget is None else str(self.budget).strip(),
        }
        for name, value in tidy.items():
            object.__setattr__(self, name, value)

    def but(self, **settings: Any) -> Arm:
        """This arm with other `settings`, which are its own fields or those of its model."""
        of_model = {name: settings.pop(name) for name in FIELDS if name in settings}
        return replace(self, model=replace(settings.pop("model", self.model), **of_model), **settings)

    def settings(self) -> dict[str, Any]:
        """Its fields, with those of the model in the model's place. `but` takes them back."""
        flat: dict[str, Any] = {}
        for name in (field.name for field in fields(self)):
            flat |= {"noise": None, **vars(self.model)} if name == "model" else {name: getattr(self, name)}
        return flat

    @cached_property
    def epidemic_model(self) -> Model:
        """The model, on a network whose weights are delays."""
        kind = self.model.weights
        return replace(self.model, weights=SIMULATED_WEIGHTS if kind in (None, *SCALE_FREE) else kind)

    @cached_property
    def search_model(self) -> Model:
        """What the search assumes: the epidemics' model, with the `assumed_noise`.

        Where the law alone departs from the paper, the search is told of it only if it has a `confidence`.
        """
        model = self.epidemic_model
        if self.assumed_noise is not None:
            model = replace(model, noise=self.assumed_noise)
        if self.naive:
            return Model(noise=model.noise, weights=model.weights, scale=model.scale or 1.0)
        bounded = _by_default_law(model)
        is_papers = bounded.is_papers and bounded.sources == 1
        return bounded if self.confidence is None and is_papers else model

    @property
    def search_confidence(self) -> float | None:
        """The probability at which the search stops. None if it goes on to one candidate."""
        return self.confidence or (None if self.search_model.is_decisive else DEFAULT_CONFIDENCE)

    @cached_property
    def departures(self) -> str:
        """How the model differs from the paper's, noise aside."""
        differences = replace(self.model, noise=Model.noise, weights=None).differences()
        return ", ".join(setting_text(name, value) for name, value in differences.items())

    def budget_on(self, network: Network) -> int | None:
        return None if self.budget is None else sensor_count(self.budget, len(network), 0, "The budget")

    def wish_on(self, network: Network) -> Wish:
        return Wish(self.placement, self.static_on(network), self.search_model.noise)

    def static_on(self, network: Network) -> int:
        """How many sensors are in place before the epidemic."""
        further = 0 if self.mode == "online" else self.budget_on(network) or 0
        return sensor_count(sensor_count(self.static, len(network)) + further, len(network))

    def columns(self) -> dict[str, Any]:
        """The settings as the database has them."""
        assumed = self.search_model
        return self.settings() | {
            "weights": self.model.weights or SIMULATED_WEIGHTS,
            "departures": self.departures,
            "assumed_noise": assumed.noise,
            "assumed_law": assumed.law,
            "confidence": self.search_confidence,
        }


def _by_default_law(model: Model) -> Model:
    return replace(model, law=DEFAULT_LAW, shape=DEFAULT_SHAPE)


def setting_text(name: str, value: Any) -> str:
    return f"{name.replace('_', ' ')} {field_text(value)}"


def combine_arms(**choices: Sequence[Any]) -> tuple[Arm, ...]:
    """An arm for each combination of the values given for its settings. No values keep the default."""
    given = {name: list(dict.fromkeys(values)) for name, values in choices.items() if len(values)}
    check_arm_count(math.prod(map(len, given.values())))
    arms = (Arm().but(**dict(zip(given, values, strict=True))) for values in product(*given.values()))
    # A search that was not to be told of the law is naive already.
    distinct: dict[tuple[Arm, Model], Arm] = {}
    for arm in arms:
        distinct.setdefault((replace(arm, naive=False), arm.search_model), arm)
    return tuple(distinct.values())


def with_all_static(arms: Sequence[Arm]) -> tuple[Arm, ...]:
    """The `arms`, and AllStatic for those of the first gain. With no budget, it doubles the sensors."""
    baselines = [
        replace(arm, mode=mode, budget=arm.static if arm.budget is None else arm.budget)
        for arm in arms
        for mode in MODES[1:]
        if arm.gain == arms[0].gain
    ]
    return (*arms, *baselines)


def check_arm_count(count: int) -> None:
    if not 1 <= count <= MAX_ARMS:
        raise InputError(f"An experiment has from 1 to {MAX_ARMS:,} arms, not {count:,}.")
