"""`alarms`: limits on a tag's value, on its deviation or on any of its points, flags, and bad quality."""

import math
from typing import Any

from controllers.alarms import LIMITS, DeviationAlarm, FlagAlarm, LimitAlarm
from controllers.loop import Loop
from controllers.signals import Quality
from controllers.transmitter import Transmitter
from twin.config import values
from twin.config.alarms import AlarmKind, AlarmSpec, AlarmSpecs, Priority, Wording, add_alarm
from twin.config.builder import Builder, Keys
from twin.config.document import Entry
from twin.config.plant import Instance
from twin.config.points import Kind, Point, Scale
from twin.config.units import difference_of
from twin.config.wiring import wire_point

ALWAYS = True
DEADBAND = 0.005  # of the span, unless the file gives one
BAND_DEADBAND = 0.02  # of the limit nearest to 0, for a value that has no span
LONGEST_MESSAGE = 200
_WORDING_KEYS = ("priority", "message")
_FLAG_KEYS = (*values.file_fields(FlagAlarm), *_WORDING_KEYS)
_LIMIT_KEYS = (*values.file_fields(LimitAlarm), *_WORDING_KEYS)


def apply(builder: Builder, tag: Instance[Any], entry: Entry | None) -> None:
    measures = issubclass(tag.block, Transmitter)
    if entry is None:
        if measures:
            _quality_alarm(builder, tag, tag.point("PV"), None)
        return
    points = {_key(point): point for point in tag.points() if point.kind in (Kind.FLOAT, Kind.BOOL)}
    main = points.pop("pv", None) or points.get("op")
    keys = builder.keys(entry, [*_LIMIT_KEYS, "bad_quality", *["deviation"] * issubclass(tag.block, Loop), *points])
    own = {key: given for key, given in keys.items() if key in _LIMIT_KEYS}
    if (own or "bad_quality" in keys) and main is None:
        raise entry.mistake(f"{tag.name} has no PV or OP", f"Put the alarm under one of: {', '.join(points)}.")
    if own and main:
        with builder.part():
            _limit_alarm(builder, tag, "Alarm", main, own, entry)
    if measures or "bad_quality" in keys:
        with builder.part():
            _quality_alarm(builder, tag, main, keys.get("bad_quality"))
    for key, given in keys.items():
        with builder.part():
            if key == "deviation" and issubclass(tag.block, Loop) and main:
                _deviation_alarm(builder, tag, main, given)
            elif key in points and key not in own:
                _point_alarm(builder, tag, points[key], given)


def _key(point: Point) -> str:
    return (
        point.field.name if point.field.node.lower() == point.field.name.replace("_", "") else point.field.node.lower()
    )


def _point_alarm(builder: Builder, tag: Instance[Any], point: Point, entry: Entry) -> None:
    name = f"{point.field.node}Alarm"
    if point.kind is Kind.FLOAT:
        _limit_alarm(builder, tag, name, point, builder.keys(entry, _LIMIT_KEYS), entry)
    elif (keys := _switch(builder, entry)) is not None:
        message, priority = _wording(keys, point.field.meaning, Priority.MEDIUM)
        alarm = builder.add(name, FlagAlarm(), entry.line, parent=tag, description=message)
        alarm.wire("input", point.instance, point.field.name)
        builder.configure(alarm, keys)
        builder.plant.extra(AlarmSpecs).add(
            AlarmSpec(alarm, AlarmKind.STATE, point.name, Wording(message, priority), {})
        )


def _quality_alarm(builder: Builder, tag: Instance[Any], point: Point | None, entry: Entry | None) -> None:
    keys = _switch(builder, entry) if entry else {}
    if keys is None or point is None:
        return
    if entry and not (point.is_signal and point.instance is tag):
        raise entry.mistake(f"{point.name} has no quality of its own", "Put this on the tag that measures it.")
    message, priority = _wording(keys, f"{tag.description} is bad", Priority.HIGH)
    alarm = add_alarm(builder, tag, point.field.name, message, name="QualityAlarm", priority=priority)
    if keys:
        builder.configure(alarm, keys)


def _switch(builder: Builder, entry: Entry) -> Keys | None:
    """An alarm with no limits is given as true, as false (None), or by its details."""
    if isinstance(entry.content, str):
        return {} if entry.flag() else None
    return builder.keys(entry, _FLAG_KEYS)


def _deviation_alarm(builder: Builder, tag: Instance[Any], pv: Point, entry: Entry) -> None:
    keys = {"limit": entry} if isinstance(entry.content, str) else builder.keys(entry, ["limit", *_LIMIT_KEYS])
    if either_way := keys.pop("limit", None):
        if "high" in keys or "low" in keys:
            raise either_way.mistake("it stands for both `high` and `low`", "Give either it or them.")
        size = abs(_difference(either_way, tag.scales["pv"]))
        keys |= {key: Entry(repr(sign * size), either_way.line, entry.key) for key, sign in (("high", 1), ("low", -1))}
    alarm = _limit_alarm(builder, tag, "DeviationAlarm", pv, keys, entry, DeviationAlarm)
    alarm.wire("setpoint", tag, "working_sp")
    alarm.wire("controlling", tag, "controlling")


def _limit_alarm(
    builder: Builder,
    tag: Instance[Any],
    name: str,
    point: Point,
    keys: Keys,
    entry: Entry,
    block: type[LimitAlarm] = LimitAlarm,
) -> Instance[Any]:
    if not keys.keys() & LIMITS.keys():
        raise entry.mistake("there is no limit", f"Give at least one of {', '.join(LIMITS)}.")
    deviation, scale = block is DeviationAlarm, Scale(point.unit, *point.limits)
    subject = tag.description if point.field.node == "PV" else point.field.node
    subject += " deviation" * deviation
    record = block(unfit=Quality.UNCERTAIN if point.field.adaptive else Quality.BAD)
    scales = {"limit": Scale(difference_of(scale.unit), -scale.span, scale.span) if deviation else scale}
    alarm = builder.add(name, record, entry.line, parent=tag, description=f"{subject} limits", scales=scales)
    wire_point(builder, alarm, "input", point, entry)

    advice, priority = _wording(keys, "", Priority.LOW if deviation or point.field.adaptive else Priority.MEDIUM)
    keys, by_state = dict(keys), {}
    for key in keys.keys() & LIMITS.keys():
        details: Keys = {}
        if isinstance(keys[key].content, dict):
            details = builder.keys(keys[key], ["limit", *_WORDING_KEYS], ["limit"])
            keys[key] = details["limit"]
        if deviation:
            keys[key] = Entry(repr(_difference(keys[key], scale)), keys[key].line, keys[key].key)
        outer = Priority(min(priority + Priority.HIGH - Priority.MEDIUM, Priority.CRITICAL))
        said, urgency = _wording(details, advice, outer if abs(LIMITS[key]) == 2 else priority)
        by_state[int(LIMITS[key])] = Wording(
            f"{subject} {key.replace('_', '-')}" + (f": {said}" if said else ""), urgency
        )
    if "deadband" in keys:
        keys["deadband"] = Entry(repr(_difference(keys["deadband"], scale)), keys["deadband"].line, "deadband")
    builder.configure(alarm, keys, as_writes=False)
    if "deadband" not in keys:
        record.deadband = _usual_deadband(record, scale, deviation)
    kind = AlarmKind.DEVIATION if deviation else AlarmKind.LIMIT
    builder.plant.extra(AlarmSpecs).add(AlarmSpec(alarm, kind, point.name, Wording(subject, priority), by_state))
    return alarm


def _usual_deadband(alarm: LimitAlarm, scale: Scale, deviation: bool) -> float:
    """Small enough that the alarm can always clear."""
    high, low = min(alarm.high, alarm.high_high), max(alarm.low, alarm.low_low)
    nearest = min(abs(high), abs(low))
    room = nearest if deviation else min(high, scale.high) - max(low, scale.low)
    usual = DEADBAND * scale.span if math.isfinite(scale.span) else BAND_DEADBAND * nearest
    return float(f"{max(min(usual, room / 4), 0.0):.6g}") if math.isfinite(nearest) else 0.0


def _difference(entry: Entry, scale: Scale) -> float:
    """A difference in the scale's unit, or a percentage of its span."""
    if entry.text().endswith("%") and scale.unit.symbol != "%" and math.isfinite(scale.span):
        return values.quantity(entry, "%") / 100 * scale.span
    return values.quantity(entry, scale.unit.name, difference=True)


def _wording(keys: Keys, message: str, priority: Priority) -> Wording:
    if "message" in keys:
        message = " ".join(keys["message"].text().split())
        if len(message) > LONGEST_MESSAGE:
            raise keys["message"].mistake(f"it is longer than {LONGEST_MESSAGE} characters", "Shorten it.")
    if "priority" in keys:
        priority = Priority[keys["priority"].word([member.name.lower() for member in Priority]).upper()]
    return Wording(message, priority)
