"""Publishing an adapted parameter as a diagnostic."""

import math

from controllers.dynamics import lag
from controllers.fields import internal
from controllers.records import Record


class Estimate(Record):
    """A slow average of a parameter that is worked out afresh each period from a steady-state balance."""

    value: float = internal()
    unrest: float = internal()  # above 1, the process is too far from steady for the balance to be believed


def smooth(estimate: Estimate, sample: float, unrest: float, settling: float, filter_time: float, dt: float) -> None:
    """Average a sample in, the more slowly the less steady the process has been in the last `settling` seconds."""
    estimate.unrest = max(min(unrest, 100.0), estimate.unrest * math.exp(-dt / max(settling, dt)))
    estimate.value = lag(estimate.value, sample, filter_time, dt / (1.0 + estimate.unrest**4))
