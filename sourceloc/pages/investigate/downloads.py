"""The files that can be taken away from an open investigation."""

from functools import partial
from typing import Any

import streamlit as st

from sourceloc.investigations import answer_files, html_report
from sourceloc.investigations.answer import Answer
from sourceloc.pages.investigate.open_investigation import ground_of


def offer_downloads(answer: Answer, tests: list[Any]) -> None:
    """Each file is made only when it is asked for."""
    files: list[tuple[str, Any, str, str]] = [
        (
            "Report as HTML",
            partial(html_report.as_html, on=ground_of(answer, tests)),
            "report.html",
            "text/html",
        ),
        ("Ranking as CSV", answer_files.as_csv, "ranking.csv", "text/csv"),
    ]
    if answer.network.geographic:
        files.append(
            ("Ranking as GeoJSON", answer_files.as_geojson, "ranking.geojson", "application/geo+json")
        )
    for label, make, name, kind in files:
        st.download_button(label, partial(make, answer, tests), name, kind, on_click="ignore")
