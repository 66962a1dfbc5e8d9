"""A tag with a `pv`: a control loop."""

from typing import Any

from controllers.loop import Loop, Mode
from controllers.performance import Performance
from twin.config import values
from twin.config.builder import Builder, Keys
from twin.config.document import fold
from twin.config.kinds import AddTag
from twin.config.laws import add_law, law_entries
from twin.config.plant import Instance
from twin.config.points import Scale
from twin.config.wiring import Outputs, Socket, offer, wire_output, wire_point

TELLING_KEYS = ("pv", "algorithms")
LETTERS = "C"
REQUIRED = ("pv", "output", "algorithms")
KEYS = ("pv", "output", "period", "algorithms", *values.file_fields(Loop))


def declare(builder: Builder, add: AddTag, keys: Keys) -> Instance[Any]:
    tag = add(Loop(), every=builder.every(keys.get("period")))
    tag.choices["algorithm"] = tuple(fold(name) for name in law_entries(keys["algorithms"]))
    offer(builder, Socket(tag, "master", "upstream"))

    def measure() -> None:
        with builder.part(tag.name):
            _measure(builder, tag, keys)
            builder.later(drive)

    def drive() -> None:
        target = wire_output(builder, tag, "op", "downstream", keys["output"])
        builder.add("Performance", Performance(), tag.line, parent=tag, description="Rolling performance")
        for slot, entry in enumerate(law_entries(keys["algorithms"]).values()):
            with builder.part():
                add_law(builder, tag, slot, entry, target.instance.scales.get("pv", target.scale))
        builder.later(check_master)

    def check_master() -> None:
        alone = tag.name not in builder.plant.extra(Outputs).masters
        if tag.initial.mode == Mode.CASCADE and alone and not builder.mistakes:  # the master may be what failed
            raise keys["mode"].mistake("Cascade needs a master", f"Make {tag.name} another tag's `output`.")

    builder.later(measure)
    return tag


def _measure(builder: Builder, tag: Instance[Loop], keys: Keys) -> None:
    """The loop takes its unit and range from its PV."""
    source = builder.point(keys["pv"])
    if (source.field.scale and source.field.scale not in source.instance.scales) or not source.range:
        raise keys["pv"].mistake(f"{source.name} has no range to give the loop", "Name a transmitter.")
    scale = tag.scales["pv"] = Scale(source.unit, *source.range)
    wire_point(builder, tag, "measurement", source, keys["pv"])
    loop = tag.initial
    loop.low, loop.span, loop.sp_low, loop.sp_high = scale.low, scale.span, scale.low, scale.high
    loop.sp, loop.sp_from_pv = scale.low, "setpoint" not in keys
    builder.configure(tag, keys, as_writes=False)
    if "setpoint" in keys and not loop.sp_low <= loop.sp <= loop.sp_high and not builder.mistakes:
        raise keys["setpoint"].mistake(f"it is outside its limits, {loop.sp_low:g} to {loop.sp_high:g}")
    loop.op.value = loop.op_low
