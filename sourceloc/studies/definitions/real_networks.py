"""How the candidates shrink on the real networks, and what the search costs there as noise grows."""

from sourceloc.experiments import Arm
from sourceloc.studies.figure_kinds import EACH_NETWORK, comparison, curves, means
from sourceloc.studies.study import METHODS, PAPER, REAL, Figure, Scope, Study, each_method, method_name

_PAPER_COST = {
    (network, method_name(PAPER), 0.3): cost
    for network, cost in (("facebook", 0.025), ("uwan", 0.03), ("wan", 0.085))
}


def _candidates(scope: Scope, network: str, method: Arm) -> Figure:
    sql = f"""SELECT step, 'noise ' || noise AS series, runs, low, high, mean_candidates AS mean
FROM candidate_curves
JOIN study_arms USING (experiment_id, arm)
WHERE {scope.sql} AND network = '{network}' AND gain = '{method.gain}'
ORDER BY noise, step"""
    draw = curves("candidates", "step", "Steps since detection", log_y=True, points=False)
    return Figure(f"{network}-{method.gain}", f"Candidates on {network}: {method_name(method)}", sql, draw)


def _figures(scope: Scope) -> list[Figure]:
    by_noise = f"""SELECT noise, method || ', ' || network AS series, runs, low, high, mean
FROM study_results
WHERE {scope.sql} AND measure = 'cost' AND {EACH_NETWORK}
ORDER BY series, noise"""
    return [
        comparison(
            scope, "cost", "Cost on the real networks, at noise 0.3", "cost", noise=0.3, paper=_PAPER_COST
        ),
        Figure("cost-noise", "Cost against noise", by_noise, curves("cost", "noise", "Noise", log_y=True)),
        *(_candidates(scope, network, method) for network in REAL for method in METHODS),
    ]


STUDY = Study(
    title="Real networks under noise",
    description="Facebook friendships, and the airline network with its weights (wan) and without (uwan), at "
    "noise from 0 to 0.3. In a curve, a search that has ended counts in later steps with one candidate.",
    networks=REAL,
    arms=each_method(0.0, 0.1, 0.2, 0.3),
    figures=_figures,
    summary=lambda scope: means(
        scope, ["method", "noise"], ["success", "tests", "cost"], EACH_NETWORK, _PAPER_COST
    ),
)
