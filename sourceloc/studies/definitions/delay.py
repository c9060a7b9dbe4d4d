"""Testing fast against testing little."""

from sourceloc.studies.figure_kinds import means, sweep
from sourceloc.studies.study import METHODS, SYNTHETIC, Figure, Scope, Study

# None is one time unit, so that those runs are shared with the other studies.
_DELAYS = (0.25, 0.5, None, 2.0, 4.0)
_TITLES = {
    "tests": "Tests against the time between them",
    "elapsed": "Time to find the source against the time between tests",
    "infected": "Size of the epidemic against the time between tests",
}


def _figures(scope: Scope) -> list[Figure]:
    return [
        sweep(scope, measure, title, measure, x="delay", x_title="Time between two tests", log_x=True)
        for measure, title in _TITLES.items()
    ]


STUDY = Study(
    title="Time between tests",
    description="Waiting longer between tests lets the epidemic reach more sensors, which saves tests and "
    "costs time. Noise is 0.2, and as in the paper every edge has weight 1.",
    networks=(*SYNTHETIC, "facebook", "uwan"),
    arms=[method.but(delay=delay) for method in METHODS for delay in _DELAYS],
    pools=True,
    figures=_figures,
    summary=lambda scope: means(scope, ["method", "delay"], list(_TITLES)),
)
