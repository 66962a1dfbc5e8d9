"""A tag with a `target`: an analog output."""

from typing import Any

from controllers.valve import Valve
from twin.config import values
from twin.config.builder import Builder, Keys
from twin.config.channels import bind_target, is_field
from twin.config.instruments import attach_actuator
from twin.config.kinds import AddTag
from twin.config.plant import Instance
from twin.config.shadows import add_shadow
from twin.config.wiring import Socket, offer

TELLING_KEYS = ("target",)
LETTERS = "VZ"
REQUIRED = ("target",)
KEYS = ("target", "actuator", "shadow", *values.file_fields(Valve))


def declare(builder: Builder, add: AddTag, keys: Keys) -> Instance[Any]:
    tag = add(Valve())
    builder.configure(tag, keys)
    if is_field(keys["target"]):
        bind_target(builder, tag, keys)
    else:
        attach_actuator(builder, tag, builder.twin_point(keys["target"]), keys)
    offer(builder, Socket(tag, "demand", "feedback"))
    if "shadow" in keys:
        add_shadow(builder, tag, keys["shadow"])
    return tag
