"""An output that is on or off: a coil in the field, or a twin's input at one end of its range."""

from typing import Any

from controllers.discrete import DiscreteOutput
from twin.config import values
from twin.config.builder import Builder, Keys
from twin.config.channels import bind_target, is_field
from twin.config.instruments import attach_actuator
from twin.config.isa import IsaTag
from twin.config.kinds import AddTag
from twin.config.plant import Instance
from twin.config.points import Kind
from twin.config.steps import Step, put_off, source_point
from twin.config.wiring import Socket, offer, wire_inlet

REQUIRED = ("target",)
KEYS = ("target", "input", "actuator", *values.file_fields(DiscreteOutput))


def claims(isa: IsaTag, keys: Keys) -> bool:
    return "target" in keys and ("input" in keys or (is_field(keys["target"]) and "coil" in keys["target"].keyed()))


def declare(builder: Builder, add: AddTag, keys: Keys) -> Instance[Any]:
    tag = add(DiscreteOutput(has_input="input" in keys))
    builder.configure(tag, keys)
    if is_field(keys["target"]):
        bind_target(builder, tag, keys)
    else:
        attach_actuator(builder, tag, builder.twin_point(keys["target"]), keys)

    def follow() -> None:
        if (point := source_point(builder, keys["input"])).kind is not Kind.BOOL:
            raise keys["input"].mistake(f"{point.name} is not on or off", "Put a switch on it, and name that.")
        wire_inlet(builder, tag, "input", keys["input"])

    if "input" in keys:
        put_off(builder, tag, Step.DRIVE, follow)
    else:
        offer(builder, Socket(tag, "demand", "feedback"))
    return tag
