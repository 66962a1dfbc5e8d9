"""The actuator between a valve's command and a twin's input."""

import math

from controllers.blocks import Block
from controllers.dynamics import clamp, lag, ramp
from controllers.fields import internal, setting
from controllers.signals import Quality, Signal, put, usable
from controllers.valve import Fail


class Actuator(Block):
    """Deadband and stiction, then a lag and a rate limit.

    Stiction has the usual two parameters. After a reversal the command must move by the stick band before the stem
    does, and the stem then jumps by the slip jump. A stem that has stopped needs the slip jump again to go on.
    """

    lag: float = setting(0.0, "Time constant", unit="s", low=0)
    rate_limit: float = setting(0.0, "Fastest travel; 0 for no limit", unit="%/s", low=0)
    deadband: float = setting(0.0, "Backlash on a reversal", unit="%", low=0, high=100)
    stick_band: float = setting(
        0.0, "Stiction: the move that frees the stem after a reversal", unit="%", low=0, high=100
    )
    slip_jump: float = setting(0.0, "Stiction: how far the freed stem jumps", unit="%", low=0, high=100)

    command: Signal = internal()
    held: Signal = internal()  # the last usable command, which the valve's block reads back
    position: Signal = internal()
    fail: Fail = internal(Fail.CLOSED)
    aim: float = internal()  # where friction lets the stem go
    input: float = internal()  # the position in the unit of the twin's input
    low: float = internal()
    span: float = internal(100.0)

    def scan(self, dt: float) -> None:
        command = self.command.value if usable(self.command) and not self.starting else self.held.value
        put(self.held, command, Quality.GOOD, self.stamp)
        position = self.position.value
        if self.starting:
            self.aim = position = command
        else:
            self.aim = _past_friction(self, command)
            position = ramp(position, lag(position, self.aim, self.lag, dt), self.rate_limit, dt)
        put(self.position, position, Quality.GOOD, self.stamp)
        self.input = self.low + self.span * position / 100.0


def _past_friction(actuator: Actuator, command: float) -> float:
    if command <= 0.0 or command >= 100.0:  # full air or none overcomes any friction
        return clamp(command, 0.0, 100.0)
    trailing = (actuator.deadband + actuator.stick_band - actuator.slip_jump) / 2.0
    pull = command - actuator.aim
    if abs(pull) <= trailing + actuator.slip_jump:
        return actuator.aim
    return clamp(command - math.copysign(1.0, pull) * trailing, 0.0, 100.0)
