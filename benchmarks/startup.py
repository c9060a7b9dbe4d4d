"""Whole commands on the example: the first time, with nothing compiled, and with numba's cache full.

    python -m benchmarks.startup

They run from the current folder. Each warm time is the least of five.
"""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter


def seconds(*arguments: object, **environment: str) -> float:
    began, command = perf_counter(), [sys.executable, "-m", "sourceloc", *map(str, arguments)]
    subprocess.run(command, env=os.environ | environment, capture_output=True, check=True)
    return perf_counter() - began


def main() -> None:
    with TemporaryDirectory() as folder:
        seconds("example", folder)
        locate = "locate", Path(folder, "network.csv"), Path(folder, "cases.csv"), "--noise", 0.3
        first = seconds(*locate, NUMBA_CACHE_DIR=str(Path(folder, "cache")))
        warm, helped = (min(seconds(*arguments) for _ in range(5)) for arguments in (locate, ["--help"]))
    print(f"locate: {first:.2f} s the first time, and then {warm:.2f} s. --help: {helped:.2f} s.")


if __name__ == "__main__":
    main()
