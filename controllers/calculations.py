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

    guarded: bool = internal()  # it feeds a trip that cannot be bypassed

    def permit(self, name: str, value: Any) -> None:
        if name == "mode":
            permit_mode(value, self.guarded)
        if name == "pv" and self.mode != Mode.MANUAL:
            raise Refused(Outcome.WRONG_MODE, "PV can be entered only in Manual")


def permit_mode(mode: Mode, guarded: bool) -> None:
    """For a block that gives a measurement."""
    if mode == Mode.CASCADE:
        raise Refused(Outcome.WRONG_MODE, "a signal block or transmitter has no setpoint to cascade")
    if mode == Mode.MANUAL and guarded:
        raise Refused(Outcome.WRONG_MODE, "Manual would blind a trip that cannot be bypassed")


def _publish(block: Calculation, value: float, quality: Quality) -> None:
    if block.mode == Mode.MANUAL and block.guarded:  # a setting kept from a run of another file
        block.mode = Mode.AUTO
    if block.mode != Mode.AUTO:
        value, quality = block.pv.value, Quality.UNCERTAIN if block.mode == Mode.MANUAL else Quality.BAD_OUT_OF_SERVICE
    put(block.pv, value, quality, block.stamp)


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
        _publish(self, total, quality)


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
        _publish(self, product, quality)


class Pick(IntEnum):
    LOW = 0
    HIGH = 1
    MEDIAN = 2
    AVERAGE = 3


class SignalSelector(OfSeveral):
    """PV = the lowest, highest, median or average of the inputs that are not Bad, converted to the tag's unit.

    Substituted inputs are left out too, as long as enough are measured.
    """

    select: Pick = setting(Pick.MEDIAN, "What is made of the inputs", required=True)
    least_usable: int = setting(1, "With fewer usable inputs than this, PV is Bad", low=1, high=MOST_INPUTS)
    usable_inputs: int = reading("How many inputs are not Bad")

    def scan(self, dt: float) -> None:
        count, measured, failure = 0, 0, Quality.BAD
        for index in range(self.count):
            count += usable(self.inputs[index])
            measured += self.inputs[index].quality < Quality.UNCERTAIN_SUBSTITUTED
            failure = max(failure, self.inputs[index].quality)
        self.usable_inputs = count
        if count < self.least_usable:
            _publish(self, 0.0, failure)
            return
        unfit = Quality.BAD
        if measured >= self.least_usable:
            count, unfit = measured, Quality.UNCERTAIN_SUBSTITUTED
        # Each choice is the mean of a run of ranks.
        first, last = (count - 1) // 2, count // 2
        if self.select != Pick.MEDIAN:
            first = count - 1 if self.select == Pick.HIGH else 0
            last = 0 if self.select == Pick.LOW else count - 1
        total, quality = 0.0, Quality.GOOD
        for index in range(self.count):
            if self.inputs[index].quality < unfit and first <= _rank(self, index, unfit) <= last:
                total += self.inputs[index].value
                quality = max(quality, self.inputs[index].quality)
        _publish(self, total / (last - first + 1), quality)

    def validate(self) -> None:
        if self.least_usable > self.count:
            raise Refused(Outcome.OUT_OF_RANGE, f"it has only {self.count} inputs")


def _rank(selector: SignalSelector, index: int, unfit: Quality) -> int:
    value, rank = selector.inputs[index].value, 0
    for place in range(selector.count):
        other = selector.inputs[place]
        if other.quality < unfit and (other.value < value or (other.value == value and place < index)):
            rank += 1
    return rank


class SquareRoot(OfOne):
    """PV = gain × √input, and 0 for an input below 0."""

    gain: float = setting(1.0, "If not given, it makes the tops of the two ranges meet", positive=True)
    cutoff: float = setting(0.0, "Below this PV reads 0, since the root magnifies noise there", unit="{pv}", low=0)

    def scan(self, dt: float) -> None:
        root = self.gain * math.sqrt(max(self.input.value, 0.0))
        _publish(self, root if root >= self.cutoff else 0.0, self.input.quality)


class Characteriser(OfOne):
    """PV = the curve at the input: straight lines between its points, and level beyond its ends."""

    curve: Curve = setting(None, "Pairs of [input, PV]", write=None, required=True)

    def scan(self, dt: float) -> None:
        value = interpolate(self.curve.x, self.curve.y, self.curve.count, self.input.value)
        _publish(self, value, self.input.quality)


class Filter(Compensator, OfOne):
    """PV = the input through a dead time and two lead-lags. After a Bad input it starts afresh from the next one."""

    running: bool = internal()

    def scan(self, dt: float) -> None:
        if self.starting or not self.running:
            settle(self, self.input.value)
        self.running = usable(self.input)
        _publish(self, compensate(self, self.input.value, dt), self.input.quality)


class Totaliser(OfOne):
    """PV = the integral of the input. A Bad input is not counted.

    After a Bad or substituted input the total is Uncertain until it is reset.
    """

    cutoff: float = setting(0.0, "An input of less than this size is not counted", unit="{input}", low=0)
    previous: float = reading("The total at the last reset", unit="{pv}")

    per_second: float = internal(1.0)  # what one unit of input adds each second
    incomplete: bool = internal()

    def scan(self, dt: float) -> None:
        total, substituted = self.pv.value, self.input.quality == Quality.UNCERTAIN_SUBSTITUTED
        if not self.starting:
            counted = usable(self.input) and self.mode == Mode.AUTO
            missed = not (counted or self.input.quality == Quality.BAD_WAITING)
            self.incomplete = self.incomplete or missed or substituted
            if counted and abs(self.input.value) >= self.cutoff:
                total += self.input.value * self.per_second * dt
        quality = Quality.UNCERTAIN if self.incomplete else Quality.GOOD
        _publish(self, total, Quality.UNCERTAIN_SUBSTITUTED if substituted else quality)

    @method(Role.OPERATOR)
    def reset(self) -> None:
        """Keep the total as Previous, and start again from 0."""
        self.previous, self.pv.value, self.incomplete = self.pv.value, 0.0, False
