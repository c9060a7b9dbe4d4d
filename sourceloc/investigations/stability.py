"""How the leader holds up under other assumptions, and which results it rests on most."""

from dataclasses import dataclass, replace
from typing import Any

from engine import Model, Observation
from engine.settings import Progress
from sourceloc.investigations.answer import Answer

_MOST_RESULTS = 8
"""Each that is left out costs a whole ranking, so only the earliest cases and the nearest results are."""


@dataclass(frozen=True)
class Check:
    """Where the leader stands after one change: to another `model`, or `without` a node's results."""

    place: int
    probability: float
    leader: Any
    """The node that then comes first."""
    fits: bool
    model: Model | None = None
    without: Observation | None = None


@dataclass(frozen=True)
class Stability:
    models: tuple[Check, ...]
    results: tuple[Check, ...]
    """Those that cost the leader most come first."""


def stability(answer: Answer, progress: Progress | None = None) -> Stability:
    """For an answer with a case."""
    leader = answer.leaders[0]
    changes: list[dict[str, Any]] = [{"model": model} for model in _other_models(answer)]
    changes += [{"without": seen} for seen in _telling_results(answer)]
    checks = []
    for done, change in enumerate(changes, 1):
        other = answer.varied(**change) if "model" in change else answer.without(change["without"].node)
        ranking = other.ranking
        first = leader if ranking.place(leader) == 1 else ranking.top(1)[0][0]
        checks.append(Check(ranking.place(leader), ranking.chance(leader), first, other.fits, **change))
        if progress:
            progress(done, len(changes))
    results = sorted((check for check in checks if check.without), key=lambda check: check.probability)
    return Stability(tuple(check for check in checks if check.model), tuple(results))


def _other_models(answer: Answer) -> list[Model]:
    """Each differs from the ranking's in one thing that an investigator is seldom sure of."""
    model = answer.ranking.model or answer.model
    changes = (
        _other_delays(model, answer) if answer.network.contacts is None else _other_contacts(model, answer)
    )
    if not model.tests_err and model.sources == 1:
        changes.append({"false_positive": 0.01, "false_negative": 0.1})
    return [other for change in changes if (other := replace(model, **change)) != model]


def _other_contacts(model: Model, answer: Answer) -> list[dict[str, Any]]:
    step = float(f"{answer.network.time_unit:.2g}")
    return [
        {"chance": model.chance / 2},
        {"chance": min(1.0, 2 * model.chance)},
        {"latent": model.latent / 2 or step},
        {"lag": (model.lag[0], model.lag[1] + step)},
    ]


def _other_delays(model: Model, answer: Answer) -> list[dict[str, Any]]:
    changes: list[dict[str, Any]] = [
        {"law": "gamma" if model.law != "gamma" else "exponential", "shape": Model().shape}
    ]
    if model.is_bounded:
        changes.insert(0, {"noise": min(1.0, 2 * model.noise or 0.1)})
    if model.scale is not None:
        one_edge = float(f"{model.delays(answer.network).time_unit:.2g}")
        changes += [{"scale": None}, {"lag": (model.lag[0], model.lag[1] + one_edge)}]
    elif model.weights != "none":
        changes.append({"weights": "none"})
    return changes


def _telling_results(answer: Answer) -> list[Observation]:
    table = answer.arrivals(answer.leaders[0])
    earliest = table.query("infected").nsmallest(_MOST_RESULTS // 2, "time").index
    rows = dict.fromkeys([*earliest, *table.sort_values("distance", kind="stable").index[:_MOST_RESULTS]])
    return [answer.observations[row] for row in list(rows)[:_MOST_RESULTS]]
