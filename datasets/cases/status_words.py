"""What a status says. Each pattern holds the beginnings of words, in several languages."""

import re
from functools import lru_cache

from datasets.tables import header_words, headers
from datasets.tables.cell_kinds import ANSWERS

INFECTED, HEALTHY, NO_CASE, UNKNOWN = "infected", "healthy", "no case", "unknown"


def _stems(text: str) -> str:
    """`_` is an optional space, and `$` ends the word. Chinese and Japanese set no words apart."""
    stems = (stem if stem >= "\u2e80" else rf"\b{stem}" for stem in header_words.plain(text).split())
    return "(?:" + "|".join(stems).replace("_", " ?").replace("$", r"\b") + ")"


_NOT = r"\b(?:not?|non|never|pas|nicht|keine?|nao|niet|geen|nie|sin|sem|ikke|inte|ej|не|нет)"
_SICK = _stems(
    "infected infecté$ infectée infectad infett infiziert besmet pos$ positi pozyty pozitif dodatni detected "
    "détecté detectad detectável nachgewiesen rilevat reactive reagente compromised ill$ sick$ "
    "malade enferm$ "
    "enfermo krank$ erkrankt положител обнаружен 阳性 陽性 양성"
)
_CONFIRMED = _stems(
    "confirm conferm bestätigt bestaetigt bevestigd potwierdz bekräft bekreft подтвержд 确诊 確定"
)
_LIKELY = _stems(
    "probab prováve wahrscheinlich waarschijnlijk prawdopodob suspe sospe verdacht verdächt possib posible "
    "presumptive presumed epi_link вероятн 疑似"
)
_WELL = _stems(
    "healthy neg$ negati negaty ujemny susceptible uninfected undetected uncompromised clean$ sain$ saine "
    "sano$ sana$ gesund$ gezond indemne отрицател здоров 阴性 陰性 음성"
)
_DISMISSED = _stems(
    "discard ruled_out dismissed reject rejet infirmé descart scartat esclus verworf ausgeschloss uitgeslot "
    "verworpen wyklucz odrzuc avskriv исключ отклон 排除 除外 control$ témoin benign false_positi "
    "faux_positi "
    "falso_positi falsch_positi undetermined indetermin inconclus equivocal unaffected in_error erroneous "
    + " ".join(f"{word}$" for word in sorted(header_words.LEFT_OUT - {"removed", "dup", "deletion"}))
)
_CASE = r"(?:case|cas|caso|fall|geval)\b"
_OPEN = _stems("contact kontakt pending awaiting attente pendiente pendente ausstehend unconfirmed")
# Only a case recovers or dies of it, but a row's date is then that of the outcome unless it is an onset.
_OUTCOME = _stems(
    "recovered cured dead$ died deceased alive active hospitali discharged guéri décédé vivant recuperad "
    "fallecid óbito genesen verstorben guarit decedut"
)
_SEARCH = {
    name: re.compile(pattern).search
    for name, pattern in {
        "not dismissed": rf"{_NOT} (?:yet |been )?{_DISMISSED}",
        "dismissed": _DISMISSED,
        "not a case": rf"{_NOT} ?(?:a ?|un |es |e )?{_CASE}",
        "open": _OPEN,
        "not sick": rf"{_NOT} {_SICK}|^(?:not|non)(?:infected|detected|reactive|compromised|ill|sick)$",
        "negated": rf"{_NOT}\b|[未非不]",
        "sure": rf"{_SICK}|{_CONFIRMED}|^{_CASE}$",
        "likely": _LIKELY,
        "well": _WELL,
        "outcome": _OUTCOME,
    }.items()
}


@lru_cache(maxsize=2**12)
def _says(status: str) -> frozenset[str]:
    text = " ".join(headers.spaced_words(status))
    return frozenset(name for name, search in _SEARCH.items() if search(text))


def meaning(status: str, header: str = "", onset: bool = False) -> str:
    """`INFECTED`, `HEALTHY`, `NO_CASE` or `UNKNOWN`. Under the header `healthy`, yes is no case."""
    if (answer := ANSWERS.get(status.casefold())) is not None:
        asks_if_well = headers.mentions(header, header_words.WELL) and not headers.mentions(
            header, header_words.SICK - {"pcr"}
        )
        return (
            INFECTED if answer ^ asks_if_well ^ headers.mentions(header, header_words.NEGATIONS) else HEALTHY
        )
    says = _says("positive" if status == "+" else status)
    if "not dismissed" in says:
        return UNKNOWN
    if says & {"dismissed", "not a case"}:
        return HEALTHY if headers.key(status) == "notacase" else NO_CASE
    sick = bool(says & {"sure", "likely"} or (onset and "outcome" in says))
    if "not sick" in says and not says & {"open", "likely"}:
        return HEALTHY
    if says & {"open", "negated"} or sick == ("well" in says):
        return UNKNOWN
    return INFECTED if sick else HEALTHY


def is_dismissal(text: str) -> bool:
    return "not dismissed" not in _says(text) and bool(_says(text) & {"dismissed", "not a case"})


def is_likely(status: str) -> bool:
    """Whether it names a case that is short of confirmed."""
    return "likely" in _says(status)


def is_plain(status: str) -> bool:
    """Whether it says infected or healthy and nothing more, and so needs no header to explain it."""
    short = len(headers.spaced_words(status)) <= 1 + bool(_says(status) & {"not sick"})
    sure = (
        status.casefold() not in ANSWERS and not is_likely(status) and meaning(status) in (INFECTED, HEALTHY)
    )
    return (short and sure and headers.key(status) not in header_words.PERSON) or headers.key(
        status
    ) == "notacase"
