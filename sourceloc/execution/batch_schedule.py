"""Cutting epidemics into batches: long enough to be worth sending, short enough to lose little."""

from __future__ import annotations

from collections.abc import Sequence

from sourceloc.execution.workload import Batch

_BATCH_SECONDS = 0.4


class Schedule:
    def __init__(self, epidemics: Sequence[int]) -> None:
        self._epidemics = epidemics
        self._taken = self._timed = 0
        self._seconds = 0.0

    @property
    def remaining(self) -> int:
        return len(self._epidemics) - self._taken

    @property
    def seconds_left(self) -> float:
        """For one worker, at the pace so far; 0 until there is a pace."""
        return self.remaining * self._seconds / self._timed if self._timed else 0.0

    def take(self, slots: int) -> Sequence[int]:
        """The next batch, when `slots` of them can be under way at once."""
        at_pace = int(_BATCH_SECONDS * self._timed / self._seconds) if self._seconds else 1
        # Batches start small, while the pace is a guess, and end small, so that workers finish together.
        size = max(1, min(at_pace, 2 * self._timed, self.remaining // slots))
        self._taken += size
        return self._epidemics[self._taken - size : self._taken]

    def record(self, batch: Batch) -> None:
        self._timed += batch.epidemics
        self._seconds += batch.seconds
