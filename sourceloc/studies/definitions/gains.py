"""Cost by gain, without noise and with it."""

from sourceloc.studies.figure_kinds import EACH_NETWORK, comparison, means
from sourceloc.studies.study import PAPER, REAL, SYNTHETIC, Figure, Scope, Study, each_method, method_name

# "Our dynamic placement uses ~3% on all topologies", said of the runs without noise.
PAPER_COST = {(network, method_name(PAPER), 0.0): 0.03 for network in (*SYNTHETIC, *REAL)}
_NOISES = (0.0, 0.2)


def _figures(scope: Scope) -> list[Figure]:
    return [
        comparison(
            scope, "no-noise", "Cost by gain, without noise", "cost", noise=0, paper=PAPER_COST, log=True
        ),
        comparison(scope, "noise", "Cost by gain, at noise 0.2", "cost", noise=0.2, log=True),
    ]


STUDY = Study(
    title="Cost by gain",
    description="How many sensors each way of choosing the next test needs to find the source, "
    "with 2% static sensors and no budget. The paper states about 3% of the nodes without noise.",
    networks=(*SYNTHETIC, *REAL),
    arms=[
        *each_method(*_NOISES),
        *(PAPER.but(gain=gain, noise=noise) for noise in _NOISES for gain in ("drs", "rc", "random")),
    ],
    figures=_figures,
    summary=lambda scope: means(
        scope, ["noise", "method"], ["success", "tests", "cost"], EACH_NETWORK, PAPER_COST
    ),
)
