"""What happens when delays leave the range that the search assumes."""

from sourceloc.studies.figure_kinds import means, sweep
from sourceloc.studies.study import METHODS, OFFLINE, Figure, Scope, Study

_TRUE_NOISE = 0.5
# Beyond these a search tests much of the network before it ends.
_UNBOUNDED = (0.1, 0.3, 0.5)
_ASSUMED = {"uniform": (0.1, 0.2, 0.3, 0.4, 0.5), "gamma": _UNBOUNDED, "exponential": _UNBOUNDED}


def _figures(scope: Scope) -> list[Figure]:
    cases = (
        ("low-noise", f"the true noise is {_TRUE_NOISE}", "law = 'uniform'", "method"),
        ("unbounded", "delays are unbounded", "law <> 'uniform'", "method || ', ' || law"),
    )
    titles = {"lost": "Lost sources", "unnoticed": "Wrong answers", "tests": "Tests"}
    return [
        sweep(
            scope,
            f"{name}-{measure}",
            f"{title} when {words}",
            measure,
            x="assumed_noise",
            x_title="Noise that the search assumes",
            series=series,
            where=where,
        )
        for measure, title in titles.items()
        for name, words, where, series in cases
    ]


STUDY = Study(
    title="A wrong model",
    description="The search assumes too little noise, or delays follow a gamma or exponential law and have "
    "no bound at all. A search that loses the source either runs out of candidates, and so notices, or "
    "names a wrong source.",
    networks=OFFLINE,
    arms=[
        method.but(noise=_TRUE_NOISE, law=law, assumed_noise=assumed)
        for method in METHODS
        for law, noises in _ASSUMED.items()
        for assumed in noises
    ],
    pools=True,
    figures=_figures,
    summary=lambda scope: means(
        scope, ["law", "method", "assumed_noise"], ["tests", "success", "lost", "unnoticed"]
    ),
)
