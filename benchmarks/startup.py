"""Where the time of a warm `sourceloc locate` on the example goes, as a whole process.

    python -m benchmarks.startup [--beside CHECKOUT]

Times are the least of five. Those of whole commands are processor time, which other work disturbs less.
`--beside` times another checkout's commands too, in turn with this one's.
"""

import argparse
import os
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[1]
REPEATS = 5


def run(checkout: Path, *arguments: object) -> tuple[float, str]:
    """The processor seconds that Python takes with these arguments, and its standard error."""
    before = os.times()
    command = [sys.executable, *map(str, arguments)]
    errors = subprocess.run(command, cwd=checkout, capture_output=True, text=True, check=True).stderr
    after = os.times()
    return sum(after[2:4]) - sum(before[2:4]), errors


def import_seconds(arguments: list[object]) -> Counter[str]:
    _, log = run(ROOT, "-X", "importtime", "-m", "sourceloc", *arguments)
    seconds: Counter[str] = Counter()
    for microseconds, package in re.findall(r"import time: +(\d+) \| +\d+ \| +(\w+)", log):
        seconds[package] += int(microseconds) / 1e6
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--beside", type=Path, action="append", default=[])
    checkouts = [ROOT, *parser.parse_args().beside]
    with TemporaryDirectory() as folder:
        run(ROOT, "-m", "sourceloc", "example", folder)
        locate = ["locate", Path(folder, "network.csv"), Path(folder, "cases.csv"), "--noise", 0.3]
        for arguments in (["--help"], locate):
            rounds = [
                [run(each, "-m", "sourceloc", *arguments)[0] for each in checkouts] for _ in range(REPEATS)
            ]
            for checkout, times in zip(checkouts, zip(*rounds, strict=True), strict=True):
                print(f"sourceloc {arguments[0]} in {checkout}: {min(times):.2f} s")
        imports = [import_seconds(locate) for _ in range(REPEATS)]
    least = Counter({package: min(each[package] for each in imports) for package in imports[0]})
    print(f"\n| Imports of `locate` | {least.total():.2f} s |\n|---|---|")
    for package, seconds in least.most_common(14):
        print(f"| {package} | {seconds:.2f} s |")


if __name__ == "__main__":
    main()
