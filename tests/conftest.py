import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_make_parametrize_id(val, argname):
    """Packed bytes hold the time, and parallel workers must agree on the tests' names."""
    return argname if isinstance(val, bytes) else None


def pytest_addoption(parser):
    parser.addoption("--refresh-docs", action="store_true", help="Write the docs' printed outputs afresh.")


@pytest.fixture(scope="session")
def shared():
    """The folder of real data, which the project does not ship."""
    folder = os.environ.get("SOURCELOC_SHARED")
    if not folder:
        pytest.skip("set SOURCELOC_SHARED to the folder with data/, files/ and outbreaks/")
    return Path(folder).resolve()
