"""Gain scheduling."""

from controllers.blocks import Block
from controllers.curves import Characteristic, Curve, capacity, interpolate
from controllers.dynamics import clamp
from controllers.fields import internal, reading, setting
from controllers.signals import Signal

SLOPE_OVER = 0.05  # of the stem's travel: the spacing of a tabled curve, whose slope then has no steps


class ValveSchedule(Block):
    """Keeps the loop gain constant over a valve's travel.

    The law's gain is multiplied by the slope of the characteristic where it was tuned, over that at the applied output.
    """

    characteristic: Characteristic = setting(None, "The valve's installed characteristic", write=None, required=True)
    tuned_at: float = setting(50.0, "The output at which the law was tuned", unit="%", low=0, high=100, required=True)
    limit: float = setting(10.0, "The most that the gain is multiplied or divided by", low=1)

    factor: float = reading("What the law's gain is multiplied by", default=1.0)

    applied: float = internal()

    def scan(self, dt: float) -> None:
        ratio = _slope(self.characteristic, self.tuned_at) / _slope(self.characteristic, self.applied)
        self.factor = clamp(ratio, 1.0 / self.limit, self.limit)


def _slope(valve: Characteristic, percent: float) -> float:
    start = clamp(percent / 100.0 - SLOPE_OVER / 2.0, 0.0, 1.0 - SLOPE_OVER)
    return max(capacity(valve, start + SLOPE_OVER) - capacity(valve, start), 1e-12)


class TableSchedule(Block):
    """One setting of a law, from a table. While the signal is Bad it keeps its last value."""

    by: Signal = internal()
    table: Curve = internal()
    value: float = internal()

    def scan(self, dt: float) -> None:
        self.value = interpolate(self.table.x, self.table.y, self.table.count, self.by.value)
