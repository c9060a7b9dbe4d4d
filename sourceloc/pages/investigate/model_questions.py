"""The fields of a model as questions in an investigator's words. A field with none gets its usual label."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from engine import LAWS, InputError, Model
from engine.graph.lengths import SCALE_FREE
from engine.settings import DEFAULT_CONFIDENCE
from sourceloc.investigations.entries import clock_of
from sourceloc.investigations.investigation import Investigation
from sourceloc.model_fields import FIELDS, UNUSED_BY_LOGS, ModelChanges, field_text, read_field


@dataclass(frozen=True)
class _Question:
    label: str
    """With `{unit}` for the unit of time."""
    help: str
    choices: Mapping[str, str] = field(default_factory=dict)
    percent: bool = False
    """Whether the field is a share, which is asked for in hundredths."""


_QUESTIONS = {
    "scale": _Question(
        "Real delays are this many times the weights", "Leave it at 1 if the weights are the usual delays."
    ),
    "law": _Question(
        "How much delays vary",
        "Only within limits can nodes be ruled out for certain.",
        {
            "uniform": "Within limits",
            "gaussian": "Within limits, mostly near the usual",
            "gamma": "Moderately, without limits",
            "exponential": "Widely, without limits",
            "rough": "I don't know",
        },
    ),
    "noise": _Question(
        "Those limits: give or take (%)", "At 20, a delay of 10 days takes 8 to 12.", percent=True
    ),
    "lag": _Question(
        "Reports come this late{unit}", "From an infection to the time entered: one number, or as in 1 to 4."
    ),
    "chance": _Question("Edges that pass it on (%)", "Below 100, some never do.", percent=True),
    "false_negative": _Question(
        "Cases that test negative (%)", "Above 0, a node's results may repeat and conflict.", percent=True
    ),
    "false_positive": _Question(
        "Healthy nodes that test positive (%)",
        "Above 0, a node's results may repeat and conflict.",
        percent=True,
    ),
    "latent": _Question("A case can infect others after{unit}", "Counted from its own infection."),
    "sources": _Question("At most this many sources", "An outbreak may be introduced more than once."),
    "answers": _Question(
        "A further test tells",
        "This changes which test is worth the most.",
        {"time": "When the node fell ill", "status": "Only yes or no"},
    ),
    "weights": _Question(
        "The weights are",
        "What the numbers on the network's edges mean.",
        {"delay": "Delays", "distance": "Distances", "flow": "Flows", "none": "To be ignored"},
    ),
    "shape": _Question("Steadiness of moderate delays", "The gamma law's shape: the larger, the steadier."),
}
_SERIAL_INTERVAL = _Question("Usual time from one case to the next{unit}", "Also called the serial interval.")
_CONTACT_CHANCE = _Question(
    "Contacts that pass it on (%)", "Leave it at 100 to learn it from the results.", percent=True
)
_UNFOLDED = ("scale", "law", "noise", "lag", "latent")


def ask_about_model(investigation: Investigation, key: str) -> None:
    """Draw the questions, with what is assumed now as their answers."""
    names = _asked(investigation.assumed)
    usual, rare = ([name for name in names if (name in _UNFOLDED) == shown] for shown in (True, False))
    with st.container(horizontal=True):
        for name in usual:
            _ask(investigation, name, key)
    with st.expander("Tests that err, and more"), st.container(horizontal=True):
        for name in rare:
            _ask(investigation, name, key)
        default = "one node is left" if investigation.assumed.is_decisive else f"{100 * DEFAULT_CONFIDENCE:g}"
        st.number_input(
            "Stop testing when this sure (%)",
            1.0,
            100.0,
            investigation.confidence and 100 * investigation.confidence,
            step=1.0,
            format="%g",
            placeholder=default,
            key=f"{key}_confidence",
            width=280,
        )


def chosen_changes(investigation: Investigation, key: str) -> ModelChanges:
    """The answers that differ from what the `investigation` assumes."""
    model, state = investigation.assumed, st.session_state
    given: dict[str, Any] = {}
    for name in _asked(model):
        value, question = state.get(f"{key}_{name}"), _question(model, name)
        if name == "scale" and state.get(f"{key}_unknown"):
            value = None
        elif value is None:
            continue
        elif question.percent:
            value = round(value / 100, 12)
        elif not question.choices:
            value = _read(name, value, question)
        if field_text(value) != field_text(getattr(model, name)):
            given[name] = value
    confidence = state.get(f"{key}_confidence")
    return ModelChanges(given, confidence and round(confidence / 100, 12))


def _read(name: str, text: str, question: _Question) -> Any:
    try:
        return read_field(name, text.replace(" to ", ".."))
    except InputError:
        label = question.label.format(unit="")
        raise InputError(f"“{label}” needs a number, not {text!r}. {question.help}") from None


def _asked(model: Model) -> list[str]:
    idle: tuple[str, ...] = ("latent", "scale", "noise") if model.weights in SCALE_FREE else ("latent",)
    if model.weights == "contacts":
        idle = UNUSED_BY_LOGS
    return [name for name in dict.fromkeys([*_QUESTIONS, *FIELDS]) if name not in idle]


def _question(model: Model, name: str) -> _Question:
    if name == "scale" and model.weights == "none":
        return _SERIAL_INTERVAL
    if name == "chance" and model.weights == "contacts":
        return _CONTACT_CHANCE
    return _QUESTIONS.get(name) or _Question(FIELDS[name].label, FIELDS[name].help, FIELDS[name].choices)


def _ask(investigation: Investigation, name: str, key: str) -> None:
    model = investigation.assumed
    question, value = _question(model, name), getattr(model, name)
    units = {True: f" ({investigation.unit})", None: f" ({investigation.unit}, if dated)", False: ""}
    label = question.label.format(unit=units[clock_of(investigation).dates])
    common: dict[str, Any] = {"key": f"{key}_{name}", "help": question.help}
    with st.container(width=380 if name == "scale" else 280, gap="xxsmall"):
        if question.choices:
            choices = list(FIELDS[name].choices)
            if name == "law" and model.weights in SCALE_FREE:
                choices = [law for law in choices if not LAWS[law].bounded]
            words = {choice: question.choices.get(choice, choice) for choice in choices}
            st.selectbox(label, choices, choices.index(value), format_func=words.__getitem__, **common)
        elif question.percent:
            st.number_input(label, 0.0, 100.0, 100 * value, step=5.0, format="%g", **common)
        else:
            text = field_text(getattr(Model(), name) if value is None else value)
            st.text_input(label, text.replace("..", " to "), **common)
        if name == "scale":
            st.checkbox("I don't know", value is None, key=f"{key}_unknown")
