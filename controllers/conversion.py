"""The block that the plant file puts on a wire between two units."""

from controllers.blocks import Block
from controllers.fields import internal
from controllers.signals import Signal, put


class Conversion(Block):
    """output = gain × input + offset."""

    input: Signal = internal()
    output: Signal = internal()
    gain: float = internal(1.0)
    offset: float = internal()

    def scan(self, dt: float) -> None:
        put(self.output, self.gain * self.input.value + self.offset, self.input.quality, self.input.time)
