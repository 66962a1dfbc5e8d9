import re
import shlex
from pathlib import Path

import pytest
from typer.testing import CliRunner

from pytest_looptwin.plant import ServedPlant
from twin.cli import build_app

DOCS = Path(__file__).parents[2] / "docs"


@pytest.fixture(scope="session")
def flow_server():
    with ServedPlant("flow") as served:
        yield served


@pytest.fixture
def bench(flow_server, monkeypatch, tmp_path):
    """The flow example at time 0. The client's commands go to it, and keep their certificates apart."""
    monkeypatch.setenv("LOOPTWIN_URL", flow_server.url)
    monkeypatch.setattr("twin.client.connection.credentials_dir", lambda _: tmp_path)
    flow_server.reset()
    return flow_server


@pytest.fixture
def twin():
    """Run a command in this process, and return its output. A mistake comes out as UserError."""

    def run(line, *more):
        words = [*shlex.split(line), *map(str, more)]
        result = CliRunner().invoke(build_app(words[0]), words, catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return result.stdout

    return run


@pytest.fixture
def code_blocks():
    def find(page, language):
        return re.findall(rf"^```{language}\n(.*?)^```", (DOCS / page).read_text(encoding="utf-8"), re.M | re.S)

    return find
