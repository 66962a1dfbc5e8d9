"""The law of a ratio station."""

from controllers.fields import inlet, setting
from controllers.law import Law, abstain, propose
from controllers.signals import Signal, usable


class Ratio(Law):
    """The slave's setpoint = SP × wild flow + bias. The loop's SP is the ratio, and its PV the ratio as measured."""

    wild: Signal = inlet("The flow that is followed")
    bias: float = setting(0.0, "Added to the slave's setpoint", unit="{flow}")

    def scan(self, dt: float) -> None:
        if usable(self.wild):
            propose(self, (self.loop.sp * self.wild.value + self.bias - self.output_offset) / self.output_gain)
        else:
            abstain(self)
