"""The first page: what the tool does, and one search to step through."""

import streamlit as st

from sourceloc.charts.network_layout import Layout, lay_out
from sourceloc.experiments.replay import Replay
from sourceloc.pages.home import demonstration
from sourceloc.pages.widgets.navigation import page_file
from sourceloc.pages.widgets.replay_player import show_replay

NEXT_PAGES = {
    "investigate": ("Investigate an outbreak", "Bring a network and dated cases. Learn whom to test next."),
    "experiment": ("Run an experiment", "Compare ways of choosing tests over many simulated epidemics."),
    "studies": ("Repeat the paper's studies", "See its figures beside ours, and the questions it left open."),
}


@st.cache_resource(max_entries=16, show_spinner="Simulating. The first time, this also compiles the search.")
def outbreak(seed: int) -> tuple[Replay, Layout]:
    replay = demonstration.recorded() if seed == demonstration.RECORDED_SEED else demonstration.simulate(seed)
    return replay, lay_out(replay.network)


def another() -> None:
    st.session_state["home_seed"] += 1


st.title("Find where an outbreak started")
st.markdown(
    "**sourceloc** traces a disease, a worm or a rumour back to its source on a network, with as few tests "
    "as possible. After each test it rules out the nodes that cannot be the source, and picks the next one "
    "to test."
)

seed = st.session_state.setdefault("home_seed", demonstration.RECORDED_SEED)
with st.container(border=True):
    replay, layout = outbreak(seed)
    show_replay(replay, layout, key=f"home_{seed}")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Simulate another outbreak", icon=":material/casino:", on_click=another)
        st.caption(
            f"{'A recording of a' if seed == demonstration.RECORDED_SEED else 'A'} simulated outbreak on "
            f"{len(replay.network)} nodes. Each transmission takes up to {demonstration.NOISE:.0%} more or "
            "less time than expected."
        )

for column, (name, (label, purpose)) in zip(st.columns(len(NEXT_PAGES)), NEXT_PAGES.items(), strict=True):
    with column.container(border=True, height="stretch", gap="xsmall"):
        st.page_link(page_file(name), label=f"**{label}**", icon=":material/arrow_forward:")
        st.caption(purpose)
