"""The charts of an experiment, from rows of the summary views."""

import altair as alt
import pandas as pd

from sourceloc.charts.curves import curve_chart
from sourceloc.charts.intervals import interval_chart


def name_arms(rows: pd.DataFrame) -> pd.DataFrame:
    """Add the column `method`: the gain, which gives the colour, then what sets the arm apart here."""
    columns = ["experiment_id", "network", "label"]
    settings = {
        (number, network, label): [*label.split(", "), f"on {network}", f"experiment {number}"]
        for number, network, label in rows[columns].drop_duplicates().itertuples(index=False)
    }
    shared = set.intersection(*map(set, settings.values())) if settings else set()
    names = {
        arm: ", ".join([gain, *(part for part in others if part not in shared)])
        for arm, (gain, *others) in settings.items()
    }
    return rows.assign(method=[names[arm] for arm in rows[columns].itertuples(index=False)])


def candidates_chart(rows: pd.DataFrame) -> alt.LayerChart:
    return curve_chart(
        name_arms(rows),
        x="step",
        y="mean_candidates",
        low="low",
        high="high",
        series="method",
        log_y=True,
        title="How fast the candidates shrink",
        subtitle="Mean number of nodes that could still be the source, with its 95% interval.",
        x_title="Steps since detection",
        y_title="Candidates",
    )


def budget_chart(rows: pd.DataFrame) -> alt.LayerChart:
    return curve_chart(
        name_arms(rows),
        x="budget",
        y="mean_success",
        low="low",
        high="high",
        series="method",
        y_format=".1%",
        title="What a smaller budget would achieve",
        subtitle="Success had each search stopped after this many tests, with its 95% interval.",
        x_title="Dynamic sensors allowed",
        y_title="Success",
    )


def cost_chart(rows: pd.DataFrame) -> alt.LayerChart:
    return interval_chart(
        name_arms(rows),
        label="method",
        value="mean_cost",
        low="cost_low",
        high="cost_high",
        value_format=".2%",
        title="Cost: the share of nodes given a sensor",
        subtitle="Static and dynamic together; lower is better. Mean and 95% interval.",
        value_title="Cost",
    )


def success_chart(rows: pd.DataFrame) -> alt.LayerChart:
    return interval_chart(
        name_arms(rows),
        label="method",
        value="mean_success",
        low="success_low",
        high="success_high",
        value_format=".1%",
        title="Success: the chance of naming the source",
        subtitle="By picking one of the last candidates at random. Mean and 95% interval.",
        value_title="Success",
    )
