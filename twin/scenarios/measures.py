"""Measures of control performance, over one stretch of a run."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Measures:
    """Times are in seconds, the PV in its own unit and the output in %. None: it does not apply, or did not happen."""

    name: str
    start: float
    end: float
    iae: float | None = None
    ise: float | None = None
    largest_deviation: float | None = None
    overshoot: float | None = None  # % of the setpoint's step
    output_overshoot: float | None = None  # % of the output's final change
    decay_ratio: float | None = None
    rise_time: float | None = None  # from 10 to 90 % of the step
    settling_time: float | None = None
    pv_deviation: float | None = None  # standard deviations
    output_deviation: float | None = None
    travel: float | None = None


def measure_totals(name: str, time: Array, pv: Array, sp: Array, op: Array) -> Measures:
    """The first sample is from just before the stretch, and counts only for changes. A PV that is NaN is left out."""
    measures, known = Measures(name, float(time[0]), float(time[-1])), np.isfinite(pv[1:])
    if (outputs := op[np.isfinite(op)]).size > 1:
        measures = replace(
            measures, output_deviation=float(outputs[1:].std()), travel=float(abs(np.diff(outputs)).sum())
        )
    if not known.any():
        return measures
    error, steps = np.abs(sp - pv)[1:][known], np.diff(time)[known]
    return replace(
        measures,
        iae=float((error * steps).sum()),
        ise=float((error**2 * steps).sum()),
        largest_deviation=float(error.max()),
        pv_deviation=float(pv[1:][known].std()),
    )


def measure_event(name: str, time: Array, pv: Array, sp: Array, op: Array, band: float = 2.0) -> Measures:
    """The totals and, if the setpoint stands still after the first sample, the shape of the response."""
    measures = measure_totals(name, time, pv, sp, op)
    if len(time) < 4 or not np.isfinite(pv + op).all() or np.ptp(sp[1:]) > 0:
        return measures
    step, error, noise = sp[1] - sp[0], pv - sp[1], _noise_band(pv)
    size = abs(step) or float(np.abs(error).max())
    if not step and size <= max(2 * noise, 1e-6 * abs(sp[1]), 1e-12):
        return measures  # nothing happened to the PV
    peaks = _peaks(error, max(noise, 1e-4 * size))
    if step:
        while peaks and peaks[0] * step < 0:  # the approach is no peak
            del peaks[0]
        progress = 1 + error / step
        low, high = (_crossing(time, progress, share) for share in (0.1, 0.9))
        measures = replace(
            measures,
            overshoot=100 * max(0.0, *(peak / step for peak in peaks), 0.0),
            rise_time=None if low is None or high is None else high - low,
        )
    return replace(
        measures,
        output_overshoot=_output_overshoot(op),
        decay_ratio=peaks[2] / peaks[0] if len(peaks) > 2 else 0.0 if peaks else None,
        settling_time=_settling_time(time, np.abs(error), max(size * band / 100, noise)),
    )


def _noise_band(values: Array) -> float:
    """How far white noise will hardly stray in this many samples. Second differences are blind to slow movement."""
    late = np.diff(values, 2)[len(values) // 2 - 1 :]
    deviation = 1.4826 * np.median(np.abs(late)) / math.sqrt(6)
    return float(deviation * (math.sqrt(2 * math.log(len(values))) + 1.5))


def _peaks(error: Array, floor: float) -> list[float]:
    """The extreme of each swing to one side and the other, leaving out those within `floor`."""
    outside = error[np.abs(error) > floor]
    if not outside.size:
        return []
    starts = np.flatnonzero(np.diff(np.sign(outside), prepend=0))
    return (np.sign(outside[starts]) * np.maximum.reduceat(np.abs(outside), starts)).tolist()


def _crossing(time: Array, values: Array, level: float) -> float | None:
    """When the values first reach a level."""
    index = int(np.argmax(values >= level))
    if values[index] < level:
        return None
    around = slice(max(index - 1, 0), index + 1)
    return float(np.interp(level, values[around], time[around]))


def _settling_time(time: Array, deviation: Array, band: float) -> float | None:
    outside = np.flatnonzero(deviation > band)
    if not outside.size:
        return 0.0
    last = outside[-1]
    if last >= 0.95 * (len(time) - 1) - 1:  # an oscillation may only be passing through the band
        return None
    return float(np.interp(band, deviation[[last + 1, last]], time[[last + 1, last]]) - time[0])


def _output_overshoot(op: Array) -> float | None:
    late = op[-max(len(op) // 20, 1) :]
    change = late.mean() - op[0]
    if abs(change) <= max(4 * late.std(), 0.01 * np.ptp(op), 1e-9):
        return None
    return float(max(100 * ((op - op[0]) / change).max() - 100, 0.0))
