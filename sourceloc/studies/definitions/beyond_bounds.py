"""Each departure from the paper's model, met by the paper's method and by a search that knows of it."""

from functools import partial
from typing import Any

from engine.settings import DEFAULT_CONFIDENCE
from sourceloc.studies.figure_kinds import MEASURES, METHOD_ORDER, intervals
from sourceloc.studies.study import DEFAULT, PAPER, Figure, Scope, Study

_DEPARTURES: tuple[dict[str, Any], ...] = (
    {},
    {"law": "gamma"},
    {"law": "exponential"},
    {"scale": None},
    {"chance": 0.8},
    {"lag": (0, 2)},
    {"answers": "status"},
    {"false_positive": 0.02},
    {"false_negative": 0.1},
)
_BUDGET = 30
_METHODS = (PAPER.but(budget=_BUDGET), DEFAULT.but(budget=_BUDGET, confidence=DEFAULT_CONFIDENCE))
_ARMS = [method.but(naive=method.confidence is None, **world) for world in _DEPARTURES for method in _METHODS]
_DEPARTURE = "if(departures = '', 'none', departures) AS departure"
_ORDER = f"list_position({list(dict.fromkeys(arm.departures for arm in _ARMS))}, departures), {METHOD_ORDER}"
_TITLES = {
    "right": "Right answers under each departure from the paper's model",
    "tests": "Tests spent under each departure from the paper's model",
}


def _figures(scope: Scope) -> list[Figure]:
    def figure(measure: str, title: str) -> Figure:
        sql = f"""SELECT {_DEPARTURE}, method, runs, low, high, mean
FROM study_results
WHERE {scope.sql} AND network = '{scope.network}' AND measure = '{measure}'
ORDER BY {_ORDER}"""
        draw = intervals(*MEASURES[measure], log=False, paper=False)
        return Figure(measure, title, sql, partial(draw, label="departure"))

    return [figure(measure, title) for measure, title in _TITLES.items()]


def _summary(scope: Scope) -> str:
    return f"""SELECT network, {_DEPARTURE}, method, runs,
    any_value(mean) FILTER (measure = 'tests') AS tests,
    any_value(mean) FILTER (measure = 'right') AS "right",
    any_value(mean) FILTER (measure = 'probability') AS probability
FROM study_results
WHERE {scope.sql} AND network = '{scope.network}'
GROUP BY network, departures, method, runs
ORDER BY {_ORDER}"""


STUDY = Study(
    title="Beyond the bounds",
    description="The epidemics leave the paper's model in one way at a time. The paper's method assumes that "
    "model all the same, with noise 0.2, and names no node if it runs out of candidates. The default is told "
    f"the true model, and tests until it is {DEFAULT_CONFIDENCE:.0%} sure. Each may spend {_BUDGET} tests.",
    networks=("er", "rgg"),
    arms=_ARMS,
    pools=True,
    thinning=5,
    figures=_figures,
    summary=_summary,
)
