"""The sensor between a twin's true value and a transmitter."""

import math

from controllers.blocks import Block
from controllers.dynamics import ShortDelayLine, clamp, delay, lag
from controllers.fields import internal, setting
from controllers.signals import Quality, Signal, put, usable
from controllers.transmitter import SATURATED_HIGH, SATURATED_LOW
from twin.plants.noise import Noise, gaussian


class Sensor(Block):
    """Dead time, lag, noise and quantisation, in that order, on a 4–20 mA signal that saturates as NE 43 says."""

    lag: float = setting(0.0, "Time constant", unit="s", low=0)
    dead_time: float = setting(0.0, "Dead time", unit="s", low=0)
    noise: float = setting(0.0, "Standard deviation of the noise", unit="{pv}", low=0)
    resolution: float = setting(0.0, "The step in which it reads; 0 for none", unit="{pv}", low=0)

    truth: float = internal()  # in the twin's unit
    truth_quality: Quality = internal(Quality.GOOD)
    gain: float = internal(1.0)  # from the twin's unit to the tag's
    offset: float = internal()
    low: float = internal()
    span: float = internal(100.0)
    output: Signal = internal()
    sensed: float = internal()
    random: Noise = internal()
    line: ShortDelayLine = internal()

    def scan(self, dt: float) -> None:
        truth = self.gain * self.truth + self.offset
        if self.truth_quality >= Quality.BAD or not math.isfinite(truth):
            put(self.output, 0.0, Quality.BAD_CALCULATION, self.stamp)
            return
        if self.starting or not usable(self.output):
            self.sensed, self.line.filled = truth, False
        self.sensed = lag(self.sensed, delay(self.line, truth, self.dead_time, dt), self.lag, dt)
        value = self.sensed
        if self.noise > 0.0 and not self.starting:
            value += self.noise * gaussian(self.random)
        value = clamp(value, self.low + SATURATED_LOW * self.span, self.low + SATURATED_HIGH * self.span)
        if self.resolution > 1e-12 * self.span:
            value = self.resolution * math.floor(value / self.resolution + 0.5)
            value = clamp(value, self.low + SATURATED_LOW * self.span, self.low + SATURATED_HIGH * self.span)
        put(self.output, value, Quality.GOOD, self.stamp)
