"""Processor time of a ranking, and of a further tell and ask, with the kernels compiled and no draws kept.

python -m benchmarks.probabilities [CASE ...]
"""

import argparse
import gzip
import resource
from collections.abc import Callable
from functools import partial
from time import process_time

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.timing import timed
from benchmarks.trials.scoring import SHARED
from datasets import load_network
from engine import Localizer, Model, Network, spread


def sfhh() -> Network:
    rows = gzip.decompress((SHARED / "contacts/SFHH.dat.gz").read_bytes()).decode().splitlines()
    return Network.from_contacts((a, b, float(at)) for at, a, b in map(str.split, rows))


def long_log() -> Network:
    rng, count = np.random.default_rng(0), 10_000_000
    columns = rng.integers(100_000, size=count), rng.integers(100_000, size=count), rng.uniform(0, 1e6, count)
    return Network.from_contacts(zip(*columns, strict=True))


GAMMA, STATES = Model(law="gamma"), Model(law="gamma", answers="status")
CASES: dict[
    str, tuple[Callable[[], Network], Model, int, int]
] = {  # The numbers of observations and of runs.
    "er": (partial(load_network, "er"), GAMMA, 25, 9),
    "er-states": (partial(load_network, "er"), STATES, 250, 5),
    "facebook": (partial(load_network, "facebook"), GAMMA, 25, 3),
    "facebook-states": (partial(load_network, "facebook"), STATES, 3732, 1),
    "facebook-sources": (partial(load_network, "facebook"), Model(sources=5), 2500, 1),
    "uwan": (partial(load_network, "uwan"), GAMMA, 25, 3),
    "wan": (partial(load_network, "wan"), GAMMA, 25, 3),
    "sfhh": (sfhh, Model(chance=0.01, latent=600), 80, 3),
    "ba-100000": (partial(load_network, "ba", nodes=100_000), GAMMA, 25, 1),
    "long-log": (long_log, Model(chance=0.1), 200, 1),
}


def measure(network: Network, model: Model, count: int, seed: int, rank: bool) -> list[float]:
    """Nodes are read when two fifths of those that the epidemic reaches are cases."""
    epidemics = (spread(network, model=model, seed=100 * seed + attempt) for attempt in range(100))
    epidemic = next(one for one in epidemics if np.isfinite(one.time_array).mean() > 0.2)
    now = np.quantile(epidemic.time_array[epidemic.time_array < np.inf], 0.4)
    sensors = np.random.default_rng(seed).choice(len(network), count, replace=False)
    seen = [epidemic.observe(network.names[node], now) for node in sensors]
    search = Localizer(network, model=model, confidence=1, seed=seed)
    times = [timed(lambda: search.tell(*seen)), timed(search.ranking) if rank else np.nan, np.nan]
    if rank and (node := search.ask(now)) is not None:
        times[2] = timed(lambda: (search.tell(epidemic.observe(node, now)), search.ask(now)))
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("cases", nargs="*", default=list(CASES), help=", ".join(CASES))
    print(
        "| Case | Observations | Building | Candidates | Ranking | Tell and ask | Peak so far |\n"
        + "|---" * 7
        + "|"
    )
    small = load_network("er", nodes=60), Network.from_contacts([(n % 20, n % 7, n) for n in range(300)])
    for name in parser.parse_args().cases:
        build, model, count, runs = CASES[name]
        began, network = process_time(), build()
        built = process_time() - began
        measure(
            small[network.contacts is not None], Model(chance=0.5) if network.contacts else model, 15, 0, True
        )
        times = np.median(
            [measure(network, model, count, seed, name != "long-log") for seed in range(runs)], axis=0
        )
        cells = " | ".join("" if np.isnan(time) else f"{time:.2g} s" for time in (built, *times))
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
        print(f"| `{name}` | {count:,} | {cells} | {peak:.1f} GB |", flush=True)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
