"""What workers are given, and what they send back."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from storage.repositories.runs import Record


@dataclass(frozen=True)
class Batch:
    """The runs of whole epidemics, and by instance any distance rows that they were first to use."""

    epidemics: int
    seconds: float
    records: list[Record]
    rows: dict[int, dict[int, np.ndarray]]


class Workload(Protocol):
    """Numbered epidemics that can be simulated in any order and any process. It must pickle."""

    def warm_up(self) -> None:
        """Load or compile the inner loops."""

    def simulate(self, epidemics: Sequence[int]) -> Batch: ...
