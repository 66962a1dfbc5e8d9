"""Oscillation from the regularity of the autocorrelation's zero crossings (Thornhill, Huang and Zhang, 2003)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import fft

_BAND_RATIO = 24  # longest to shortest period of a band; narrow bands make noise look like a cycle
_LEAST_SHARE = 0.1


@dataclass(frozen=True)
class Cycle:
    """The strongest rhythm of a band of periods."""

    period: float  # samples
    regularity: float  # mean half period over three standard deviations; above 1 is regular
    repetition: float  # how alike one cycle and the next are, 0 to 1
    share: float  # of the signal's variance
    amplitude: float
    count: float  # of cycles in the record

    @property
    def is_oscillation(self) -> bool:
        by_chance = 0.22 + 0.75 / np.sqrt(self.count)  # few cycles of filtered noise can look alike
        return bool(self.count >= 2.5 and self.regularity > 1 and self.repetition > by_chance)


def detrend(values: np.ndarray) -> np.ndarray:
    ramp = np.linspace(-1, 1, len(values))
    return values - values.mean() - ramp * (ramp @ values) / (ramp @ ramp)


def zero_crossings(values: np.ndarray) -> np.ndarray:
    before = np.flatnonzero((values[:-1] > 0) != (values[1:] > 0))
    return before + values[before] / (values[before] - values[before + 1])


def cycles(values: np.ndarray) -> Iterator[Cycle]:
    """One candidate for each band of periods, from the slowest."""
    count = len(values)
    size = 2 * fft.next_fast_len(count, real=True)
    power = np.abs(fft.rfft(detrend(values), size)) ** 2
    total = power.sum()
    if not total > 1e-20 * count**2 * np.abs(values).max() ** 2:
        return
    longest = float(count)
    while longest >= 12:
        # Lags are taken no closer than the band needs, so that the slow bands of a long record cost little.
        kept = min(len(power), fft.next_fast_len(int(8 * size * _BAND_RATIO / longest), real=True) + 1)
        relative = (np.arange(kept) * longest / size) ** 4
        band = power[:kept] * relative / (1 + relative) / (1 + relative / _BAND_RATIO**4)
        stride = size / (2 * (kept - 1))
        lags = np.arange(int(min(0.7 * count, 6 * longest) / stride))
        covariance = fft.irfft(band)[: len(lags)] / (1 - lags * stride / count)
        correlation = covariance / covariance[0]
        crossings = zero_crossings(correlation)[:7]
        if len(crossings) >= 3:
            halves = np.diff(crossings)
            period = 2 * halves[: len(halves) // 2 * 2].mean() * stride
            trough, crest = (correlation[int(crossings[n]) : int(crossings[n + 1]) + 2] for n in (0, 1))
            repetition = min(float(np.sqrt(max(-trough.min() * crest.max(), 0))), 1.0)
            regularity = min(halves.mean() / (3 * halves.std() + 1e-9), 99.0)
            if period < longest / 1.5:
                strength = band.sum() * repetition
                amplitude = 2 * np.sqrt(strength / (size * count))
                yield Cycle(period, regularity, repetition, strength / total, amplitude, count / period)
        longest /= 2


def _strongest(values: np.ndarray) -> Cycle | None:
    found = [cycle for cycle in cycles(values) if cycle.is_oscillation and cycle.share > _LEAST_SHARE]
    return max(found, key=lambda cycle: cycle.share * cycle.repetition, default=None)


def find_oscillation(values: np.ndarray) -> Cycle | None:
    """The strongest regular cycle of the whole record, or else a plain one in a third of it."""
    values = values - np.median(values)
    if limit := 2 * np.percentile(np.abs(values), 90):  # one large upset must not drown a small, lasting cycle
        values = np.clip(values, -limit, limit)
    if cycle := _strongest(values):
        return cycle
    parts = [_strongest(part) for part in np.array_split(values, 3)] if len(values) >= 150 else []
    plain = [cycle for cycle in parts if cycle and cycle.count >= 5 and cycle.repetition > 0.65 and cycle.share > 0.3]
    return max(plain, key=lambda cycle: cycle.amplitude, default=None)


def working_period(error: np.ndarray, output: np.ndarray) -> float:
    """The time scale, in samples, on which the loop works hardest, whether or not it is a regular cycle."""
    if (cycle := find_oscillation(error)) and cycle.period >= 4:
        return cycle.period
    candidates = [*cycles(error), *cycles(output)]
    best = max(
        (cycle for cycle in candidates if cycle.count >= 2.5 and cycle.period >= 4),
        key=lambda cycle: np.sqrt(cycle.share) * cycle.repetition * (2 if cycle.is_oscillation else 1),
        default=None,
    )
    return best.period if best else max(len(error) / 8, 4)
