"""A tag with a `source`: a measurement."""

from typing import Any

from controllers.transmitter import Transmitter
from twin.config import values
from twin.config.builder import Builder, Keys
from twin.config.instruments import attach_sensor
from twin.config.kinds import AddTag
from twin.config.plant import Instance

TELLING_KEYS = ("source",)
LETTERS = "TEIRG"
REQUIRED = ("source", "range")
KEYS = ("source", "unit", "range", "sensor", *values.file_fields(Transmitter))


def declare(builder: Builder, add: AddTag, keys: Keys) -> Instance[Any]:
    truth = builder.twin_point(keys["source"])
    scale = values.scale(keys["range"], values.unit(keys["unit"]) if "unit" in keys else truth.unit)
    tag = add(Transmitter(low=scale.low, span=scale.span), scales={"pv": scale})
    builder.configure(tag, keys)
    attach_sensor(builder, tag, truth, keys)
    return tag
