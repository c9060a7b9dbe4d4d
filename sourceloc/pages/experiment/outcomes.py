"""The charts, table and downloads of the experiments that are open."""

from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st

from sourceloc import glossary
from sourceloc.charts import experiment_charts as charts
from sourceloc.exports import to_csv, to_parquet
from sourceloc.pages.experiment import chart_queries
from sourceloc.pages.experiment.paired_comparison import show_differences
from sourceloc.pages.widgets.database import database
from sourceloc.pages.widgets.figure import grid, show_chart

_FEW_RUNS = 30  # below this, an interval from the normal distribution is too narrow
_FIRST_CHARTED, _MOST_CHARTED = 4, 12
_OF_PROBABILITIES = ("share_right", "mean_probability", "share_covered")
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
    query = partial(_query, path=str(db.path), version=version)
    summary = charts.name_arms(query(chart_queries.summary_query(experiment_ids)))
    if summary.empty:
        st.caption("Charts appear here with the first stored runs.")
        return
    by_probability = summary["confidence"].notna().any()
    _show_table(summary, by_probability, _time_unit(experiment_ids))
    arms = _pick_arms(summary) if len(summary) > _MOST_CHARTED else []
    if arms:
        summary = summary[[arm in arms for arm in zip(summary["experiment_id"], summary["arm"], strict=True)]]
    methods = summary[["experiment_id", "arm", "method"]]

    def show(*names: str, arms: Sequence[tuple[int, int]] = arms) -> None:
        queries = {name: chart_queries.chart_query(name, experiment_ids, arms) for name in names}
        # Runs of format 1 have no probabilities.
        rows = {name: (found := query(sql)).dropna(subset=found.columns[-1]) for name, sql in queries.items()}
        drawable = [name for name in names if len(rows[name])]
        for cell, name in zip(grid(len(drawable)), drawable, strict=True):
            with cell:
                show_chart(
                    charts.CHARTS[name](rows[name].merge(methods)), queries[name], key=f"experiment_{name}"
                )

    quality = "right" if by_probability else "success"
    # AllStatic takes no steps: its one further reading may come many steps of a search later.
    online = summary.loc[summary["mode"] == "online", ["experiment_id", "arm"]].to_numpy().tolist()
    show("curves", "shortlist", arms=online if 0 < len(online) < len(summary) else arms)
    show("cost", quality)
    show_differences(summary, ["sensors", quality], query)
    # Where every search ends with the source alone, there is nothing to calibrate.
    in_doubt = by_probability or (summary["found"] < summary["runs"]).any()
    show("budget", *["calibration"] * bool(in_doubt))


def _time_unit(experiment_ids: Sequence[int]) -> str:
    units = database().rows(
        "SELECT DISTINCT delay_unit FROM experiment_networks JOIN networks USING (network_id) "
        "WHERE list_contains(?, experiment_id)",
        [list(experiment_ids)],
    )
    return (len(units) == 1 and units[0][0]) or "weight units"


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


def _show_table(summary: pd.DataFrame, by_probability: bool, unit: str) -> None:
    number = st.column_config.NumberColumn
    table = summary.copy()
    table["found"] = [
        f"{found:,} of {runs:,}" for found, runs in zip(table["found"], table["runs"], strict=True)
    ]
    table[["mean_cost", "mean_success", "mean_infected_fraction", *_OF_PROBABILITIES]] *= 100
    columns = {
        "method": st.column_config.TextColumn("Method"),
        "found": st.column_config.TextColumn(
            "Sources found", help="Searches that ended with the source alone."
        ),
        "share_right": number("Right", format="%.0f%%", help="Searches whose leader is the source."),
        "mean_probability": number("Sure", format="%.0f%%", help="The mean probability of the leader."),
        "share_covered": number(
            "Covered", format="%.0f%%", help="Searches whose 90% shortlist holds the source."
        ),
        "mean_dynamic": number("Tests", format="%.2f", help="Mean dynamic sensors in a search."),
        "mean_cost": number("Cost", format="%.2f%%", help="All sensors, as a share of the nodes."),
        "mean_success": number(
            "Success", format="%.1f%%", help="1 over the candidates left; 0 if the source is lost."
        ),
        "mean_elapsed": number(
            f"Time taken ({unit})",
            format="%.1f",
            help="From the outbreak's start to the search's end, in the unit of the edges' weights.",
        ),
        "mean_infected_fraction": number("Infected by then", format="%.0f%%"),
    }
    unwanted = ("found", "mean_success") if by_probability else _OF_PROBABILITIES
    shown = [name for name in columns if name not in unwanted]
    st.dataframe(table[shown], column_config=columns, hide_index=True)
    notes = [glossary.explain(glossary.GAINS, summary["gain"])]
    if summary["runs"].min() < _FEW_RUNS:
        notes.append(f"With fewer than {_FEW_RUNS} epidemics, the intervals below are only a rough guide.")
    st.caption(" ".join(notes))
