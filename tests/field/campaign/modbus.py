"""Modbus TCP and RTU in front of mock devices, from the Modbus specifications and with no Modbus library."""

import asyncio
import os
import struct
import tty
from contextlib import suppress

POISON = struct.pack(">H", 6666)  # the data of a wrong answer: plausible, and held by no register
ILLEGAL_FUNCTION, BUSY = 1, 6
WRITES = (6, 16)


def crc(data):
    value = 0xFFFF
    for byte in data:
        value ^= byte
        for _ in range(8):
            value = value >> 1 ^ (0xA001 if value & 1 else 0)
    return struct.pack("<H", value)


def serve(device, request, take=True):
    """The answer, or None. Some devices serve the functions that no tag uses, some refuse them, and some are silent."""
    function = request[0]
    address, count = struct.unpack(">HH", request[1:5].ljust(4, b"\0"))
    if function == 3:
        return struct.pack(f">BB{count}H", 3, 2 * count, *(device.read(address + n) for n in range(count)))
    if function in WRITES:
        for n, raw in enumerate([count] if function == 6 else struct.unpack(f">{count}H", request[6:])):
            device.write(address + n, raw, take)
        return struct.pack(">BHH", function, address + 1, count + 1) if "wrong echo" in device.states else request[:5]
    if function in (5, 15, 22, 23):
        device.report("unasked write", f"function {function} was used")
    if device.number % 3 == 0 and function in (1, 2, 4):
        size = 2 * count if function == 4 else (count + 7) // 8
        return bytes([function, size]) + bytes(size)
    return None if device.number % 3 == 1 else bytes([function | 0x80, ILLEGAL_FUNCTION])


def _spoil(answer, mishap):
    function = answer[0]
    if mishap == "busy":
        return bytes([function | 0x80, BUSY])
    if not mishap.startswith("wrong") or function not in (3, *WRITES):
        return answer
    if function in WRITES:
        return {"wrong function": bytes([sum(WRITES) - function]) + answer[1:], "wrong length": answer[:-2]}.get(
            mishap, answer
        )
    count = answer[1] // 2 + (mishap == "wrong length")
    return bytes([4 if mishap == "wrong function" else 3, 2 * count]) + POISON * count


class Link:
    """Units behind one port. Each deals with its requests in order, so one late answer delays those after it."""

    rtu, wire_time = False, 0.0

    def __init__(self, devices):
        self._queues = {device.unit: asyncio.Queue() for device in devices}
        self._tasks = [asyncio.create_task(self._work(device)) for device in devices]
        self._devices, self._clients = devices, []

    async def open(self, host="127.0.0.1"):
        """Returns the keys that reach it."""
        self._server = await asyncio.start_server(self._talk, host, 0)
        if len(self._devices) == 1 and not self.rtu:  # a gateway outlasts the reboot of a unit behind it
            self._devices[0].hang_up = self._hang_up
        port = self._server.sockets[0].getsockname()[1]
        return {"driver": "modbus", "host": host, "port": port, "framing": "rtu" if self.rtu else "tcp"}

    def close(self):
        for task in self._tasks:
            task.cancel()
        self._stop_listening()

    @property
    def idle(self):
        return all(queue.empty() for queue in self._queues.values())

    def _stop_listening(self):
        self._server.close()
        self._hang_up()

    def _hang_up(self):
        for client in self._clients:
            client.transport.abort()

    async def _talk(self, reader, client):
        self._clients.append(client)
        pending = b""
        with suppress(OSError):
            while data := await reader.read(4096):
                pending = self._hear(pending + data, client)
        self._clients.remove(client)
        client.close()

    def _hear(self, data, client):
        """Queue each whole request, and return what is left."""
        while len(data) >= 8 and len(data) >= (size := 6 + int.from_bytes(data[4:6])):
            self._queue(data[6], data[7:size], data[:2], client)
            data = data[size:]
        return data

    def _queue(self, unit, *request):
        if unit in self._queues:
            self._queues[unit].put_nowait(request)

    async def _work(self, device):
        while True:
            request, transaction, client = await self._queues[device.unit].get()
            mishap, seconds = device.next_mishap(request[0] in WRITES)
            deaf = device.states & {"dead", "booting"}
            answer = serve(device, request, take=not deaf and mishap != "busy" and not mishap.startswith("wrong"))
            if answer is None or mishap == "missing":
                continue
            unit = device.unit + 100 * (mishap == "wrong unit")
            frame = self._frame(unit, _spoil(answer, mishap), transaction, mishap == "wrong check")
            if mishap in ("partial", "split"):
                self._send(frame[:-3], client)
                frame = frame[-3:] if mishap == "split" else b""
            await asyncio.sleep(seconds + self.wire_time)
            self._send(frame, client)

    def _frame(self, unit, answer, transaction, wrong):
        number = (int.from_bytes(transaction) + 30_000 * wrong) % 65536
        return struct.pack(">HHHB", number, 0, len(answer) + 1, unit) + answer

    def _send(self, frame, client):
        if client in self._clients:
            client.write(frame)


class Gateway(Link):
    """A transparent gateway: once the asker has gone, the line's bytes go to whoever is connected."""

    rtu, wire_time = True, 0.015  # a short request and its answer at 9600 baud

    def _hear(self, data, client):
        while len(data) >= 4:
            size = 9 + data[6] if data[1] in (15, 16) and len(data) > 6 else 8 if data[1] <= 16 else len(data)
            size = 4 if data[1] in (7, 11, 12) else size
            if len(data) < size:
                break
            if crc(data[: size - 2]) != data[size - 2 : size]:
                return b""
            self._queue(data[0], data[1 : size - 2], b"", client)
            data = data[size:]
        return data

    def _frame(self, unit, answer, transaction, wrong):
        frame = bytes([unit]) + answer
        return frame + crc(frame + b"!" * wrong)

    def _send(self, frame, client):
        if self._clients:
            (client if client in self._clients else self._clients[-1]).write(frame)


class SerialLine(Gateway):
    async def open(self):
        self._master, self._slave = os.openpty()
        tty.setraw(self._slave)
        os.set_blocking(self._master, False)
        self._pending = b""
        asyncio.get_running_loop().add_reader(self._master, self._readable)
        return {"driver": "modbus", "serial": os.ttyname(self._slave), "parity": "none"}

    def _stop_listening(self):
        asyncio.get_running_loop().remove_reader(self._master)
        os.close(self._master)
        os.close(self._slave)

    def _readable(self):
        with suppress(BlockingIOError):
            self._pending = self._hear(self._pending + os.read(self._master, 4096), None)

    def _send(self, frame, client):
        with suppress(BlockingIOError):
            os.write(self._master, frame)
