"""Looking after one device: polling it, writing to it, and getting it back when it is lost."""

import dataclasses
import logging
import math
import threading
import time
from collections.abc import Callable, Hashable
from contextlib import suppress
from pathlib import Path

import numpy as np

from controllers.signals import Quality
from twin.config.devices import DevicePlan, Output
from twin.config.driver import Reading
from twin.errors import UserError
from twin.field.guard import Guard
from twin.field.messages import Health, Orders, Report

log = logging.getLogger(__name__)

HEARTBEAT_COUNTS = 32768
FAR_OUTSIDE = 30.0  # % beyond an output's range; 0 mA is 25 % below it
_UNANSWERED = Reading(quality=Quality.BAD_WAITING, reason="the driver gave no value")
_NOT_A_NUMBER = Reading(quality=Quality.BAD_SENSOR_FAILURE)


class Poller:
    """A command is written only if it started from this epoch's read-back, so no old output can be replayed."""

    def __init__(
        self,
        number: int,
        plan: DevicePlan,
        send: Callable[[Report], None],
        data_dir: Path | None = None,
        scan: float = 0.0,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._number, self._plan, self._send, self._clock = number, plan, send, clock
        self._driver = Guard(plan, data_dir)
        self._valves = {output.channel: output for output in plan.outputs if output.analog}
        self._addresses = list(dict.fromkeys(address for _, address in plan.channels))
        count = len(plan.channels)
        self._values, self._times = np.zeros(count), np.zeros(count)
        self._qualities = np.full(count, Quality.BAD_WAITING, np.int64)
        self._epochs = np.full(count, time.time_ns(), np.int64)  # unlike those of any process before this one
        self._health = Health()
        self._open = False
        self._trouble = ""
        self._written: dict[int, float] = {}  # by channel: the raw value that the device is taken to hold
        self._refused: dict[int, Reading] = {}
        self._orders: Orders | None = None
        self._ordered_at = math.inf
        watched = math.inf if plan.heartbeat is None else 2 * plan.heartbeat_period
        self._longest_silence = scan + min(plan.stale, watched)  # of the scan; after it the PLC may have taken over
        self._obeyed: Orders | None = None
        self._checked_at = 0  # the last poll whose read-backs were compared with the commands
        self._beat, self._beat_refused = 0, ""
        self._poll_due = self._beat_due = self._retry_due = self._reported_at = clock()
        self._wake, self._stopping = threading.Event(), False

    def take(self, orders: Orders) -> None:
        """Called from another thread, with each scan's outputs."""
        self._orders, self._ordered_at = orders, self._clock()
        if self._plan.outputs or self._plan.heartbeat is not None:
            self._wake.set()

    def stop(self) -> None:
        self._driver.hurry()
        self._stopping = True
        self._wake.set()

    def run(self) -> None:
        while not self._stopping:
            self._wake.clear()
            self.turn()
            if not self._stopping:
                self._wake.wait(self._poll_due - self._clock())
        self.shut_down()

    def turn(self) -> None:
        """Poll if that is due, and write what is new."""
        try:
            if self._clock() >= self._poll_due:
                self._poll()
            orders = self._orders
            if self._open and orders is not None and orders is not self._obeyed and not self._stopping:
                self._obeyed = orders
                self._obey(orders)
        except Exception as error:  # a driver may raise anything
            self._lose(error)

    def shut_down(self) -> None:
        """Put the outputs that were ours to write where the plant file says."""
        self._driver.be_patient()
        enabled = self._orders.enabled.tolist() if self._orders is not None else []
        safe = {
            output.address: _raw(output, output.on_shutdown)
            for output, ours in zip(self._plan.outputs, enabled, strict=False)
            if ours and output.on_shutdown is not None
        }
        problem = ""
        for _ in range(2 if safe else 0):  # the connection may have died unnoticed
            try:
                self._connect()
                refused = self._ask_to_write(safe)
                problem = "; ".join(f"{address}: {reading.reason}" for address, reading in refused.items())
                break
            except Exception as error:
                problem = _describe(error)
                self._disconnect()
        if problem:
            log.error("%s: outputs could not be put in their shutdown state: %s", self._plan.name, problem)
        self._disconnect()

    def _connect(self) -> None:
        if not self._open:
            self._driver.call("connect", self._addresses)
            self._open = True

    def _disconnect(self) -> None:
        self._open = False
        with suppress(Exception):
            self._driver.call("close")

    def _poll(self) -> None:
        self._connect()
        begun = self._clock()
        readings, now = self._driver.call("read", self._addresses), time.time()
        health, troubles = self._health, []
        health.connections += not health.connected
        health.connected, health.response_time = True, self._clock() - begun
        health.polls += 1
        self._poll_due += self._plan.poll * (math.floor((self._clock() - self._poll_due) / self._plan.poll) + 1)
        if self._is_stale():
            self._forget()
        for channel, (tag, address) in enumerate(self._plan.channels):
            reading = _checked(readings.get(address, _UNANSWERED), self._valves.get(channel))
            if reading.quality < Quality.BAD:
                self._values[channel] = reading.value
                reading = self._refused.get(channel, reading)
            else:
                self._refused.pop(channel, None)  # there is no value to try it with
            self._set_quality(channel, reading.quality, now if reading.time is None else reading.time)
            if reading.reason:
                troubles.append(f"{tag} at {address}: {reading.reason}")
        if self._clock() - self._ordered_at > self._longest_silence:
            self._yield_outputs()
        if self._beat_refused:
            troubles.append(f"the heartbeat at {self._plan.heartbeat}: {self._beat_refused}")
        health.bad_channels = len(troubles)
        health.errors += bool(troubles)
        self._report("; ".join(troubles[:5]) + (f"; and {len(troubles) - 5} more" if len(troubles) > 5 else ""))

    def _yield_outputs(self) -> None:
        """The scan stands still. An output that something else has moved meanwhile must start again from there."""
        for output in self._plan.outputs:
            written = self._written.get(output.channel)
            if written is not None and not _agrees(output, float(self._values[output.channel]), written):
                self._epochs[output.channel] += 1
                del self._written[output.channel]

    def _obey(self, orders: Orders) -> None:
        if self._is_stale():  # this process was held up, and the scan has given up on these outputs
            return
        wanted: dict[int, tuple[Hashable, float]] = {}
        retrying = self._clock() >= self._retry_due
        for output, percent, epoch, enabled in zip(self._plan.outputs, *(row.tolist() for row in orders), strict=True):
            channel, held = output.channel, float(self._values[output.channel])
            if not enabled:
                self._written.pop(channel, None)
                self._refused.pop(channel, None)
            elif channel in self._refused:
                if retrying:  # with what it holds, which moves nothing
                    wanted[channel] = output.address, _raw(output, _percent(output, held))
            elif epoch == self._epochs[channel] and self._qualities[channel] < Quality.BAD and math.isfinite(percent):
                raw, last = _raw(output, percent), self._written.setdefault(channel, held)
                overwritten = self._checked_at != self._health.polls and not _agrees(output, held, raw)
                if overwritten or abs(raw - last) > 1e-9 * abs(output.high - output.low):
                    wanted[channel] = output.address, raw
        self._checked_at = self._health.polls
        if retrying:
            self._retry_due = self._clock() + self._plan.retry
        if wanted:
            self._write(wanted)
        if self._plan.heartbeat is not None and self._clock() >= self._beat_due:
            self._write_heartbeat()

    def _write(self, wanted: dict[int, tuple[Hashable, float]]) -> None:
        refused = self._ask_to_write(dict(wanted.values()))
        self._health.writes += len(wanted) - len(refused)
        for channel, (address, raw) in wanted.items():
            if address in refused:
                self._refused[channel] = refused[address]._replace(reason=f"writing: {refused[address].reason}")
                self._set_quality(channel, refused[address].quality, time.time())
                self._retry_due = self._clock() + self._plan.retry
            else:
                self._refused.pop(channel, None)
                self._written[channel] = raw

    def _ask_to_write(self, values: dict[Hashable, float]) -> dict[Hashable, Reading]:
        """What was refused, each with a Bad quality even if the driver gave none."""
        refused = self._driver.call("write", values) or {}
        return {
            address: reading._replace(
                quality=reading.quality if reading.quality >= Quality.BAD else Quality.BAD_DEVICE_FAILURE,
                reason=reading.reason or "refused",
            )
            for address, reading in refused.items()
        }

    def _write_heartbeat(self) -> None:
        period, now = self._plan.heartbeat_period, self._clock()
        self._beat_due += period * (math.floor((now - self._beat_due) / period) + 1)
        self._beat = (self._beat + 1) % HEARTBEAT_COUNTS
        refused = self._ask_to_write({self._plan.heartbeat: self._beat})
        self._beat_refused = next((reading.reason for reading in refused.values()), "")
        self._health.writes += not refused

    def _lose(self, error: Exception) -> None:
        unreachable = isinstance(error, ConnectionError | TimeoutError)
        quality = Quality.BAD_NO_COMMUNICATION if unreachable else Quality.BAD_COMMUNICATION_ERROR
        if isinstance(error, UserError):
            quality = Quality.BAD_CONFIGURATION
        self._forget()
        self._refused.clear()
        self._times[self._qualities != quality] = time.time()
        self._qualities[:] = quality
        self._health.connected, self._health.bad_channels = False, len(self._qualities)
        self._health.errors += 1
        self._report(f"{_describe(error)}. Trying again every {self._plan.retry:g} s")
        self._disconnect()
        self._poll_due = self._clock() + self._plan.retry

    def _forget(self) -> None:
        self._epochs += 1
        self._written.clear()

    def _is_stale(self) -> bool:
        return self._clock() - self._reported_at > self._plan.stale

    def _set_quality(self, channel: int, quality: Quality, when: float) -> None:
        if quality >= Quality.BAD:
            self._epochs[channel] += 1
            self._written.pop(channel, None)
        self._qualities[channel], self._times[channel] = quality, when

    def _report(self, trouble: str) -> None:
        arrays = self._values.copy(), self._qualities.copy(), self._times.copy(), self._epochs.copy()
        self._reported_at = self._clock()
        self._send(Report(self._number, *arrays, dataclasses.replace(self._health)))
        if trouble != self._trouble:
            log.warning("%s: %s.", self._plan.name, trouble or "all is well again")
            self._trouble = trouble


def _checked(given: float | Reading, output: Output | None) -> Reading:
    """What a driver gave, made safe for the scan. `output` is the one that starts from this value."""
    reading = given if isinstance(given, Reading) else Reading(float(given))
    if reading.time is not None and not math.isfinite(reading.time):
        reading = reading._replace(time=None)
    if reading.quality >= Quality.BAD:
        return reading
    if not math.isfinite(reading.value):
        return _NOT_A_NUMBER
    # Read as uint16, -5 is 65531: taking that up would throw a shut valve wide open. A PLC starts with 0.
    if output and reading.value != 0 and not -FAR_OUTSIDE <= _percent(output, reading.value) <= 100 + FAR_OUTSIDE:
        reason = f"it reads back far outside {output.low:g} to {output.high:g}: check its `raw`, type and word order"
        return Reading(quality=Quality.BAD_CONFIGURATION, reason=reason)
    return reading


def _percent(output: Output, raw: float) -> float:
    return 100 * (raw - output.low) / (output.high - output.low)


def _raw(output: Output, percent: float) -> float:
    return output.low + (output.high - output.low) * min(max(percent, 0.0), 100.0) / 100.0


def _agrees(output: Output, held: float, raw: float) -> bool:
    """Whether the device holds this value, as nearly as it can."""
    span = abs(output.high - output.low)
    return abs(held - raw) <= 1e-5 * span or (span > 1 and held == round(raw))


def _describe(error: Exception) -> str:
    expected = isinstance(error, OSError | UserError) and str(error)
    return str(error).rstrip(".") if expected else repr(error)
