"""The online search against the smallest static placement that is sure to find the source."""

from sourceloc.studies.definitions.gains import PAPER_COST
from sourceloc.studies.definitions.network_table import TABLE_1
from sourceloc.studies.figure_kinds import (
    EACH_NETWORK,
    MEASURES,
    METHOD_ORDER,
    NETWORK_ORDER,
    intervals,
    values,
)
from sourceloc.studies.study import REAL, SYNTHETIC, Figure, Scope, Study, each_method

_PAPER_DMD = {"facebook": 303, "uwan": 484, "wan": 751}
_STATIC = "Static sensors alone (DMD)"


def _figures(scope: Scope) -> list[Figure]:
    stated = [(network, method, cost) for (network, method, _), cost in PAPER_COST.items()]
    stated += [(name, _STATIC, round(dmd / TABLE_1[name]["nodes"], 4)) for name, dmd in _PAPER_DMD.items()]
    sql = f"""SELECT network, method, low, high, paper::DOUBLE AS paper, mean
FROM (
    SELECT study, sample, network, method, mean, low, high FROM study_results WHERE measure = 'cost'
    UNION ALL
    SELECT study, sample, network, '{_STATIC}', mean, low, high
    FROM study_statistics WHERE measure = 'dmd_share'
)
LEFT JOIN {values(stated, "network", "method", "paper")} USING (network, method)
WHERE {scope.sql} AND {EACH_NETWORK}
ORDER BY {NETWORK_ORDER}, {METHOD_ORDER}"""
    draw = intervals(*MEASURES["cost"], log=True, paper=True)
    return [Figure("cost", "Sensors needed without noise: online, and all static", sql, draw)]


def _summary(scope: Scope) -> str:
    return f"""SELECT network, method, runs, d.dmd, paper_dmd, d.dmd_share, r.mean AS cost
FROM study_results r
JOIN (
    SELECT network, any_value(mean) FILTER (measure = 'dmd') AS dmd,
        any_value(mean) FILTER (measure = 'dmd_share') AS dmd_share
    FROM study_statistics WHERE {scope.sql} GROUP BY network
) d USING (network)
LEFT JOIN {values(_PAPER_DMD.items(), "network", "paper_dmd")} USING (network)
WHERE {scope.sql} AND measure = 'cost'
ORDER BY {NETWORK_ORDER}, {METHOD_ORDER}"""


STUDY = Study(
    title="Online against the DMD",
    description="The double metric dimension (DMD) is the number of static sensors that tell every source "
    "apart without noise. It is approximated greedily, and set against all the sensors of an online search.",
    networks=(*SYNTHETIC, *REAL),
    arms=each_method(0.0),
    describes=True,
    dmd=True,
    figures=_figures,
    summary=_summary,
)
