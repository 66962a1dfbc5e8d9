"""Discrete inputs and outputs."""

from enum import IntEnum
from typing import Any

from controllers.blocks import Block, Outcome, Refused
from controllers.fields import Role, internal, reading, setting
from controllers.signals import Quality, Signal, put, usable
from controllers.valve import Fail, Valve

_scan_valve = Valve.scan


class Sense(IntEnum):
    CONTACT = 0
    ABOVE = 1
    BELOW = 2


class DiscreteInput(Block):
    """A contact, or a switch on an analog value. While its source is Bad it keeps its last state."""

    quality_field = "quality"

    pv: bool = reading("The state", node="PV")
    quality: Quality = reading("The quality of its source", default=Quality.BAD_WAITING)
    invert: bool = setting(False, "On when the contact is open, or the value is not past the limit", write=None)
    delay: float = setting(0.0, "How long the condition must last before it switches on", unit="s", low=0)

    raw: Signal = internal()
    sense: Sense = internal(Sense.CONTACT)
    limit: float = internal()
    deadband: float = internal()
    on_when_bad: bool = internal()  # as the cause of a trip is
    made: bool = internal()
    lasted: float = internal()

    def scan(self, dt: float) -> None:
        first = self.starting or (self.quality == Quality.BAD_WAITING and not self.on_when_bad)
        self.quality = self.raw.quality
        if usable(self.raw):
            past = self.raw.value - self.limit if self.sense == Sense.ABOVE else self.limit - self.raw.value
            margin = self.deadband if self.made and not self.starting else 0.0
            self.made = self.raw.value != 0.0 if self.sense == Sense.CONTACT else past > -margin
            if self.made == self.invert:
                self.pv, self.lasted = False, 0.0
                return
        elif not self.on_when_bad:
            return
        if first:  # the delay lets a start ride out a device's first poll
            self.pv = usable(self.raw) or self.delay == 0.0
        else:
            self.pv = self.pv or self.lasted + dt / 2.0 >= self.delay
            self.lasted += dt


class LimitSwitch(DiscreteInput):
    """A switch on an analog value."""

    limit: float = setting(0.0, "The value past which it switches: `above` or `below`", scale="limit")
    deadband: float = setting(0.0, "How far the value must come back before it switches back", unit="{limit}", low=0)


class HandSwitch(Block):
    """A switch that an operator sets."""

    phases = ()

    pv: bool = setting(False, "The state", write=Role.OPERATOR, key="state", node="PV")


class DiscreteOutput(Valve):
    """An output that is on or off. It is a valve in all else: to a controller or an interlock, on is 100 %.

    With an `input` it follows that, and goes to its fail state while that is Bad. After a trip is reset it stays
    where it is until the input has asked for that too, so a pump needs its switch turned off and on again.
    """

    on: bool = reading("Command", write=Role.OPERATOR, node="OP")
    pv: bool = reading("The state read back", node="PV")
    quality: Quality = reading("The quality of the state read back", default=Quality.BAD_WAITING)
    quality_field = "quality"
    held: bool = setting(False, "It does not follow its input, as after a trip; false lets it", write=Role.OPERATOR)

    op: Signal = internal()
    position: Signal = internal()
    input: Signal = internal()
    has_input: bool = internal()
    awaits_reset: bool = internal()
    in_doubt: bool = internal()  # it is to be held if the field has it in its fail state

    def scan(self, dt: float) -> None:
        if self.has_input:
            if self.in_doubt and usable(self.op) and usable(self.readback) and not self.starting:
                is_failed = self.fail == Fail.IN_PLACE or self.on == (self.fail == Fail.OPEN)
                self.held, self.in_doubt = self.held or is_failed, False
            wanted = self.on if self.fail == Fail.IN_PLACE else self.fail == Fail.OPEN
            if usable(self.input):
                wanted = self.input.value != 0.0
                if wanted == self.on and usable(self.op) and not (self.starting or self.force.active):
                    self.held = False
            self.held = self.held or self.awaits_reset
            if self.held:
                wanted = self.on
            put(self.demand, 100.0 if wanted else 0.0, Quality.GOOD, self.stamp)
            self.demand.handshake = self.feedback.handshake
        _scan_valve(self, dt)
        self.on = self.op.value >= 50.0
        self.op.value = self.feedback.value = 100.0 if self.on else 0.0
        self.pv, self.quality = self.position.value >= 50.0, self.position.quality

    def permit(self, name: str, value: Any) -> None:
        if name == "on" and self.has_input:
            raise Refused(Outcome.WRONG_MODE, "this output follows its input" + self.held * ", once Held is false")
        if name == "held" and not self.has_input:
            raise Refused(Outcome.WRONG_MODE, "this output has no input to follow")
        if name == "held" and self.awaits_reset:
            raise Refused(Outcome.WRONG_MODE, "an interlock holds this output")
        super().permit("op" if name == "on" else name, value)

    def written(self, name: str) -> None:
        if name == "on":
            self.op.value = 100.0 * self.on


class Truth(Block):
    """The block that the plant file puts on a wire from a Boolean point to an analog input."""

    flag: bool = internal()
    quality: Quality = internal(Quality.GOOD)
    output: Signal = internal()

    def scan(self, dt: float) -> None:
        put(self.output, 1.0 if self.flag else 0.0, self.quality, self.stamp)
