"""Inside a job's process: make the call, keep the state file current, and stop when asked."""

import _thread
import json
import math
import signal
import sys
import threading
import time
import traceback
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any

from engine import SourcelocError
from engine.compiled import on_compile
from sourceloc.execution.job_state import Job, write_state
from sourceloc.reporting import COMPILING, Progress, Reporter
from storage import Database

_POLL_SECONDS = 0.2


class FileReporter(Reporter):
    def __init__(self, folder: Path, key: str) -> None:
        self._folder, self._job, self._due = folder, Job(key), 0.0

    def notice(self, text: str) -> None:
        if text not in self._job.notices:
            self.change(notices=(*self._job.notices, text))

    def progress(self, label: str) -> Progress:
        def update(done: int, total: int) -> None:
            if done in (0, total) or time.monotonic() >= self._due:
                self.change(label=label, done=int(done), total=int(total))

        return update

    def change(self, **fields: Any) -> None:
        self._job, self._due = replace(self._job, **fields), time.monotonic() + _POLL_SECONDS
        # Losing a report is no reason to lose the work.
        with suppress(OSError):
            write_state(self._folder, self._job)


def _watch_for_cancel(folder: Path) -> None:
    while not (folder / "cancel").exists():
        time.sleep(_POLL_SECONDS)
    _thread.interrupt_main()


def run_job(folder: Path) -> None:
    sys.stdin.read()  # Until the starter has written the first state, which must not overwrite a later one.
    request = json.loads((folder / "request.json").read_text(encoding="utf-8"))
    report = FileReporter(folder, request["key"])
    on_compile(lambda: report.notice(COMPILING))
    # A server started in the background hands down an ignored Ctrl-C, and cancelling relies on it.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        function = getattr(import_module(request["module"]), request["function"])
        threading.Thread(target=_watch_for_cancel, args=(folder,), daemon=True).start()
        function(
            Database(request["database"], math.inf, report.notice), report=report, **request["arguments"]
        )
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    except KeyboardInterrupt:
        report.change(status="interrupted", error="It was cancelled.")
    except SourcelocError as error:
        report.change(status="interrupted", error=str(error))
    except Exception as error:
        traceback.print_exc()
        report.change(status="interrupted", error=f"It failed with {error!r}; see {folder / 'log.txt'}.")
    else:
        report.change(status="finished")


if __name__ == "__main__":
    run_job(Path(sys.argv[1]))
