"""What further sources cost a search, in tests and in right answers."""

from functools import partial

from sourceloc.studies.figure_kinds import MEASURES, METHOD_ORDER, intervals
from sourceloc.studies.study import DEFAULT, Figure, Scope, Study

_BUDGET = 30
_ARMS = [
    DEFAULT.but(gain=gain, sources=count, static="5%", budget=_BUDGET)
    for count in (1, 2, 3)
    for gain in (DEFAULT.gain, "rc")
]
_TITLES = {"right": "Searches that name every source", "tests": "Tests spent, by the number of sources"}


def _rows(scope: Scope, columns: str, rest: str) -> str:
    return f"""SELECT if(departures = '', 'sources 1', departures) AS epidemic, method, runs, {columns}
FROM study_results
WHERE {scope.sql} AND network = '{scope.network}' {rest}
ORDER BY epidemic, {METHOD_ORDER}"""


def _figures(scope: Scope) -> list[Figure]:
    return [
        Figure(
            measure,
            title,
            _rows(scope, "low, high, mean", f"AND measure = '{measure}'"),
            partial(intervals(*MEASURES[measure], log=False, paper=False), label="epidemic"),
        )
        for measure, title in _TITLES.items()
    ]


def _summary(scope: Scope) -> str:
    means = (f"any_value(mean) FILTER (measure = '{name}') AS \"{name}\"" for name in _TITLES)
    return _rows(scope, ", ".join(means), "GROUP BY departures, method, runs")


STUDY = Study(
    title="Several sources",
    description="Epidemics start at one, two or three nodes, within one time unit of each other. The search "
    "allows that many, and tests until one smallest set of sources is left. Of the nodes, 5% are static "
    f"sensors, and a search may spend {_BUDGET} tests.",
    networks=("er", "rgg"),
    arms=_ARMS,
    pools=True,
    thinning=5,
    figures=_figures,
    summary=_summary,
)
