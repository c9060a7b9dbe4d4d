"""Feed every reader damaged files, under caps on time and memory.

python -m tests.datasets.fuzz [SECONDS] [SEED] prints each failing input. It needs a POSIX system.
"""

import random
import resource
import signal
import sys
import time
import traceback
import warnings

from tests.datasets.test_damaged_files import PIECES, SAMPLES, WORKBOOK, read_every_way, with_sheet_edited

MEMORY_BYTES, SECONDS_A_FILE = 4 * 2**30, 20
WORDS = [
    b"NA",
    b"-1",
    b"1e999",
    b"1e308",
    b"1e-320",
    b"#REF!",
    b"2020-W54",
    b"24:61",
    b"none",
    "²٣".encode(),
    b"'=",
]


def mutated(data, rng):
    for _ in range(rng.randint(1, 4)):
        start, other = rng.randrange(len(data) + 1), rng.choice(SAMPLES)
        borrowed = other[(at := rng.randrange(len(other))) : at + rng.randint(1, 30)]
        piece = rng.choice([rng.choice(PIECES), rng.choice(WORDS), borrowed]) * rng.choice([1] * 20 + [3000])
        data = data[:start] + piece + data[start + rng.choice([0, 0, 1, 1, 3, 12, 10**6]) :]
    return data


def hung(*_):
    raise TimeoutError


def fuzz(seconds, seed):
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
    signal.signal(signal.SIGALRM, hung)
    warnings.simplefilter("error", RuntimeWarning)
    rng, end, files, failures = random.Random(seed), time.monotonic() + seconds, 0, set()
    while time.monotonic() < end:
        sample, files = rng.choice(SAMPLES), files + 1
        data = (
            with_sheet_edited(sample, lambda xml: mutated(xml, rng))
            if sample is WORKBOOK
            else mutated(sample, rng)
        )
        signal.alarm(SECONDS_A_FILE)
        try:
            read_every_way(data)
        except Exception:
            if (trace := traceback.format_exc(-3)) not in failures:
                failures.add(trace)
                print(data[:300], trace, sep="\n")
        signal.alarm(0)
    print(f"{files:,} files, {len(failures)} different failures")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(fuzz(float(sys.argv[1]) if sys.argv[1:] else 60, int(sys.argv[2]) if sys.argv[2:] else 0))
