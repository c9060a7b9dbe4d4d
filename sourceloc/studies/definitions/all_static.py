"""A budget of tests against the same number of extra static sensors."""

from sourceloc.studies.figure_kinds import comparison, means
from sourceloc.studies.study import DEFAULT, PAPER, POOLED, REAL, SYNTHETIC, Figure, Scope, Study, method_name

_NOISES = (0.0, 0.2)
_PAPER = PAPER.but(budget="2%")
_DEFAULT = DEFAULT.but(budget="2%")
_AT_DETECTION = _PAPER.but(mode="at detection")
_PAPERS = [
    *(_PAPER.but(gain=gain) for gain in ("size", "drs", "rc")),
    _AT_DETECTION,
    _PAPER.but(mode="same time"),
]
_OURS = [_DEFAULT, _DEFAULT.but(mode="same time")]
# "Improving the success rate of finding the source from ~5% to ~75%"; it names no network and no noise.
_PAPER_SUCCESS = {
    (POOLED, method_name(arm), noise): success
    for arm, success in ((_AT_DETECTION, 0.05), (PAPER, 0.75))
    for noise in _NOISES
}


def _figures(scope: Scope) -> list[Figure]:
    figures = []
    for noise, suffix, words in ((0.0, "no-noise", "without noise"), (0.2, "noise", "at noise 0.2")):
        for measure, paper in (("success", _PAPER_SUCCESS), ("cost", None)):
            title = f"{measure.capitalize()} with 2% + 2% sensors, {words}"
            figures.append(
                comparison(
                    scope, f"{measure}-{suffix}", title, measure, noise=noise, paper=paper, pooled=True
                )
            )
    return figures


STUDY = Study(
    title="Online against AllStatic",
    description="The online search has 2% static sensors and may test another 2%. AllStatic has 4% static "
    "sensors, read when the epidemic is detected, or after the same time as the online search with the same "
    "rule took. The paper states a success of about 5% against 75%. The row “all” pools the networks.",
    networks=(*SYNTHETIC, *REAL),
    arms=[arm.but(noise=noise) for noise in _NOISES for arm in (*_PAPERS, *_OURS)],
    figures=_figures,
    summary=lambda scope: means(scope, ["noise", "method"], ["cost", "success"], "true", _PAPER_SUCCESS),
)
