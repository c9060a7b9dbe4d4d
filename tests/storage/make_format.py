"""Make the test database of the current format: ``python -m tests.storage.make_format``.

Run it when a new format is released. The file of a released format is never made again.
"""

import lzma
from contextlib import chdir, suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from sourceloc.experiments import Arm, Experiment, create_experiment
from sourceloc.studies.definitions import STUDIES
from storage import Database
from storage.connection.migrations import current_format
from storage.repositories.study_requests import requested
from tests.sourceloc.driving import command

FORMATS = Path(__file__).with_name("formats")

COMMANDS = (
    "run ba --nodes 30 --gain lookahead --gain size --runs 5 --workers 1",
    "study dmd --quick --workers 1",
    "example .",
    "sql most-tested --save overview",
    "investigate new villages network.csv cases.csv --noise 0.3 --static 2",
    "investigate tell villages Aldermere infected 2024-03-03",
)


def fill(database: Database) -> None:
    """Put a row in every table, with an experiment and a study that are still to be finished."""
    with patch.dict(STUDIES, dmd=replace(STUDIES["dmd"], networks=("rt",))):
        for line in COMMANDS:
            outcome = command(*line.split(), *([] if line.startswith("example") else ["--db", database.path]))
            assert outcome.code == 0, outcome.err
    create_experiment(database, Experiment("ba-nodes30", (Arm(gain="rc"),), runs=2))
    with suppress(KeyboardInterrupt), requested(database, ["networks"], "quick", print):
        raise KeyboardInterrupt


if __name__ == "__main__":
    target = FORMATS.resolve() / f"{current_format():03d}.xz"
    with TemporaryDirectory() as folder, chdir(folder):
        database = Database("format.duckdb")
        fill(database)
        target.write_bytes(lzma.compress(database.path.read_bytes()))
    print(f"Wrote {target}.")
