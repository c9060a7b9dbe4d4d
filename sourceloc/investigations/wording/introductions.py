"""An outbreak with several sources: one group of cases for each, and when to allow more of them."""

from datasets.messages import counted, listed
from engine.probable.ranking import Introduction
from sourceloc.investigations.answer import Answer, start_of
from sourceloc.investigations.wording.phrases import around, percent, some, sources

_MOST_GROUPS, _MOST_SUSPECTS = 12, 3


def leading_sources(answer: Answer) -> str:
    """The opening of the headline."""
    parts = answer.introductions
    leaders = [answer.suspects(part)[0][0] for part in parts]
    if answer.status == "found" and answer.fits:
        return f"The sources are {some(answer.candidates or ())}, the only set of so few that fits"
    who = some(f"{node} ({percent(answer.ranking.chance(node))})" for node in leaders)
    opening = "It seems that it" if answer.fits else "On looser assumptions, it"
    return f"{opening} came from {sources(len(parts))}, most probably {who}"


def introductions(answer: Answer) -> list[str]:
    """A sentence for each group of cases, the earliest first."""
    parts = answer.introductions
    sentences = [_group(answer, number, part) for number, part in enumerate(parts[:_MOST_GROUPS], 1)]
    if rest := parts[_MOST_GROUPS:]:
        cases = counted(sum(len(part.cases) for part in rest), "case")
        sentences.append(f"The other {cases} belong to {counted(len(rest), 'further introduction')}.")
    return sentences


def _group(answer: Answer, number: int, part: Introduction) -> str:
    suspects = [f"{node} ({percent(chance)})" for node, chance in answer.suspects(part)]
    when = ""
    if start := start_of(part.ranking):
        width = max(answer.finest, start.latest - start.earliest)
        when = f", {around(start.probable, width, answer.clock)}"
    more = len(suspects) - _MOST_SUSPECTS
    who = " or ".join([*suspects[:_MOST_SUSPECTS], *([counted(more, "other")] if more > 0 else [])])
    shared = f" It could also account for {listed(part.shared)}." if part.shared else ""
    cases = f"{counted(len(part.cases), 'case')} ({listed(part.cases)})"
    return f"Introduction {number}{when}: {cases}, from {who}.{shared}"


def more_sources(answer: Answer, flags: bool = False) -> str | None:
    """Where the model does not fit, and more sources would help."""
    if (count := answer.sources_needed) is None:
        return None
    flag = f" (--sources {count})" if flags else ""
    if count == answer.search.fewest:
        return f"{sources(count).capitalize()} would explain it{flag}."
    return f"It takes at least {sources(count)}: allow them{flag} to get an answer for each cluster."
