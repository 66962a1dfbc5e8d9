"""One device's part in a round: its faults, the operator's commands, and the proof that it has recovered."""

import asyncio

from .console import AUTO, MANUAL
from .plan import STATES

HAND_RANGE, LOOP_RANGE, TEMPERATURES = (1000, 3000), (4000, 6000), (8500, 9900)
ARRIVAL = 2.0  # seconds after which the operator tries again
DEAF = {"dead", "ignoring", "wrong echo"}


class NoRecovery(Exception):
    pass


class Play:
    def __init__(self, site, device, round):
        self._site, self.device, self._clock = site, device, site.clock
        self.episode, self._dice = round.episode(device), round.dice(f"{device.name}/values")
        self.kinds = {fault.kind for fault in self.episode.faults}
        self.stance, self._turn = "auto", asyncio.Lock()

    async def misbehave(self):
        """Each fault at its time, among the operator's commands."""
        self._site.console.faulted.discard(self.device)
        await asyncio.gather(*map(self._suffer, self.episode.faults), *map(self._move_at, self.episode.commands))
        await self._clock.until(lambda: not self.device.mishaps, 1.5)

    def misbehave_from_now(self):
        for fault in self.episode.faults:
            self._begin(fault)

    async def take_stance(self):
        """Leave the loop as the restart is to find it."""
        device, self.stance = self.device, self.episode.stance
        if self.stance == "manual":
            await self._insist("Manual is refused", self._set_manual)
        elif self.stance == "tripped":
            device.loop.may_trip = True
            device.loop.end_law(0, "its interlock was left tripped")
            await self._insist("the trip does not shut the valve", self._trip)

    async def check_stance(self):
        device, console = self.device, self._site.console
        if self.stance == "tripped" and not await console.read(f"{device.interlock}.Tripped"):
            device.report("trip released", f"{device.interlock} was left tripped, and is not after the restart")
        if self.stance == "manual" and await console.read(f"{device.auto_loop}.Mode") != MANUAL:
            device.report("Manual lost", f"{device.auto_loop} was left in Manual, and is not after the restart")

    async def recover(self, restarted):
        """A new measurement is shown, a new command arrives, and the law moves its valve."""
        device, shown = self.device, self._site.console.shown
        device.mend()
        await self.see_new_measurement()
        await self._insist("a command does not arrive", self._move_hand_valve)
        mode, writes = f"{device.auto_loop}.Mode", device.loop.law_writes
        if restarted:
            await self._clock.sleep(1.5)  # for a loop that should stand still to show that it does not
        elif "reboot" in self.kinds:
            await self._clock.until(lambda: shown.get(mode) == MANUAL or device.loop.law_writes > writes, ARRIVAL)
        if restarted or "reboot" in self.kinds or device.loop.held > LOOP_RANGE[1]:
            await self.restore_loop()
        writes = device.loop.law_writes
        await self._expect("the law does not move its valve", lambda: device.loop.law_writes > writes)

    async def see_new_measurement(self):
        self.device.measure(value := self._dice.randrange(*TEMPERATURES))
        name, console = f"{self.device.temperature.tag}.PV", self._site.console
        await self._expect(
            "a new measurement is not shown", lambda: round(100 * (console.shown.get(name) or 0)) == value
        )

    async def restore_loop(self):
        device, console = self.device, self._site.console
        await self._insist("Manual is refused", lambda: console.write(f"{device.auto_loop}.Mode", MANUAL))
        await self._insist("the loop's valve does not obey in Manual", self._reset_and_set_manual)
        device.loop.may_trip = False
        device.loop.run_law()
        await self._insist("Auto is refused", lambda: console.write(f"{device.auto_loop}.Mode", AUTO))

    def new_value(self, valve):
        limits = HAND_RANGE if valve is self.device.hand else LOOP_RANGE
        return next(value for value in iter(lambda: self._dice.randrange(*limits), None) if valve.is_new(value))

    def _begin(self, fault):
        device = self.device
        if fault.kind == "reboot":
            device.reboot()
        elif fault.kind in STATES:
            device.states.add(fault.kind)
        else:
            device.mishaps += [(fault.kind, fault.seconds, fault.on_write)]
            device.mishaps += [(fault.kind, fault.seconds, False)] * (fault.kind == "late twice")

    async def _suffer(self, fault):
        await self._clock.sleep(fault.at)
        self._begin(fault)
        if fault.kind in STATES or fault.kind == "reboot":
            await self._clock.sleep(fault.seconds)
            if fault.kind in ("ignoring", "wrong echo") and len(self.kinds) == 1:
                await self._expect_fault()
            self.device.states.discard("booting" if fault.kind == "reboot" else fault.kind)

    async def _expect_fault(self):
        """A device that takes no write must be seen to have a fault, however often the operator has to try."""
        device, end = self.device, self._clock.now + self._site.patience
        while device not in self._site.console.faulted and self._clock.now < end:
            await self._command(device.hand, device.hand_loop)
            await self._clock.until(lambda: device in self._site.console.faulted, 2 * ARRIVAL)
        if device not in self._site.console.faulted:
            device.report("ignored write unseen", f"Device.{device.name}.Fault stays false while it takes no write")

    async def _move_at(self, seconds):
        await self._clock.sleep(seconds)
        await self._command(self.device.hand, self.device.hand_loop)

    async def _command(self, valve, loop, ends_law=False):
        """The value, unless it was refused."""
        async with self._turn:  # so that the order of commands is known
            command = valve.command(self.new_value(valve))
            if ends_law:
                valve.end_law(command.value, "its loop was left in Manual")
            taken = await self._site.console.write(f"{loop}.OP", command.value / 100)
            valve.answered(command, refused=taken is False)
        return None if taken is False else command.value

    async def _arrives(self, valve, value):
        return value is not None and await self._clock.until(lambda: valve.held == value, ARRIVAL)

    async def _move_hand_valve(self):
        return await self._arrives(self.device.hand, await self._command(self.device.hand, self.device.hand_loop))

    async def _set_manual(self):
        device = self.device
        if not await self._site.console.write(f"{device.auto_loop}.Mode", MANUAL):
            return False
        return await self._arrives(device.loop, await self._command(device.loop, device.auto_loop, ends_law=True))

    async def _reset_and_set_manual(self):
        await self._site.console.call(self.device.interlock, "Reset")
        return await self._set_manual()

    async def _trip(self):
        return await self._site.console.call(self.device.interlock, "Trip") and await self._arrives(self.device.loop, 0)

    async def _insist(self, complaint, attempt):
        end = self._clock.now + self._site.patience
        while not await attempt():
            if self._clock.now > end:
                self._give_up(complaint)
            await self._clock.sleep(0.2)

    async def _expect(self, complaint, condition):
        if not await self._clock.until(condition, self._site.patience):
            self._give_up(complaint)

    def _give_up(self, complaint):
        self.device.report("no recovery", complaint)
        raise NoRecovery
