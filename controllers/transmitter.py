"""The analog input block."""

import math

from controllers.blocks import Block
from controllers.dynamics import lag
from controllers.fields import internal, reading, setting
from controllers.signals import Quality, Signal, put, usable

# NAMUR NE 43, as shares of the span of a 4–20 mA signal.
SATURATED_LOW = (3.8 - 4) / 16
SATURATED_HIGH = (20.5 - 4) / 16
FAILED_LOW = (3.6 - 4) / 16
FAILED_HIGH = (21 - 4) / 16
_ROUNDING = 1e-9


class Transmitter(Block):
    """A measurement, from a twin or from the field.

    At 3.8 or 20.5 mA it is Uncertain. At 3.6 or 21 mA it is Bad, and keeps its last usable value.
    """

    pv: Signal = reading("Measured value", scale="pv", node="PV")
    filter: float = setting(0.0, "Time constant of the damping", unit="s", low=0)
    ne43: bool = setting(True, "Judge values beyond the range by NAMUR NE 43", write=None, node="NE43")

    raw: Signal = internal()
    low: float = internal()
    span: float = internal(100.0)
    square_root: bool = internal()  # the signal is a differential pressure, and the range one of flow
    cutoff: float = internal()  # the share of that range below which the flow reads as none

    def scan(self, dt: float) -> None:
        value, quality = self.raw.value, self.raw.quality
        share = (value - self.low) / self.span
        if self.ne43 and quality < Quality.BAD:
            if not FAILED_LOW + _ROUNDING < share < FAILED_HIGH - _ROUNDING:
                quality = Quality.BAD_SENSOR_FAILURE
            elif not SATURATED_LOW + _ROUNDING < share < SATURATED_HIGH - _ROUNDING:
                quality = Quality.UNCERTAIN_OUT_OF_RANGE
        if self.square_root:
            value = self.low + (0.0 if share < self.cutoff**2 else self.span * math.sqrt(share))
        if usable(self.pv) and not self.starting:
            value = lag(self.pv.value, value, self.filter, dt)
        put(self.pv, value, quality, self.raw.time)
