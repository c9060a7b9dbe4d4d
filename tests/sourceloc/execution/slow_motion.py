"""sourceloc with slow epidemics and eager writes, so that a test can step in at any point on any machine.

Run it as the command, or preload it in a Dask worker.
"""

import os
import sys
import time
from dataclasses import replace
from pathlib import Path


def slow_down():
    from sourceloc.execution import batch_schedule
    from sourceloc.experiments.epidemic_batches import ExperimentWorkload
    from storage.repositories import outbox

    runs = ExperimentWorkload._runs

    def slow_runs(workload, number):
        gate = Path(os.environ["SLOW_MOTION_GATE"])
        time.sleep(0.1 if gate.exists() else 0.01)
        # While the gate exists the last epidemic cannot end, and so neither can the experiment.
        while number == workload.experiment.runs - 1 and gate.exists():
            time.sleep(0.05)
        return runs(workload, number)

    ExperimentWorkload._runs = slow_runs
    batch_schedule._BATCH_SECONDS = 0.2
    outbox._LEAST_PAUSE, outbox._WRITE_SHARE = 0.1, 0


def dask_setup(worker):
    """Also add a line to the worker's file each time that a network arrives."""
    from sourceloc.experiments.epidemic_batches import Instance

    slow_down()
    arrive = Instance.__setstate__

    def logged(instance, state):
        with Path(os.environ["SLOW_MOTION_GATE"]).with_name(f"arrivals-{os.getpid()}").open("a") as log:
            print("network", file=log)
        arrive(instance, state)

    Instance.__setstate__ = logged


def shrink_studies(patch):
    """Leave two small studies, of which the second is planned only when the first is done."""
    from sourceloc.experiments import Arm
    from sourceloc.studies import study, study_plan, study_runner
    from sourceloc.studies.definitions import STUDIES

    cheap = Arm(gain="rc", static=2, placement="random", budget=1)
    first = replace(STUDIES["delay"], networks=("rt",), arms=[cheap])
    second = replace(first, arms=[cheap, replace(cheap, delay=2)], describes=True)
    patch(study_runner, "STUDIES", {"first": first, "second": second})
    patch(study_plan, "STUDIES", study_runner.STUDIES)
    sample = replace(study.FULL, instances=1, synthetic_epidemics=20)
    for module in (study, study_runner):
        patch(module, "FULL", sample)


def run_slowly(database, report, experiment_id):
    from sourceloc.experiments import run_experiment

    slow_down()
    run_experiment(database, experiment_id, report=report)


def fail(database, report, message):
    from engine import InputError

    report.notice("about to fail")
    raise InputError(message)


if __name__ in ("__main__", "__mp_main__"):
    slow_down()
if __name__ == "__main__":
    import signal

    from sourceloc.cli import main

    if "study" in sys.argv:
        shrink_studies(setattr)
    # A test run started in the background hands down an ignored Ctrl-C.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    main()
