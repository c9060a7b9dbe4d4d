"""The tolerance C: tests saved against the risk of losing the source."""

from sourceloc.studies.figure_kinds import means, sweep, trade_off
from sourceloc.studies.study import METHODS, OFFLINE, Figure, Scope, Study

_TOLERANCES = (0.2, 0.4, 0.6, 0.8, 1.0)
_TITLES = {"tests": "Tests against the tolerance", "lost": "Lost sources against the tolerance"}


def _figures(scope: Scope) -> list[Figure]:
    series = "method || ', ' || law || ' delays'"
    price = "Lost sources against tests, as the tolerance grows from 0.2 to 1"
    return [
        *(
            sweep(scope, measure, title, measure, x="tolerance", x_title="Tolerance", series=series)
            for measure, title in _TITLES.items()
        ),
        trade_off(scope, price, "lost", against="tests", setting="tolerance", series=series),
    ]


STUDY = Study(
    title="The tolerance",
    description="A tolerance below 1 makes the rule allow only that share of the noise, here 0.3. It ends "
    "searches sooner and may rule out the source; such a search has success 0 and counts in every mean. "
    "Delays are uniform, or concentrated: Gaussian, cut off at the noise (three standard deviations).",
    networks=OFFLINE,
    arms=[
        method.but(noise=0.3, law=law, tolerance=tolerance)
        for method in METHODS
        for law in ("uniform", "gaussian")
        for tolerance in _TOLERANCES
    ],
    pools=True,
    figures=_figures,
    summary=lambda scope: means(
        scope, ["law", "method", "tolerance"], ["tests", "success", "lost", "unnoticed"]
    ),
)
