"""An open investigation: the answer, the next test, and the details behind them."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from sourceloc.investigations import answer_charts, example, investigation_store, report, wording
from sourceloc.investigations.answer import MOST_TESTS, Answer
from sourceloc.pages.investigate import assumptions_form, open_investigation, result_forms
from sourceloc.pages.widgets.figure import show_chart, show_query
from sourceloc.pages.widgets.text import escape, show_errors
from sourceloc.setting_names import with_labels

_LISTED_NODES = 200


def show_findings(answer: Answer) -> list[Any]:
    """Draw it all, and return the suggested tests."""
    investigation = answer.investigation
    if example.is_example(investigation):
        st.caption(example.STORY)
    verdict = st.container()

    testing, picture = st.columns([2, 3], gap="large")
    with testing, st.container(border=True):
        tests = _show_next_tests(answer)
        result_forms.enter_result(answer, tests)
    headline, *rest = wording.summary(answer, tests)
    alert = (
        verdict.warning if not answer.fits else verdict.success if answer.status == "found" else verdict.info
    )
    alert(f"**{escape(headline)}**  \n" + "  \n".join(map(escape, rest)))
    with picture:
        layout = open_investigation.layout_of(investigation.revision, tuple(tests), answer)
        show_chart(answer_charts.drawing(answer, layout, tests), key="ranking", caption=layout.caption)

    ranking, entered, assumed, understood = st.tabs(["Ranking", "Results", "Settings", "What was understood"])
    with ranking:
        _show_ranking(answer)
    with entered:
        left, right = st.columns(2, gap="large")
        with left:
            result_forms.list_results(answer)
            show_query(investigation_store.results_query(investigation), "table", key="results")
        with right:
            result_forms.upload_results(investigation)
    with assumed:
        assumptions_form.edit_model(investigation)
        left, right = st.columns(2, gap="large")
        with left:
            assumptions_form.edit_nodes(investigation)
        with right:
            assumptions_form.plan_sensors(investigation)
    with understood:
        st.markdown("\n\n".join(map(escape, wording.understood(investigation, with_labels))))
    return tests


def _show_next_tests(answer: Answer) -> list[Any]:
    advice, key = st.container(), f"next_{answer.investigation.name}"
    if answer.status == "found":
        count, now = 1, ""
    else:
        with st.expander("Several tests, or a later time", type="compact"):
            count = st.number_input("Tests to make together", 1, MOST_TESTS, key=f"{key}_count")
            now = st.text_input("Time of the tests", placeholder="the latest time entered", key=f"{key}_now")
    with advice, show_errors():
        tests = open_investigation.next_tests(answer, count, now.strip() or None)
        st.subheader(escape(wording.advice(answer, tests)), anchor=False)
        return tests
    return []


def _show_ranking(answer: Answer) -> None:
    if not answer.cases:
        st.caption("Nodes are ranked once there is a case. Until then, plan which to watch under *Settings*.")
        return
    left, right = st.columns([3, 2], gap="large")
    with left:
        headings, rows = report.ranking_table(answer, _LISTED_NODES)
        table = pd.DataFrame(rows, columns=headings).astype({"Rank": int})
        st.dataframe(table, hide_index=True, height=min(390, 38 + 35 * len(rows)))
        if len(rows) < len(answer.network):
            st.caption(
                f"The first {len(rows)} of {len(answer.network):,} nodes. The CSV export has them all."
            )
    with right, show_errors():
        if (curve := answer_charts.curve(answer)) is not None:
            show_chart(curve, investigation_store.curve_query(answer.investigation), key="curve")
        leader = str(answer.ranking.top(1)[0][0])
        name = st.text_input("Why is a node in or out?", placeholder=leader)
        st.markdown(escape(wording.why(answer, name.strip() or leader)))


def offer_downloads(answer: Answer, tests: Sequence[Any]) -> None:
    """Each file is made only when it is asked for."""
    st.download_button(
        "Ranking as CSV", lambda: report.as_csv(answer, tests), "ranking.csv", "text/csv", on_click="ignore"
    )
    st.download_button(
        "Report as HTML", lambda: report.as_html(answer, tests), "report.html", "text/html", on_click="ignore"
    )
