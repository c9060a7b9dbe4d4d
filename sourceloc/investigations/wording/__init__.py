"""An answer in sentences of plain text, the same in the terminal, on the page and in the report.

Where a function takes `flags`, that adds the command line's flag to each setting that it names.
"""

from sourceloc.investigations.wording.assumed import assumed, guarantee, sharpening, supposing
from sourceloc.investigations.wording.holding import under_other_models, without_each_result
from sourceloc.investigations.wording.introductions import more_sources
from sourceloc.investigations.wording.misfit import misfit, remedies, stray_case
from sourceloc.investigations.wording.phrases import percent
from sourceloc.investigations.wording.reasons import evidence, odds, why
from sourceloc.investigations.wording.record import data_used, plans, understood
from sourceloc.investigations.wording.verdict import (
    account,
    advice,
    extent,
    headline,
    probability,
    start,
    summary,
)

__all__ = [
    "account",
    "advice",
    "assumed",
    "data_used",
    "evidence",
    "extent",
    "guarantee",
    "headline",
    "misfit",
    "more_sources",
    "odds",
    "percent",
    "plans",
    "probability",
    "remedies",
    "sharpening",
    "start",
    "stray_case",
    "summary",
    "supposing",
    "under_other_models",
    "understood",
    "why",
    "without_each_result",
]
