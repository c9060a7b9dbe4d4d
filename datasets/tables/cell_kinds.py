"""What a cell looks like: a gap, a yes or no, a date, a time of day or a spreadsheet's error."""

import re

from datasets.tables.numbers import is_number


def _cells(text: str) -> frozenset[str]:
    return frozenset(text.split("|"))


UNKNOWNS = _cells(
    "inconnu|inconnue|unbekannt|desconocido|desconocida|desconhecido|ignorado|sconosciuto|onbekend|неизвестно"
    "|ukjent|ukendt|okänd|tuntematon|nieznany|neznámý|ismeretlen|bilinmiyor|不明"
)
GAPS = UNKNOWNS | _cells(
    "|na|n/a|n.a.|<na>|nan|nat|null|none|nil|-|--|–|—|?|.|\\n|inf|-inf|(empty)|unknown|unk|missing|not known"
)
ANSWERS = dict.fromkeys(
    _cells("yes|y|true|t|1|1.0|1,0|oui|ja|sí|si|sì|sim|tak|да|是|vrai|wahr|verdadero|verdadeiro|vero|waar"),
    True,
) | dict.fromkeys(
    _cells("no|n|false|f|0|0.0|0,0|non|nein|não|nao|nee|nej|nie|нет|否|faux|falsch|falso|onwaar"), False
)

UNCALCULATED = "#UNCALCULATED!"  # Stands for a formula that was saved without its value.
SPREADSHEET_ERROR = re.compile(
    r"#(N/A|N/D|NV|NAME\?|NOM\?|¿NOMBRE\?|DIV/0!|¡?(REF|VALUE|NUM|NULL|SPILL|CALC|ERROR|UNCALCULATED"
    r"|BEZUG|WERT|ZAHL|VALEUR|VALOR|VALORE|RIF)!|#{3,})"
)
TIME_OF_DAY = re.compile(
    r"(\d\d?)(?:[:h](\d\d)(:\d\d(?:[.,]\d+)?)?|h|(?= ?[ap]\.?m))\s?([ap]\.?m\.?)?\s?(?:Uhr)?"
    r"((?:Z|UTC|GMT)?\s?(?:[-+][\d:]+)?)",
    re.IGNORECASE,
)
COMPACT_DATE = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(\d{4}|\d{6})?")

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_FIGURES = re.compile(r"\d+[-/.] ?\d+[-/.] ?\d+")
_DAY_IN_FIGURES = re.compile(
    r"\d{1,4}([-/.]) ?\d\d?\1 ?\d{1,4}(?![-/.]?\d)"
)  # and no address or phone number
_SPELLED = re.compile(
    rf"\d{{4}}(?:-?W|年)\d|\d{{8}}T\d|(?:[a-z]+\W+)?(?:\d{{1,4}}(?:st|nd|rd|th)?\W*(?:of )?{_MONTH}\W*\d"
    rf"|{_MONTH}\W+\d{{1,2}}(?:st|nd|rd|th)?\W+\d{{2}})"
    rf"|\d{{1,2}}(?:er)?\W+(?:de )?[^\W\d_]{{3,10}}\W+(?:de )?\d{{2}}",
    re.IGNORECASE,
)
_PERIOD = re.compile(
    rf"(19|20)\d\d([-/ ]?(KW|[WSQTM])|[-/])\d\d?|((K?W|S|Q|T) ?\d\d?|\d\d?|{_MONTH})[-/ ](19|20)\d\d",
    re.IGNORECASE,
)


def is_gap(cell: str) -> bool:
    return cell.casefold() in GAPS


def is_value(cell: str) -> bool:
    return is_number(cell) or bool(_FIGURES.match(cell) or _SPELLED.match(cell[:100]))


def kind_of(cell: str) -> str:
    """`number`, `date`, `clock` or `text`."""
    if is_number(cell):
        return "number"
    if _DAY_IN_FIGURES.match(cell) or _SPELLED.match(cell[:100]) or _PERIOD.fullmatch(cell[:100]):
        return "date"
    return "clock" if TIME_OF_DAY.fullmatch(cell[:100]) else "text"
