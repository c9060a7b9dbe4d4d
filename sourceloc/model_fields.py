"""The fields of a `Model` as users type and read them. Flags and forms are made from this one table."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from engine import InputError, Model, Network
from engine.graph.lengths import SCALE_FREE, WEIGHTS
from engine.model import ANSWERS
from engine.settings import check_confidence
from sourceloc import glossary

UNKNOWN = "unknown"


def _number(text: str, what: str, example: str = "a number") -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f"{what} must be {example}, not {text!r}.") from None


def _count(text: str, what: str) -> int:
    if not text.isdecimal():
        raise InputError(f"{what} must be a whole number, not {text!r}.")
    return int(text)


def _scale(text: str, what: str) -> float | None:
    return None if text.lower() == UNKNOWN else _number(text, what, f"a number or “{UNKNOWN}”")


def _range(text: str, what: str) -> tuple[float, float]:
    least, dots, most = text.partition("..")
    try:
        if "..." in text:  # Either end could claim the third dot.
            raise ValueError
        return float(least), float(most if dots else least)
    except ValueError:
        raise InputError(f"{what} must be one time or a range such as 1..4, not {text!r}.") from None


@dataclass(frozen=True)
class ModelField:
    """How one field is asked for."""

    label: str
    help: str
    metavar: str = "NUMBER"
    parse: Callable[[str, str], Any] = _number
    """Takes the text, and what to call the field in an error."""
    choices: Mapping[str, str] = field(default_factory=dict)
    """For a field that takes a name: what each name means."""


FIELDS: dict[str, ModelField] = {
    "law": ModelField("Law of the delays", "How a delay varies.", "NAME", choices=glossary.LAWS),
    "noise": ModelField("Noise", "How far a bounded delay may be from its mean, as a share of it: 0 to 1."),
    "shape": ModelField("Shape", "Of the gamma law: the larger, the steadier the delays."),
    "weights": ModelField("What the weights mean", "What an edge's weight means.", "NAME", choices=WEIGHTS),
    "scale": ModelField(
        "Scale", f"An edge's mean delay over its weight, or “{UNKNOWN}”.", f"NUMBER|{UNKNOWN}", _scale
    ),
    "chance": ModelField(
        "Chance of transmission", "The chance that an edge, or one contact of a log, transmits."
    ),
    "latent": ModelField("Latent time", "In a contact log, the time before a case can infect others."),
    "lag": ModelField(
        "Lag", "The least and most time from an infection until it shows, as in 1..4.", "LEAST..MOST", _range
    ),
    "answers": ModelField("A test tells", "What a planned or simulated test tells.", "NAME", choices=ANSWERS),
    "false_positive": ModelField("False positives", "The chance that a healthy node tests infected."),
    "false_negative": ModelField("False negatives", "The chance that an infected node tests healthy."),
    "sources": ModelField(
        "Sources", "The most sources to allow; in a simulation, their number.", "COUNT", _count
    ),
}

UNUSED_BY_LOGS = ("law", "noise", "shape", "weights", "scale", "sources")
"""A contact log has no delays, and one source."""

CONFIDENCE_HELP = "Stop testing when the leader has this probability; 1 never stops early."


def read_field(name: str, text: str) -> Any:
    """The value of a field from the way that it is typed.

    >>> read_field("lag", "1..4"), read_field("scale", "unknown"), read_field("chance", "0.5")
    ((1.0, 4.0), None, 0.5)
    """
    described = FIELDS[name]
    text = text.strip()
    return text if described.choices else described.parse(text, f"The {name.replace('_', ' ')} setting")


def field_text(value: Any) -> str:
    """A field's value as it would be typed.

    >>> field_text((1.0, 4.0)), field_text((2.0, 2.0)), field_text(None)
    ('1..4', '2', 'unknown')
    """
    if isinstance(value, tuple):
        return "..".join(dict.fromkeys(map(field_text, value)))
    return UNKNOWN if value is None else value if isinstance(value, str) else f"{value:.12g}"


@dataclass(frozen=True)
class ModelChanges:
    """What a user stated about the model. It is false if that is nothing."""

    given: Mapping[str, Any] = field(default_factory=dict)
    """Values by the names of `FIELDS`. A field that was not stated is absent: None is an unknown scale."""
    confidence: float | None = None

    def __post_init__(self) -> None:
        if self.confidence is not None:
            check_confidence(self.confidence)

    def __bool__(self) -> bool:
        return bool(self.given) or self.confidence is not None

    def check_on(self, network: Network) -> None:
        """Refuse what a log has no use for, even where it is the value that a model has by default."""
        stated = (name for name in UNUSED_BY_LOGS if name in self.given and name != "sources")
        if network.contacts is not None and (name := next(stated, None)):
            raise InputError(f"A contact log does not support the setting {name}: it has no delays.")

    def applied_to(self, model: Model | None = None) -> Model:
        """The `model`, by default the paper's, with these changes. Refuses those that contradict it."""
        model, given, usual = model or Model(), dict(self.given), Model()
        # A setting that belonged to the former law or kind of weight goes with it.
        if given.get("law", model.law) != "gamma":
            given.setdefault("shape", usual.shape)
        if (given.get("weights", model.weights) in SCALE_FREE) != (model.weights in SCALE_FREE):
            given.setdefault("scale", usual.scale)
        changed = replace(model, **given)
        if "shape" in self.given and changed.law != "gamma":
            raise InputError(f"Only the gamma law has a shape, and the law is {changed.law}.")
        if self.given.get("scale") is not None and changed.scale is None:
            raise InputError(
                f"A scale cannot be given for {changed.weights}s, whose scale is always unknown."
            )
        return changed
