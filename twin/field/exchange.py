"""The scan's side of real I/O: readings go into the image before a scan, and outputs leave it after."""

import logging
import math
import time
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from controllers.channel import Stage
from controllers.records import locate
from controllers.signals import Quality
from twin.config.arguments import Secret
from twin.config.devices import Binding, Devices
from twin.config.plant import Instance
from twin.engine.child import Child
from twin.engine.engine import Companion, Engine
from twin.errors import UserError
from twin.field.messages import Health, Orders, Report
from twin.field.shadows import Alignment

log = logging.getLogger(__name__)

SHORTEST_PERIOD = 0.01  # of the exchange, in a plant with a quicker scan
LAUNCH_TIME = 20.0  # the start waits this long at most for each device's first word
RELAUNCH_PAUSE = 1.0
CLOSE_TIME = 8.0
_COUNTS = ("polls", "errors", "writes", "connections")


def _words(instances: list[Instance[Any]], path: str) -> NDArray[np.int64]:
    return np.array([instance.address + locate(instance.block, path).offset for instance in instances], np.int64)


class _Port:
    """One device's place in the image."""

    def __init__(self, engine: Engine, binding: Binding) -> None:
        self.plan, self._engine = binding.plan, engine
        self.record = engine.image.record(binding.instance)
        self._instance = binding.instance
        self._values, self._qualities, self._times, self._epochs = (
            _words(binding.channels, path) for path in ("sample.value", "sample.quality", "sample.time", "epoch")
        )
        self.counted = Health()
        self.heard_at = math.inf  # while it is taken to be alive

    def take(self, report: Report) -> None:
        image = self._engine.image
        image.floats[self._values], image.floats[self._times] = report.values, report.times
        image.ints[self._qualities], image.ints[self._epochs] = report.qualities, report.epochs
        for name, value in vars(report.health).items():
            before = getattr(self.record, name) - getattr(self.counted, name) if name in _COUNTS else 0
            setattr(self.record, name, before + value)
        self.counted = report.health
        self._set_fault(not report.health.connected or report.health.bad_channels > 0)

    def lose(self) -> None:
        image = self._engine.image
        image.ints[self._qualities], image.floats[self._times] = Quality.BAD_NO_COMMUNICATION, self._engine.now()
        self.record.connected, self.record.bad_channels, self.heard_at = False, len(self._qualities), math.inf
        self.record.errors += 1
        self._set_fault(True)

    def _set_fault(self, fault: bool) -> None:
        self.record.fault = fault
        self._engine.touch(self._instance)


class Exchange(Companion):
    """Runs a plant's devices. With `held`, nothing is written until `release_outputs`."""

    def __init__(self, engine: Engine, held: bool = False, data_dir: Path | None = None) -> None:
        bindings = list(engine.plant.extra(Devices).values())
        for binding in bindings:
            _require_secrets(binding)
        self._held, self._data_dir = held, data_dir
        self._shadows = Alignment(engine)
        self._ports = [_Port(engine, binding) for binding in bindings]
        self._every = max(int(SHORTEST_PERIOD / engine.plant.scan), 1)
        self._period = self._every * engine.plant.scan
        self._reports: dict[int, tuple[Report, float]] = {}  # the newest of each device, with when it came
        self._child: Child | None = None
        self._launched_at = 0.0
        self._ordered = False

        channels = [binding.channels[output.channel] for binding in bindings for output in binding.plan.outputs]
        valves = [channel.tag for channel in channels]
        self._commands, self._qualities = _words(valves, "op.value"), _words(valves, "op.quality")
        self._epochs, self._stages = _words(channels, "adopted"), _words(channels, "stage")
        self._holds = _words(channels, "held")

    def due(self, scans: int) -> float:
        return scans + self._every - scans % self._every if self._ports else math.inf

    def before_start(self, engine: Engine) -> None:
        if not self._ports:
            return
        self.hold(engine, self._held)
        child = self._launch()
        while len(self._reports) < len(self._ports) and child.alive:
            if time.monotonic() > self._launched_at + LAUNCH_TIME:
                break
            child.wait(0.01)
        self.before_scan(engine)

    def after_start(self, engine: Engine) -> None:
        self._shadows.catch_up()

    def before_scan(self, engine: Engine) -> None:
        assert self._child
        now, alive = time.monotonic(), self._child.alive
        for number, port in enumerate(self._ports):
            if number in self._reports:
                report, heard_at = self._reports.pop(number)
                port.heard_at = heard_at if report.health.connected else math.inf
                port.take(report)
                port.record.process = self._child.pid
            if now - port.heard_at > port.plan.stale:
                log.warning("%s: its driver has said nothing for %g s.", port.plan.name, port.plan.stale)
                port.lose()
            elif not alive and port.heard_at < math.inf:
                port.lose()
        if not alive and now > self._launched_at + RELAUNCH_PAUSE:
            log.error("the drivers' process has died, and is started again.")
            self._launch()

    def after_scan(self, engine: Engine) -> None:
        self._shadows.catch_up()
        if not self._held and self._child and self._child.keeping_up:
            self._child.send(self._orders(engine))
            self._ordered = True

    def close(self, engine: Engine) -> None:
        if self._child is None:
            return
        if self._ordered:
            child = self._child if self._child.alive else self._launch()
            child.send(self._orders(engine))  # for the stages as they are now
        self._child.finish()
        self._child.wait(CLOSE_TIME)

    def hold(self, engine: Engine, held: bool) -> None:
        self._held = engine.image.ints[self._holds] = held

    def _launch(self) -> Child:
        self._child, self._launched_at = Child("twin.field.process", self._hear), time.monotonic()
        self._child.send(([port.plan for port in self._ports], self._data_dir, self._period))
        for port in self._ports:
            port.counted, port.heard_at = Health(), self._launched_at + LAUNCH_TIME - port.plan.stale
        return self._child

    def _hear(self, report: Report | None) -> None:
        if report:
            self._reports[report.device] = report, time.monotonic()

    def _orders(self, engine: Engine) -> Orders:
        floats, ints = engine.image.floats, engine.image.ints
        percents = np.where(ints[self._qualities] < Quality.BAD, floats[self._commands], np.nan)
        return Orders(percents, ints[self._epochs], ints[self._stages] == Stage.CLOSED_LOOP)


def release_outputs(engine: Engine) -> None:
    """Send this as an Invoke once the server is up, so that one that fails to start moves no valve."""
    for companion in engine.companions:
        if isinstance(companion, Exchange):
            companion.hold(engine, False)


def _require_secrets(binding: Binding) -> None:
    for key, argument in binding.plan.arguments.items():
        if isinstance(argument, Secret):
            try:
                argument.reveal()
            except UserError as error:
                raise UserError(f"the {key} of device {binding.plan.name} is missing: {error}.") from None
