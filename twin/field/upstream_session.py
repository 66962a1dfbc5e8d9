"""One session with an upstream OPC UA server. It never reconnects or resends: a new one is made instead."""

import asyncio
import logging
import threading
import time
from collections.abc import Coroutine, Mapping, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from asyncua import Client, ua
from asyncua.crypto import security_policies

from controllers.signals import Quality
from twin.config.driver import Reading
from twin.errors import UserError
from twin.field.sockets import forbid_late_delivery
from twin.field.upstream import Node, OpcUa
from twin.store.certificates import own_identity, read_certificate, supplied_identity

T = TypeVar("T")

BATCH = 500  # nodes in a request: below the operation limits of most servers
KEEP_ALIVE_COUNT = 3
LOOK_AGAIN = 5.0  # seconds between tries at nodes that the server did not have
SHORTEST_HANDSHAKE = 5.0  # asymmetric cryptography takes a small PLC seconds
_QUALITIES = {
    "UncertainLastUsableValue": Quality.UNCERTAIN_LAST_USABLE,
    "UncertainNoCommunicationLastUsableValue": Quality.BAD_NO_COMMUNICATION,  # no loop may run on a frozen value
    "UncertainSensorNotAccurate": Quality.UNCERTAIN_NOT_ACCURATE,
    "UncertainEngineeringUnitsExceeded": Quality.UNCERTAIN_OUT_OF_RANGE,
    "BadWaitingForInitialData": Quality.BAD_WAITING,
    "BadSensorFailure": Quality.BAD_SENSOR_FAILURE,
    "BadDeviceFailure": Quality.BAD_DEVICE_FAILURE,
    "BadNoCommunication": Quality.BAD_NO_COMMUNICATION,
    "BadNotConnected": Quality.BAD_NO_COMMUNICATION,
    "BadCommunicationError": Quality.BAD_COMMUNICATION_ERROR,
    "BadConfigurationError": Quality.BAD_CONFIGURATION,
    "BadOutOfService": Quality.BAD_OUT_OF_SERVICE,
}
_OURS_TO_MEND = ("NodeId", "NotReadable", "NotWritable", "AccessDenied", "TypeMismatch", "OutOfRange", "AttributeId")
_LOGIN_REFUSALS = ("Identity", "AccessDenied", "Certificate", "Security")
_LIMITS = {
    ua.VariantType[f"{prefix}{name}"]: (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) if signed else (0, 2**bits - 1)
    for bits, name, prefixes in ((8, "Byte", ("S", "")), *((bits, f"Int{bits}", ("", "U")) for bits in (16, 32, 64)))
    for signed, prefix in zip((True, False), prefixes, strict=True)
} | {ua.VariantType.Boolean: (0, 1)}

logging.getLogger("asyncua").setLevel(logging.CRITICAL + 1)  # it would report each retry; this is the drivers' process


class Session:
    """Its calls block. The client itself runs in a thread of its own, to hear the subscription between them."""

    def __init__(self, settings: OpcUa, nodes: Sequence[Node]) -> None:
        self._settings, self._nodes = settings, nodes
        self._readings: dict[Node, Reading] = {}
        self._unwatched = list(range(len(nodes)))
        self._types: dict[Node, ua.VariantType] = {}
        self._namespaces: list[str] = []
        self._heard_at = self._looked_at = time.monotonic()
        self._sound = False
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()

    def open(self) -> None:
        self._run(self._open(), max(3 * self._settings.timeout, SHORTEST_HANDSHAKE))

    def read(self) -> dict[Node, Reading]:
        return self._run(self._read(), self._settings.timeout)

    def write(self, values: Mapping[Node, float]) -> dict[Node, Reading]:
        return self._run(self._write(values), self._settings.timeout)

    def close(self) -> None:
        asyncio.run_coroutine_threadsafe(self._close(), self._loop).result()
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def _run(self, work: Coroutine[Any, Any, T], timeout: float) -> T:
        self._sound = False
        try:
            result = asyncio.run_coroutine_threadsafe(asyncio.wait_for(work, timeout), self._loop).result()
        except TimeoutError as error:
            raise TimeoutError(str(error) or f"no answer within {timeout:g} s") from None
        except OSError as error:
            raise ConnectionError(f"no connection to {self._settings.url}: {error.strerror or error}") from None
        except ua.UaStatusCodeError as error:
            name = ua.StatusCode(error.code).name
            kind = UserError if any(word in name for word in _LOGIN_REFUSALS) else ConnectionError
            raise kind(f"{self._settings.url} answers {name}") from None
        except ua.UaError as error:
            raise OSError(f"{self._settings.url}: {error}") from None
        self._sound = True
        return result

    async def _open(self) -> None:
        settings = self._settings
        patience = max(3 * settings.timeout, SHORTEST_HANDSHAKE)  # our own limits come first
        client = self._client = Client(settings.url, timeout=2 * patience, watchdog_intervall=patience)
        client.name = client.description = "LoopTwin"
        client.application_uri, client.session_timeout = "urn:looptwin:client", int(4000 * patience)
        if settings.security != "none":
            self._secure(client)
        if settings.password:
            client.set_user(settings.user)
            client.set_password(settings.password.reveal())
        await client.connect()
        forbid_late_delivery(client.uaclient.protocol.transport.get_extra_info("socket"))  # type: ignore[union-attr]
        wanted = ua.CreateSubscriptionParameters(
            RequestedPublishingInterval=1000 * settings.poll,
            RequestedLifetimeCount=max(round(4 * patience / settings.poll), 3 * KEEP_ALIVE_COUNT),
            RequestedMaxKeepAliveCount=KEEP_ALIVE_COUNT,
            PublishingEnabled=True,
        )
        given = await client.uaclient.create_subscription(wanted, self._hear)
        self._subscription = given.SubscriptionId
        self._silence = given.RevisedPublishingInterval / 1000 * given.RevisedMaxKeepAliveCount + settings.timeout
        await self._watch()
        self._heard_at = time.monotonic()
        while len(self._readings) < len(self._nodes) and time.monotonic() < self._heard_at + settings.timeout:
            await asyncio.sleep(0.01)  # for the first values

    def _secure(self, client: Client) -> None:
        settings = self._settings
        assert settings.server_certificate
        if settings.certificate and settings.private_key:
            identity = supplied_identity(settings.certificate, settings.private_key, [])
        else:
            identity = own_identity(settings.data_dir, [])
        policy = getattr(security_policies, f"SecurityPolicy{settings.policy.replace('_', '')}")
        mode = ua.MessageSecurityMode.Sign if settings.security == "sign" else ua.MessageSecurityMode.SignAndEncrypt
        client.application_uri = identity.uri
        theirs = read_certificate(settings.server_certificate)
        client.security_policy = policy(theirs, identity.certificate, identity.key, mode)
        client.uaclient.set_security(client.security_policy)

    async def _watch(self) -> None:
        """Subscribe to each node that is not yet subscribed to."""
        self._namespaces = await self._client.get_namespace_array()
        handles, self._unwatched, self._looked_at = self._unwatched, [], time.monotonic()
        requests = []
        for handle in handles:
            if node_id := self._node_id(self._nodes[handle]):
                sampling = ua.MonitoringParameters(handle, 1000 * self._settings.poll, QueueSize=1, DiscardOldest=True)
                item = ua.ReadValueId(node_id, ua.AttributeIds.Value)
                requests.append(ua.MonitoredItemCreateRequest(item, ua.MonitoringMode.Reporting, sampling))
            else:
                self._readings[self._nodes[handle]] = self._no_namespace()
                self._unwatched.append(handle)
        for start in range(0, len(requests), BATCH):
            batch = requests[start : start + BATCH]
            wanted = ua.CreateMonitoredItemsParameters(self._subscription, ua.TimestampsToReturn.Source, batch)
            for request, result in zip(batch, await self._client.uaclient.create_monitored_items(wanted), strict=True):
                if not result.StatusCode.is_good():
                    self._readings[self._nodes[request.RequestedParameters.ClientHandle]] = _refusal(result.StatusCode)
                    self._unwatched.append(request.RequestedParameters.ClientHandle)

    def _hear(self, published: ua.PublishResult) -> None:
        self._heard_at = time.monotonic()
        for notification in published.NotificationMessage.NotificationData or []:
            if isinstance(notification, ua.StatusChangeNotification):
                self._silence = -1.0  # the subscription has ended
            for item in getattr(notification, "MonitoredItems", None) or []:
                self._readings[self._nodes[item.ClientHandle]] = _reading(item.Value)

    async def _read(self) -> dict[Node, Reading]:
        state = await self._client.get_node(ua.ObjectIds.Server_ServerStatus_State).read_value()
        if state != ua.ServerState.Running:
            raise ConnectionError(f"the server's state is {ua.ServerState(state).name}")
        if time.monotonic() - self._heard_at > self._silence:
            raise TimeoutError("the subscription has fallen silent")
        if self._unwatched and time.monotonic() - self._looked_at > LOOK_AGAIN:
            await self._watch()
        return dict(self._readings)

    async def _write(self, values: Mapping[Node, float]) -> dict[Node, Reading]:
        refused: dict[Node, Reading] = {}
        writes: list[tuple[Node, ua.WriteValue]] = []
        for node, value in values.items():
            if not (node_id := self._node_id(node)):
                refused[node] = self._no_namespace()
                continue
            kind = self._types.get(node) or await self._learn_type(node, node_id)
            if (variant := _variant(value, kind)) is None:
                refused[node] = Reading(quality=Quality.BAD_CONFIGURATION, reason=f"a {kind.name} cannot hold it")
            else:
                writes.append((node, ua.WriteValue(node_id, ua.AttributeIds.Value, Value=ua.DataValue(variant))))
        for start in range(0, len(writes), BATCH):
            nodes, batch = zip(*writes[start : start + BATCH], strict=True)
            statuses = await self._client.uaclient.write(ua.WriteParameters(list(batch)))
            refused |= {node: _refusal(said) for node, said in zip(nodes, statuses, strict=True) if not said.is_good()}
        return refused

    async def _learn_type(self, node: Node, node_id: ua.NodeId) -> ua.VariantType:
        """Most servers take nothing but the very type that a node has."""
        present = (await self._client.uaclient.read_attributes([node_id], ua.AttributeIds.Value))[0].Value
        if present is not None and present.Value is not None:
            self._types[node] = present.VariantType
        else:
            with suppress(ua.UaError):
                self._types[node] = await self._client.get_node(node_id).read_data_type_as_variant_type()
        return self._types.get(node, ua.VariantType.Double)

    async def _close(self) -> None:
        with suppress(Exception):
            if self._sound:
                await asyncio.wait_for(self._client.disconnect(), self._settings.timeout)
        with suppress(AttributeError):
            self._client.uaclient.protocol.transport.abort()  # type: ignore[union-attr]
        for task in (tasks := asyncio.all_tasks() - {asyncio.current_task()}):
            task.cancel()
        await asyncio.wait([asyncio.create_task(asyncio.sleep(0)), *tasks], timeout=self._settings.timeout)

    def _node_id(self, node: Node) -> ua.NodeId | None:
        if isinstance(node.namespace, int):
            return ua.NodeId(node.key(), ua.Int16(node.namespace))
        known = node.namespace in self._namespaces
        return ua.NodeId(node.key(), ua.Int16(self._namespaces.index(node.namespace))) if known else None

    def _no_namespace(self) -> Reading:
        return Reading(
            quality=Quality.BAD_CONFIGURATION, reason=f"the namespaces are {', '.join(self._namespaces[1:])}"
        )


def _reading(data: ua.DataValue) -> Reading:
    status = ua.StatusCode(ua.UInt32((data.StatusCode.value if data.StatusCode else 0) & 0xFFFF0000))
    if any(word in status.name for word in _OURS_TO_MEND) and status.is_bad():
        return _refusal(status)
    usual = Quality.GOOD if status.is_good() else Quality.BAD if status.is_bad() else Quality.UNCERTAIN
    quality = _QUALITIES.get(status.name, usual)
    value = data.Value.Value if data.Value else None
    if quality >= Quality.BAD:
        return Reading(quality=quality)
    if not isinstance(value, int | float):
        return Reading(quality=Quality.BAD_CONFIGURATION, reason="its value is not a single number")
    taken = data.SourceTimestamp.timestamp() if data.SourceTimestamp else 0.0
    return Reading(float(value), quality, taken if taken > 0 else time.time())


def _refusal(status: ua.StatusCode) -> Reading:
    ours = any(word in status.name for word in _OURS_TO_MEND)
    return Reading(quality=Quality.BAD_CONFIGURATION if ours else Quality.BAD_DEVICE_FAILURE, reason=status.name)


def _variant(value: float, kind: ua.VariantType) -> ua.Variant | None:
    """None if the value does not fit. An int is the heartbeat's count, which goes round within the type."""
    if kind not in _LIMITS:
        return ua.Variant(float(value), kind if kind == ua.VariantType.Float else ua.VariantType.Double)
    low, high = _LIMITS[kind]
    whole = value % (high + 1) if isinstance(value, int) else round(value)
    if not low <= whole <= high:
        return None
    return ua.Variant(bool(whole) if kind == ua.VariantType.Boolean else whole, kind)
