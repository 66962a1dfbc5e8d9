"""The examples of the manual's pages on the engineer's tools."""

import re
import shlex
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[2] / "docs"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / f"{page}.md").read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", ["data-files", "identification", "tuning", "assessment"])
def test_the_python_runs_and_its_assertions_hold(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (example,) = blocks(page, "python")
    exec(example, {})


@pytest.mark.parametrize(
    "example", "".join(blocks("tuning", "console")).split("$ twin ")[1:], ids=lambda text: text[:7]
)
def test_the_commands_print_what_is_shown(run, example):
    command, *shown = example.splitlines()
    printed = run(*shlex.split(command)).splitlines()
    assert printed
    assert set(shown) - {"..."} <= set(printed)
