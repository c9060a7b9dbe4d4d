"""The arms of an experiment against one of them, epidemic by epidemic."""

from collections.abc import Callable, Sequence

import pandas as pd
import streamlit as st

from sourceloc.charts.experiment_charts import difference_chart
from sourceloc.pages.experiment.chart_queries import difference_query
from sourceloc.pages.widgets.figure import grid, show_chart


def show_differences(
    summary: pd.DataFrame, measures: Sequence[str], query: Callable[[str], pd.DataFrame]
) -> None:
    """`summary` has a row for each arm on show, with its `method`."""
    comparable = summary[summary.duplicated("experiment_id", keep=False)]
    if comparable.empty:
        return
    arms = {row.method: (row.experiment_id, row.arm) for row in comparable.itertuples()}
    baseline = st.selectbox(
        "Compare each method, epidemic by epidemic, with",
        list(arms),
        width=420,
        help="Methods of one experiment face the same epidemics, so their difference is known better than "
        "their own intervals suggest.",
    )
    number, arm = arms[baseline]
    names = {other: method for method, (experiment, other) in arms.items() if experiment == number}
    for cell, measure in zip(grid(len(measures)), measures, strict=True):
        sql = difference_query(number, arm, names, measure)
        if not (rows := query(sql)).empty:
            with cell:
                chart = difference_chart(rows.assign(method=rows["arm"].map(names)), measure, baseline)
                show_chart(chart, sql, key=f"experiment_paired_{measure}")
