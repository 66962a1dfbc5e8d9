"""A plant's alarms: what each one watches, what it says, and how urgent it is."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum, StrEnum
from typing import Any, NamedTuple

from controllers.alarms import FlagAlarm, QualityAlarm
from controllers.records import locate
from controllers.signals import Quality, Signal
from twin.config.builder import Builder
from twin.config.plant import Instance


class Priority(IntEnum):
    """The values are OPC UA severities."""

    LOW = 300
    MEDIUM = 500
    HIGH = 700
    CRITICAL = 900


class AlarmKind(StrEnum):
    LIMIT = "limit"
    DEVIATION = "deviation"
    RATE = "rate"
    DISCREPANCY = "discrepancy"
    QUALITY = "quality"
    STATE = "state"
    TRIP = "trip"
    SYSTEM = "system"


class Wording(NamedTuple):
    message: str
    priority: Priority


class AlarmSpec(NamedTuple):
    """One alarm. Its source is its block's parent."""

    instance: Instance[Any]
    kind: AlarmKind
    watched: str  # the name of the point, if it watches one
    usual: Wording
    by_state: Mapping[int, Wording]  # what it says in particular states of its block
    suppressed_by: str = ""  # the states of the plant that suppress it, in words
    each_state_is_news: bool = False  # it must be acknowledged again whenever it says something else

    def wording(self, state: int) -> Wording:
        if self.kind is AlarmKind.QUALITY and state > Quality.BAD:
            cause = Quality(state).name.removeprefix("BAD_").replace("_", " ").lower()
            return self.usual._replace(message=f"{self.usual.message} ({cause})")
        return self.by_state.get(state, self.usual)


@dataclass
class AlarmSpecs:
    """Get it with `plant.extra(AlarmSpecs)`."""

    by_name: dict[str, AlarmSpec] = field(default_factory=dict)

    def add(self, spec: AlarmSpec) -> None:
        self.by_name[spec.instance.name] = spec


def add_alarm(
    builder: Builder,
    source: Instance[Any],
    path: str,
    message: str,
    *,
    name: str = "Alarm",
    kind: AlarmKind = AlarmKind.STATE,
    priority: Priority = Priority.HIGH,
    causes: Mapping[int, str] | None = None,
    each_state_is_news: bool = False,
) -> Instance[Any]:
    """Add the alarm `<source>.<name>` on the field at `path` of any served block.

    On a Signal or a Quality it is active while that is Bad. On a bool, int or enumeration it is active while that is
    not 0, and `causes` may say what each value means.
    """
    watched = locate(source.block, path)
    if issubclass(watched.type, Signal):
        path += ".quality"
    on_quality = issubclass(watched.type, Signal | Quality)
    block = QualityAlarm if on_quality else FlagAlarm
    alarm = builder.add(name, block(), source.line, parent=source, description=message)
    alarm.wire("input", source, path)
    served = source.block.fields[watched.name].node
    builder.plant.extra(AlarmSpecs).add(
        AlarmSpec(
            alarm,
            AlarmKind.QUALITY if on_quality and kind is AlarmKind.STATE else kind,
            f"{source.name}.{served}" if served in source.block.served else "",
            Wording(message, priority),
            {state: Wording(f"{message}: {cause}", priority) for state, cause in (causes or {}).items()},
            each_state_is_news=each_state_is_news,
        )
    )
    return alarm
