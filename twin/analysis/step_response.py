"""Step responses from frequency responses, and the figures that describe them."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import fft

from twin.analysis.frequency import LinearLoop, Response

_POINTS = 4096


def _quadrature(horizon: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Lubich's convolution quadrature: the second-order backward difference, evaluated on a circle and transformed
    back. Unlike an ODE solver it takes any frequency response, with its dead time."""
    step, radius = horizon / _POINTS, 1e-9 ** (1 / (2 * _POINTS))
    delay = radius * np.exp(-1j * np.pi * np.arange(_POINTS + 1) / _POINTS)
    s = ((1 - delay) + (1 - delay) ** 2 / 2) / step
    return (np.arange(_POINTS) + 0.5) * step, s / 1j, radius ** -np.arange(_POINTS)


def _transform(values: np.ndarray, growth: np.ndarray) -> np.ndarray:
    return np.cumsum(fft.irfft(values)[:_POINTS] * growth)


def step_response(response: Response, horizon: float) -> tuple[np.ndarray, np.ndarray]:
    """Times, and the response at them to a unit step at 0."""
    time, frequency, growth = _quadrature(horizon)
    return time, _transform(response(frequency), growth)


@dataclass(frozen=True)
class Transient:
    """A closed loop's answer to a unit step of its setpoint or its load."""

    time: np.ndarray
    pv: np.ndarray
    output: np.ndarray
    target: float  # SP after the step
    final: float  # where PV ends

    @property
    def iae(self) -> float:
        offset = abs(self.final - self.target) > 1e-3 * np.abs(self.pv).max()
        return math.inf if offset else float(np.abs(self.pv - self.target).sum() * 2 * self.time[0])

    @property
    def settling_time(self) -> float:
        """To within 2 % of the step, or of a load's largest deviation."""
        away = np.abs(self.pv - self.final)
        outside = np.flatnonzero(away > 0.02 * (abs(self.final) if self.target else np.abs(self.pv).max()))
        return float(self.time[outside[-1]]) if len(outside) else 0.0

    def figures(self) -> dict[str, float]:
        common = {"iae": self.iae, "settling_time": self.settling_time, "offset": round(self.target - self.final, 4)}
        common["largest_output"] = float(self.output[np.abs(self.output).argmax()])
        if not self.target:
            return {"largest_deviation": float(np.abs(self.pv).max()), **common}
        progress = self.pv / self.final
        rise = self.time[(progress >= 0.9).argmax()] - self.time[(progress >= 0.1).argmax()]
        return {"overshoot": round(100 * max(float(progress.max() - 1), 0.0), 2), "rise_time": float(rise), **common}


def transient(loop: LinearLoop, cause: str) -> Transient:
    """The answer of a stable loop to a step of "setpoint" or "load", until it has settled."""
    final = float(loop.responses(loop.frequencies[:1] / 100)[f"{cause}_to_pv"][0].real)
    sizes = np.abs(loop.open_loop(loop.frequencies))
    horizon = 20 / loop.frequencies[(sizes < min(1, sizes[0] / 2)).argmax() or -1]
    for _ in range(14):
        time, frequency, growth = _quadrature(horizon)
        responses = loop.responses(frequency)
        pv = _transform(responses[f"{cause}_to_pv"], growth)
        if np.abs(pv[-_POINTS // 4 :] - final).max() < 1e-3 * np.abs(pv).max():
            break
        horizon *= 2
    return Transient(time, pv, _transform(responses[f"{cause}_to_output"], growth), float(cause == "setpoint"), final)


def feedback_bound(load: Response, dead_time: float) -> dict[str, float]:
    """No feedback can touch what a unit load step does during the process's dead time. `load` has no dead time."""
    if not dead_time:
        return {"iae": 0.0, "largest_deviation": 0.0}
    deviation = np.abs(step_response(load, dead_time)[1])
    return {"iae": float(deviation.mean() * dead_time), "largest_deviation": float(deviation.max())}
