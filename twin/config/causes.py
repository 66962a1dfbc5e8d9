"""The causes of an interlock: their bypasses, and all that lies upstream of them and could blind it."""

import zlib
from typing import Any, NamedTuple

from controllers.bypass import Blind, CauseBypass
from controllers.calculations import Calculation
from controllers.discrete import DiscreteInput, HandSwitch
from controllers.interlock import Interlock
from controllers.loop import Loop, Mode
from controllers.station import Station
from controllers.transmitter import Transmitter
from controllers.valve import Valve
from twin.config import values
from twin.config.alarms import add_alarm
from twin.config.builder import Builder, Keys
from twin.config.document import Entry
from twin.config.plant import Instance
from twin.config.steps import source_point
from twin.config.switches import SWITCH_KEYS, new_switch, watch


class Cause(NamedTuple):
    switch: Instance[Any]
    bypass: Instance[CauseBypass]
    signal: str
    keys: Keys


class Causes(dict[Instance[Any], list[Cause]]):
    """By interlock. Get it with `plant.extra(Causes)`."""


def add_cause(builder: Builder, tag: Instance[Interlock], index: int, entry: Entry) -> Cause:
    known = ["signal", *SWITCH_KEYS, *values.file_fields(CauseBypass)]
    keys = {"signal": entry} if isinstance(entry.content, str) else builder.keys(entry, known, ["signal"])
    switch = builder.add(f"Cause{index + 1}", new_switch(keys), entry.line, parent=tag)
    switch.initial.on_when_bad = True
    switch.description = watch(builder, switch, keys["signal"], keys)

    block = CauseBypass(identity=1 + zlib.crc32(f"{switch.description} {switch.initial.limit}".encode()))
    block.bypass_time = tag.initial.bypass_time or block.bypass_time
    bypass = builder.add("Bypassing", block, entry.line, parent=switch, description="The rules of its bypass")
    bypass.wire("spare", tag, "spare")
    tag.wire(f"causes.{index}.on", switch, "pv")
    tag.wire(f"causes.{index}.quality", switch, "quality")
    for field in ("bypass", "bypassable", "ending"):
        tag.wire(f"causes.{index}.{field}", bypass, field, late=True)
    cause = Cause(switch, bypass, source_point(builder, keys["signal"]).name.removesuffix(".PV"), keys)
    builder.plant.extra(Causes).setdefault(tag, []).append(cause)
    return cause


def add_bypasses(builder: Builder, tag: Instance[Interlock]) -> None:
    """Once every tag is connected."""
    causes, interlock = builder.plant.extra(Causes).get(tag, []), tag.initial
    watched: list[tuple[Instance[Any], str, tuple[str, ...]]] = [(tag, "bypass", ("Bypass",))]
    blinders: dict[Instance[Any], None] = {}
    spare = interlock.count - (interlock.votes if interlock.votes > 1 else 0)
    for number, cause in enumerate(causes, 1):
        block, upstream = cause.bypass.initial, _blinders(cause.switch)
        block.spare, block.bypassable = spare, not _is_protected(builder, cause)
        builder.configure(cause.bypass, cause.keys)
        spare -= block.bypass
        if block.bypassable:
            watched.append((cause.bypass, "bypass", (f"cause {number} ({cause.switch.description})",)))
        for blinder in upstream:
            blinders[blinder] = None
            if not block.bypassable and "guarded" in blinder.block.fields:
                _guard(blinder, cause)
    for blinder in blinders:
        how = "is in Manual" if issubclass(blinder.block, Calculation) else "has a substitute value"
        path = "mode" if issubclass(blinder.block, Calculation) else "pv.quality"
        said = f"{blinder.name} {how}", f"{blinder.name} is out of service"
        watched.append((blinder, blinder.block.quality_field or path, said))
    _add_watch(builder, tag, watched)
    message = f"{tag.description}: a bypass is about to end, and its cause stands"
    add_alarm(builder, tag, "bypass_ending", message, name="BypassEndAlarm")


def relayed(builder: Builder, cause: Cause) -> list[Instance[Any]]:
    """The switches and interlocks whose state a cause passes on."""
    causes, ahead, seen = builder.plant.extra(Causes), [cause.switch], {cause.switch}
    for instance in ahead:
        if instance.block is Interlock:
            sources = [other.switch for other in causes.get(instance, [])]
        elif instance.block is DiscreteInput or not instance.served:
            sources = [wire.source for wire in instance.wires]
        else:
            continue
        ahead += (source for source in dict.fromkeys(sources) if source not in seen)
        seen.update(sources)
    return ahead


def _is_protected(builder: Builder, cause: Cause) -> bool:
    """By default, a hand switch cannot be bypassed. Nor can an interlock's trip that passes on such a cause."""
    behind = relayed(builder, cause)
    others = [other for tag in behind for other in builder.plant.extra(Causes).get(tag, [])]
    stated = {other.switch: other.keys["bypassable"].flag() for other in others if "bypassable" in other.keys}
    freed = {tag for other in others if stated.get(other.switch) for tag in relayed(builder, other)}
    return not all(stated.values()) or any(_is_by_hand(tag) and tag not in freed for tag in behind)


def _is_by_hand(tag: Instance[Any]) -> bool:
    return tag.block is HandSwitch or bool(tag.block is DiscreteInput and tag.isa and tag.isa.variable == "H")


def _blinders(switch: Instance[Any]) -> list[Instance[Any]]:
    """The measurements and signal blocks upstream. An output tells the truth, and an interlock has its own alarm."""
    ahead, seen = [switch], {switch}
    for instance in ahead:
        if issubclass(instance.block, Transmitter | Valve | Station | Interlock):
            continue
        for wire in instance.wires:
            source = wire.source
            if source.block is Loop and wire.origin.name not in ("pv", "brief"):
                continue
            if source not in seen and (instance.block is not Loop or wire.destination.name == "measurement"):
                seen.add(source)
                ahead.append(source)
    return [one for one in ahead if issubclass(one.block, Transmitter | Calculation) or _is_real_contact(one)]


def _is_real_contact(instance: Instance[Any]) -> bool:
    """Its device may say that it is substituted or out of service."""
    return instance.block is DiscreteInput and not instance.simulated


def _guard(blinder: Instance[Any], cause: Cause) -> None:
    blinder.initial.guarded = True
    if blinder.initial.mode == Mode.MANUAL:
        raise cause.keys["signal"].mistake(f"it cannot be bypassed, but {blinder.name} is in Manual and blinds it")


def _add_watch(
    builder: Builder, tag: Instance[Interlock], watched: list[tuple[Instance[Any], str, tuple[str, ...]]]
) -> None:
    labels, last = ["None"], None
    for source, path, said in watched:
        blind = builder.add(f"watch on {source.name}", Blind(number=len(labels)), tag.line, parent=tag, served=False)
        labels += said
        blind.wire(path.rpartition(".")[2], source, path, late=True)
        if last:  # at one depth they run in this order
            blind.wire("before", last, "newest", late=True)
            blind.wire("before_lasted", last, "newest_lasted", late=True)
        last = blind
    assert last
    tag.wire("blinded_by", last, "newest")
    tag.choices["blinded_by"] = tuple(labels)
    message = f"{tag.description} is bypassed"
    causes = dict(enumerate(labels[2:], 2))
    add_alarm(builder, tag, "blinded_by", message, name="BypassAlarm", causes=causes, each_state_is_news=True)
