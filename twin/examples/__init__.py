"""The built-in plant files."""

import re
from pathlib import Path

FOLDER = Path(__file__).parent
# The rigs of the demo, in the order of their loop numbers.
RIGS = ("flow", "heat-exchanger", "cstr", "coupled-tanks", "mixing", "three-tank", "pressure", "four-tank")
_DEMO_HEADING = """\
version: 1
name: LoopTwin demo
description: Every rig in one plant, each at steady state
scan: 0.1 s
"""


def names() -> list[str]:
    found = {path.stem for path in FOLDER.glob("*.yaml")}
    return ["demo", *(rig for rig in RIGS if rig in found), *sorted(found - set(RIGS))]


def text(name: str) -> str:
    """An example's plant file. That of the demo is put together from the rigs' own."""
    if name != "demo":
        return (FOLDER / f"{name}.yaml").read_text(encoding="utf-8")
    rigs = [text(rig) for rig in names() if rig in RIGS]
    parts = [_DEMO_HEADING]
    for key, between in (("areas", ""), ("twins", ""), ("tags", "\n")):
        parts.append(f"{key}:\n" + between.join(_section(rig, key) for rig in rigs))
    return "\n".join(parts)


def _section(plant: str, key: str) -> str:
    found = re.search(rf"^{key}:\n((?: .*\n|\n)*)", plant, re.MULTILINE)
    return found[1].rstrip("\n") + "\n" if found else ""
