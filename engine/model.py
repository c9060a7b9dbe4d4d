"""All that is assumed about the spread and the tests, as one frozen value."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from engine.errors import InputError
from engine.graph.lengths import LARGEST, SCALE_FREE, WEIGHTS, lengths
from engine.graph.network import Network, check_network
from engine.laws import DEFAULT_LAW, DEFAULT_SHAPE, LAWS
from engine.settings import DEFAULT_NOISE, check_count, check_noise, check_number, choose

ANSWERS = {
    "time": "tells when the node fell ill, or that it is still healthy",
    "status": "tells only whether the node is infected",
}

_ROUNDING = 1e-13
"""The relative error allowed in the length of a path."""


@dataclass(frozen=True, kw_only=True)
class Model:
    """How an outbreak spreads, and what a test says of it.

    The defaults are the world of Spinelli, Celis and Thiran, "Back to the Source" (2017), section 2.

    Parameters
    ----------
    law
        How delays vary: a key of `LAWS`.
    noise
        Under a bounded law, how far a delay may be from its mean, as a share of it: the paper's ε.
    shape
        Of the gamma law. A delay's standard deviation is its mean over the root of this.
    weights
        What the edges' weights mean: delay, distance, flow or none. None takes what the network says.
    scale
        An edge's mean delay over its weight. None is unknown, as it always is for distances and flows.
    chance
        That an edge, or one contact of a log, transmits at all.
    latent
        In a contact log, the time from a node's infection until it can infect others.
    lag
        The least and the most time from a node's infection until it shows.
    answers
        What a simulated or planned test tells: the `time` of infection, or only the `status`.
    false_positive, false_negative
        The chance that a test of a healthy node says infected, and the reverse. Each test errs on its own.
    sources
        The most sources to allow, each with a start of its own. A simulation has exactly so many.

    Examples
    --------
    >>> Model(noise=0.25).delay_range == Model(law="gaussian", noise=0.25).delay_range
    True
    >>> late = Model(law="gamma", lag=(1, 4))
    >>> late, late.delay_range
    (Model(law='gamma', lag=(1.0, 4.0)), (0.0, inf))
    """

    law: str = DEFAULT_LAW
    noise: float = DEFAULT_NOISE
    shape: float = DEFAULT_SHAPE
    weights: str | None = None
    scale: float | None = 1.0
    chance: float = 1.0
    latent: float = 0.0
    lag: tuple[float, float] = (0.0, 0.0)
    answers: str = "time"
    false_positive: float = 0.0
    false_negative: float = 0.0
    sources: int = 1

    def __post_init__(self) -> None:
        choose(LAWS, self.law, "delay law")
        choose(ANSWERS, self.answers, "kind of answer")
        if self.weights not in (None, "contacts"):
            choose(WEIGHTS, self.weights, "kind of weight")
        # Equal settings must compare and hash as equal, however they were spelled.
        tidy = {
            "noise": check_noise(self.noise),
            "shape": _within(self.shape, "The shape", 0.05, 1e6),
            "scale": _check_scale(self.scale, self.weights),
            "chance": check_number(self.chance, "The chance"),
            "latent": _within(self.latent, "The latent time", 0, LARGEST),
            "sources": check_count(self.sources, "The number of sources", 1),
            "lag": _check_lag(self.lag),
            "false_positive": _within(self.false_positive, "The rate of false positives", 0, 1),
            "false_negative": _within(self.false_negative, "The rate of false negatives", 0, 1),
        }
        for name, value in tidy.items():
            object.__setattr__(self, name, value)
        if not 0 < self.chance <= 1:
            raise InputError(
                f"The chance that an edge transmits must be above 0 and at most 1, not {self.chance:g}."
            )
        if self.false_positive + self.false_negative >= 1:
            raise InputError(
                f"The rates of false positives ({self.false_positive:g}) and false negatives "
                f"({self.false_negative:g}) must add up to less than 1, or a test says nothing."
            )

        if self.sources > 1 and self.tests_err:
            raise InputError(
                "Several sources are not supported together with false positives or false negatives."
            )

    def __repr__(self) -> str:
        return f"Model({', '.join(f'{name}={value!r}' for name, value in self.differences().items())})"

    def differences(self, other: Model | None = None) -> dict[str, Any]:
        """The settings in which this differs from the `other` model, by default from `Model()`."""
        return {
            field.name: getattr(self, field.name)
            for field in fields(self)
            if getattr(self, field.name) != (getattr(other, field.name) if other else field.default)
        }

    @property
    def tests_err(self) -> bool:
        """Whether a result may be false, so that results may conflict and a test is worth repeating."""
        return self.false_positive + self.false_negative > 0

    @property
    def rules_out(self) -> bool:
        """Whether results can rule a node out at all, if only by their order."""
        return not self.tests_err and LAWS[self.law].misses is None

    @property
    def is_bounded(self) -> bool:
        """Whether the weights bound the delays and tests are sure, so that the candidates are few."""
        return (
            LAWS[self.law].bounded
            and self.scale is not None
            and self.rules_out
            and self.weights != "contacts"
        )

    @property
    def has_guarantee(self) -> bool:
        """Whether the candidates are worth showing: those of a bounded model, or of a log with sure tests."""
        return self.is_bounded or (self.weights == "contacts" and self.rules_out)

    @property
    def is_decisive(self) -> bool:
        """Whether it is bounded and every edge transmits. A search then goes on to a single candidate."""
        return self.is_bounded and self.chance == 1

    @property
    def is_papers(self) -> bool:
        """Whether it is the paper's world: decisive, and a test tells the true time of infection."""
        return self.is_decisive and self.answers == "time" and not any(self.lag)

    @property
    def delay_range(self) -> tuple[float, float]:
        """The least and the most time of an edge with a mean delay of 1, with room for rounding."""
        if not self.is_bounded:
            return 0.0, math.inf
        slowest = (1 + self.noise) * (1 + _ROUNDING) if self.chance == 1 else math.inf
        return (1 - self.noise) * (1 - _ROUNDING), slowest

    def on(self, network: Network) -> Model:
        """This model, with the kind of weight that `network` states if the model states none.

        Settings that do not apply to the network are refused.
        """
        check_network(network)
        if network.contacts is not None:
            unused = {"law", "noise", "shape", "scale", "sources"}
            unused |= set() if self.weights in ("delay", "contacts") else {"weights"}
            if given := [name for name in self.differences() if name in unused]:
                raise InputError(
                    f"A contact log does not support the setting {given[0]}: it has one source, and only its "
                    "contacts, the chance and the latent time decide the spread."
                )
            return replace(self, weights="contacts")
        if self.latent or self.weights == "contacts":
            raise InputError(
                "A latent time applies only to a contact log. On a network it is part of each delay."
            )
        return self if self.weights else replace(self, weights=network.weight_kind)

    def delays(self, network: Network) -> Network:
        """The `network` with each edge's mean delay as its weight; in a unit of its own with no scale."""
        model = self.on(network)
        if model.weights == "delay" and (scale := model.scale or 1) != 1:
            for weight in (network.least_weight, network.greatest_weight):
                _within(
                    scale * weight, f"The scale ({scale:g}) times the weight {weight:g}", 1 / LARGEST, LARGEST
                )
        return lengths(network, model.weights or "", model.scale)

    def draw(self, rng: np.random.Generator, count: int) -> tuple[np.ndarray, np.ndarray]:
        """For `count` edges: factors for their mean delays, infinite where one fails, and waits to add.

        The waits are in time units, and empty if the law has none.
        """
        law = LAWS[self.law]
        factors = law(rng, count, self.noise, self.shape)
        if (chance := self.chance * (1 - law.failures)) < 1:
            factors[rng.random(count) >= chance] = np.inf
        return factors, law.waits(rng, count) if law.waits else np.empty(0)

    def draw_reports(self, rng: np.random.Generator, size: tuple[int, ...]) -> tuple[np.ndarray, np.ndarray]:
        """Lags and misses, of that `size`. See `reported` for what they do."""
        misses = LAWS[self.law].misses
        return rng.uniform(*self.lag, size), misses(rng, size) if misses else np.zeros(size)


def reported(elapsed: np.ndarray, lags: np.ndarray, misses: np.ndarray, time_unit: float) -> np.ndarray:
    """When infections show that happen at the times `elapsed` since the start; infinite for never."""
    if misses.any():
        lags = lags + misses * (np.where(elapsed < np.inf, elapsed, 0) + time_unit)
    return elapsed + lags


def settle_model(model: Model | None, **keywords: Any) -> Model:
    """The `model`, or the one that `keywords` such as `noise` are short for. None stands for not given."""
    given = {name: value for name, value in keywords.items() if value is not None}
    if model is None:
        return Model(**given)
    if not isinstance(model, Model):
        raise InputError(f"Expected a Model, not a {type(model).__name__}.")
    for name, value in given.items():
        if getattr(model, name) not in (value, None):
            raise InputError(
                f"The {name} is given as {value!r}, but the model says {getattr(model, name)!r}. "
                "Give it only in the model."
            )
    return replace(model, **given) if given else model


def _within(value: object, what: str, least: float, most: float) -> float:
    if not least <= (number := check_number(value, what)) <= most:
        raise InputError(f"{what} must be from {least:g} to {most:g}, not {number:g}.")
    return number


def _check_scale(scale: float | None, weights: str | None) -> float | None:
    if scale is None:
        return None
    scale = _within(scale, "The scale", 1 / LARGEST, LARGEST)
    if weights in SCALE_FREE and scale != 1:
        raise InputError(
            f"A scale of {scale:g} cannot be given for {weights}s, whose scale is always unknown. "
            "If the weights times the scale are the delays, call the weights delays."
        )
    return None if weights in SCALE_FREE else scale


def _check_lag(lag: object) -> tuple[float, float]:
    if isinstance(lag, str) or not isinstance(lag, Sequence | np.ndarray) or len(lag) != 2:
        raise InputError(f"The lag must be a pair of the least and the most time, not {lag!r}.")
    least, most = (_within(end, "The lag", 0, LARGEST) for end in lag)
    if least > most:
        raise InputError(f"The least lag ({least:g}) is above the most ({most:g}). Give the least first.")
    return least, most
