"""Workers on this machine.

Each has a pipe of its own. `concurrent.futures` shares one among all, and hangs if a worker is killed while
writing to it; nor can it stop a batch that is under way.
"""

from __future__ import annotations

import gc
import multiprocessing
import os
import pickle
import shutil
import signal
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any

import numpy as np

from engine import SourcelocError
from sourceloc.code_version import CODE_VERSION
from sourceloc.execution.batch_schedule import Schedule
from sourceloc.execution.workload import Batch, Workload
from sourceloc.reporting import Reporter

# A second batch waits at each worker, so that none idles while this process writes to the database.
_QUEUED = 2
_SHARED_BYTES = 1 << 20


class ProcessPool:
    def __init__(self, count: int) -> None:
        context = multiprocessing.get_context("spawn")
        self._workers: dict[Any, Any] = {}
        for _ in range(count):
            ours, theirs = context.Pipe()
            process = context.Process(target=_serve, args=(theirs, CODE_VERSION), daemon=True)
            with _deaf_to_ctrl_c():
                process.start()
                self._workers[ours] = process
            theirs.close()

    def simulate(
        self, workload: Workload, schedule: Schedule, folder: Path, report: Reporter
    ) -> Iterator[Batch]:
        # Anything to compile is compiled once, here, and the workers find it in the cache.
        workload.warm_up()
        shared = folder / "workload"
        shutil.rmtree(shared, ignore_errors=True)
        under_way = 0

        def feed(pipe: Any) -> None:
            nonlocal under_way
            if schedule.remaining:
                with self._watching(pipe):
                    pipe.send(schedule.take(_QUEUED * len(self._workers)))
                under_way += 1

        try:
            _write_workload(workload, shared)
            for pipe in self._workers:
                with self._watching(pipe):
                    pipe.send(shared)
            for pipe in list(self._workers) * _QUEUED:
                feed(pipe)
            while under_way:
                # The timeout lets a request to cancel through.
                for pipe in wait(list(self._workers), timeout=0.2):
                    batch = self._receive(pipe)
                    under_way -= 1
                    schedule.record(batch)
                    feed(pipe)
                    yield batch
            self._let_go()
        except BaseException:
            self.close()
            raise
        finally:
            # By now no worker has these files mapped, or Windows could not delete them.
            shutil.rmtree(shared, ignore_errors=True)

    def close(self) -> None:
        for process in self._workers.values():
            process.kill()
        for pipe, process in self._workers.items():
            process.join()
            pipe.close()

    def _let_go(self) -> None:
        for pipe in self._workers:
            with self._watching(pipe):
                pipe.send(None)
        for pipe in self._workers:
            self._receive(pipe)

    def _receive(self, pipe: Any) -> Batch:
        with self._watching(pipe):
            answer = pipe.recv()
        if isinstance(answer, Exception):
            raise answer
        return answer

    @contextmanager
    def _watching(self, pipe: Any) -> Iterator[None]:
        try:
            yield
        except (EOFError, OSError):
            raise SourcelocError(
                f"A worker process (PID {self._workers[pipe].pid}) died; it may have run out of memory."
            ) from None


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """Start workers with Ctrl-C blocked, or one that is still importing would answer it with a traceback."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    # The first worker would start the tracker, and that unblocks the signal.
    resource_tracker.ensure_running()
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)


def _write_workload(workload: Workload, folder: Path) -> None:
    """Large arrays get files of their own, which all workers map: a distance table is in memory once."""
    written: dict[int, str] = {}

    class Pickler(pickle.Pickler):
        def persistent_id(self, value: Any) -> str | None:
            if not isinstance(value, np.ndarray) or value.nbytes < _SHARED_BYTES:
                return None
            if id(value) not in written:
                written[id(value)] = f"{len(written)}.npy"
                np.save(folder / written[id(value)], value)
            return written[id(value)]

    try:
        folder.mkdir(parents=True, exist_ok=True)
        with (folder / "workload.pickle").open("wb") as file:
            Pickler(file).dump(workload)
    except OSError as error:
        raise SourcelocError(
            f"Cannot write the workers' files in {folder}: {error.strerror or error}."
        ) from error


def _read_workload(folder: Path) -> Workload:
    class Unpickler(pickle.Unpickler):
        def persistent_load(self, name: str) -> np.ndarray:
            # Copy-on-write, since numba would compile everything again for read-only arrays.
            return np.asarray(np.load(folder / name, mmap_mode="c"))

    with (folder / "workload.pickle").open("rb") as file:
        return Unpickler(file).load()


def _serve(pipe: Connection, version: str) -> None:
    """A worker's life. It is sent a workload's folder, then batches of its epidemics, then None to let go."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_die_with_parent, daemon=True).start()
    # What the first batch will need is loaded now, while the parent is still preparing it.
    import_module("numba")
    folder, workload = Path(), None
    with suppress(EOFError, OSError):
        while True:
            message = pipe.recv()
            if isinstance(message, Path):
                folder, workload = message, None
                continue
            if message is None:
                workload = None
                gc.collect()
                pipe.send(None)
                continue
            answer: Batch | Exception
            try:
                if version != CODE_VERSION:
                    raise SourcelocError("sourceloc was upgraded or edited while this command ran.")
                workload = workload or _read_workload(folder)
                answer = workload.simulate(message)
            except Exception as error:
                error.add_note(traceback.format_exc())
                answer = error
            pipe.send(answer)


def _die_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)
