"""Score probabilities and searches on outbreaks that the engine did not simulate.

python -m benchmarks.trials [--seed 1] [TRIAL ...]
"""

import argparse

from benchmarks.trials.contacts import contacts, two_sources
from benchmarks.trials.real import outbreaks, replay, water
from benchmarks.trials.several import several
from benchmarks.trials.simulated import reported, searches, snapshots

TRIALS = {
    trial.__name__: trial
    for trial in (snapshots, reported, searches, outbreaks, replay, water, contacts, two_sources, several)
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("trials", nargs="*", help=", ".join(TRIALS))
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    for name in given.trials or TRIALS:
        for title, figures in TRIALS[name](given.seed):
            print(
                f"{name}, {title}:", ", ".join(f"{key} {value}" for key, value in figures.items()), flush=True
            )
