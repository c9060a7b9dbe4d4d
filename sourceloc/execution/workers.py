"""Where epidemics are simulated: in this process, in local processes, or on a Dask cluster."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Protocol

import psutil

from engine import InputError
from engine.settings import check_count
from sourceloc import quotas
from sourceloc.execution.batch_schedule import Schedule
from sourceloc.execution.workload import Batch, Workload
from sourceloc.reporting import Reporter

MAX_WORKERS = 60
"""Windows cannot wait on many more processes at once. Beyond this, use a cluster."""

# Starting processes takes a few seconds, which shorter work would not win back.
_WORTH_PROCESSES = 5.0


class Pool(Protocol):
    def simulate(
        self, workload: Workload, schedule: Schedule, folder: Path, report: Reporter
    ) -> Iterator[Batch]:
        """Work through the schedule, yielding batches as they finish. `folder` may hold temporary files."""

    def close(self) -> None:
        """Stop at once, whatever is under way."""


class Workers:
    """Simulates experiments one after another, and keeps its processes from one to the next.

    With no `count`, work starts in this process and moves to all cores once it proves long.
    """

    def __init__(self, count: int | None = None, scheduler: str | None = None) -> None:
        if count is not None and check_count(count, "The number of workers", 1) > MAX_WORKERS:
            raise InputError(
                f"There can be at most {MAX_WORKERS} workers, not {count:,}. For more, use --scheduler."
            )
        if count is not None and scheduler is not None:
            raise InputError("Give --workers or --scheduler, not both: a cluster has its own workers.")
        self._count = count
        self._scheduler = scheduler
        self._patience = _WORTH_PROCESSES
        # A wrong address should be found out before anything is stored.
        self._pool: Pool | None = None if scheduler is None else self._open()

    def get_ready(self) -> None:
        """Start the processes that were asked for, so that they load while the caller prepares their work."""
        if self._pool is None and (self._count or 1) > 1:
            self._pool = self._open()

    def simulate(
        self, workload: Workload, epidemics: Sequence[int], folder: Path, report: Reporter
    ) -> Generator[Batch, None, None]:
        schedule = Schedule(epidemics)
        while schedule.remaining and self._stays_here(schedule):
            batch = workload.simulate(schedule.take(slots=1))
            schedule.record(batch)
            self._patience -= batch.seconds
            yield batch
        if not schedule.remaining:
            return
        self._pool = self._pool or self._open()
        try:
            yield from self._pool.simulate(workload, schedule, folder, report)
        except BaseException:
            # Batches that are still under way must not turn up in the next experiment.
            self.close()
            raise

    def close(self) -> None:
        pool, self._pool = self._pool, None
        if pool:
            pool.close()

    def _stays_here(self, schedule: Schedule) -> bool:
        if self._pool or self._scheduler is not None:
            return False
        if self._count is not None:
            return self._count == 1
        return schedule.remaining == 1 or schedule.seconds_left < self._patience or _room() == 1

    def _open(self) -> Pool:
        if self._scheduler is not None:
            from sourceloc.execution.dask_cluster import ClusterPool

            return ClusterPool(self._scheduler)
        from sourceloc.execution.local_processes import ProcessPool

        return ProcessPool(self._count or _room())


@contextmanager
def open_workers(count: int | None = None, scheduler: str | None = None) -> Iterator[Workers]:
    """`count` local processes, or the workers of a Dask `scheduler`, for any number of experiments.

    Local processes import the main script again, so a script must guard its work with ``__name__``.
    """
    workers = Workers(count, scheduler)
    try:
        yield workers
    finally:
        workers.close()


def _room() -> int:
    """A worker for each core, as far as there is memory for more processes like this one."""
    copies = quotas.free_memory() // psutil.Process().memory_info().rss
    return max(1, min(quotas.cores(), copies, MAX_WORKERS))
