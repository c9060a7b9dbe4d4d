"""The tabs under an answer. Only the open one is drawn, since every click draws the page again."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from sourceloc.investigations import answer_charts, answer_tables, investigation_store, wording
from sourceloc.investigations.answer import Answer
from sourceloc.investigations.stability import stability
from sourceloc.pages.investigate import assumptions_form, result_forms
from sourceloc.pages.investigate.open_investigation import once
from sourceloc.pages.widgets.figure import show_chart, show_query
from sourceloc.pages.widgets.text import escape
from sourceloc.setting_names import with_labels

_LISTED_NODES = 200


def show_details(answer: Answer) -> None:
    parts: dict[str, Callable[[Answer], None]] = {
        "Ranking": _show_ranking,
        "How it holds up": _show_stability,
        "Results": _show_results,
        "Assumptions": _show_assumptions,
        "Nodes to watch": lambda answer: assumptions_form.plan_sensors(answer.investigation),
        "What was understood": _show_understood,
    }
    for tab, show in zip(st.tabs(list(parts), key="details", on_change="rerun"), parts.values(), strict=True):
        if tab.open:
            with tab:
                show(answer)


def _show_table(table: answer_tables.Table) -> None:
    headings, rows = table
    numbers = {heading: int for heading in headings if heading in ("Rank", "Its rank", "Entry")}
    frame = pd.DataFrame(rows, columns=headings).astype(numbers)
    st.dataframe(frame, hide_index=True, height=min(390, 38 + 35 * len(rows)))


def _show_ranking(answer: Answer) -> None:
    if not answer.cases:
        st.caption("Nodes are ranked once there is a case. Until then, plan *Nodes to watch*.")
        return
    st.markdown(escape(once("why", partial(wording.why, answer, answer.leaders[0]), "Explaining")))
    left, right = st.columns(2, gap="large")
    with left:
        _show_table(answer_tables.ranking_table(answer, _LISTED_NODES))
        if len(answer.network) > _LISTED_NODES:
            st.caption(
                f"The first {_LISTED_NODES} of {len(answer.network):,} nodes. The exports have them all."
            )
    with right:
        show_chart(once("arrivals", partial(answer_charts.arrival_chart, answer), "Drawing"), key="arrivals")


def _show_stability(answer: Answer) -> None:
    if not answer.cases:
        st.caption("There is no leader to check until there is a case.")
        return
    found = once("stability", partial(stability, answer), "Ranking again under other assumptions")
    for sentence, table in answer_tables.stability_tables(answer, found):
        st.markdown(f"**{escape(sentence)}**")
        _show_table(table)


def _show_results(answer: Answer) -> None:
    investigation = answer.investigation
    left, right = st.columns(2, gap="large")
    with right:
        result_forms.add_file(investigation)
    with left:
        if not investigation.entries:
            st.caption("No result has been entered yet.")
            return
        result_forms.undo_any(investigation)
        _show_table(answer_tables.result_table(answer))
        show_query(investigation_store.results_query(investigation), "table", key="results")
        if (curve := once("curve", partial(answer_charts.curve, answer), "Drawing")) is not None:
            show_chart(curve, investigation_store.curve_query(investigation), key="curve")


def _show_assumptions(answer: Answer) -> None:
    assumptions_form.edit_model(answer.investigation)
    assumptions_form.edit_nodes(answer.investigation)


def _show_understood(answer: Answer) -> None:
    st.markdown("\n\n".join(map(escape, wording.understood(answer.investigation, with_labels))))
