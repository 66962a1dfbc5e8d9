"""A connection on which Modbus requests are made, one at a time and never twice."""

import logging
import socket
import threading
import time
from typing import Any

from pymodbus import FramerType
from pymodbus.client import ModbusSerialClient, ModbusTcpClient
from pymodbus.exceptions import ConnectionException, ModbusIOException

from twin.config.registers import BIT_TABLES, Table
from twin.field.modbus import ExceptionAnswer
from twin.field.sockets import forbid_late_delivery

_FRAMERS = {"tcp": FramerType.SOCKET, "rtu": FramerType.RTU, "ascii": FramerType.ASCII}
_READERS = {
    "coil": "read_coils",
    "discrete": "read_discrete_inputs",
    "holding": "read_holding_registers",
    "input": "read_input_registers",
}
_FUNCTIONS = {
    "read_coils": 1,
    "read_discrete_inputs": 2,
    "read_holding_registers": 3,
    "read_input_registers": 4,
    "write_coil": 5,
    "write_register": 6,
    "write_coils": 15,
    "write_registers": 16,
    "mask_write_register": 22,
}
_serial_lines: dict[str, "Line"] = {}
_opening = threading.Lock()

logging.getLogger("pymodbus").setLevel(logging.CRITICAL)  # it would report each retry of a device that is down


class Line:
    """A TCP connection is one device's. A serial line is shared by all that name its port."""

    def __init__(self, client: Any, settings: tuple[Any, ...] = (), silence: float = 0.0) -> None:
        self.client, self.settings, self._silence = client, settings, silence
        self.turn = threading.Lock()

    def read(self, device: int, timeout: float, table: Table, start: int, count: int) -> list[int]:
        answer = self._ask(_READERS[table], device, timeout, address=start, count=count)
        words = answer.bits[:count] if table in BIT_TABLES else answer.registers
        if len(words) != count:
            raise OSError(f"asked for {count} values at {table} {start}, and got {len(words)}")
        return words

    def write(self, device: int, timeout: float, table: Table, start: int, words: list[int], single: bool) -> None:
        function, values = ("write_coil", list(map(bool, words))) if table == "coil" else ("write_register", words)
        if single:
            self._ask(function, device, timeout, address=start, value=values[0])
        else:
            self._ask(f"{function}s", device, timeout, address=start, values=values)

    def mask(self, device: int, timeout: float, address: int, keep: int, bits: int) -> None:
        self._ask("mask_write_register", device, timeout, address=address, and_mask=keep, or_mask=bits)

    def release(self) -> None:
        if not self.settings:
            self.client.close()

    def _ask(self, function: str, device: int, timeout: float, **arguments: Any) -> Any:
        client = self.client
        with self.turn:
            if not client.connected:  # pymodbus would reconnect by itself, and send an old output
                raise ConnectionError("the connection was lost")
            client.comm_params.timeout_connect = client.transaction.comm_params.timeout_connect = timeout
            if self._silence:
                time.sleep(self._silence)
            try:
                answer = getattr(client, function)(device_id=device, **arguments)
            except ConnectionException:
                raise ConnectionError("the connection was lost") from None
            except ModbusIOException:
                raise TimeoutError(f"no valid answer within {timeout:g} s") from None
        # Serial frames are not numbered, so this may be the late answer to an earlier request.
        if (answered := answer.function_code & 0x7F) != _FUNCTIONS[function]:
            raise OSError(f"asked with function {_FUNCTIONS[function]}, and got an answer to {answered}")
        if answer.isError():
            raise ExceptionAnswer(answer.exception_code)
        return answer


def tcp_line(host: str, port: int, framing: str, timeout: float) -> Line:
    client = ModbusTcpClient(host, port=port, framer=_FRAMERS[framing], retries=0)
    try:
        client.socket = connection = socket.create_connection((host, port), timeout)
    except OSError as error:
        raise ConnectionError(f"cannot connect to {host}:{port}: {error.strerror or error}") from None
    forbid_late_delivery(connection)
    return Line(client)


def serial_line(port: str, framing: str, character: tuple[int, int, str, int]) -> Line:
    baud, bits, parity, stop_bits = character
    with _opening:
        if port not in _serial_lines:
            coding: dict[str, Any] = {"baudrate": baud, "bytesize": bits, "parity": parity, "stopbits": stop_bits}
            client = ModbusSerialClient(port, framer=_FRAMERS[framing], retries=0, **coding)
            between_frames = max(3.5 * 11 / baud, 0.00175)
            _serial_lines[port] = Line(client, (framing, character), between_frames)
        line = _serial_lines[port]
    if line.settings != (framing, character):
        raise ConnectionError(f"another device uses {port} with other line settings")
    with line.turn:
        if not line.client.connect():
            raise ConnectionError(f"cannot open {port}: is it there, free, and yours to use, with these settings?")
    return line
