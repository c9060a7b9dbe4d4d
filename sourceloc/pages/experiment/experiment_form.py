"""Setting up an experiment."""

from typing import Any

import streamlit as st

from engine import GAINS, PLACEMENTS, RULES, InputError, settings
from sourceloc import glossary
from sourceloc.experiments import Experiment, combine_arms, create_experiment
from sourceloc.experiments.arm import with_all_static
from sourceloc.experiments.experiment_jobs import start_experiment
from sourceloc.pages.experiment.model_form import ask_for_model, typed_model
from sourceloc.pages.widgets.database import database
from sourceloc.pages.widgets.network_picker import Picked, pick_network
from sourceloc.pages.widgets.text import Notices, choices_help, show_errors

NOTICES_STATE = "experiment_notices"  # what was said while the last experiment was set up, by its number
_NOISES = (0.0, 0.1, 0.2, 0.3, 0.5)


def ask_for_experiment() -> int | None:
    """Draw the form. When it is sent, store and start the experiment, and return its number."""
    left, right = st.columns(2, gap="large")
    with left:
        picked = pick_network("experiment")
    on_log = picked is not None and picked.network.contacts is not None
    with right:
        arms = _compared_settings(on_log)
    arms |= _sensor_settings(columns := st.columns(4))
    runs = columns[3].number_input("Epidemics", value=100, step=50, help="Every method faces the same ones.")
    all_static = st.checkbox(
        "Compare with AllStatic, which spends the budget on further static sensors",
        help="They are read at detection, or when the first gain's search would have ended. With no budget, "
        "it gets as many again as there are static sensors.",
    )
    typed, searches = ask_for_model(on_log)
    with st.expander("More settings", type="compact"):
        first, second, third = st.columns(3)
        arms |= _rare_settings(first, second)
        seed = third.number_input("Seed", value=0, help="The same seed gives the same epidemics and results.")
        name = third.text_input("Name", placeholder="optional")
    if (
        st.button("Run experiment", type="primary", icon=":material/play_arrow:", disabled=picked is None)
        and picked
    ):
        with show_errors(), st.spinner("Starting"):
            arms |= searches | {"model": [typed_model(typed)]}
            return _start(picked, arms, all_static, runs=runs, seed=seed, name=name.strip() or None)
    return None


def _compared_settings(on_log: bool) -> dict[str, list[Any]]:
    offered = [
        name for name, gain in GAINS.items() if not on_log or gain.beyond_bounds or not gain.needs_distances
    ]
    gains = st.pills(
        "Gains: ways to choose the next test",
        offered,
        selection_mode="multi",
        default=[name for name in (settings.DEFAULT_GAIN, "size", "rc") if name in offered],
        help=choices_help("A gain is a way to choose the next node to test.", glossary.GAINS),
    )
    if on_log:
        return {"gain": gains, "noise": [f"{settings.DEFAULT_NOISE:g}"]}
    noises = st.multiselect(
        "Noise in the transmission times",
        [f"{noise:g}" for noise in _NOISES],
        [f"{settings.DEFAULT_NOISE:g}"],
        accept_new_options=True,
        placeholder="Choose, or type a number from 0 to 1",
        help="With 0.2, passing the infection on takes up to 20% more or less time than the edge's weight. "
        "Choose several to compare them, or type your own. The paper calls it ε.",
    )
    return {"gain": gains, "noise": noises}


def _sensor_settings(columns: Any) -> dict[str, list[Any]]:
    static = columns[0].text_input(
        "Static sensors",
        settings.DEFAULT_STATIC,
        help="Placed before the outbreak, to detect it. A count such as 5, or a share such as 2%.",
    )
    budget = columns[1].text_input(
        "Budget of tests",
        placeholder="no limit",
        help="The most dynamic sensors that one search may place. A count such as 5, or a share such as 2%.",
    )
    delay = columns[2].number_input(
        "Time between tests",
        value=None,
        step=0.5,
        format="%g",
        placeholder="one time unit",
        help="In the units of the edge weights. One time unit is 1 on built-in networks, and the median "
        "weight on others. The paper calls it δ.",
    )
    return {"static": [static.strip()], "budget": [budget.strip() or None], "delay": [delay]}


def _rare_settings(first: Any, second: Any) -> dict[str, list[Any]]:
    rules = first.pills(
        "Rules",
        list(RULES),
        selection_mode="multi",
        default=settings.DEFAULT_RULE,
        help=choices_help(
            "Neither rule drops the source while delays stay within the noise.", glossary.RULES
        ),
    )
    tolerance = first.number_input(
        "Tolerance",
        value=1.0,
        step=0.1,
        help="The rule allows this share of the noise. Below 1 it saves tests, and may lose the source.",
    )
    placement = second.selectbox(
        "Placement of static sensors",
        list(PLACEMENTS),
        list(PLACEMENTS).index(settings.DEFAULT_PLACEMENT),
        help=choices_help("Where the sensors wait for an outbreak.", glossary.PLACEMENTS),
    )
    return {"rule": rules, "tolerance": [tolerance], "placement": [placement]}


def _start(picked: Picked, settings_by_name: dict[str, list[Any]], all_static: bool, **request: Any) -> int:
    for name, values in settings_by_name.items():
        if not values:
            raise InputError(f"Choose at least one {name}.")
    arms = combine_arms(**settings_by_name | {"noise": list(map(_noise, settings_by_name["noise"]))})
    arms = with_all_static(arms) if all_static else arms
    db = database()
    experiment = Experiment(
        picked.loaded.built_in or picked.loaded.name, arms, options=picked.options, **request
    )
    notices = Notices()
    number = create_experiment(db, experiment, notices, named=picked.loaded)
    st.session_state[NOTICES_STATE] = {number: notices.texts}
    start_experiment(db, number)
    return number


def _noise(text: str) -> float:
    try:
        return float(text.rstrip("% ").replace(",", ".")) / (100 if "%" in text else 1)
    except ValueError:
        raise InputError(f"The noise must be a number from 0 to 1, not {text!r}.") from None
