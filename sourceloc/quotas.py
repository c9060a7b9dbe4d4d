"""The cores and memory that this process may use: the machine's, or less under a container's quotas.

Python and psutil report the whole machine. Linux keeps quotas in control groups, of two generations.
"""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

import psutil

_MEMBERSHIP = Path("/proc/self/cgroup")
_GROUPS = Path("/sys/fs/cgroup")
# Each generation's names for the limit, the use, and the part of the use that is cache and can be dropped.
_MEMORY_NAMES = (
    ("memory.max", "memory.current", "inactive_file"),
    ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
)


def cores() -> int:
    counts = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1]
    for group in _groups("cpu"):
        for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            # No limit is written as "max", or as -1.
            with suppress(OSError, ValueError):
                quota, period = (int(word) for name in names for word in _words(group / name))
                if quota > 0:
                    counts.append(math.ceil(quota / period))
    return min(counts)


def total_memory() -> int:
    return min([psutil.virtual_memory().total, *(limit for limit, _ in _memory_quotas())])


def free_memory() -> int:
    left = (max(0, limit - used) for limit, used in _memory_quotas())
    return min([psutil.virtual_memory().available, *left])


def _memory_quotas() -> Iterator[tuple[int, int]]:
    for group in _groups("memory"):
        for limit, usage, cache in _MEMORY_NAMES:
            with suppress(OSError, ValueError):
                [most], [used] = _words(group / limit), _words(group / usage)
                statistics = _words(group / "memory.stat")
                cached = statistics[statistics.index(cache) + 1] if cache in statistics else 0
                yield int(most), int(used) - int(cached)


def _groups(controller: str) -> Iterator[Path]:
    """This process's group and all above it, any of which may hold the quota."""
    with suppress(OSError, ValueError):
        for line in _MEMBERSHIP.read_text(encoding="utf-8").splitlines():
            _, controllers, name = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                group = PurePosixPath(name.lstrip("/"))
                top = _GROUPS / controller if controllers else _GROUPS
                yield from (top / each for each in (group, *group.parents))


def _words(file: Path) -> list[str]:
    return file.read_text(encoding="ascii").split()
