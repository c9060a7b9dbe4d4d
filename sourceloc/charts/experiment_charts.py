"""The charts of an experiment, from rows of the summary views with the `method` that `name_arms` gives."""

from collections.abc import Callable
from functools import partial

import altair as alt
import pandas as pd

from sourceloc.charts.calibration import calibration_chart
from sourceloc.charts.curves import curve_chart
from sourceloc.charts.intervals import interval_chart

Chart = Callable[[pd.DataFrame], alt.LayerChart]

_CURVES = partial(curve_chart, series="method")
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


def _by_step(counted: str, meaning: str, y: str, low: str, high: str) -> Chart:
    return partial(
        _CURVES,
        x="step",
        y=y,
        low=low,
        high=high,
        log_y=True,
        title=f"How fast the {counted}",
        subtitle=f"Mean number of nodes that {meaning}, with its 95% interval.",
        x_title="Steps since detection",
        y_title=counted.split()[0].capitalize(),
    )


def _by_arm(value: str, number: str, title: str, meaning: str) -> Chart:
    """The column `value`, such as mean_cost, between cost_low and cost_high."""
    measure = value.partition("_")[2]
    return partial(
        interval_chart,
        label="method",
        value=value,
        low=f"{measure}_low",
        high=f"{measure}_high",
        value_format=number,
        title=title,
        subtitle=f"{meaning} Mean and 95% interval.",
        value_title=title.partition(":")[0],
    )


CHARTS: dict[str, Chart] = {
    "curves": _by_step("candidates shrink", "could still be the source", "mean_candidates", "low", "high"),
    "shortlist": _by_step(
        "shortlist shrinks",
        "hold 90% of the probability",
        "mean_shortlist",
        "shortlist_low",
        "shortlist_high",
    ),
    "cost": _by_arm(
        "mean_cost",
        ".2%",
        "Cost: the share of nodes given a sensor",
        "Static and dynamic together; lower is better.",
    ),
    "success": _by_arm(
        "mean_success",
        ".1%",
        "Success: the chance of naming the source",
        "By picking one of the last candidates at random.",
    ),
    "right": _by_arm(
        "share_right",
        ".1%",
        "Right answers: the leader is the source",
        "The leader is the most probable node at the end.",
    ),
    "budget": partial(
        _CURVES,
        x="budget",
        y="mean_success",
        low="low",
        high="high",
        y_format=".1%",
        title="What a smaller budget would achieve",
        subtitle="Success had each search stopped after this many tests, with its 95% interval.",
        x_title="Dynamic sensors allowed",
        y_title="Success",
    ),
    "calibration": calibration_chart,
}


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
