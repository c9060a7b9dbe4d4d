"""Requests for studies, kept until they are met: a study plans its later experiments only as it goes."""

import hashlib
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from storage.connection.database import Database
from storage.connection.locks import holding, is_held


@contextmanager
def requested(
    database: Database, studies: Sequence[str], sample: str, on_wait: Callable[[str], None]
) -> Iterator[None]:
    """Run studies inside this block. If it is cut short, `interrupted_studies` has the request."""
    key = [list(studies), sample]
    forget = "DELETE FROM study_requests WHERE studies = ? AND sample = ?"
    # A file that must be refused gets no lock beside it.
    database.ensure()
    waiting = "Another process is running the same studies. Waiting for it."
    with holding(database.path, _lock_name(studies, sample), lambda: on_wait(waiting)):
        with database.write() as connection:
            connection.execute(forget, key)
            connection.execute(
                "INSERT INTO study_requests VALUES (?, ?, make_timestamp(epoch_us(now())))", key
            )
        yield
        with database.waiting(math.inf).write() as connection:
            connection.execute(forget, key)


def interrupted_studies(database: Database) -> list[tuple[list[str], str]]:
    """The studies and sample of each unfinished request that no process is running, oldest first."""
    requests = database.rows("SELECT studies, sample FROM study_requests ORDER BY created")
    return [
        (studies, sample)
        for studies, sample in requests
        if not is_held(database.path, _lock_name(studies, sample))
    ]


def _lock_name(studies: Sequence[str], sample: str) -> str:
    return "studies-" + hashlib.sha256(" ".join([sample, *studies]).encode()).hexdigest()[:16]
