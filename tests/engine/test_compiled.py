"""Kernels: their cache from one process to the next, and running them in Python."""

import os
import subprocess
import sys

import numpy as np
import pytest

from engine import Localizer, Model, Network, spread
from engine.compiled import interpreting, kernel

OUTER = """
from engine.compiled import kernel
from toy.inside import step

@kernel
def twice(x):
    return step(step(x))
"""
INSIDE = """
from engine.compiled import summing
from toy import settings

@summing
def step(x):
    return x {} settings.AMOUNT
"""
ASK = "from toy.outer import twice; print(twice(1), sum(twice.compiled.stats.cache_hits.values()))"


@pytest.fixture
def toy(tmp_path):
    folder = tmp_path / "toy"
    folder.mkdir()
    (folder / "outer.py").write_text(OUTER)
    (folder / "inside.py").write_text(INSIDE.format("+"))
    (folder / "settings.py").write_text("AMOUNT = 3")
    return folder


def answer_and_cache_hits(toy, **environment):
    inherited = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    printed = subprocess.check_output(
        [sys.executable, "-B", "-c", ASK], cwd=toy.parent, env=inherited | environment
    )
    return tuple(map(int, printed.split()))


def test_a_kernel_is_loaded_until_something_that_it_uses_changes_in_another_file(toy):
    assert [answer_and_cache_hits(toy), answer_and_cache_hits(toy)] == [(7, 0), (7, 1)]
    (toy / "inside.py").write_text(INSIDE.format("*"))
    assert answer_and_cache_hits(toy) == (9, 0)
    (toy / "settings.py").write_text("AMOUNT = 4")
    assert answer_and_cache_hits(toy) == (16, 0)


def test_kernels_run_where_no_cache_can_be_written(toy):
    blocked = toy / "__pycache__"
    blocked.write_text("a file where each folder should be")
    assert answer_and_cache_hits(toy, HOME=str(blocked), XDG_CACHE_HOME=str(blocked)) == (7, 0)


@pytest.mark.parametrize(
    "model",
    [
        Model(noise=0.6),
        Model(noise=0.4, lag=(0, 1), chance=0.8),
        Model(law="rough", scale=None),
        Model(law="gamma", answers="status", false_positive=0.05, false_negative=0.1),
    ],
    ids=repr,
)
@pytest.mark.parametrize("directed", [False, True])
def test_python_gives_exactly_the_compiled_answer(model, directed, monkeypatch):
    monkeypatch.setattr("engine.probable.draws.affordable_passes", lambda network, model: 20)

    def answer():
        weights = np.random.default_rng(0).uniform(0.5, 2, (9, 2))
        edges = [(node, (node + 1 + far) % 9, weights[node, far]) for node in range(9) for far in (0, 1)]
        network = Network.from_edges(edges, directed)
        search, epidemic = Localizer(network, model=model, confidence=1), spread(network, source=2, start=0)
        search.tell(*(epidemic.observe(node, 3) for node in (0, 4, 6)))
        ranking = search.ranking()
        assert np.count_nonzero(ranking.scores) > 1
        return search.candidates, ranking.scores.tolist(), ranking.start, search.ask_many(2, now=3)

    compiled = answer()
    monkeypatch.setattr(kernel, "compiled", property(lambda self: pytest.fail("It compiled.")))
    with interpreting(np.inf):
        assert answer() == compiled


def test_python_hands_over_to_the_compiler_when_its_time_is_up(monkeypatch):
    which = kernel(lambda: "python")
    which.compiled = lambda: "compiled"
    monkeypatch.setattr("engine.compiled.time.thread_time", iter(range(99)).__next__)
    with interpreting(2):
        assert [which(), which(), which()] == ["python", "python", "compiled"]
    with interpreting(2):
        pass
    assert which() == "compiled"
