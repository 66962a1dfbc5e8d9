"""`twins`: process models, and the wires by which one feeds another."""

import re
from functools import cache
from typing import Any

from controllers.fields import Use
from controllers.model import Model
from twin.config import values
from twin.config.builder import Builder, Keys
from twin.config.discovery import classes_in, modules_in
from twin.config.document import Entry
from twin.config.plant import Instance
from twin.config.points import Point
from twin.config.wiring import converting, wire_point

ORDER = 30
_IS_NAME = re.compile(r"[^\W\d][\w-]{0,63}").fullmatch


@cache
def built_in_models() -> dict[str, type[Model]]:
    modules = modules_in("twin.plants.models").values()
    return {model.model: model for module in modules for model in classes_in(module, Model) if model.model}


def build(builder: Builder, entry: Entry) -> None:
    waiting: dict[Instance[Any], Keys] = {}
    for name, twin in entry.named().items():
        with builder.part(f"Twin.{name}"):
            instance, keys = _declare(builder, name, twin)
            waiting[instance] = keys
    while waiting:
        with builder.part():
            _start(builder, next(iter(waiting)), waiting, depth=0)


def _declare(builder: Builder, name: str, entry: Entry) -> tuple[Instance[Any], Keys]:
    if not _IS_NAME(name):
        raise entry.mistake("this cannot name a twin", "Use letters, digits and underscores, and begin with a letter.")
    if "model" not in entry.keyed():
        raise entry.mistake("`model` is missing", f"Choose from: {', '.join(built_in_models())}.")
    model = built_in_models()[entry.keyed()["model"].word(built_in_models())]
    keys = builder.keys(entry, ["model", "description", *values.file_fields(model)])
    description = keys["description"].text() if "description" in keys else model.model.replace("_", " ").capitalize()
    instance = builder.add(f"Twin.{name}", model(), entry.line, description=description)
    builder.plant.twins[name] = instance
    feeds = _feeds(instance, keys)
    builder.configure(instance, {key: given for key, given in keys.items() if key not in feeds})
    return instance, keys


def _feeds(instance: Instance[Any], keys: Keys) -> Keys:
    """The inputs that are given as another twin's variable."""
    inputs = [key for key, field in values.file_fields(instance.block).items() if field.use is Use.INPUT]
    return {key: keys[key] for key in inputs if key in keys and re.match(r"[^\W\d].*\.", keys[key].text())}


def _start(builder: Builder, instance: Instance[Any], waiting: dict[Instance[Any], Keys], depth: int) -> None:
    """Bring a twin to its first state, after those that feed it, unless they are fed by it in turn."""
    keys, model, fields = waiting.pop(instance), instance.initial, values.file_fields(instance.block)
    for key, entry in _feeds(instance, keys).items():
        source, unit = builder.twin_point(entry), fields[key].unit
        wire_point(builder, instance, fields[key].name, source, entry, unit, late=True)
        if source.instance in waiting and depth < 100:
            _start(builder, source.instance, waiting, depth + 1)
        gain, offset = converting(entry, source.unit.name, unit) if unit else (1.0, 0.0)
        setattr(model, fields[key].name, gain * getattr(source.instance.initial, source.field.name) + offset)
    model.starting = True
    try:
        model.start()
        for key, field in fields.items():
            if field.use is Use.STATE and key in keys and not builder.mistakes:
                setattr(model, field.name, values.value_for(Point(key, instance, field), keys[key]))
        model.observe(builder.plant.scan)
    except (ArithmeticError, ValueError) as error:
        problem = f"the model cannot start from these values ({error})"
        raise Entry("", instance.line, instance.name).mistake(problem, "Check its parameters.") from None
