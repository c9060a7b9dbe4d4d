"""Driving the pages through Streamlit's own test driver, with no browser."""

import json
import sys

import pyarrow as pa
from streamlit.testing.v1 import AppTest
from streamlit.util import calc_hash

from tests.sourceloc.driving import ROOT


def visit(name, state=None, **address):
    app = AppTest.from_file(str(ROOT / "streamlit_app.py"), default_timeout=180)
    app.query_params.update(address)
    for key, value in (state or {}).items():
        app.session_state[key] = value
    # Before a first run, `switch_page` would take the name of the script for the address of the page.
    app._page_hash = calc_hash(name)
    return rerun(app)


def rerun(part):
    # Streamlit leaves its script as the main module, which the workers of a later test would then run.
    main = sys.modules["__main__"]
    try:
        app = part.run()
    finally:
        sys.modules["__main__"] = main
    assert [error.value for error in app.exception] == []
    return app


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label.startswith(label))


def plain(elements):
    return " ".join(element.value for element in elements).replace("\\", "").replace(":red[]", "")


def drawn(app, title):
    """The rows of the chart whose title starts so."""
    (chart,) = (chart.proto for chart in app.get("vega_lite_chart") if chart.proto.alt.startswith(title))
    name = json.loads(chart.spec).get("data", {}).get("name")
    data = next((each.data for each in chart.datasets if each.name == name), chart.data)
    return pa.ipc.open_stream(data.data).read_all().to_pylist()
