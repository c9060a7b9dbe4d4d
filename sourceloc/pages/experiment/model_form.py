"""The part of an experiment's form that says how epidemics spread and what tests tell."""

from typing import Any

import streamlit as st

from engine import Model
from sourceloc.model_fields import (
    CONFIDENCE_HELP,
    FIELDS,
    UNUSED_BY_LOGS,
    ModelChanges,
    field_text,
    read_field,
)
from sourceloc.pages.widgets.text import choices_help

_ASKED_ELSEWHERE = ("noise", "weights")
_COLUMNS = 4


def ask_for_model(on_log: bool = False) -> tuple[dict[str, str], dict[str, list[Any]]]:
    """Draw the fields. Gives what was typed for the model, and the settings of the search."""
    typed = {}
    with st.expander(
        "Beyond the paper's model: unbounded delays, late reports, tests that err, several sources",
        expanded=on_log,
        type="compact",
    ):
        unasked = UNUSED_BY_LOGS if on_log else (*_ASKED_ELSEWHERE, "latent")
        names = [name for name in FIELDS if name not in unasked]
        cells = [cell for _ in range(0, len(names), _COLUMNS) for cell in st.columns(_COLUMNS)]
        for cell, name in zip(cells, names, strict=False):
            field, usual = FIELDS[name], field_text(getattr(Model(), name))
            if field.choices:
                choices, help = list(field.choices), choices_help(field.help, field.choices)
                typed[name] = cell.selectbox(field.label, choices, choices.index(usual), help=help)
            else:
                typed[name] = cell.text_input(field.label, placeholder=usual, help=field.help)
        first, rest = st.columns([1, _COLUMNS - 1], vertical_alignment="bottom")
        confidence = first.number_input(
            "Confidence", value=None, step=0.05, format="%g", placeholder="such as 0.95", help=CONFIDENCE_HELP
        )
        naive = rest.checkbox("Compare with a naive search, which assumes the paper's model all the same")
        st.caption(
            "These describe the epidemics and the search alike. With no confidence, a search goes on to one "
            "candidate where bounds allow, and otherwise until it is 95% sure. If only the law is changed, "
            "the search knows of it only when it has a confidence."
        )
    return typed, {"confidence": [confidence], "naive": [False, True] if naive else [False]}


def typed_model(typed: dict[str, str]) -> Model:
    """The model that those fields state. An empty one keeps its default."""
    given = {name: read_field(name, text) for name, text in typed.items() if text.strip()}
    return ModelChanges(given).applied_to()
