"""The worked example: a simulated outbreak among made-up villages.

truth.csv has the day on which the outbreak reached each village, and so the result of any test.
"""

from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import datasets
from datasets import Observations
from engine import InputError, Model
from sourceloc.exports import make_folder, write_file
from sourceloc.investigations import entries, investigation_setup
from sourceloc.investigations.investigation import Investigation
from sourceloc.networks.named_network import read_network_file

NAME = "Simulated example"
NOISE = 0.3
FILES = ("network.csv", "cases.csv", "truth.csv")
STORY = (
    "This outbreak is simulated: a livestock disease spreads along the roads between 48 made-up villages. "
    "Six of them are watched, and two have reported it."
)
_FOLDER = Path(__file__).parent


@cache
def investigation() -> Investigation:
    begun = investigation_setup.begin(NAME, read_network_file(_FOLDER / "network.csv"))
    begun = replace(begun, model=Model(noise=NOISE), notes=(STORY, *begun.notes))
    return entries.with_file(begun, _FOLDER / "cases.csv")


def is_example(other: Investigation) -> bool:
    return other.notes[:1] == (STORY,)


def with_test(before: Investigation, node: Any) -> Investigation:
    """Enter what a test of `node` shows in the simulation, on the latest day entered so far."""
    clock = entries.clock_of(before)
    today = clock.now if clock.now is not None else entries.clock_of(investigation()).now
    arrival = next(seen.earliest for seen in _truth() if seen.node == node)
    assert today is not None and arrival is not None
    status = "infected" if arrival <= today else "healthy"
    return entries.with_result(before, node, status, _truth().clock.format(min(arrival, today)))


@cache
def _truth() -> Observations:
    return datasets.read_observations(_FOLDER / "truth.csv", investigation().network)


def write_files(folder: Path) -> None:
    """Copy the example's files, and overwrite none of the user's."""
    contents = {folder / name: (_FOLDER / name).read_bytes() for name in FILES}
    for path, content in contents.items():
        if path.exists() and (not path.is_file() or path.read_bytes() != content):
            raise InputError(f"{path} exists already. Name another folder.")
    make_folder(folder)
    for path, content in contents.items():
        write_file(path, content)
