"""The answer's picture on a page: it zooms, pans, finds a node, plays the spread, and reports a click."""

from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from sourceloc.charts import outbreak
from sourceloc.investigations import answer_picture
from sourceloc.investigations.answer import Answer
from sourceloc.pages.investigate.open_investigation import ground_of, once
from sourceloc.pages.widgets.text import escape

_PARTS = {
    kind: Path(__file__).with_suffix(f".{kind}").read_text(encoding="utf-8") for kind in ("html", "css", "js")
}


def show_picture(answer: Answer, tests: list[Any]) -> str | None:
    """Returns the name that was clicked or looked for since the investigation last changed."""
    on, revision = ground_of(answer, tests), answer.investigation.revision
    # Its text is escaped already, and the script adds none but as text.
    markup = once(("picture", *tests), partial(answer_picture.figures, answer, tests, on), "Drawing")
    mount = st.components.v2.component(
        "outbreak_picture", html=_PARTS["html"], css=outbreak.STYLE + _PARTS["css"], js=_PARTS["js"]
    )
    data = {"markup": str(markup), "ground": str(hash(on.backdrop)), "revision": revision}
    picked = mount(key="picture", data=data, on_picked_change=lambda: None).get("picked")
    if caption := answer_picture.caption(answer, tests, on):
        st.caption(escape(caption))
    return picked["name"] if picked and picked["revision"] == revision else None
