"""An open investigation: the answer, the picture, and the next test."""

from functools import partial
from typing import Any

import streamlit as st

import datasets
from sourceloc.investigations import example, investigation_setup, wording
from sourceloc.investigations.answer import MOST_TESTS, Answer
from sourceloc.model_fields import ModelChanges
from sourceloc.pages.investigate import result_forms
from sourceloc.pages.investigate.details import show_details
from sourceloc.pages.investigate.live_picture import show_picture
from sourceloc.pages.investigate.open_investigation import change_button, once
from sourceloc.pages.widgets.text import escape, show_errors


def show_findings(answer: Answer) -> list[Any]:
    """Draw it all, and return the suggested tests."""
    verdict = st.container(gap="xsmall")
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

    show_details(answer)
    return tests


def _lines(*sentences: str | None) -> str:
    return escape(" ".join(filter(None, sentences)))


def _show_verdict(answer: Answer, tests: list[Any]) -> None:
    if misfit := wording.misfit(answer):
        remedies = once("remedies", partial(wording.remedies, answer), "Looking for the cause")
        st.warning(f"**{escape(misfit)}**  \n{_lines(*remedies)}", icon=":material/warning:")
        if fitting := answer.fitting_model:
            _offer(answer, "Assume what would fit", fitting.differences(answer.model), key="fit")
        if count := answer.sources_needed:
            _offer(answer, f"Allow {count:,} sources", {"sources": count}, key="more_sources")
    alert = st.success if answer.status == "found" and answer.fits else st.info
    details = _lines(wording.extent(answer), wording.start(answer))
    alert(f"**{escape(wording.headline(answer, tests))}**  \n{details}")
    if stray := wording.stray_case(answer):
        st.warning(escape(stray), icon=":material/warning:")
    if account := once("account", partial(wording.account, answer), "Tracing the spread"):
        st.markdown("  \n".join(map(escape, account)))


def _offer(answer: Answer, label: str, changes: dict[str, Any], key: str) -> None:
    change_button(
        st.button,
        label,
        answer.investigation,
        lambda before, _: investigation_setup.with_model(before, ModelChanges(changes)),
        key=key,
    )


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
