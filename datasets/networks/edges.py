"""Edges as a file lists them, before loops and repeats are dealt with."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from datasets.messages import counted, listed
from datasets.places.node_places import Places

AS_LOG = "If it is a log of contacts, give `contacts=True` to follow them in the order of time."


@dataclass(frozen=True)
class Request:
    """The user's options for a network file."""

    weights: str | None = None
    directed: bool = False
    columns: tuple[str, ...] = ()
    where: str | Sequence[str] | None = None
    neighbours: int | None = None


@dataclass
class Edges:
    """`sources` and `targets` index `names`. `one_way` and `two_way` are what the file says of direction."""

    format: str
    names: list[str]
    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray | None = None
    weight_name: str = ""
    columns: dict[str, str] = field(default_factory=dict)
    one_way: bool = False
    two_way: np.ndarray | bool = False
    kind: str | None = None  # What the weights mean, where no name need tell.
    places: Places | None = None
    aliases: dict[str, str] = field(default_factory=dict)  # Nodes by the file's other names for them.

    def turn_round(self, back: np.ndarray, label: str, rows: np.ndarray, notices: list[str]) -> None:
        """Reverse the edges whose flow, under that `label`, is negative."""
        self.sources, self.targets = np.where(
            back, [self.targets, self.sources], [self.sources, self.targets]
        )
        if count := int(back.sum()):
            notices.append(
                f"Turned round {counted(count, 'edge')} whose {label} is negative: "
                f"row {listed(rows[back], count)}."
            )


Describe = Callable[[np.ndarray], str]
"""Names the cells at some positions, and where in the file they are."""
