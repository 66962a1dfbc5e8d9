"""OPC UA in front of mock devices: one asyncua server, and for each device a relay that spoils its answers."""

import asyncio
from contextlib import suppress
from datetime import UTC, datetime

from asyncua import Server, ua

NAMESPACE = "urn:example:campaign"


class Upstream:
    """Holds the registers of any number of devices, since a server takes seconds to make."""

    def __init__(self, users=None):
        self.server, self._places = Server(user_manager=users), {}

    async def open(self, host="127.0.0.1", identity=None):
        """With `identity`, the files of a certificate and its key, it takes only encrypted channels and logins."""
        await self.server.init()
        self.server.set_endpoint(f"opc.tcp://{host}:0")
        self.server.set_security_policy([ua.SecurityPolicyType.NoSecurity])
        if identity:
            self.server.set_security_policy([ua.SecurityPolicyType.Basic256Sha256_SignAndEncrypt])
            self.server.set_identity_tokens([ua.UserNameIdentityToken])
            await self.server.load_certificate(identity[0])
            await self.server.load_private_key(identity[1])
        self._namespace = await self.server.register_namespace(NAMESPACE)
        service = self.server.iserver.attribute_service
        self._store, service.write = service.write, self._write
        await self.server.start()
        self.port = self.server.bserver.port

    async def add(self, device):
        """Returns the start of its nodes' names, which end with the address."""
        prefix, nodes = f"D{len(self._places)}.", {}
        for address in device.registers:
            name = f"{prefix}{address}"
            value = ua.Variant(device.read(address), ua.VariantType.UInt16)
            node = await self.server.nodes.objects.add_variable(ua.NodeId(name, self._namespace), name, value)
            await node.set_writable()
            nodes[address] = node.nodeid
            self._places[node.nodeid] = device, address

        async def show():
            for address, node in nodes.items():
                value = ua.Variant(device.read(address), ua.VariantType.UInt16)
                if self.server.read_attribute_value(node).Value != value:
                    await self.server.write_attribute_value(
                        node, ua.DataValue(value, SourceTimestamp=datetime.now(UTC))
                    )

        device.changed = lambda: asyncio.ensure_future(show())
        return prefix

    async def _write(self, parameters, *user, **keys):
        if not any(write.NodeId in self._places for write in parameters.NodesToWrite):
            return await self._store(parameters, *user, **keys)
        return [self._write_one(*self._places[write.NodeId], write.Value.Value) for write in parameters.NodesToWrite]

    def _write_one(self, device, address, variant):
        busy = bool(device.mishaps) and device.mishaps[0][0] == "busy" and device.next_mishap(True)[0] == "busy"
        device.write(address, variant.Value, take=not busy)
        return ua.StatusCode(ua.StatusCodes.BadResourceUnavailable if busy else ua.StatusCodes.Good)


class Relay:
    idle = True  # requests pass at once

    def __init__(self, devices, upstream):
        (self._device,), self._upstream, self._ends = devices, upstream, set()
        self._device.hang_up = self._hang_up

    async def open(self):
        prefix = await self._upstream.add(self._device)
        self._server = await asyncio.start_server(self._talk, "127.0.0.1", 0)
        url = f"opc.tcp://127.0.0.1:{self._server.sockets[0].getsockname()[1]}"
        return {"driver": "opcua", "url": url, "namespace": NAMESPACE, "prefix": prefix}

    def close(self):
        self._server.close()
        self._hang_up()

    def _hang_up(self):
        for end in self._ends:
            end.transport.abort()

    async def _talk(self, requests, client):
        answers, server = await asyncio.open_connection("127.0.0.1", self._upstream.port)
        self._ends |= {client, server}
        answering = asyncio.create_task(self._pass_answers(answers, client))
        with suppress(OSError):
            while data := await requests.read(65536):
                if self._device.has("dead") or "booting" in self._device.states:
                    await self._until_alive()
                    break
                server.write(data)
        answering.cancel()
        self._ends -= {client, server}
        client.close()
        server.close()

    async def _until_alive(self):
        while self._device.states & {"dead", "booting"}:
            await asyncio.sleep(0.05)

    async def _pass_answers(self, answers, client):
        with suppress(OSError, asyncio.IncompleteReadError):
            while True:
                header = await answers.readexactly(8)
                message = header + await answers.readexactly(int.from_bytes(header[4:], "little") - 8)
                mishap, seconds = self._device.next_mishap(False)
                if mishap in ("partial", "split"):
                    client.write(message[:-3])
                    message = message[-3:] if mishap == "split" else b""
                if seconds:
                    await asyncio.sleep(seconds if mishap else seconds / 4)  # several answers are under way at a time
                if mishap != "missing":
                    client.write(message)
        client.close()
