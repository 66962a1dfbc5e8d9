"""A linear process with dead time."""

import math
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class ProcessModel:
    """gain (lead s + 1) e^(-dead_time s) / ((lag1 s + 1) (lag2 s + 1) …), over s if integrating.

    With `damping` ζ, the first lag τ stands for the pair τ² s² + 2 ζ τ s + 1. A negative lead is an inverse response.
    """

    gain: float
    lags: tuple[float, ...] = ()
    dead_time: float = 0.0
    lead: float = 0.0
    integrating: bool = False
    damping: float | None = None

    def __post_init__(self) -> None:
        if not 1e-15 < abs(self.gain) < 1e15:
            raise ValueError(f"the gain must be a number other than 0, not {self.gain:g}")
        for name, value in (("the dead time", self.dead_time), *(("a time constant", lag) for lag in self.lags)):
            if not (value == 0 or 1e-12 <= value <= 1e12):
                raise ValueError(f"{name} must be 0 or a positive time, not {value:g}")
        lags = [float(lag) for lag in self.lags if lag]
        if self.damping is not None and not (lags and 1e-3 <= self.damping <= 1e3):
            raise ValueError("a damping ratio must be positive, and needs a time constant")
        if self.damping is not None and self.damping >= 1:
            spread = self.damping + math.sqrt(self.damping**2 - 1)
            lags[:1] = [lags[0] * spread, lags[0] / spread]
            object.__setattr__(self, "damping", None)
        object.__setattr__(self, "lags", tuple(lags if self.damping else sorted(lags, reverse=True)))
        if not abs(self.lead) <= 1e12 or (self.lead and not (lags or self.integrating)):
            raise ValueError("a lead must be a finite time, and needs a time constant")

    def polynomials(self) -> tuple[np.ndarray, np.ndarray]:
        """Numerator and denominator in s, highest power first, without the dead time."""
        denominator = np.array([1.0, 0.0] if self.integrating else [1.0])
        for place, lag in enumerate(self.lags):
            paired = place == 0 and self.damping
            denominator = np.polymul(denominator, [lag**2, 2 * lag * paired, 1] if paired else [lag, 1])
        return self.gain * np.array([self.lead, 1.0] if self.lead else [1.0]), denominator

    def at(self, frequency: np.ndarray) -> np.ndarray:
        """The complex gain at these frequencies, in radians a unit of time. The dead time is exact."""
        numerator, denominator = self.polynomials()
        s = 1j * frequency
        return np.polyval(numerator, s) / np.polyval(denominator, s) * np.exp(-self.dead_time * s)

    def reduced(self, order: int) -> "ProcessModel":
        """At most `order` lags and no lead, by Skogestad's half rule: half of the largest lag that is dropped goes
        to the last one kept, and the rest to the dead time. An integrator counts as the first lag."""
        gain, lags, dead_time = self.gain, list(self.lags), self.dead_time + max(-self.lead, 0)
        if self.damping:
            if order >= 2 and not self.integrating:
                return ProcessModel(gain, self.lags[:1], dead_time + sum(lags[1:]), damping=self.damping)
            lags = sorted([lags[0], *lags], reverse=True)  # as slow as the pair, and safer than its sum
        if self.lead > 0 and lags:
            nearest = min(lags, key=lambda lag: abs(math.log(lag / self.lead)))
            if nearest > 5 * self.lead:
                lags[lags.index(nearest)] -= self.lead
            else:  # the two cancel, and leave the larger of the slow and the fast gain
                lags.remove(nearest)
                gain *= max(self.lead / nearest, 1)
        kept, dropped = lags[: order - self.integrating], lags[order - self.integrating :]
        if kept and dropped:
            dropped[0] /= 2
            kept[-1] += dropped[0]
        return ProcessModel(gain, tuple(kept), dead_time + sum(dropped), integrating=self.integrating)

    def __str__(self) -> str:
        factors = ["s"] if self.integrating else []
        for place, lag in enumerate(self.lags):
            paired = place == 0 and self.damping
            factors.append(f"({lag**2:.4g} s² + {2 * paired * lag:.4g} s + 1)" if paired else f"({lag:.4g} s + 1)")
        above = f"{self.gain:.4g}" + (f" ({self.lead:.4g} s + 1)" if self.lead else "")
        above += f" exp(-{self.dead_time:.4g} s)" if self.dead_time else ""
        return above + ("" if not factors else f" / {factors[0]}" if len(factors) == 1 else f" / ({' '.join(factors)})")
