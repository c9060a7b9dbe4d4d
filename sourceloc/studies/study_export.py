"""A study's results as files that need neither this program nor a connection."""

import html
import json
from functools import cache
from pathlib import Path

import altair as alt
import pandas as pd
import vl_convert

from sourceloc.exports import to_csv, write_file
from sourceloc.studies.definitions import STUDIES
from sourceloc.studies.study import Figure, Sample, Scope
from sourceloc.studies.study_results import Results, readable
from storage import Database

_WIDTH = 520
_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 52rem; margin: 2rem auto; padding: 0 1rem; }
body > div { overflow-x: auto; margin: 1.5rem 0 0.5rem; }
table { border-collapse: collapse; font-size: 14px; }
td, th { padding: 0.2rem 0.6rem; text-align: right; border-bottom: 1px solid #ddd; }
pre { white-space: pre-wrap; font-size: 13px; }
"""


def write_results(database: Database, name: str, sample: Sample, results: Results, folder: Path) -> None:
    """Write an SVG and a CSV for each figure, the summary and every point as CSV, and a page with it all."""
    # A drawing is seen without the page's key.
    subtitle = " ".join(filter(None, [results.subtitle, "95% intervals." if STUDIES[name].arms else None]))
    for figure, data in results.figures:
        drawing = vl_convert.vegalite_to_svg(_specification(figure, data, subtitle))
        write_file(folder / f"{name}-{figure.name}.svg", drawing.encode())
        write_file(folder / f"{name}-{figure.name}.csv", to_csv(data))
    view = "study_results" if STUDIES[name].arms else "study_statistics"
    points = database.query(f"SELECT * FROM {view} WHERE {Scope(name, sample.name).sql} ORDER BY ALL")
    write_file(folder / f"{name}.csv", to_csv(points))
    write_file(folder / f"{name}-summary.csv", to_csv(results.summary))
    write_file(folder / f"{name}.html", to_html(name, sample, results))


def to_html(name: str, sample: Sample, results: Results) -> bytes:
    """One page that fetches nothing: the charts with their tooltips and queries, and the summary."""
    study = STUDIES[name]
    texts = [study.description, *results.key, str(study.part_of(sample)), *results.notices]
    parts = [
        '<!doctype html><html lang="en"><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{html.escape(study.title)}</title><style>{_STYLE}</style><script>{_chart_library()}</script>",
        f"<h1>{html.escape(study.title)}</h1>",
        *(f"<p>{html.escape(text)}</p>" for text in texts),
    ]
    for number, (figure, data) in enumerate(results.figures):
        specification = json.dumps(_specification(figure, data, results.subtitle)).replace("<", r"\u003c")
        parts += [
            f'<div><span id="chart{number}"></span></div>',
            f'<script>vegaEmbed("#chart{number}", {specification}, {{actions: false}})</script>',
            "<details><summary>SQL behind this chart</summary>",
            f"<pre>{html.escape(figure.sql)}</pre></details>",
        ]
    parts.append(f"<div>{readable(results.summary).to_html(index=False, border=0)}</div>")
    parts.append(f"<p>{html.escape(results.columns_key)}</p></html>")
    return "\n".join(parts).encode()


def _specification(figure: Figure, data: pd.DataFrame, subtitle: str | None) -> dict:
    chart = figure.chart(data, subtitle).properties(width=_WIDTH, background="white")
    # The curves of long searches have more rows than Altair embeds by default.
    with alt.data_transformers.enable("default", max_rows=None):
        return chart.to_dict(validate=False)


@cache
def _chart_library() -> str:
    return vl_convert.javascript_bundle()  # type: ignore[call-arg]  # its stub leaves out the default
