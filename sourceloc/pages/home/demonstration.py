"""The search on the first page.

A first start would spend a while compiling, so the page opens on a recording of `simulate(RECORDED_SEED)`.
After a change to the method, `python -m sourceloc.pages.home.demonstration` records it again.
"""

import json
from pathlib import Path

import numpy as np

from datasets import load_network
from engine import Localizer, Network, localize, place_sensors, spread
from sourceloc.experiments.replay import Frame, Replay, replay_search

RECORDING = Path(__file__).with_name("demonstration.json")
RECORDED_SEED = 8  # an outbreak whose search takes enough steps to follow
NOISE = 0.2
_STATIC_SENSORS = 3


def simulate(seed: int) -> Replay:
    """A new outbreak and a search for its source, with the default rule and gain."""
    network = _network()
    sensors = place_sensors(network, _STATIC_SENSORS)
    epidemic = spread(network, noise=NOISE, seed=seed)
    run = localize(network, epidemic, sensors, noise=NOISE, seed=seed)
    return replay_search(network, epidemic, sensors, run.steps, Localizer(network, noise=NOISE))


def recorded() -> Replay:
    """The recording. Reading it runs no compiled code."""
    saved = json.loads(RECORDING.read_text(encoding="utf-8"))
    frames = tuple(Frame(time, sensor, frozenset(candidates)) for time, sensor, candidates in saved["frames"])
    return Replay(_network(), saved["source"], tuple(saved["static"]), np.array(saved["times"]), frames)


def _network() -> Network:
    return load_network("rgg")


def _record() -> None:
    replay = simulate(RECORDED_SEED)
    saved = {
        "source": replay.source,
        "static": replay.static_sensors,
        "frames": [(frame.time, frame.sensor, sorted(frame.candidates)) for frame in replay.frames],
        "times": replay.infection_times.tolist(),
    }
    RECORDING.write_text(json.dumps(saved) + "\n", encoding="utf-8")


if __name__ == "__main__":
    _record()
