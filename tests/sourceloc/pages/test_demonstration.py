import subprocess
import sys
from dataclasses import replace

import numpy as np
from pytest import approx

from engine import Network
from sourceloc.experiments.replay import Frame, Replay
from sourceloc.pages.home import demonstration


def test_the_recording_is_what_the_method_does_now():
    recorded, simulated = demonstration.recorded(), demonstration.simulate(demonstration.RECORDED_SEED)

    def story(replay):
        return (
            replay.source,
            replay.static_sensors,
            [(each.sensor, each.candidates) for each in replay.frames],
        )

    assert story(recorded) == story(simulated), "run: python -m sourceloc.pages.home.demonstration"
    assert recorded.infection_times == approx(simulated.infection_times)


def test_the_first_page_needs_no_compiler():
    script = (
        "import sys; from sourceloc.pages.home import demonstration; "
        "from sourceloc.charts.network_layout import lay_out; "
        "lay_out(demonstration.recorded().network); print('numba' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"


def test_each_step_is_told_in_words():
    path = Network.from_edges([("a", "b"), ("b", "c"), ("c", "d")])
    steps = [(1, None, "bcd"), (1.5, "d", "bc"), (2, None, "bc"), (3, "c", "b")]
    frames = tuple(Frame(time, sensor, frozenset(left)) for time, sensor, left in steps)
    replay = Replay(path, "b", ("a",), np.array([1, 0, 1, 2]), frames)
    assert [replay.narrate(step) for step in range(4)] == [
        "The static sensors raise the alarm. 3 of the 4 nodes could be the source.",
        "Node d is tested: it is still healthy. This step rules out 1 of the candidates, leaving 2.",
        "Time passes, and the sensors in place are read again. "
        "This step rules out none of the candidates, leaving 2.",
        "Node c is tested: it is infected. Only node b fits all the readings, and it is the source.",
    ]
    assert "has been ruled out" in replace(replay, source="d").narrate(1)
