"""Work that runs in a process of its own, and so outlives the page, or the server, that started it."""

import json
import shutil
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from sourceloc.execution.job_state import Job, job_folder, job_process, read_state, write_state
from storage import Database, StorageError
from storage.connection.locks import file_lock

# How long a job may take to stop by itself, which lets it store the runs that it has.
_GRACE_SECONDS = 5.0


def start_job(database: Database, key: str, function: Callable[..., object], **arguments: Any) -> Job:
    """Call ``function(database, report=..., **arguments)`` in a new process, unless job `key` is running.

    The function must be importable by its name, and the arguments must be JSON values.
    """
    folder = job_folder(database, key)
    call = {"module": function.__module__, "function": function.__qualname__, "arguments": arguments}
    try:
        with file_lock(database.path, "jobs"):
            job = read_state(folder)
            if job and job.status == "running":
                return job
            # The last process may have said its last word and still be winding down.
            _stop(folder)
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir(parents=True, exist_ok=True)
            request = {"key": key, "database": str(database.path), **call}
            (folder / "request.json").write_text(json.dumps(request), encoding="utf-8")
            process = _detach(folder)
            assert process.stdin is not None
            with process.stdin:
                (folder / "pid").write_text(str(process.pid), encoding="ascii")
                write_state(folder, Job(key))
    except OSError as error:
        raise StorageError(f"Cannot start a job in {folder}: {error.strerror}.") from error
    return Job(key)


def _detach(folder: Path) -> subprocess.Popen[bytes]:
    """Start the job's process, out of reach of the server's Ctrl-C. It begins when its input is closed."""
    apart: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        apart = {"creationflags": subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP}
    with (folder / "log.txt").open("wb") as log:
        # With -P, a user's own folder named `datasets` or `engine` cannot stand in for ours.
        command = [sys.executable, "-P", "-m", "sourceloc.execution.job_process", str(folder)]
        process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=log, stderr=log, **apart)
    # Somebody must collect it when it ends, or it stays as a zombie.
    threading.Thread(target=process.wait, daemon=True).start()
    return process


def find_job(database: Database, key: str) -> Job | None:
    return read_state(job_folder(database, key))


def cancel_job(database: Database, key: str) -> None:
    """Stop the job, and return when it has stopped. What it has stored is kept."""
    _stop(job_folder(database, key))


def _stop(folder: Path) -> None:
    process = job_process(folder)
    if process is None:
        return
    # A file, since Windows has no signal for this. On a full disk the job is killed instead.
    with suppress(OSError):
        (folder / "cancel").touch()
    deadline = time.monotonic() + _GRACE_SECONDS
    with suppress(psutil.NoSuchProcess):
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            if time.monotonic() > deadline:
                process.kill()
            time.sleep(0.05)
