"""The operator's side: an OPC UA client that watches tags and gives commands, and clients that give up."""

import asyncio
import json
import struct
from contextlib import suppress

from asyncua import Client, ua

MANUAL, AUTO = 0, 1
LOST = (OSError, TimeoutError, ua.UaError)
_UNDECIDED = ("Timeout", "Connection", "Session", "Channel", "Shutdown", "Internal", "Unexpected")


def _node(name):
    return ua.NodeId(name, 2)


class Console:
    """`shown` has the newest value of each watched point, or None while that is not Good."""

    def __init__(self, address):
        self.client = Client("opc.tcp://{}:{}".format(*address), timeout=60, watchdog_intervall=3600)
        self.shown, self.stamps = {}, {}
        self.faulted = set()  # the devices whose Fault has been seen

    async def connect(self):
        await self.client.connect()
        return self

    def give_up_after(self, seconds):
        self.client.uaclient.protocol.timeout = seconds

    async def watch(self, devices):
        """Show every Good value of each device's tags to its judge."""
        listeners = self._listeners = {}
        for device in devices:
            points = {"PV": (device.flow, device.temperature), "Position": (device.hand, device.loop)}
            for point, registers in points.items():
                for register in registers:
                    listeners[f"{register.tag}.{point}"] = lambda value, one=register: one.shown(round(100 * value))
            listeners[f"Device.{device.name}.Fault"] = lambda fault, one=device: fault and self.faulted.add(one)
            listeners[f"{device.auto_loop}.Mode"] = None
        subscription = await self.client.create_subscription(100, self)
        nodes = [self.client.get_node(_node(name)) for name in listeners]
        await subscription.subscribe_data_change(nodes, queuesize=100, sampling_interval=0)

    def datachange_notification(self, node, value, data):
        name, sample = node.nodeid.Identifier, data.monitored_item.Value
        self.shown[name], self.stamps[name] = value if sample.StatusCode.is_good() else None, sample.SourceTimestamp
        if sample.StatusCode.is_good() and self._listeners[name]:
            self._listeners[name](value)

    async def read(self, name):
        sample = await self.client.get_node(_node(name)).read_data_value(raise_on_bad_status=False)
        return sample.Value.Value

    async def first_sample(self, name, since):
        samples = await self.client.get_node(_node(name)).read_raw_history(since, None, 1, return_bounds=False)
        return samples[0].SourceTimestamp if samples else None

    async def write(self, name, value):
        """True if it was taken, False if it was refused, and None if the client cannot tell."""
        variant = ua.Variant(value, ua.VariantType.Int32 if isinstance(value, int) else ua.VariantType.Double)
        return await _outcome(self.client.get_node(_node(name)).write_value(ua.DataValue(variant)))

    async def call(self, tag, method):
        return await _outcome(self.client.get_node(_node(tag)).call_method(_node(f"{tag}.{method}")))

    async def drop(self):
        self.client.disconnect_socket()
        with suppress(Exception):
            await asyncio.wait_for(self.client.disconnect(), 1)


async def _outcome(request):
    try:
        await request
    except ua.UaStatusCodeError as error:
        return None if any(word in ua.StatusCode(error.code).name for word in _UNDECIDED) else False
    except LOST:
        return None
    return True


async def write_as_page(address, name, value):
    body = json.dumps({"name": name, "value": value})
    head = "POST /api/write HTTP/1.1\r\nHost: {}:{}\r\nContent-Type: application/json\r\n".format(*address)
    await _ask_and_give_up(address, f"{head}Content-Length: {len(body)}\r\n\r\n{body}".encode())


async def write_by_modbus(address, raw):
    await _ask_and_give_up(address, struct.pack(">HHHBBHH", 1, 0, 6, 1, 6, 0, raw))


async def _ask_and_give_up(address, request):
    reader, writer = await asyncio.open_connection(*address)
    writer.write(request)
    with suppress(*LOST):
        await asyncio.wait_for(reader.read(1), 1)
    writer.close()
