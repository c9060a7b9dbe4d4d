"""When the assumptions do not explain the results: what is wrong, and what would mend it."""

from collections.abc import Sequence

from datasets import Clock
from datasets.messages import listed
from engine import Observation, candidates
from sourceloc.investigations.answer import Answer
from sourceloc.investigations.entries import told
from sourceloc.investigations.wording.assumed import supposing
from sourceloc.investigations.wording.introductions import more_sources
from sourceloc.investigations.wording.phrases import percent, share, some, sources


def misfit(answer: Answer, flags: bool = False) -> str | None:
    """What must be said before any name; None if the model fits."""
    if answer.fits:
        return None
    return " ".join(filter(None, [_cause(answer, flags), more_sources(answer, flags)]))


def _cause(answer: Answer, flags: bool) -> str:
    if apart := answer.unreachable:
        if (allowed := answer.model.sources) > 1:
            return f"No {sources(allowed)} have paths to all the cases."
        if not apart.separated:
            return "No single source explains the cases: no node has a path to all of them."
        groups = "; ".join(listed(seen.node for seen in group) for group in apart.separated[:3])
        return (
            f"No single source explains the cases: they lie in {len(apart.separated):,} separate components "
            f"of the network ({groups})."
        )
    if not answer.search.candidate_count:
        cause = "The results do not fit the assumptions: no node can be the source."
    elif answer.status == "found":
        cause = (
            "The results barely fit the assumptions: they leave one node, but would be unusual even from it."
        )
    else:
        cause = "The results do not fit the assumptions: they would be unusual from any source."
    if answer.fitting_model is None:
        return cause if answer.sources_needed else f"{cause} No usual change to them fits either."
    return f"{cause} They would fit on assuming that {supposing(answer.fitting_model, answer, flags)}."


def stray_case(answer: Answer) -> str | None:
    """A mistyped year makes a first case, which weighs most in the answer."""
    if answer.stray is None:
        return None
    seen, other = answer.stray
    leader = other.leaders[0]
    return (
        f"Check one date: {told(seen, answer.clock)}, long before any other case. "
        f"Without it, the most probable source is {leader} ({percent(other.ranking.chance(leader))})."
    )


def remedies(answer: Answer) -> list[str]:
    """What the ranking comes from instead, and the results or the prior that may be to blame."""
    sentences, given, ranked_by = [], answer.investigation, answer.ranking.model
    if answer.fits:
        return []
    if ranked_by and ranked_by == answer.fitting_model:
        sentences.append("The probabilities come from the assumption that would fit.")
    elif ranked_by and ranked_by != answer.model:
        sentences.append(f"The probabilities assume instead that {supposing(ranked_by, answer)}.")
    if (found := answer.diagnosis) is None:
        return sentences
    ruled_out = given.prior and not answer.search.candidate_count
    if ruled_out and (barred := candidates(answer.network, given.observations, model=answer.model)):
        sentences.append(f"The prior gives no weight to {some(sorted(barred, key=str))}, which would fit.")
    if found.smallest_noise is not None:
        sentences.append(
            f"Some delay must be at least {share(found.smallest_noise)} off for any node to fit."
        )
    if found.removals and len(found.removals[0]) > max(2, len(answer.observations) / 2):
        return sentences  # Leaving out most of the results is no remedy.
    if (
        answer.unreachable
        and (needed := answer.sources_needed)
        and all(len(gone) > needed for gone in found.removals)
    ):
        return sentences  # Whole clusters are no wrong rows.
    if len(found.removals) > 1:
        options = _clauses([seen for (seen,) in found.removals], answer.clock)
        sentences.append(f"Removing any one of these results would mend it: {options}.")
    elif found.removals:
        these = "this result" if len(found.removals[0]) == 1 else f"these {len(found.removals[0]):,} results"
        sentences.append(f"Removing {these} would mend it: {_clauses(found.removals[0], answer.clock)}.")
    if not found.complete:
        sentences.append("The search for them was cut short, so fewer may be enough.")
    return sentences


def _clauses(observations: Sequence[Observation], clock: Clock) -> str:
    return listed((told(seen, clock) for seen in observations), len(observations))
