"""The charts of an experiment, from rows of the summary views with the `method` that `name_arms` gives."""

import altair as alt
import pandas as pd

from sourceloc.charts.curves import curve_chart
from sourceloc.charts.intervals import interval_chart

# A measure of the view `paired_differences`: its name, which way is better, and its number format.
_DIFFERENCES = {
    "sensors": ("Sensors", "Static and dynamic together; below 0 is better.", ",.2f"),
    "success": ("Success", "Above 0 is better.", ".1%"),
    "right": ("Right answers", "Above 0 is better.", ".1%"),
}


def name_arms(rows: pd.DataFrame) -> pd.DataFrame:
    """Add the column `method`: the gain, which gives the colour, then what sets the arm apart here.

    AllStatic chooses no tests, so it comes before its gain and takes a colour of its own.
    """
    columns = ["experiment_id", "network", "label"]
    settings = {
        (number, network, label): [*label.split(", "), f"on {network}", f"experiment {number}"]
        for number, network, label in rows[columns].drop_duplicates().itertuples(index=False)
    }
    shared = set.intersection(*map(set, settings.values())) if settings else set()
    names = {}
    for arm, (gain, *others) in settings.items():
        static = [part for part in others if part.startswith("AllStatic")]
        rest = [part for part in others if part not in (*shared, *static, "online")]
        gains = {other[0] for other in settings.values() if static and static[0] in other}
        names[arm] = ", ".join([*static, *([] if len(gains) == 1 else [gain]), *rest])
    return rows.assign(method=[names[arm] for arm in rows[columns].itertuples(index=False)])


def candidates_chart(rows: pd.DataFrame) -> alt.LayerChart:
    return curve_chart(
        rows,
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


def shortlist_chart(rows: pd.DataFrame) -> alt.LayerChart:
    return curve_chart(
        rows,
        x="step",
        y="mean_shortlist",
        low="shortlist_low",
        high="shortlist_high",
        series="method",
        log_y=True,
        title="How fast the shortlist shrinks",
        subtitle="Mean number of nodes that hold 90% of the probability, with its 95% interval.",
        x_title="Steps since detection",
        y_title="Shortlist",
    )


def budget_chart(rows: pd.DataFrame) -> alt.LayerChart:
    return curve_chart(
        rows,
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
        rows,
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
        rows,
        label="method",
        value="mean_success",
        low="success_low",
        high="success_high",
        value_format=".1%",
        title="Success: the chance of naming the source",
        subtitle="By picking one of the last candidates at random. Mean and 95% interval.",
        value_title="Success",
    )


def right_chart(rows: pd.DataFrame) -> alt.LayerChart:
    return interval_chart(
        rows,
        label="method",
        value="share_right",
        low="right_low",
        high="right_high",
        value_format=".1%",
        title="Right answers: the leader is the source",
        subtitle="The leader is the most probable node at the end. Share of searches and 95% interval.",
        value_title="Right answers",
    )


def difference_chart(rows: pd.DataFrame, measure: str, baseline: str) -> alt.LayerChart:
    name, better, number = _DIFFERENCES[measure]
    return interval_chart(
        rows,
        label="method",
        value="mean_difference",
        low="low",
        high="high",
        value_format=number,
        title=f"Paired difference in {name.lower()}",
        subtitle=f"Each method minus “{baseline}”. {better} Mean and 95% interval.",
        value_title=f"Difference in {name.lower()}",
        rule_at=0,
    )
