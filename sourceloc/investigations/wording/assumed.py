"""What was assumed, in words that need no manual, and what else would be worth knowing."""

from collections.abc import Callable, Iterator

from datasets import Clock
from engine import LAWS, Model
from sourceloc.investigations.answer import Answer
from sourceloc.investigations.wording.contacts import contact_chance, latency
from sourceloc.investigations.wording.phrases import duration, joined, share, sources
from sourceloc.model_fields import UNUSED_BY_LOGS, field_text

_UNBOUNDED = {
    "gamma": "delays vary without bounds",
    "exponential": "delays vary widely, without bounds",
    "rough": "some edges wait long or fail, and any report may be far off",
}
_TRACELESS = "A source that left no trace cannot be found."
_SCALE_FREE = {
    "distance": "longer edges are slower, at a pace that is not known",
    "flow": "edges with more flow are faster, at a pace that is not known",
}


def pace(model: Model, clock: Clock) -> str:
    """How long an edge usually takes."""
    if model.weights in _SCALE_FREE:
        return _SCALE_FREE[model.weights]
    if model.scale is None:
        alike = (
            "all edges are alike" if model.weights == "none" else "delays are in proportion to the weights"
        )
        return f"{alike}, at a pace that is not known"
    if model.weights == "none":
        return f"one case leads to the next in {duration(f'{model.scale:g}', clock)}"
    times = "" if model.scale == 1 else f"{model.scale:g} times "
    return f"an edge takes {times}its weight{f' in {clock.unit}' if clock.dates else ''}"


def _variation(model: Model, clock: Clock) -> str:
    if LAWS[model.law].bounded:
        return f"a delay is at most {share(model.noise)} off"
    return _UNBOUNDED.get(model.law, f"a delay {LAWS[model.law].meaning}")


def _chance(model: Model, clock: Clock) -> str:
    if model.chance < 1:
        return f"an edge passes it on with a chance of {share(model.chance)}"
    return "" if LAWS[model.law].failures else "every edge passes it on"


def _lag(model: Model, clock: Clock) -> str:
    if any(model.lag):
        return f"reports come {duration(field_text(model.lag).replace('..', ' to '), clock)} late"
    return "" if LAWS[model.law].misses else "no report is late"


def _errors(model: Model, clock: Clock) -> str:
    rates = {"healthy nodes test positive": model.false_positive, "cases test negative": model.false_negative}
    false = [f"{share(rate)} of {result}" for result, rate in rates.items() if rate]
    return joined(false) if false else "no result is false"


def _answers(model: Model, clock: Clock) -> str:
    return "a further test tells only yes or no" if model.answers == "status" else ""


def _sources(model: Model, clock: Clock) -> str:
    return "there is one source" if model.sources == 1 else f"there are at most {sources(model.sources)}"


# For the fields of a model, in the order in which they are told. A clause may be empty, or serve several.
_CLAUSES = {
    "sources": _sources,
    "weights": pace,
    "scale": pace,
    "law": _variation,
    "noise": _variation,
    "chance": _chance,
    "lag": _lag,
    "false_positive": _errors,
    "false_negative": _errors,
    "answers": _answers,
}


def _clauses(model: Model) -> dict[str, Callable[[Model, Clock], str]]:
    if model.weights != "contacts":
        return dict(_CLAUSES)
    shared = {name: clause for name, clause in _CLAUSES.items() if name not in (*UNUSED_BY_LOGS, "chance")}
    return {"sources": _sources, "chance": contact_chance, "latent": latency, **shared}


def assumed(answer: Answer) -> str:
    clauses = (
        clause(answer.model, answer.clock) for clause in dict.fromkeys(_clauses(answer.model).values())
    )
    return f"Assumed: {'; '.join(filter(None, clauses))}."


def supposing(changed: Model, answer: Answer, flags: bool = False) -> str:
    """The clauses in which a model differs from the answer's."""
    differences = changed.differences(answer.model)
    clauses = dict.fromkeys(clause for name, clause in _clauses(changed).items() if name in differences)
    text = "; ".join(filter(None, (clause(changed, answer.clock) for clause in clauses)))
    typed = " ".join(f"--{name.replace('_', '-')} {field_text(value)}" for name, value in differences.items())
    return f"{text} ({typed})" if flags else text


def guarantee(answer: Answer) -> str:
    """What is promised, and on what condition."""
    if not answer.fits:
        return "No guarantee: these assumptions do not fit, and the probabilities come from looser ones."
    if answer.bounded:
        prior = ", and its prior is above 0" if answer.investigation.prior else ""
        if answer.model.sources > 1:
            cut_short = (
                ""
                if answer.search.complete
                else " The search for them met its limit, so fewer may do, and the candidates are a superset."
            )
            return (
                "The guarantee is for the fewest sources that fit: if there were no more, none is ruled out "
                f"while these assumptions hold{prior}. {_TRACELESS}{cut_short}"
            )
        if answer.network.contacts is not None:
            prior = f" and the log has every contact{prior}"
        return f"The true source is never ruled out while these assumptions hold{prior}."
    if answer.model.tests_err:
        cause = "a result may be false"
    else:
        cause = "the pace is not known" if answer.model.scale is None else "delays have no bounds"
    traceless = f" {_TRACELESS}" * (answer.model.sources > 1)
    return f"No guarantee: {cause}, so there are probabilities but no list of candidates.{traceless}"


def sharpening(answer: Answer, flags: bool = False) -> str | None:
    """The one or two facts that are most worth finding out, while the answer is open."""
    if not answer.cases or (answer.fits and answer.search.settled):
        return None
    facts = [f"{fact} ({flag})" if flags and flag else fact for fact, flag in _unknowns(answer)][:2]
    return f"It would sharpen the answer to know {', and '.join(facts)}." if facts else None


def _unknowns(answer: Answer) -> Iterator[tuple[str, str | None]]:
    """What the user has not said, the most telling first, with the flag that would say it."""
    model, usual = answer.model, Model()
    if model.weights == "contacts" and not model.latent:
        yield "how long a case takes to become infectious", "--latent"
    elif model.weights == "none" and model.scale in (None, usual.scale):
        yield "the usual time from one case to the next", "--scale"
    elif model.weights == "delay" and model.scale is None:
        yield "how long an edge takes for each unit of its weight", "--scale"
    if sum(seen.earliest is None for seen in answer.cases) > len(answer.cases) / 2:
        yield "when the cases fell ill, and not only by when", None
    if len(answer.cases) == len(answer.observations) < len(answer.network):
        yield "which nodes are still healthy", None
    if model.is_bounded and answer.fits and model.noise == usual.noise:
        yield "how much delays really vary", "--noise"
    if model.weights in _SCALE_FREE:
        yield "how long each edge takes, in place of its " + str(model.weights), None
    elif not any(model.lag):
        yield "how late reports come", "--lag"
    if not answer.investigation.prior:
        yield "which nodes were likelier sources beforehand", "--prior"
