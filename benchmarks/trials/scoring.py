"""How a ranking is scored against the truth."""

import os
from pathlib import Path

import numpy as np

SHARED = Path(os.environ.get("SOURCELOC_SHARED", "../shared"))
"""The folder with outbreaks/, water/ and contacts/, which the project does not ship."""


def score(ranking, names, right):
    """One ranking's figures, where any node of `right` counts as the source."""
    p = np.array([ranking.score(name) for name in names])
    assert abs(p.sum() - 1) < 1e-6, f"the probabilities sum to {p.sum()}"
    truth = np.isin(np.arange(len(names)), [names.index(name) for name in right])
    order = np.lexsort([np.random.default_rng(0).random(len(p)), -p])
    place = truth[order].argmax() + 1
    size = np.searchsorted(np.cumsum(p[order]), 0.9 - 1e-9) + 1
    return {
        "first": place == 1,
        "top5": place <= 5,
        # What was learned over a blind guess. Being sure and wrong costs up to 10 bits.
        "bits": np.log2(0.999 * p[truth].mean() * len(p) + 0.001),
        "covered": place <= size,
        "shortlist": size / len(p),
        "sure_and_wrong": p.max() >= 0.9 and place > 1,
    }


def start_score(ranking, start):
    """Whether the start's range holds the true one; nothing where no range is given."""
    found = ranking.start
    return {} if found is None else {"start covered": found.earliest <= start <= found.latest}


def means(rows):
    keys = dict.fromkeys(key for row in rows for key in row)
    return {key: round(float(np.mean([row[key] for row in rows if key in row])), 3) for key in keys}
