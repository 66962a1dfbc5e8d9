"""Entries of the journal as OPC UA events: their types, and the value of each field."""

import time
from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial
from typing import Any

from asyncua import ua

from controllers.alarms import LIMITS, Level, LimitAlarm
from controllers.blocks import Outcome
from twin.config.alarms import AlarmKind
from twin.opcua import wire
from twin.opcua.commands import STATUS_OF_OUTCOME
from twin.opcua.nodes import SERVER, Ids
from twin.opcua.plant_nodes import PLANT_NAMESPACE
from twin.opcua.values import STATUS_OF_QUALITY, Type
from twin.opcua.wire import NodeKey, Status
from twin.store.alarms import LONGEST_SHELVING, Shelving
from twin.store.journal import Entry, EntryKind, shown

CONDITION_ID = ""  # the path of the condition itself
CONDITION_TYPES = {
    AlarmKind.LIMIT: Ids.ExclusiveLevelAlarmType,
    AlarmKind.DEVIATION: Ids.ExclusiveDeviationAlarmType,
    AlarmKind.QUALITY: Ids.InstrumentDiagnosticAlarmType,
    AlarmKind.STATE: Ids.OffNormalAlarmType,
    AlarmKind.TRIP: Ids.TripAlarmType,
    AlarmKind.SYSTEM: Ids.SystemOffNormalAlarmType,
}
LIMIT_NODES = {LimitAlarm.fields[name].node: name for name in LIMITS}
_CONDITION_AUDITS = {
    "Acknowledge": Ids.AuditConditionAcknowledgeEventType,
    "AddComment": Ids.AuditConditionCommentEventType,
    **dict.fromkeys(("Enable", "Disable"), Ids.AuditConditionEnableEventType),
    **dict.fromkeys(("TimedShelve", "OneShotShelve", "Unshelve"), Ids.AuditConditionShelvingEventType),
}
_SHELVING_STATES = {
    Shelving.UNSHELVED: "Unshelved",
    Shelving.TIMED: "TimedShelved",
    Shelving.ONE_SHOT: "OneShotShelved",
}
_NULL = ua.Variant()

Details = dict[str, Any]
Getter = Callable[["Event"], ua.Variant]


class Event:
    """Fields are worked out when they are first asked for, and shared by all who subscribe."""

    __slots__ = ("_values", "entry", "getters", "server_uri", "type")

    def __init__(self, entry: Entry, server_uri: str = "", event_type: int = 0) -> None:
        self.entry, self.server_uri = entry, server_uri
        self._values: dict[str, ua.Variant] = {}
        number, self.getters = (event_type, _BASE) if event_type else _classify(entry)
        self.type: NodeKey = 0, number

    def __getitem__(self, path: str) -> ua.Variant:
        """By a path such as `ActiveState/Id`. A field that it does not have is null."""
        if path not in self.getters:
            return _NULL
        if path not in self._values:
            self._values[path] = self.getters[path](self)
        return self._values[path]


def _classify(entry: Entry) -> tuple[int, dict[str, Getter]]:
    if entry.kind == EntryKind.ALARM:
        return CONDITION_TYPES[entry.details["kind"]], CONDITION_FIELDS[entry.details["kind"]]
    if entry.kind == EntryKind.WRITE:
        return Ids.AuditWriteUpdateEventType, _WRITE
    if entry.kind != EntryKind.CALL:
        return Ids.SystemEventType, _BASE
    owner, _, method = entry.details["name"].rpartition(".")
    if owner.endswith("Alarm") and method in _CONDITION_AUDITS:
        return _CONDITION_AUDITS[method], _condition_call(method)
    return Ids.AuditUpdateMethodEventType, _CALL


def _text(text: str) -> ua.Variant:
    return ua.Variant(ua.LocalizedText(text, "en"))


def _time(seconds: float) -> ua.Variant:
    return ua.Variant(datetime.fromtimestamp(seconds, UTC) if seconds else ua.get_win_epoch(), Type.DateTime)


def _plant_node(name: str) -> ua.Variant:
    return ua.Variant(wire.node_id((PLANT_NAMESPACE, name)) if name else ua.NodeId())


def _standard_node(name: str) -> ua.Variant:
    return ua.Variant(ua.NodeId(getattr(Ids, name)))


def _status(code: int) -> ua.Variant:
    return ua.Variant(ua.StatusCode(ua.UInt32(code)))


def _any(value: Any) -> ua.Variant:
    is_small = isinstance(value, int) and not isinstance(value, bool) and abs(value) < 2**31
    return ua.Variant(value, Type.Int32) if is_small else ua.Variant(value)


def _event_id(text: Any) -> ua.Variant:
    try:
        return ua.Variant(bytes.fromhex(text), Type.ByteString)
    except (ValueError, TypeError):
        return _NULL


def _of_details(getters: dict[str, Callable[[Details], ua.Variant]]) -> dict[str, Getter]:
    return {path: partial(_on_details, get) for path, get in getters.items()}


def _on_details(get: Callable[[Details], ua.Variant], event: Event) -> ua.Variant:
    return get(event.entry.details)


_BASE: dict[str, Getter] = {
    "EventId": lambda event: _event_id(event.entry.id),
    "EventType": lambda event: ua.Variant(wire.node_id(event.type)),
    "SourceNode": lambda event: _plant_node(event.entry.source) if event.entry.source else _any(wire.node_id(SERVER)),
    "SourceName": lambda event: ua.Variant(event.entry.source or "Server"),
    "Time": lambda event: _time(event.entry.time),
    "ReceiveTime": lambda event: _time(event.entry.time),
    "Message": lambda event: _text(event.entry.message),
    "Severity": lambda event: ua.Variant(int(event.entry.severity), Type.UInt16),
}
_AUDIT: dict[str, Getter] = _BASE | {
    "ActionTimeStamp": _BASE["Time"],
    "Status": lambda event: ua.Variant(event.entry.details["outcome"] == Outcome.GOOD),
    "ServerId": lambda event: ua.Variant(event.server_uri),
    "ClientAuditEntryId": lambda _: ua.Variant(""),
    "ClientUserId": lambda event: ua.Variant(event.entry.user),
}
_WRITE = _AUDIT | _of_details(
    {
        "SourceNode": lambda details: _plant_node(details["name"]),
        "SourceName": lambda _: ua.Variant("Attribute/Write"),
        "AttributeId": lambda _: ua.Variant(int(ua.AttributeIds.Value), Type.UInt32),
        "IndexRange": lambda _: ua.Variant(""),
        "OldValue": lambda details: _any(details["old"]),
        "NewValue": lambda details: _any(details["new"]),
    }
)
_CALL = _AUDIT | _of_details(
    {
        "SourceNode": lambda details: _plant_node(details["name"].rpartition(".")[0]),
        "SourceName": lambda _: ua.Variant("Attribute/Call"),
        "MethodId": lambda details: _plant_node(details["name"]),
        "StatusCodeId": lambda details: _status(STATUS_OF_OUTCOME.get(details["outcome"], Status.BadInternalError)),
        "InputArguments": lambda details: ua.Variant([_any(given) for given in details["arguments"]], Type.Variant),
    }
)


def _condition_call(method: str) -> dict[str, Getter]:
    own: dict[str, Callable[[Details], ua.Variant]] = {"SourceName": lambda _: ua.Variant(f"Method/{method}")}
    if method in ("Acknowledge", "AddComment"):
        own["ConditionEventId"] = lambda details: _event_id(details["arguments"][0])
        own["Comment"] = lambda details: _text(str(details["arguments"][1]))
    if method == "TimedShelve":
        own["ShelvingTime"] = lambda details: ua.Variant(1000 * float(details["arguments"][0]))
    if method.lower().endswith("shelve"):
        own["MethodId"] = lambda details: _plant_node(f"{details['name'].removesuffix(method)}ShelvingState.{method}")
    return _CALL | _of_details(own)


def _two_states(name: str, key: str, since: str, true: str, false: str) -> dict[str, Callable[[Details], ua.Variant]]:
    return {
        name: lambda details: _text(true if details[key] else false),
        f"{name}/Id": lambda details: ua.Variant(bool(details[key])),
        f"{name}/TransitionTime": lambda details: _time(details[since]),
    }


def _level(details: Details) -> str:
    return shown(Level(details["state"]))


def _limit(name: str, details: Details) -> ua.Variant:
    return ua.Variant(details["limits"].get(name))


def _class_of(details: Details) -> str:
    classes = {AlarmKind.QUALITY: "Maintenance", AlarmKind.SYSTEM: "System"}
    return f"{classes.get(details['kind'], 'Process')}ConditionClassType"


_ALARM = _BASE | _of_details(
    {
        CONDITION_ID: lambda details: _plant_node(details["name"]),
        "ConditionName": lambda details: ua.Variant(details["name"].removeprefix(f"{details['source']}.")),
        "ConditionClassId": lambda details: _standard_node(_class_of(details)),
        "ConditionClassName": lambda details: _text(_class_of(details)),
        "BranchId": lambda _: ua.Variant(ua.NodeId()),
        "Retain": lambda details: ua.Variant(details["retained"]),
        **_two_states("EnabledState", "enabled", "enabled_at", "Enabled", "Disabled"),
        "Quality": lambda details: _status(STATUS_OF_QUALITY[details["quality"]]),
        "Quality/SourceTimestamp": lambda details: _time(details["time"]),
        "LastSeverity": lambda details: ua.Variant(int(details["last_priority"]), Type.UInt16),
        "LastSeverity/SourceTimestamp": lambda details: _time(details["raised_at"]),
        "Comment": lambda details: _text(details["comment"]),
        "Comment/SourceTimestamp": lambda details: _time(details["commented_at"]),
        "ClientUserId": lambda details: ua.Variant(details["user"]),
        **_two_states("AckedState", "acknowledged", "acknowledged_at", "Acknowledged", "Unacknowledged"),
        **_two_states("ActiveState", "state", "changed_at", "Active", "Inactive"),
        "InputNode": lambda details: _plant_node(details["watched"]),
        "SuppressedOrShelved": lambda details: ua.Variant(details["shelving"] != Shelving.UNSHELVED),
        "MaxTimeShelved": lambda _: ua.Variant(1000 * LONGEST_SHELVING),
        "ShelvingState/CurrentState": lambda details: _text(_SHELVING_STATES[details["shelving"]]),
        "ShelvingState/CurrentState/Id": lambda details: _standard_node(
            f"ShelvedStateMachineType_{_SHELVING_STATES[details['shelving']]}"
        ),
        "ShelvingState/UnshelveTime": lambda details: ua.Variant(
            1000 * max(details["shelved_until"] - time.time(), 0.0)
        ),
    }
)
_OFF_NORMAL = _ALARM | _of_details({"NormalState": lambda _: ua.Variant(ua.NodeId())})
_LIMIT = _ALARM | _of_details(
    {
        **{node: partial(_limit, name) for node, name in LIMIT_NODES.items()},
        "LimitState/CurrentState": lambda details: _text(_level(details)) if details["state"] else _NULL,
        "LimitState/CurrentState/Id": lambda details: (
            _standard_node(f"ExclusiveLimitStateMachineType_{_level(details)}") if details["state"] else _NULL
        ),
    }
)
CONDITION_FIELDS = dict.fromkeys(AlarmKind, _OFF_NORMAL) | {
    AlarmKind.LIMIT: _LIMIT,
    AlarmKind.DEVIATION: _LIMIT | {"SetpointNode": lambda event: _plant_node(f"{event.entry.source}.WorkingSP")},
}
