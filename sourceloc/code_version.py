"""Which code computed a stored result. A release's number cannot say: a checkout changes under one number."""

import hashlib
from pathlib import Path

from sourceloc import __version__

_COMPUTING = (
    "engine/**/*.py",
    "datasets/builtin/*.py",
    "datasets/builtin/*.csv",
    "sourceloc/experiments/*.py",
    "sourceloc/networks/*.py",
    "sourceloc/execution/workload.py",
    "storage/repositories/runs.py",
)


def code_hash(root: Path) -> str:
    """A hash of the files below `root` that decide a run or a placement, the same on every system."""
    digest = hashlib.sha256()
    for name in sorted(file.relative_to(root).as_posix() for each in _COMPUTING for file in root.glob(each)):
        digest.update(name.encode() + b"\0" + (root / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]


# Taken at import: a worker that outlives an upgrade still runs the code that it loaded.
CODE_VERSION = f"{__version__}+{code_hash(Path(__file__).parents[1])}"
