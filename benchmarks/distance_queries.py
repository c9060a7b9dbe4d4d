"""The console's time for each saved question that reads the distance table, on `facebook` and `wan` together.

    python -m benchmarks.distance_queries

Each time is the best of three, and includes starting the console's process.
"""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

from sourceloc.experiments import Arm, Experiment, create_experiment, run_experiment
from storage import Database
from storage.console.user_query import run_query
from storage.questions import QUESTIONS


def seconds(database: Database, sql: str) -> float:
    began = time.perf_counter()
    run_query(database, sql)
    return time.perf_counter() - began


def main() -> None:
    queries = {sql: sql for sql in ("SELECT 1", "SELECT count(*) FROM distances WHERE source <> target")}
    queries |= {name: question.sql for name, question in QUESTIONS.items() if " distances" in question.sql}
    with TemporaryDirectory() as folder:
        database = Database(Path(folder, "both.duckdb"))
        for network in ("facebook", "wan"):
            run_experiment(database, create_experiment(database, Experiment(network, (Arm(gain="rc"),))))
        [(pairs,)] = database.rows("SELECT sum(len(distances)) FROM distance_rows")
        print(f"{pairs:,} pairs.\n\n| Query | Time |\n|---|---|")
        for name, sql in queries.items():
            print(f"| `{name}` | {min(seconds(database, sql) for _ in range(3)):.1f} s |")


if __name__ == "__main__":
    main()
