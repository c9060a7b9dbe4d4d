"""The charts, table and downloads of the experiments that are open."""

from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st

from sourceloc import glossary
from sourceloc.charts import experiment_charts as charts
from sourceloc.exports import to_csv, to_parquet
from sourceloc.pages.experiment import chart_queries
from sourceloc.pages.widgets.database import database
from sourceloc.pages.widgets.figure import grid, show_chart

_FEW_RUNS = 30  # below this, an interval from the normal distribution is too narrow
_FIRST_CHARTED, _MOST_CHARTED = 4, 12
_CHARTS = {
    "curves": charts.candidates_chart,
    "budget": charts.budget_chart,
    "cost": charts.cost_chart,
    "success": charts.success_chart,
}
_DOWNLOADS = {
    "summary": chart_queries.summary_query,
    "runs": chart_queries.runs_query,
    "steps": chart_queries.steps_query,
}


def show_outcomes(experiment_ids: Sequence[int]) -> None:
    db = database()
    # Stored runs never change, so a result is good until another run arrives.
    version = db.rows(
        "SELECT created, runs_stored FROM experiments WHERE list_contains(?, experiment_id) ORDER BY ALL",
        [list(experiment_ids)],
    )
    summary = charts.name_arms(_query(chart_queries.summary_query(experiment_ids), str(db.path), version))
    if summary.empty:
        st.caption("Charts appear here with the first stored runs.")
        return
    _show_table(summary)
    arms = _pick_arms(summary) if len(summary) > _MOST_CHARTED else []
    for cell, (name, chart) in zip(grid(len(_CHARTS)), _CHARTS.items(), strict=True):
        sql = chart_queries.chart_query(name, experiment_ids, arms)
        rows = _query(sql, str(db.path), version)
        if not rows.empty:
            with cell:
                show_chart(chart(rows), sql, key=f"experiment_{name}")


def _pick_arms(summary: pd.DataFrame) -> list[tuple[int, int]]:
    """A study's experiment has dozens of arms, which no chart can hold."""
    arms = {row.method: (row.experiment_id, row.arm) for row in summary.itertuples()}
    first = list(arms)[:_FIRST_CHARTED]
    chosen = st.multiselect(
        f"Methods to chart, of {len(arms)}",
        list(arms),
        first,
        max_selections=_MOST_CHARTED,
        placeholder=f"The first {_FIRST_CHARTED}",
    )
    return [arms[method] for method in chosen or first]


def offer_downloads(experiment_ids: Sequence[int]) -> None:
    stem = f"experiment-{'-'.join(map(str, experiment_ids))}"
    with st.popover("Download", icon=":material/download:"):
        for name, query in _DOWNLOADS.items():
            with st.container(horizontal=True):
                for kind in ("CSV", "Parquet"):
                    st.download_button(
                        f"{name.capitalize()} as {kind}",
                        partial(_export, query(experiment_ids), kind),
                        f"{stem}-{name}.{kind.lower()}",
                        on_click="ignore",
                        width=170,
                    )


def _export(sql: str, kind: str) -> bytes:
    return (to_csv if kind == "CSV" else to_parquet)(database().query(sql))


@st.cache_data(max_entries=64, show_spinner=False)
def _query(sql: str, path: str, version: object) -> pd.DataFrame:
    return database().query(sql)


def _show_table(summary: pd.DataFrame) -> None:
    number = st.column_config.NumberColumn
    table = summary.copy()
    table["found"] = [
        f"{found:,} of {runs:,}" for found, runs in zip(table["found"], table["runs"], strict=True)
    ]
    table[["mean_cost", "mean_success", "mean_infected_fraction"]] *= 100
    columns = {
        "method": st.column_config.TextColumn("Method"),
        "found": st.column_config.TextColumn(
            "Sources found", help="Searches that ended with the source alone."
        ),
        "mean_dynamic": number("Tests", format="%.2f", help="Mean dynamic sensors in a search."),
        "mean_cost": number("Cost", format="%.2f%%", help="All sensors, as a share of the nodes."),
        "mean_success": number(
            "Success", format="%.1f%%", help="1 over the candidates left; 0 if the source is lost."
        ),
        "mean_elapsed": number(
            "Time taken", format="%.1f", help="From the outbreak's start to the search's end."
        ),
        "mean_infected_fraction": number("Infected by then", format="%.0f%%"),
    }
    st.dataframe(table[list(columns)], column_config=columns, hide_index=True)
    notes = [glossary.explain(glossary.GAINS, summary["gain"])]
    if summary["runs"].min() < _FEW_RUNS:
        notes.append(f"With fewer than {_FEW_RUNS} epidemics, the intervals below are only a rough guide.")
    st.caption(" ".join(notes))
