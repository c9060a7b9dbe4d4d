"""How many static sensors, placed how."""

from engine import PLACEMENTS
from sourceloc.studies.figure_kinds import means, sweep, trade_off
from sourceloc.studies.study import DEFAULT, OFFLINE, PAPER, Figure, Scope, Study, method_name

_SHARES = ("0.4%", "1%", "2%", "4%", "8%")
_SHARE = "rtrim(static, '%')::DOUBLE"
# The default method's lines do not start with its gain, which would give them all the same colour.
_SERIES = f"if(method = '{method_name(DEFAULT)}', 'default', method) || ', placed by ' || placement"


def _figures(scope: Scope) -> list[Figure]:
    titles = {
        "cost": "Total cost against the static sensors",
        "elapsed": "Time to find the source against the static sensors",
        "infected": "Size of the epidemic against the static sensors",
    }
    x_title = "Static sensors, % of the nodes"
    return [
        *(
            sweep(scope, measure, title, measure, x=_SHARE, x_title=x_title, series=_SERIES, log_x=True)
            for measure, title in titles.items()
        ),
        *(
            trade_off(
                scope,
                f"Total cost against {words}, from 8% static sensors down to 0.4%",
                "cost",
                against=measure,
                setting="static",
                series=_SERIES,
            )
            for measure, words in (("elapsed", "time"), ("infected", "infections"))
        ),
    ]


STUDY = Study(
    title="How many static sensors, placed how",
    description="More static sensors raise the alarm sooner, but each counts toward the cost. The default "
    "method runs with every placement, and the paper's with its own, kdrs. Noise is 0.2.",
    networks=OFFLINE,
    arms=[
        *(PAPER.but(static=share) for share in _SHARES),
        *(DEFAULT.but(static=share, placement=placement) for placement in PLACEMENTS for share in _SHARES),
    ],
    pools=True,
    figures=_figures,
    summary=lambda scope: means(
        scope, ["method", "placement", "static"], ["tests", "cost", "elapsed", "infected"]
    ),
)
