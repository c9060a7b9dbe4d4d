"""The cache of compiled kernels, from one process to the next."""

import os
import subprocess
import sys

import pytest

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
