"""An answer in sentences of plain text, the same in the terminal, on the page and in the report.

Where a function takes `flags`, that adds the command line's flag to each setting that it names.
"""

from sourceloc.investigations.wording.assumed import assumed, guarantee, sharpening, supposing
from sourceloc.investigations.wording.misfit import misfit, remedies
from sourceloc.investigations.wording.phrases import percent
from sourceloc.investigations.wording.reasons import why
from sourceloc.investigations.wording.record import plans, understood
from sourceloc.investigations.wording.verdict import advice, extent, headline, probability, start, summary

__all__ = [
    "advice",
    "assumed",
    "extent",
    "guarantee",
    "headline",
    "misfit",
    "percent",
    "plans",
    "probability",
    "remedies",
    "sharpening",
    "start",
    "summary",
    "supposing",
    "understood",
    "why",
]
