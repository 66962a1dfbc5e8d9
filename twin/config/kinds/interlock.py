"""An interlock: `when` lists its causes, and `trip` the outputs that it then holds."""

from typing import Any

from controllers.discrete import DiscreteOutput
from controllers.interlock import MOST_CAUSES, Hold, Interlock
from controllers.loop import Loop
from twin.config import values
from twin.config.alarms import AlarmKind, Priority, add_alarm
from twin.config.builder import Builder, Keys
from twin.config.document import Entry
from twin.config.kinds import AddTag
from twin.config.plant import Instance
from twin.config.steps import Step, once_connected, put_off
from twin.config.switches import SWITCH_KEYS, new_switch, watch

TELLING_KEYS = ("when", "trip")
REQUIRED = ("when", "trip")
KEYS = ("when", "trip", *values.file_fields(Interlock))
_ENDS = {"closed": 0.0, "off": 0.0, "open": 100.0, "on": 100.0}


class LastHolds(dict[Instance[Any], Instance[Hold]]):
    """The end of the chain of holds on each output."""


def declare(builder: Builder, add: AddTag, keys: Keys) -> Instance[Any]:
    causes = keys["when"].items()
    if not 1 <= len(causes) <= MOST_CAUSES:
        raise keys["when"].mistake(f"it takes 1 to {MOST_CAUSES} causes", "List them as {signal: LT-101, above: 90}.")
    tag = add(Interlock(count=len(causes)))
    builder.configure(tag, keys)
    if tag.initial.votes > len(causes):
        raise keys["votes"].mistake(f"there are only {len(causes)} causes, so it could never trip")
    if not keys["trip"].named():
        raise keys["trip"].mistake("there is no output", "Name each with its value, as in {FV-101: closed}.")

    def listen() -> None:
        names = [_add_cause(builder, tag, index, cause) for index, cause in enumerate(causes)]
        tag.choices["first_out"] = ("None", *names, "By hand")
        said = dict(enumerate(tag.choices["first_out"][1:], 1))
        message = f"{tag.description} has tripped"
        add_alarm(
            builder, tag, "first_out", message, name="TripAlarm", kind=AlarmKind.TRIP, priority=Priority.CRITICAL,
            causes=said,
        )  # fmt: skip
        add_alarm(builder, tag, "bypass", f"{tag.description} is bypassed", name="BypassAlarm")

    def hold() -> None:
        for name, value in keys["trip"].named().items():
            with builder.part():
                _add_hold(builder, tag, builder.tag(value, name), value)

    put_off(builder, tag, Step.DRIVE, listen)
    once_connected(builder, hold)  # in the order of the file, which is that of their priority
    return tag


def _add_cause(builder: Builder, tag: Instance[Interlock], index: int, entry: Entry) -> str:
    bare = isinstance(entry.content, str)
    keys = {"signal": entry} if bare else builder.keys(entry, ["signal", *SWITCH_KEYS], ["signal"])
    cause = builder.add(f"Cause{index + 1}", new_switch(keys), entry.line, parent=tag)
    cause.initial.on_when_bad = True
    cause.description = watch(builder, cause, keys["signal"], keys)
    tag.wire(f"causes.{index}.on", cause, "pv")
    return cause.description


def _add_hold(builder: Builder, tag: Instance[Interlock], output: Instance[Any], entry: Entry) -> None:
    if "force" not in output.block.fields:
        raise entry.mistake("this is not an output", "Name a valve, a discrete output, a controller or a station.")
    value = values.quantity(entry, "%") if values.is_quantity(entry) else _ENDS[entry.word(_ENDS)]
    low, high = (output.initial.op_low, output.initial.op_high) if output.block is Loop else (0.0, 100.0)
    if not low <= value <= high:
        raise entry.mistake(f"{value:g} % is outside its limits", f"Give {low:g} to {high:g} %.")
    if output.block is DiscreteOutput and value not in (low, high):
        raise entry.mistake("it is only on or off", "Write on or off.")
    hold = builder.add(f"hold on {output.name}", Hold(value=value), entry.line, parent=tag, served=False)
    hold.wire("tripped", tag, "tripped")
    last = builder.plant.extra(LastHolds)
    if output in last:
        last[output].wire("behind", hold, "force")
    else:
        output.wire("force", hold, "force")
    last[output] = hold
