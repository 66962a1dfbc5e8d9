"""Signal blocks. Each has a PV, which serves wherever a transmitter's does."""

import math
from collections.abc import Sequence
from enum import IntEnum
from typing import Any

from controllers.blocks import Block, Outcome, Refused, method
from controllers.compensator import Compensator, compensate, settle
from controllers.curves import Curve, interpolate
from controllers.fields import Role, internal, reading, setting
from controllers.loop import Mode
from controllers.records import Floats
from controllers.signals import Quality, Signal, put, usable

MOST_INPUTS = 8


class Calculation(Block):
    """In Auto its PV has the worst quality of the inputs used. In Manual it is entered, and Uncertain."""

    pv: Signal = reading("The result", scale="pv", write=Role.OPERATOR, node="PV")
    mode: Mode = setting(Mode.AUTO, "Auto, Manual or OutOfService", write=Role.OPERATOR)

    def permit(self, name: str, value: Any) -> None:
        if name == "mode" and value == Mode.CASCADE:
            raise Refused(Outcome.WRONG_MODE, "a signal block has no setpoint to cascade")
        if name == "pv" and self.mode != Mode.MANUAL:
            raise Refused(Outcome.WRONG_MODE, "PV can be entered only in Manual")


def _publish(pv: Signal, mode: Mode, value: float, quality: Quality, time: float) -> None:
    if mode == Mode.AUTO:
        put(pv, value, quality, time)
    else:
        put(pv, pv.value, Quality.UNCERTAIN if mode == Mode.MANUAL else Quality.BAD_OUT_OF_SERVICE, time)


class OfOne(Calculation):
    input: Signal = internal()


class OfSeveral(Calculation):
    count: int = internal()
    inputs: Sequence[Signal] = internal(size=MOST_INPUTS)


class Sum(OfSeveral):
    """PV = bias + the sum of weight × input. The inputs are converted to the tag's unit."""

    bias: float = setting(0.0, "Added to the sum", unit="{pv}")

    weights: Floats = internal(size=MOST_INPUTS)

    def scan(self, dt: float) -> None:
        total, quality = self.bias, Quality.GOOD
        for index in range(self.count):
            total += self.weights[index] * self.inputs[index].value
            quality = max(quality, self.inputs[index].quality)
        _publish(self.pv, self.mode, total, quality, self.stamp)


class Product(OfSeveral):
    """PV = gain × the product of the inputs / the divisor, each in its own unit."""

    gain: float = setting(1.0, "Multiplies the product")
    least_divisor: float = setting(0.0, "At a divisor of this size or less, PV is held as Uncertain", low=0)

    divisor: Signal = internal(Signal(value=1.0, quality=Quality.GOOD))

    def scan(self, dt: float) -> None:
        product, quality = self.gain, self.divisor.quality
        for index in range(self.count):
            product *= self.inputs[index].value
            quality = max(quality, self.inputs[index].quality)
        if abs(self.divisor.value) > self.least_divisor:
            product /= self.divisor.value
        else:
            product, quality = self.pv.value, max(quality, Quality.UNCERTAIN_LAST_USABLE)
        _publish(self.pv, self.mode, product, quality, self.stamp)


class Pick(IntEnum):
    LOW = 0
    HIGH = 1
    MEDIAN = 2
    AVERAGE = 3


class SignalSelector(OfSeveral):
    """PV = the lowest, highest, median or average of the inputs that are not Bad, converted to the tag's unit."""

    select: Pick = setting(Pick.MEDIAN, "What is made of the inputs", required=True)
    least_usable: int = setting(1, "With fewer usable inputs than this, PV is Bad", low=1, high=MOST_INPUTS)
    usable_inputs: int = reading("How many inputs are not Bad")

    def scan(self, dt: float) -> None:
        count, failure = 0, Quality.BAD
        for index in range(self.count):
            count += usable(self.inputs[index])
            failure = max(failure, self.inputs[index].quality)
        self.usable_inputs = count
        if count < self.least_usable:
            _publish(self.pv, self.mode, 0.0, failure, self.stamp)
            return
        # Each choice is the mean of a run of ranks.
        first, last = (count - 1) // 2, count // 2
        if self.select != Pick.MEDIAN:
            first = count - 1 if self.select == Pick.HIGH else 0
            last = 0 if self.select == Pick.LOW else count - 1
        total, quality = 0.0, Quality.GOOD
        for index in range(self.count):
            if usable(self.inputs[index]) and first <= _rank(self, index) <= last:
                total += self.inputs[index].value
                quality = max(quality, self.inputs[index].quality)
        _publish(self.pv, self.mode, total / (last - first + 1), quality, self.stamp)

    def validate(self) -> None:
        if self.least_usable > self.count:
            raise Refused(Outcome.OUT_OF_RANGE, f"it has only {self.count} inputs")


def _rank(selector: SignalSelector, index: int) -> int:
    value, rank = selector.inputs[index].value, 0
    for place in range(selector.count):
        other = selector.inputs[place]
        if usable(other) and (other.value < value or (other.value == value and place < index)):
            rank += 1
    return rank


class SquareRoot(OfOne):
    """PV = gain × √input, and 0 for an input below 0."""

    gain: float = setting(1.0, "If not given, it makes the tops of the two ranges meet", positive=True)
    cutoff: float = setting(0.0, "Below this PV reads 0, since the root magnifies noise there", unit="{pv}", low=0)

    def scan(self, dt: float) -> None:
        root = self.gain * math.sqrt(max(self.input.value, 0.0))
        _publish(self.pv, self.mode, root if root >= self.cutoff else 0.0, self.input.quality, self.stamp)


class Characteriser(OfOne):
    """PV = the curve at the input: straight lines between its points, and level beyond its ends."""

    curve: Curve = setting(None, "Pairs of [input, PV]", write=None, required=True)

    def scan(self, dt: float) -> None:
        value = interpolate(self.curve.x, self.curve.y, self.curve.count, self.input.value)
        _publish(self.pv, self.mode, value, self.input.quality, self.stamp)


class Filter(Compensator, OfOne):
    """PV = the input through a dead time and two lead-lags. After a Bad input it starts afresh from the next one."""

    running: bool = internal()

    def scan(self, dt: float) -> None:
        if self.starting or not self.running:
            settle(self, self.input.value)
        self.running = usable(self.input)
        _publish(self.pv, self.mode, compensate(self, self.input.value, dt), self.input.quality, self.stamp)


class Totaliser(OfOne):
    """PV = the integral of the input. A Bad input is not counted, and the total is then Uncertain until it is reset."""

    cutoff: float = setting(0.0, "An input of less than this size is not counted", unit="{input}", low=0)
    previous: float = reading("The total at the last reset", unit="{pv}")

    per_second: float = internal(1.0)  # what one unit of input adds each second
    incomplete: bool = internal()

    def scan(self, dt: float) -> None:
        total = self.pv.value
        if not self.starting:
            counted = usable(self.input) and self.mode == Mode.AUTO
            self.incomplete = self.incomplete or not (counted or self.input.quality == Quality.BAD_WAITING)
            if counted and abs(self.input.value) >= self.cutoff:
                total += self.input.value * self.per_second * dt
        _publish(self.pv, self.mode, total, Quality.UNCERTAIN if self.incomplete else Quality.GOOD, self.stamp)

    @method(Role.OPERATOR)
    def reset(self) -> None:
        """Keep the total as Previous, and start again from 0."""
        self.previous, self.pv.value, self.incomplete = self.pv.value, 0.0, False
