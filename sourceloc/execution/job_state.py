"""A job's state, which is a file beside the database: it can be polled while the database is held."""

import json
import re
import time
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import psutil

from engine import InputError
from storage import Database


@dataclass(frozen=True)
class Job:
    """A snapshot. `status` is running, finished or interrupted; `label` says what `done` counts."""

    key: str
    status: str = "running"
    label: str = "Starting"
    done: int = 0
    total: int = 0
    notices: tuple[str, ...] = ()
    error: str | None = None


def job_folder(database: Database, key: str) -> Path:
    if not re.fullmatch(r"[\w.-]{1,100}", key):
        raise InputError(f"A job's key is made of letters, digits, dots and dashes, not {key!r}.")
    return database.folder / f"job-{key}"


def write_state(folder: Path, job: Job) -> None:
    draft = folder / "state.draft"
    draft.write_text(json.dumps(asdict(job)), encoding="utf-8")
    for attempts_left in range(20, -1, -1):
        try:
            draft.replace(folder / "state.json")
            return
        except PermissionError:
            # Windows cannot replace a file while a page is reading it.
            if not attempts_left:
                raise
            time.sleep(0.01)


def read_state(folder: Path) -> Job | None:
    # The process is looked at first: one that was dead by then had written all that it ever would.
    alive = job_process(folder) is not None
    try:
        fields = json.loads((folder / "state.json").read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return None
    job = Job(**{**fields, "notices": tuple(fields["notices"])})
    if job.status == "running" and not alive:
        reason = "It was cancelled." if (folder / "cancel").exists() else "Its process ended too soon."
        return replace(job, status="interrupted", error=reason)
    return job


def job_process(folder: Path) -> psutil.Process | None:
    """The job's process, if it lives. Its command line tells it from a later process with the same number."""
    try:
        process = psutil.Process(int((folder / "pid").read_text(encoding="ascii")))
        return process if str(folder) in process.cmdline() else None
    except (OSError, ValueError, psutil.Error):
        return None
