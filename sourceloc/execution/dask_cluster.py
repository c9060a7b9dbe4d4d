"""Workers on a Dask cluster. They only simulate: the database is this process's alone."""

from __future__ import annotations

import logging
import pickle
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from pathlib import Path
from queue import Empty, Queue
from typing import Any

from threadpoolctl import threadpool_limits

from engine import InputError, SourcelocError
from sourceloc.code_version import CODE_VERSION
from sourceloc.execution.batch_schedule import Schedule
from sourceloc.reporting import Reporter

try:
    import distributed
except ImportError:
    raise InputError(
        "--scheduler needs Dask distributed. Install sourceloc with its extra: pip install '.[cluster]'."
    ) from None
from sourceloc.execution.workload import Batch, Workload

_CONNECT_SECONDS = 10
_QUEUED = 2
_PLUGIN = "sourceloc-"


class WorkloadPlugin(distributed.WorkerPlugin):
    """Carries the workload to each worker once: unlike scattered data, also to those that join later."""

    def __init__(self, workload: Workload) -> None:
        # As bytes, so that the scheduler need not build the networks, nor a worker of another version try to.
        self.version, self.pickled = CODE_VERSION, pickle.dumps(workload)

    def setup(self, worker: Any) -> None:
        self.workload: Workload | None = pickle.loads(self.pickled) if self.version == CODE_VERSION else None
        self.pickled = b""


def _simulate(plugin_name: str, epidemics: Sequence[int]) -> Batch:
    plugin: Any = distributed.get_worker().plugins[plugin_name]
    if plugin.workload is None:
        raise SourcelocError(f"A worker has sourceloc {CODE_VERSION}, and the client {plugin.version}.")
    # For good, or a thread that ends its batch would lift the limit under the others.
    plugin.workload.warm_up()
    threadpool_limits(1)
    return plugin.workload.simulate(epidemics)


def _orphans(dask_scheduler: Any) -> list[str]:
    """Workloads whose client was killed. They would stay in every worker's memory."""
    return [
        name
        for name in dask_scheduler.worker_plugins
        if name.startswith(_PLUGIN) and name.removeprefix(_PLUGIN) not in dask_scheduler.clients
    ]


class ClusterPool:
    def __init__(self, address: str) -> None:
        # Failures are reported once, by us.
        for logger in ("distributed", "distributed.client"):
            logging.getLogger(logger).setLevel(logging.CRITICAL)
        if not address.strip():
            raise InputError("Give the scheduler's address, such as tcp://127.0.0.1:8786.")
        self._address = address
        try:
            self._client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(f"Cannot reach a Dask scheduler at {address}: {error}.") from error

    def simulate(
        self, workload: Workload, schedule: Schedule, folder: Path, report: Reporter
    ) -> Iterator[Batch]:
        name = _PLUGIN + self._client.id
        try:
            for orphan in self._client.run_on_scheduler(_orphans):
                # Another client may be clearing up too.
                with suppress(ValueError):
                    self._client.unregister_worker_plugin(orphan)
            self._client.register_plugin(WorkloadPlugin(workload), name=name)
            yield from self._batches(name, schedule, report)
        except distributed.KilledWorker as error:
            raise SourcelocError(
                "Workers keep dying on one batch; they may have too little memory."
            ) from error
        except ImportError as error:
            raise SourcelocError(
                f"The scheduler and every worker need sourceloc installed: {error}."
            ) from error
        except Exception as error:
            if isinstance(error, OSError | CancelledError) or self._client.status != "running":
                raise SourcelocError(
                    f"The connection to the scheduler at {self._address} was lost."
                ) from error
            raise
        finally:
            if self._client.status == "running":
                with suppress(OSError, ValueError):
                    self._client.unregister_worker_plugin(name)

    def close(self) -> None:
        with suppress(OSError):
            self._client.close(timeout=_CONNECT_SECONDS)

    def _batches(self, name: str, schedule: Schedule, report: Reporter) -> Iterator[Batch]:
        under_way: set[Any] = set()
        # Not `distributed.wait`, which works only with the process's default client.
        finished: Queue[Any] = Queue()
        deserted = False
        while schedule.remaining or under_way:
            # Asked each time round, since workers come and go. Dask gives a dead worker's batches to another.
            threads = sum(self._client.nthreads().values())
            if not threads and not deserted:
                report.notice(f"The scheduler at {self._address} has no workers. Waiting for one.")
            deserted = not threads
            slots = _QUEUED * max(threads, 1)
            while schedule.remaining and len(under_way) < slots:
                future = self._client.submit(_simulate, name, schedule.take(slots), pure=False)
                future.add_done_callback(finished.put)
                under_way.add(future)
            try:
                future = finished.get(timeout=1)
            except Empty:
                continue
            batch = future.result()
            under_way.remove(future)
            schedule.record(batch)
            yield batch
