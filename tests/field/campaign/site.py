"""One server with its devices, taken through rounds of faults."""

import asyncio
import signal
from contextlib import AsyncExitStack, suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import psutil

from .console import LOST, Console, write_as_page, write_by_modbus
from .device import TIMEOUT, Device
from .episode import DEAF, NoRecovery, Play
from .judge import judge_stop
from .modbus import Gateway, Link, SerialLine
from .opcua import Relay
from .plan import ENDING, Round
from .plant import LINKS, RACK_VALVES, TWIN_VALVE, plant_file
from .server import Disk, Server, is_alive

STALL = 4.5  # seconds: a client gives up after 1, and a command's deadline is 2
STOP_TIME = 90.0
ARGUMENTS = ("plant.yaml", "--data-dir", "data", "--anonymous", "engineer")


@dataclass(frozen=True)
class Violation:
    kind: str
    text: str
    round: Round
    device: Device | None

    def __str__(self):
        where = f"seed {self.round.seed}, round {self.round.number} ({self.round.server_fault})"
        if self.device:
            where += f", {self.device.name} [{'; '.join(map(str, self.round.episode(self.device).faults))}]"
        return f"{self.kind}: {self.text}. In {where}"


class Site(AsyncExitStack):
    def __init__(self, folder, source, clock, upstream, patience, report, fake_clock):
        super().__init__()
        self.clock, self.patience, self._report = clock, patience, report
        self._folder, self._source, self._upstream, self._fake_clock = folder, source, upstream, fake_clock
        self.devices, self._links, self._servers = [], [], []
        self.begun = None  # the last round that got as far as its faults
        self.console, self._log = None, []

    async def open(self, round):
        self._round, keys = round, {}
        for name, units in LINKS.items():
            first, rack = len(self.devices) + 1, 0 if self.devices else RACK_VALVES
            devices = [Device(first + n, name, n + 1, self.clock, self.report, rack) for n in range(units)]
            kind = SerialLine if name == "serial" else Gateway if name.startswith("rtu") else Link
            link = Relay(devices, self._upstream) if name == "opcua" else kind(devices)
            keys |= dict.fromkeys(devices, await link.open())
            self.callback(link.close)
            self.devices += devices
            self._links.append(link)
        (self._folder / "plant.yaml").write_text(plant_file(keys))
        self._disk = Disk(self._folder / "data")
        self.callback(self._disk.close)
        self.push_async_callback(self._end_servers)
        for device in self.devices:
            device.loop.run_law()
        await self._start()

    def report(self, kind, text, device=None):
        self._report(Violation(kind, text, self._round, device))

    async def play(self, round):
        """Raises NoRecovery if the site is of no further use."""
        self._round, fault = round, round.server_fault
        self._plays = [Play(self, device, round) for device in self.devices]
        try:
            await self._each(Play.see_new_measurement)
            self.begun = round
            for device in self.devices:
                device.struck.clear()
            if fault in ENDING:
                await self._restart(fault)
            else:
                await self._run_through(fault)
        except LOST as error:
            self.report("no recovery", f"the server does not answer: {error!r}")
            raise NoRecovery from None

    def take_log(self):
        """What the servers have said since this was last asked."""
        log, self._log = "".join(self._log), []
        return log

    def _hear(self, text):
        self._log.append(text)

    async def _each(self, step, *arguments):
        for result in await asyncio.gather(*(step(play, *arguments) for play in self._plays), return_exceptions=True):
            if isinstance(result, BaseException):
                raise result

    async def _start(self):
        for device in self.devices:
            for valve in device.rack:
                valve.set(3500)  # by hand, so that each stop has them to move
            for valve in device.valves.values():
                valve.start_again("was given to an earlier server")
        self._server = Server(self._folder, self._source, ARGUMENTS, self._hear, self._fake_clock)
        self._servers.append(self._server)
        await self._server.started(self.clock)
        self.console = await Console(self._server.address("OPC UA")).connect()
        await self.console.watch(self.devices)

    async def _end_servers(self):
        while self._servers:
            self._servers.pop().end()
        if self.console:
            await self.console.drop()

    async def _run_through(self, fault):
        dice = self._round.dice("server")
        self._server.pause_terminal(fault == "console paused")
        misbehaving = asyncio.ensure_future(self._each(Play.misbehave))
        try:
            await self.clock.sleep(dice.uniform(0, 1.5))
            check = await self._disturb(fault, dice)
        finally:
            await misbehaving
        await self._each(Play.recover, False)
        self._server.pause_terminal(False)
        if check:
            await check()

    async def _disturb(self, fault, dice):
        """May return something to check after the recovery."""
        if fault in ("scan stall", "server stall"):
            return await self._stall(self._server.part(fault.split()[0]), dice)
        if fault == "clock step":
            return await self._step_clock(dice)
        if fault.startswith("drivers"):
            drivers = self._server.part("drivers")
            drivers.send_signal(signal.SIGKILL if fault == "drivers killed" else signal.SIGSTOP)
            if fault == "drivers stall":
                await self.clock.sleep(dice.uniform(0.5, 6))
            elif not await self.clock.until(lambda: not is_alive(drivers), self.patience):
                self.report("frozen drivers kept", "the drivers' process stands still, and is not replaced")
            with suppress(psutil.NoSuchProcess):
                drivers.resume()
        return None

    async def _stall(self, process, dice):
        """Clients write during the stall, and give up. Nothing that they wrote may be applied."""
        server, given_up = self._server, {}
        impatient = await Console(server.address("OPC UA")).connect()
        impatient.give_up_after(1)
        process.suspend()
        await self.clock.until(lambda: process.status() == psutil.STATUS_STOPPED, self.patience)
        await self.clock.sleep(dice.uniform(0, 1))
        raw = dice.randrange(1000, 9000)
        writes, given_up[f"{TWIN_VALVE}.OP"] = [write_by_modbus(server.address("Modbus"), raw)], (raw / 100, "Modbus")
        for play in self._plays:
            device, way = play.device, dice.choice(("OPC UA", "the page"))
            command = device.hand.command(play.new_value(device.hand), void=f"its client had given up, by {way}")
            values = {f"{device.hand_loop}.OP": command.value / 100, f"{device.hand_loop}.SP": dice.uniform(1, 60)}
            for name, value in values.items():
                by_page = way == "the page"
                writes.append(
                    write_as_page(server.address("HTTP"), name, value) if by_page else impatient.write(name, value)
                )
                given_up[name] = value, way
        await asyncio.gather(*writes)
        await self.clock.sleep(STALL - 1)
        process.resume()
        await self.clock.sleep(0.5)
        await impatient.drop()

        async def check():
            for name, (value, way) in given_up.items():
                if abs((await self.console.read(name) or 0) - value) < 1e-9:
                    self.report("late command", f"{name} took a value after its client had given up, by {way}")

        return check

    async def _step_clock(self, dice):
        name = f"{self.devices[0].temperature.tag}.PV"
        oldest = await self.console.first_sample(name, datetime.now(UTC) - timedelta(minutes=30))
        step = dice.choice(("+60d", "+60d", "-1h", "-400d"))
        self._server.set_clock(step)
        await self.clock.sleep(12 if step == "+60d" else 3)  # long enough for old history to be cleared out
        self._server.set_clock("+0")
        await self.clock.sleep(2)

        async def check():
            if abs(self.console.stamps[name] - datetime.now(UTC)) > timedelta(minutes=10):
                self.report(
                    "wrong time", f"after a step of {step} and back, {name} is stamped {self.console.stamps[name]}"
                )
            if oldest and await self.console.first_sample(name, oldest - timedelta(microseconds=1)) != oldest:
                self.report("history lost", f"a step of {step} and back deleted earlier samples")

        return check

    async def _restart(self, fault):
        dice, old, orphan = self._round.dice("server"), self._server, None
        if fault == "disk full":
            self._disk.fill(old)
            await self.clock.sleep(4)  # until the room that its files already had is used up
        await self._each(Play.take_stance)
        await self.console.drop()
        if fault == "orphaned drivers":
            orphan = await self._orphan_drivers(dice)
        else:
            await self._stop(fault)
        if fault == "state damaged":
            self._disk.damage_state(dice)
        if dice.random() < 0.5:
            self._disk.free()
        for device in self.devices:
            device.mend()
            device.loop.may_trip |= fault in ("disk full", "state damaged")
        if not orphan:
            await self.clock.until(lambda: all(link.idle for link in self._links), self.patience)
            await self._end_servers()
        await self._start()
        self._disk.free()
        await self._each(Play.check_stance)
        if orphan:
            await self._wake(orphan, old)
        await self._each(Play.recover, True)

    async def _orphan_drivers(self, dice):
        """Freeze them, and kill all that could replace them."""
        server, scan, drivers = map(self._server.part, ("server", "scan", "drivers"))
        for process in drivers, server:
            process.suspend()
        for process in scan, server:
            process.kill()
        await self.clock.sleep(dice.choice((0.5, 11)))
        return drivers

    async def _stop(self, fault):
        server, began = self._server, self.clock.now
        for play in self._plays:
            play.misbehave_from_now()
            for valve in play.device.valves.values():
                valve.stopping = True
        orderly, heard = fault in ("stop", "state damaged", "stop in a stall"), len(server.said)
        if fault == "stop in a stall":
            server.part(self._round.dice("stall").choice(("scan", "drivers"))).suspend()
        server.part("scan" if fault == "scan killed" else "server").send_signal(
            signal.SIGTERM if orderly else signal.SIGKILL
        )
        killed = not orderly and fault != "scan killed"
        if not await self.clock.until(
            lambda: server.process.poll() is not None and not (killed and server.family()), STOP_TIME
        ):
            self.report("no recovery", "the server does not end")
            raise NoRecovery
        server.listen()
        status = None if killed else server.process.returncode
        valves = [(play, valve) for play in self._plays for valve in play.device.valves.values()]
        unsafe = [valve.tag for _, valve in valves if valve.safe not in (None, valve.held)]
        prompt = self.clock.longest_lag(began) < TIMEOUT / 2  # or else our own devices may have seemed dead
        reachable = [valve.tag for play, valve in valves if prompt and not play.kinds & DEAF]
        for kind, text in judge_stop(status, server.said[heard:], unsafe, reachable):
            self.report(kind, text)
        if status == 0 and fault == "scan killed":
            self.report("silent unsafe stop", "the scan was killed, and the exit status is 0")
        await self.clock.until(lambda: not server.family(), self.patience)

    async def _wake(self, orphan, old):
        """The old server's drivers go on while the new one is in control. Whatever they write is unasked."""
        with suppress(psutil.NoSuchProcess):
            orphan.resume()
        if not await self.clock.until(lambda: not old.family(), STOP_TIME):
            self.report("no recovery", "the processes of a killed server do not end")
        self._servers.remove(old)
        old.end()
