"""One PID in the forms that control systems ask for."""

import math
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class PidSettings:
    """ISA form: gain (1 + 1/(reset s) + derivative s / (derivative s / filter_ratio + 1)), acting on SP - PV.

    A negative gain is direct action. An infinite reset is no integral action; an infinite ratio, no filter.
    """

    gain: float
    reset: float = math.inf
    derivative: float = 0.0
    filter_ratio: float = 10.0

    def __post_init__(self) -> None:
        if not 1e-20 < abs(self.gain) < 1e20:
            raise ValueError(f"the controller gain must be a number other than 0, not {self.gain:g}")
        if not (self.reset > 1e-15 and 0 <= self.derivative < 1e15 and self.filter_ratio > 0):
            raise ValueError("reset and the filter ratio must be positive, and derivative 0 or more")

    @classmethod
    def from_series(cls, gain: float, reset: float, derivative: float) -> "PidSettings":
        """From gain (1 + 1/(reset s)) (derivative s + 1)."""
        interaction = 1 + derivative / reset
        return cls(gain * interaction, reset * interaction, derivative / interaction)

    def series(self) -> tuple[float, float, float] | None:
        """Gain, reset and derivative in series form. There is none if reset is under four times derivative."""
        room = 1 - 4 * self.derivative / self.reset
        if room < -1e-9:
            return None
        share = (1 + math.sqrt(max(room, 0))) / 2
        return self.gain * share, self.reset * share, self.derivative / share

    def parallel(self) -> tuple[float, float, float]:
        """kp, ki and kd of kp + ki/s + kd s."""
        return self.gain, self.gain / self.reset, self.gain * self.derivative

    def at(self, frequency: np.ndarray, equation: str = "A") -> np.ndarray:
        """The complex gain from the error (equation A), or from SP alone under equation B or C."""
        s = 1j * frequency
        terms = 1 / self.reset / s
        if equation != "C":
            terms = terms + 1
        if equation == "A":
            terms = terms + self.derivative * s / (self.derivative * s / self.filter_ratio + 1)
        return self.gain * terms
