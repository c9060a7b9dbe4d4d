"""The paper's Table 1, and its histogram of the airline network's weights."""

from dataclasses import asdict
from functools import partial

import datasets
from sourceloc.charts.query_chart import result_chart
from sourceloc.studies.figure_kinds import NETWORK_ORDER, intervals, values
from sourceloc.studies.study import REAL, SYNTHETIC, Figure, Scope, Study

_MEASURES = ("nodes", "edges", "mean_degree", "mean_distance", "clustering")
TABLE_1 = {name: asdict(network.paper) for name, network in datasets.NETWORKS.items() if network.paper}


def _stated(*measures: str) -> str:
    rows = ((name, *(row[measure] for measure in measures)) for name, row in TABLE_1.items())
    return values(rows, "network", *(f"paper_{measure}" for measure in measures))


def _summary(scope: Scope) -> str:
    columns = ",\n    ".join(
        f"any_value(mean) FILTER (measure = '{measure}') AS {measure}, "
        f"paper_{measure}::DOUBLE AS paper_{measure}"
        for measure in _MEASURES
    )
    return f"""SELECT network, instances,
    {columns}
FROM study_statistics
JOIN {_stated(*_MEASURES)} USING (network)
WHERE {scope.sql}
GROUP BY network, instances, {", ".join(f"paper_{measure}" for measure in _MEASURES)}
ORDER BY {NETWORK_ORDER}"""


def _figures(scope: Scope) -> list[Figure]:
    distances = f"""SELECT network, 'sourceloc' AS method, low, high,
    paper_mean_distance::DOUBLE AS paper, mean
FROM study_statistics
JOIN {_stated("mean_distance")} USING (network)
WHERE {scope.sql} AND measure = 'mean_distance'
ORDER BY {NETWORK_ORDER}"""
    weights = f"""SELECT weight, count(*) AS edges
FROM edges
JOIN study_networks USING (network_id)
WHERE {scope.sql} AND network = 'wan'
GROUP BY weight
ORDER BY weight"""
    histogram = partial(
        result_chart, kind="bars", x="weight", y="edges", x_title="Edge weight", y_title="Edges", log_y=True
    )
    return [
        Figure(
            "distance",
            "Mean distance between two nodes",
            distances,
            intervals("Mean distance", ".2f", log=True, paper=True),
        ),
        Figure("weights", "Edge weights of the airline network, wan", weights, histogram),
    ]


STUDY = Study(
    title="The networks (Table 1)",
    description="Size, mean distance and clustering of the paper's eight networks, beside its Table 1. "
    "That table swaps the mean distances of wan and uwan; they are swapped back here.",
    networks=(*SYNTHETIC, *REAL),
    describes=True,
    figures=_figures,
    summary=_summary,
)
