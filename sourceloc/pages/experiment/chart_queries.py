"""The queries behind an experiment's charts and downloads.

Each is plain SQL with nothing left to bind, so that a page can show it and the SQL page can run it. A query's
first column is a chart's axis, and its last the values, which is how the SQL page draws a result at first.
"""

from collections.abc import Iterable

# A chart's view, and its columns.
_CHARTS = {
    "curves": ("candidate_curves", "step", "low, high, mean_candidates"),
    "shortlist": ("candidate_curves", "step", "shortlist_low, shortlist_high, mean_shortlist"),
    "calibration": ("calibration", "mean_probability", "runs, low, high, share_right"),
    "right": ("cost_by_gain", None, "runs, right_low, right_high, share_right"),
    "budget": ("success_by_budget", "budget", "low, high, mean_success"),
    "cost": ("cost_by_gain", None, "runs, cost_low, cost_high, mean_cost"),
    "success": ("cost_by_gain", None, "runs, success_low, success_high, mean_success"),
}


def chart_query(name: str, experiment_ids: Iterable[int], arms: Iterable[tuple[int, int]] = ()) -> str:
    """The rows of a chart. `arms` narrows them to some pairs of an experiment's number and an arm's."""
    view, axis, values = _CHARTS[name]
    along = [axis] if axis else []
    pairs = ", ".join(f"({int(number)}, {int(arm)})" for number, arm in arms)
    return "\n".join(
        [
            f"SELECT {', '.join([*along, 'label, experiment_id, arm, network', values])}",
            f"FROM {view}",
            f"WHERE {_among(experiment_ids)}",
            *([f"    AND (experiment_id, arm) IN ({pairs})"] if pairs else []),
            f"ORDER BY {', '.join(['experiment_id, arm', *along])}",
        ]
    )


def difference_query(experiment_id: int, baseline: int, arms: Iterable[int], measure: str) -> str:
    return (
        "SELECT label, arm, pairs, low, high, mean_difference\nFROM paired_differences\n"
        f"WHERE {_among([experiment_id])} AND baseline = {int(baseline)} AND measure = '{measure}'\n"
        f"    AND arm IN ({', '.join(str(int(arm)) for arm in arms)})\nORDER BY arm"
    )


def summary_query(experiment_ids: Iterable[int]) -> str:
    return f"SELECT *\nFROM cost_by_gain\nWHERE {_among(experiment_ids)}\nORDER BY experiment_id, arm"


def runs_query(experiment_ids: Iterable[int]) -> str:
    return f"SELECT *\nFROM runs\nWHERE {_among(experiment_ids)}\nORDER BY run_id"


def steps_query(experiment_ids: Iterable[int]) -> str:
    return (
        "SELECT experiment_id, arm, epidemic, steps.*\nFROM steps JOIN runs USING (run_id)\n"
        f"WHERE {_among(experiment_ids)}\nORDER BY run_id, step"
    )


def search_queries(run_id: int) -> tuple[str, str]:
    """What one run's sensors said, and its steps."""
    where = f"WHERE run_id = {int(run_id)}"
    return (
        f"SELECT step, node, earliest, latest\nFROM observations\n{where}\nORDER BY step, node",
        f"SELECT step, time, sensor, infected, entropy, shortlist, candidates\nFROM steps\n"
        f"{where}\nORDER BY step",
    )


def _among(experiment_ids: Iterable[int]) -> str:
    return f"experiment_id IN ({', '.join(str(int(number)) for number in experiment_ids)})"
