"""Blocks that watch for abnormal conditions, with the deadband and delays of ISA-18.2.

They only detect. What operators do about an alarm (acknowledge, shelve, disable) is kept by the server.
"""

import math
from enum import IntEnum
from itertools import pairwise
from typing import Any

from controllers.blocks import Block, Outcome, Refused
from controllers.fields import internal, reading, setting
from controllers.records import Floats
from controllers.signals import Quality, Signal

LONGEST_DELAY = 86400
_ROUNDING = 1e-9


class Level(IntEnum):
    LOW_LOW = -2
    LOW = -1
    NORMAL = 0
    HIGH = 1
    HIGH_HIGH = 2


LIMITS = {level.name.lower(): level for level in Level if level}  # from the lowest to the highest


class Alarm(Block):
    """What every alarm has. It notifies whenever its `state` changes."""

    active: bool = reading("The abnormal condition is present")
    on_delay: float = setting(
        0.0, "How long the condition must last to raise the alarm", unit="s", low=0, high=LONGEST_DELAY, node="DelayOn"
    )
    off_delay: float = setting(
        0.0, "How long it must be gone to clear the alarm", unit="s", low=0, high=LONGEST_DELAY, node="DelayOff"
    )

    state: int = internal()  # 0 is normal; otherwise a Level, or the value that raised the alarm


class FlagAlarm(Alarm):
    """Active while a flag is true, or a code is not 0."""

    input: int = internal()
    waited: float = internal()

    def scan(self, dt: float) -> None:
        _follow(self, self.input, dt)


class QualityAlarm(FlagAlarm):
    """Active while a value is Bad, unless it is out of service or waits for its first reading."""

    def scan(self, dt: float) -> None:
        expected = self.input == Quality.BAD_WAITING or self.input == Quality.BAD_OUT_OF_SERVICE
        _follow(self, self.input if self.input >= Quality.BAD and not expected else 0, dt)


class LimitAlarm(Alarm):
    """Active beyond a limit, and until the value is back inside it by the deadband. Each limit has its own timer.

    While the value is Bad the alarm stays as it is. A limit that the plant file does not give is infinite.
    """

    high_high: float = setting(math.inf, "High-high limit", scale="limit", node="HighHighLimit")
    high: float = setting(math.inf, "High limit", scale="limit", node="HighLimit")
    low: float = setting(-math.inf, "Low limit", scale="limit", node="LowLimit")
    low_low: float = setting(-math.inf, "Low-low limit", scale="limit", node="LowLowLimit")
    deadband: float = setting(0.0, "How far inside a limit the value must return", unit="{limit}", low=0)

    input: Signal = internal()
    unfit: Quality = internal(Quality.BAD)  # a value of this quality, or worse, is not judged
    waited: Floats = internal(size=4)

    def scan(self, dt: float) -> None:
        _judge(self, self.input.value, dt)

    def limits(self) -> dict[str, float]:
        """Those that it has, from the lowest to the highest."""
        return {name: limit for name in LIMITS if math.isfinite(limit := getattr(self, name))}

    def permit(self, name: str, value: Any) -> None:
        if name in LIMITS and name not in self.limits():
            raise Refused(Outcome.WRONG_MODE, f"this alarm has no such limit: give it `{name}` in the plant file")

    def validate(self) -> None:
        for (lower, low), (higher, high) in pairwise(self.limits().items()):
            if low >= high:
                raise Refused(Outcome.OUT_OF_RANGE, f"the limit {lower} ({low:g}) must be below {higher} ({high:g})")
            if LIMITS[lower] < 0 < LIMITS[higher] and self.deadband >= high - low:
                raise Refused(Outcome.OUT_OF_RANGE, f"the deadband must be less than the gap from {lower} to {higher}")


class DeviationAlarm(LimitAlarm):
    """Limits on PV − SP. It is clear while no law is in control, since nothing then holds the PV to the setpoint."""

    setpoint: float = internal()
    controlling: bool = internal()

    def scan(self, dt: float) -> None:
        if self.controlling:
            _judge(self, self.input.value - self.setpoint, dt)
        elif not self.starting:
            _stop_timers(self)
            _enter(self, 0)

    def validate(self) -> None:
        super().validate()
        if max(self.low, self.low_low) >= 0 or min(self.high, self.high_high) <= 0:
            raise Refused(Outcome.OUT_OF_RANGE, "the limits are on PV − SP: high ones are above 0, and low ones below")
        if self.deadband >= min(self.high, self.high_high, -self.low, -self.low_low):
            raise Refused(Outcome.OUT_OF_RANGE, "the deadband must be less than the limits, or the alarm cannot clear")


def _enter(alarm: Alarm, state: int) -> None:
    if state != alarm.state:
        alarm.state, alarm.active, alarm.notify = state, state != 0, True


def _follow(alarm: FlagAlarm, state: int, dt: float) -> None:
    if alarm.starting:
        return
    if (state != 0) != alarm.active and alarm.waited < (
        alarm.off_delay if alarm.active else alarm.on_delay
    ) - _ROUNDING:
        alarm.waited += dt
    else:
        alarm.waited = 0.0
        _enter(alarm, state)


def _judge(alarm: LimitAlarm, value: float, dt: float) -> None:
    if alarm.starting:
        return
    if alarm.input.quality >= alarm.unfit:
        _stop_timers(alarm)
        return
    state = alarm.state
    high = _raised(alarm, 0, state >= 1, value - alarm.high, dt)
    high_high = _raised(alarm, 1, state == 2, value - alarm.high_high, dt)
    low = _raised(alarm, 2, state <= -1, alarm.low - value, dt)
    low_low = _raised(alarm, 3, state == -2, alarm.low_low - value, dt)
    above, below = 2 if high_high else int(high), -2 if low_low else -int(low)
    # Both sides at once means that the old one is only waiting for its off delay.
    _enter(alarm, below if below != 0 and (above == 0 or state > 0) else above)


def _raised(alarm: LimitAlarm, timer: int, was: bool, excess: float, dt: float) -> bool:
    """Whether one limit is in alarm, given how far the value is beyond it."""
    if excess == -math.inf:
        return False
    beyond = excess > (-alarm.deadband if was else 0.0)
    if beyond != was and alarm.waited[timer] < (alarm.off_delay if was else alarm.on_delay) - _ROUNDING:
        alarm.waited[timer] += dt
        return was
    alarm.waited[timer] = 0.0
    return beyond


def _stop_timers(alarm: LimitAlarm) -> None:
    for timer in range(4):
        alarm.waited[timer] = 0.0
