"""Experiments in the database: what was asked for, who is running it, and how far it has come."""

import os
import shutil
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from engine import InputError, SourcelocError
from storage.connection.bulk_insert import incoming
from storage.connection.database import Database
from storage.connection.locks import experiment_key, file_lock, holding, is_being_run

if TYPE_CHECKING:
    import pandas as pd

_RESERVE_BYTES = 1 << 18


@dataclass(frozen=True)
class Request:
    """An experiment as it is stored. `settings` is JSON, which only the application understands.

    `version` is the code that last worked on it.
    """

    experiment_id: int
    network: str
    settings: str
    version: str
    status: str
    signature: str
    network_ids: list[str]


def save_experiment(
    database: Database,
    request: Mapping[str, Any],
    network_ids: Sequence[str],
    arms: Sequence[Mapping[str, Any]],
) -> int:
    """Store rows of `requests` and `arms`, given by column, and return the new experiment's number."""
    with database.write() as connection:
        [(number,)] = connection.execute("SELECT nextval('experiment_ids')").fetchall()
        # Until a process takes it up, an experiment is work that `resume` should find.
        connection.execute(
            "INSERT INTO requests BY NAME SELECT $id AS experiment_id, 'interrupted' AS status, "
            "'It has not started.' AS reason, make_timestamp(epoch_us(now())) AS created, "
            + ", ".join(f'${column} AS "{column}"' for column in request),
            {"id": number, **request},
        )
        instances = [{"instance": at, "network_id": identity} for at, identity in enumerate(network_ids)]
        for table, rows in (("experiment_networks", instances), ("arms", arms)):
            with incoming(connection, pa.Table.from_pylist(rows)):
                connection.execute(
                    f"INSERT INTO {table} BY NAME SELECT ? AS experiment_id, * FROM incoming", [number]
                )
    return number


def load_request(database: Database, experiment_id: int) -> Request:
    records = database.records(
        """
        SELECT experiment_id, network, settings, coalesce(continued_by, version) AS version, status,
            signature, list(network_id ORDER BY instance) AS network_ids
        FROM requests JOIN experiment_networks USING (experiment_id) WHERE experiment_id = ? GROUP BY ALL
        """,
        [int(experiment_id)],
    )
    if not records:
        raise InputError(f"There is no experiment {experiment_id} in {database.path}.")
    return Request(**records[0])


def find_experiment(database: Database, signature: str) -> int | None:
    """An experiment that gives the same runs; a finished one if there is one."""
    rows = database.rows(
        "SELECT experiment_id FROM requests WHERE signature = ? AND continued_by IS NULL "
        "ORDER BY status <> 'finished', experiment_id",
        [signature],
    )
    return rows[0][0] if rows else None


def interrupted_experiments(database: Database) -> list[int]:
    """The unfinished experiments that no process is running.

    The locks decide, since on a full disk the stored status may be out of date.
    """
    rows = database.rows("SELECT experiment_id FROM requests WHERE status <> 'finished' ORDER BY ALL")
    return [number for (number,) in rows if not is_being_run(database.path, number)]


def list_experiments(database: Database) -> "pd.DataFrame":
    return database.query("SELECT * FROM experiments ORDER BY experiment_id DESC")


@contextmanager
def writing_for(database: Database, request: Request) -> Iterator[DuckDBPyConnection]:
    """A transaction on the database that holds this experiment, and on no other.

    A job can outlive its file. A new file at that path gives the same numbers to other experiments.
    """
    gone = InputError(
        f"The database {database.path} was deleted or replaced while experiment {request.experiment_id} ran."
    )
    if not database.path.exists():
        raise gone
    with database.write() as connection:
        same = "SELECT 1 FROM requests WHERE experiment_id = ? AND signature = ?"
        if not connection.execute(same, [request.experiment_id, request.signature]).fetchall():
            raise gone
        yield connection


def _set_status(database: Database, request: Request, status: str, reason: str | None = None) -> None:
    with writing_for(database, request) as connection:
        connection.execute(
            "UPDATE requests SET status = ?, reason = ? WHERE experiment_id = ?",
            [status, reason, request.experiment_id],
        )


def mark_continued(database: Database, request: Request, version: str) -> None:
    """Record, before any of its runs is stored, that other code takes the experiment over."""
    with writing_for(database, request) as connection:
        connection.execute(
            "UPDATE requests SET continued_by = ? WHERE experiment_id = ?", [version, request.experiment_id]
        )


def work_folder(database: Database, request: Request) -> Path:
    """Where an unfinished experiment keeps files. The signature tells it from one of a deleted database."""
    return database.folder / f"work-{request.experiment_id}-{request.signature[:16]}"


def claim(
    database: Database, experiment_id: int, on_wait: Callable[[str], None]
) -> AbstractContextManager[None]:
    """Be the only process that runs this experiment, waiting for any other to end."""
    waiting = f"Another process is running experiment {experiment_id}. Waiting for it."
    return holding(database.path, experiment_key(experiment_id), lambda: on_wait(waiting))


@contextmanager
def running(database: Database, request: Request) -> Iterator[None]:
    """Show a claimed experiment as running, and afterwards as finished or as interrupted, with the reason."""
    # Space to give back if the disk fills up, or there would be none in which to say so.
    reserve = work_folder(database, request) / "reserve"
    try:
        with suppress(OSError):
            reserve.parent.mkdir(exist_ok=True)
            reserve.write_bytes(os.urandom(_RESERVE_BYTES))
        _set_status(database, request, "running")
        yield
        _set_status(database, request, "finished")
    except BaseException as error:
        reason = "It was stopped." if isinstance(error, KeyboardInterrupt) else str(error) or repr(error)
        with suppress(OSError):
            reserve.unlink()
        # If this fails too, whoever next opens the file finds the lock free and mends the status.
        with suppress(SourcelocError):
            _set_status(database.waiting(1), request, "interrupted", reason)
        raise
    shutil.rmtree(work_folder(database, request), ignore_errors=True)


def forget_lock(database: Database, experiment_id: int) -> None:
    """Remove the lock file of an experiment that is finished or deleted, which nobody will run again."""
    with suppress(OSError):
        Path(file_lock(database.path, experiment_key(experiment_id)).lock_file).unlink()


def delete_experiment(database: Database, experiment_id: int) -> None:
    """Delete the experiment and its runs. Its networks, distances and placements stay for later use."""
    request = load_request(database, experiment_id)
    number = request.experiment_id
    with database.write() as connection:
        if is_being_run(database.path, number):
            raise InputError(f"Experiment {number} is running. Cancel it before deleting it.")
        for table in ("readings", "steps", "run_timings"):
            connection.execute(
                f"DELETE FROM {table} WHERE run_id IN (SELECT run_id FROM runs WHERE experiment_id = ?)",
                [number],
            )
        for table in ("runs", "arms", "experiment_networks", "requests"):
            connection.execute(f"DELETE FROM {table} WHERE experiment_id = ?", [number])
    shutil.rmtree(work_folder(database, request), ignore_errors=True)
    forget_lock(database, number)
