"""An open investigation: the answer, the picture, the next test, and the details behind them."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

import datasets
from sourceloc.investigations import (
    answer_charts,
    answer_tables,
    example,
    investigation_setup,
    investigation_store,
    wording,
)
from sourceloc.investigations.answer import MOST_TESTS, Answer
from sourceloc.investigations.stability import stability
from sourceloc.model_fields import ModelChanges
from sourceloc.pages.investigate import assumptions_form, result_forms
from sourceloc.pages.investigate.live_picture import show_picture
from sourceloc.pages.investigate.open_investigation import change_button, once
from sourceloc.pages.widgets.figure import show_chart, show_query
from sourceloc.pages.widgets.text import escape, show_errors
from sourceloc.setting_names import with_labels

_LISTED_NODES = 200
_TABS = ["Ranking", "How it holds up", "Results", "Assumptions", "Nodes to watch", "What was understood"]


def show_findings(answer: Answer) -> list[Any]:
    """Draw it all, and return the suggested tests."""
    investigation, verdict = answer.investigation, st.container(gap="xsmall")
    with verdict, st.container():
        doing = "Working out the answer. The first time, this also compiles the search."
        once("ranking", partial(wording.summary, answer, []), doing)
    picture, side = st.columns([5, 3], gap="medium")
    testing = side.container(border=True)
    with testing:
        tests = _show_next_tests(answer)
    with verdict:
        _show_verdict(answer, tests)
    with picture:
        name = show_picture(answer, tests)
    with testing:
        result_forms.enter_result(answer, tests, _show_evidence(answer, name))
    with side:
        _show_assumed(answer)

    ranking, holding, entered, assumed, watched, understood = st.tabs(_TABS, key="details", on_change="rerun")
    with ranking:
        _show_ranking(answer)
    with holding:
        if holding.open:
            _show_stability(answer)
    with entered:
        left, right = st.columns(2, gap="large")
        with left:
            result_forms.list_results(answer)
            show_query(investigation_store.results_query(investigation), "table", key="results")
        with right:
            result_forms.upload_results(investigation)
    with assumed:
        assumptions_form.edit_model(investigation)
        assumptions_form.edit_nodes(investigation)
    with watched:
        assumptions_form.plan_sensors(investigation)
    with understood:
        st.markdown("\n\n".join(map(escape, wording.understood(investigation, with_labels))))
    return tests


def _lines(*sentences: str | None) -> str:
    return escape(" ".join(filter(None, sentences)))


def _show_verdict(answer: Answer, tests: list[Any]) -> None:
    if misfit := wording.misfit(answer):
        remedies = once("remedies", partial(wording.remedies, answer), "Looking for the cause")
        st.warning(f"**{escape(misfit)}**  \n{_lines(*remedies)}", icon=":material/warning:")
        if fitting := answer.fitting_model:
            changes = ModelChanges(fitting.differences(answer.model))
            change_button(
                st.button,
                "Assume what would fit",
                answer.investigation,
                lambda before, _: investigation_setup.with_model(before, changes),
                key="fit",
            )
        if count := answer.sources_needed:
            more = ModelChanges({"sources": count})
            change_button(
                st.button,
                f"Allow {count:,} sources",
                answer.investigation,
                lambda before, _: investigation_setup.with_model(before, more),
                key="more_sources",
            )
    alert = st.success if answer.status == "found" and answer.fits else st.info
    details = _lines(wording.extent(answer), wording.start(answer))
    alert(f"**{escape(wording.headline(answer, tests))}**  \n{details}")
    if account := once("account", partial(wording.account, answer), "Tracing the spread"):
        st.markdown("  \n".join(map(escape, account)))


def _show_assumed(answer: Answer) -> None:
    if example.is_example(answer.investigation):
        st.caption(example.STORY)
    st.caption(_lines(wording.assumed(answer), wording.guarantee(answer)))
    if facts := wording.sharpening(answer):
        st.caption(escape(facts))


def _show_next_tests(answer: Answer) -> list[Any]:
    advice, key = st.container(), f"next_{answer.investigation.name}"
    if answer.status == "found" and answer.fits:
        count, now = 1, ""
    else:
        with st.expander("Several tests, or a later time", type="compact"):
            count = st.number_input("Tests to make together", 1, MOST_TESTS, key=f"{key}_count")
            now = st.text_input("Time of the tests", placeholder="the latest time entered", key=f"{key}_now")
    with advice, show_errors():
        tests = once((count, now), partial(answer.next_tests, count, now.strip() or None), "Choosing tests")
        st.subheader(escape(wording.advice(answer, tests)), anchor=False)
        return tests
    return []


def _show_evidence(answer: Answer, name: str | None) -> Any:
    """Of the node that was clicked or looked for. Returns that node, if there is one."""
    with st.container(), show_errors():
        if name is not None:
            (node,) = datasets.match_nodes(answer.network, [name])
            st.markdown(f"**{escape(node)}**  \n{_lines(*wording.evidence(answer, node))}")
            return node
    return None


def _show_table(table: answer_tables.Table) -> None:
    headings, rows = table
    numbers = {heading: int for heading in headings if heading.lower().endswith("rank")}
    frame = pd.DataFrame(rows, columns=headings).astype(numbers)
    st.dataframe(frame, hide_index=True, height=min(390, 38 + 35 * len(rows)))


def _show_ranking(answer: Answer) -> None:
    if not answer.cases:
        st.caption("Nodes are ranked once there is a case. Until then, plan *Nodes to watch*.")
        return
    left, right = st.columns(2, gap="large")
    with left:
        _show_table(answer_tables.ranking_table(answer, _LISTED_NODES))
        if len(answer.network) > _LISTED_NODES:
            st.caption(
                f"The first {_LISTED_NODES} of {len(answer.network):,} nodes. The exports have them all."
            )
        st.markdown(escape(once("why", partial(wording.why, answer, answer.leaders[0]), "Explaining")))
    with right:
        show_chart(once("arrivals", partial(answer_charts.arrival_chart, answer), "Drawing"), key="arrivals")
        if (curve := once("curve", partial(answer_charts.curve, answer), "Drawing")) is not None:
            show_chart(curve, investigation_store.curve_query(answer.investigation), key="curve")


def _show_stability(answer: Answer) -> None:
    if not answer.cases:
        st.caption("There is no leader to check until there is a case.")
        return
    found = once("stability", partial(stability, answer), "Ranking again under other assumptions")
    for sentence, table in answer_tables.stability_tables(answer, found):
        st.markdown(f"**{escape(sentence)}**")
        _show_table(table)
