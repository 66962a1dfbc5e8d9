import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers

TESTS = Path(__file__).parent

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
# Hypothesis also draws constants from whichever of our modules are loaded, so cases would vary with the order of tests.
providers._get_local_constants = lambda: providers._local_constants


def _missing(what):
    if os.environ.get("CI"):
        pytest.fail(f"{what} is missing, and CI must run every test")
    pytest.skip(f"{what} is missing")


@pytest.fixture(scope="session")
def tool():
    """The path of a program that a test needs. Without it the test skips, or in CI fails."""
    return lambda name: shutil.which(name) or _missing(name)


@pytest.fixture(scope="session")
def node(tool):
    """The path of Node.js, with the packages of tests/package.json in reach of scripts under tests/."""
    if not (TESTS / "node_modules" / "node-opcua").exists():
        _missing("node-opcua (make test installs it)")
    return tool("node")


@pytest.fixture(scope="session")
def twin_command():
    """Run `twin` to its end in a process of its own."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "twin", *map(str, arguments)]
        return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=240, **options)

    return run
