"""Containers' quotas, as files in a folder that stands in for the system's."""

import os
from types import SimpleNamespace

import psutil
import pytest

from sourceloc import quotas
from tests.sourceloc.driving import command

MB = 2**20
MACHINE = (64, 9000 * MB, 8000 * MB)
SECOND = {"cpu.max": "250000 100000", "memory.max": 400 * MB, "memory.current": 300 * MB}
SECOND["memory.stat"] = f"active_file 5\ninactive_file {200 * MB}"
FIRST = {
    "cpu/cpu.cfs_quota_us": 50000,
    "cpu/cpu.cfs_period_us": 100000,
    "memory/memory.limit_in_bytes": 400 * MB,
    "memory/memory.usage_in_bytes": 300 * MB,
    "memory/memory.stat": "total_inactive_file 0",
}
FIRST_GROUPS = "4:cpu,cpuacct:/docker/1f\n3:memory:/docker/1f\n1:name=systemd:/"


@pytest.fixture
def confine(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(MACHINE[0]), raising=False)
    monkeypatch.setattr(
        psutil, "virtual_memory", lambda: SimpleNamespace(total=MACHINE[1], available=MACHINE[2])
    )
    monkeypatch.setattr(quotas, "_MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(quotas, "_GROUPS", tmp_path)

    def write(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")

    return write


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({}, MACHINE),
        ({"membership": "0::/", **SECOND}, (3, 400 * MB, 300 * MB)),
        ({"membership": "0::/", **SECOND, "cpu.max": "max 100000", "memory.max": "max"}, MACHINE),
        (
            {"membership": "0::/pod/app", "pod/app/cpu.max": "800000 100000"}
            | {f"pod/{name}": text for name, text in SECOND.items()},
            (3, 400 * MB, 300 * MB),
        ),
        ({"membership": FIRST_GROUPS, **FIRST}, (1, 400 * MB, 100 * MB)),
        (
            {"membership": FIRST_GROUPS, **FIRST}
            | {"cpu/cpu.cfs_quota_us": -1, "memory/memory.limit_in_bytes": 2**63 - 4096},
            MACHINE,
        ),
    ],
    ids=["not Linux", "v2", "v2 unlimited", "v2 parent", "v1", "v1 unlimited"],
)
def test_the_tightest_limit_counts(confine, files, expected):
    confine(files)
    assert (quotas.cores(), quotas.total_memory(), quotas.free_memory()) == expected


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["network", "ba", "--nodes", 10**6], "0.391 GB"),
        (["run", "ba", "--nodes", 2000, "--instances", 20], "0.195 GB"),
        (["sql", "SELECT len(list(range)) FROM range(50000000)"], "0.21 GB"),
    ],
)
def test_commands_keep_within_a_containers_memory(confine, tmp_path, arguments, cause):
    confine({"membership": "0::/", **SECOND})
    refused = command(*arguments, "--db", tmp_path / "small.duckdb")
    assert refused.code == 2
    assert cause in refused.err
