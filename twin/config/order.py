"""The order in which blocks run: each after all that it needs from the same scan."""

from typing import Any

from twin.config.mistakes import Mistake
from twin.config.plant import Instance, Plant, Task

MOST_DEPTH = 500
_Key = tuple[Instance[Any], int]


def order_tasks(plant: Plant) -> list[Task]:
    """Raises Mistake if the wires go round in a circle."""
    needs: dict[_Key, list[_Key]] = {}
    for instance in plant.instances:
        for phase in range(len(instance.block.phases)):
            needs[instance, phase] = [(instance, phase - 1)] if phase else []
        for wire in instance.wires:
            if not wire.late and wire.source.block.phases:
                needs[instance, wire.destination.phase].append((wire.source, wire.origin.phase))

    depths: dict[_Key, int] = {}
    for key in needs:
        _sound(key, needs, depths, [])
    # Within a depth, blocks of one type and period run together, in the order in which they lie in memory.
    types = {block: place for place, block in enumerate(plant.by_type)}
    tasks = [Task(instance, phase, depths[instance, phase]) for instance, phase in needs]
    return sorted(tasks, key=lambda task: (task.depth, types[task.instance.block], task.phase, task.instance.every))


def _sound(key: _Key, needs: dict[_Key, list[_Key]], depths: dict[_Key, int], path: list[_Key]) -> int:
    depth = depths.get(key)
    if depth == -1:
        tags = list(dict.fromkeys(instance.tag for instance, _ in reversed(path[path.index(key) :])))
        circle = " → ".join(tag.name for tag in [*tags, tags[0]])
        mend = "A cascade must end at a valve: change the `output` or the input of one of them."
        raise Mistake(min(tag.line for tag in tags), f"these feed each other in a circle: {circle}", mend)
    if depth is None and len(path) <= MOST_DEPTH:
        depths[key] = -1
        path.append(key)
        depth = 0
        for needed in needs[key]:
            depth = max(depth, _sound(needed, needs, depths, path) + 1)
        path.pop()
        depths[key] = depth
    if depth is None or depth > MOST_DEPTH:
        raise Mistake(key[0].line, f"{key[0].tag.name} is in a chain of more than {MOST_DEPTH} blocks")
    return depth
