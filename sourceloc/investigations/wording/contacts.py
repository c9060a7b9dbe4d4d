"""What is said only of a contact log: its chance, its latent time, and its chains of contacts."""

from collections.abc import Sequence

from datasets import Clock
from engine import Model
from engine.possible.chains import Link
from engine.probable.logged import MOST_SAMPLED
from sourceloc.investigations.answer import Answer
from sourceloc.investigations.wording.phrases import duration, share

_MOST_LINKS = 12


def contact_chance(model: Model, clock: Clock) -> str:
    if model.chance == 1:
        return "any contact may pass it on"
    return f"a contact passes it on with a chance of {share(model.chance)}"


def latency(model: Model, clock: Clock) -> str:
    if not model.latent:
        return "a case can infect others at once"
    return f"a case can infect others after {duration(f'{model.latent:g}', clock)}"


def learnt_chance(answer: Answer) -> str | None:
    if answer.learnt_chance is None:
        return None
    chance = share(answer.learnt_chance)
    return f"No chance of transmission was given; the results suggest about {chance} a contact."


def too_long(answer: Answer) -> str | None:
    if answer.ranking.is_weighed or answer.status == "found":
        return None
    return (
        f"The log has over {MOST_SAMPLED:,} contacts up to the last result, too many to tell which "
        "candidates are likelier. For that, keep the period that matters, or join each pair's contacts "
        "of one day."
    )


def chain_text(chain: Sequence[Link], answer: Answer) -> str:
    """The contacts in order. A date is given once for all that follow on that day."""
    verb, links, last_day = "reached" if answer.network.directed else "met", [], None
    for giver, taker, time in chain[:_MOST_LINKS]:
        day, _, hour = answer.clock.format(time).partition(" ")
        when = f"at {day}"
        if answer.clock.dates:
            when = " ".join([f"on {day}"] * (day != last_day or not hour) + [f"at {hour}"] * bool(hour))
        links.append(f"{giver} {verb} {taker} {when}")
        last_day = day
    rest = len(chain) - _MOST_LINKS
    return ", ".join(links) + (f", and so on through {rest:,} more" if rest > 0 else "")


def leaders_chain(answer: Answer) -> str | None:
    """One way in which the leader could have infected every case."""
    if not (chain := answer.chain(answer.leaders[0]) if answer.cases else ()):
        return None
    return f"One way from {answer.leaders[0]} to every case: {chain_text(chain, answer)}."
