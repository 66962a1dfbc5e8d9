"""Models of a process from a short test of it, during which loads may have moved the PV too.

What a model leaves over is taken as noise and a wandering load, whose spectrum is fitted along with it. A cosine
transform makes such errors independent, so each frequency is simply weighted. With a load about, the fit therefore
goes by what the PV does just after each move, and its covariance says how little that may be.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from scipy.fft import dct
from scipy.optimize import least_squares

from controllers.tuning import ProcessModel
from twin.analysis.identify.held_input import HeldInput

_LEAST_NOISE = 0.004  # of the PV's range; no model is better than that, so a quieter record must not be trusted more
_LONGEST_LEAD = 0.2  # of the record
_MIMICRY = 5  # counts against a model as much as so many more parameters
_NO_LOAD = 0.98  # explained by a fit that allows for none
_NUDGE = 1e-5
_SCORE = attrgetter("score")


class Structure(NamedTuple):
    """Its shape is the dead time in samples, then the logarithms of any lag and damping ratio."""

    integrating: bool
    lags: int
    lead: bool = False


STRUCTURES = (
    Structure(False, 1),
    Structure(False, 2),
    Structure(False, 2, lead=True),
    Structure(True, 0),
    Structure(True, 1),
    Structure(True, 1, lead=True),
)


class Bump:
    """A test's record, on an even grid."""

    def __init__(self, time: np.ndarray, pv: np.ndarray, op: np.ndarray) -> None:
        self.step, self.duration = float(np.diff(time).max()), float(time[-1] - time[0])
        self.time = time[0] + self.step * np.arange(int(self.duration / self.step + 1e-6) + 1)
        self.input = HeldInput(time, op)
        self._time, self._op = time, op
        count = len(self.time)
        self.pv, self.drift = self.transform(np.interp(self.time, time, pv)), self.transform(self.time)
        self.least_noise = (_LEAST_NOISE * np.ptp(pv)) ** 2 + 1e-18
        rate = 2 * np.sin(np.pi * np.arange(1, count) / (2 * count))
        filtered = [1 / (1 + (rate / (corner * rate[0])) ** 2) for corner in (12, 50, 200)]
        # White noise, filtered noise, and a load that wanders, as it shows through a lag and through an integrator.
        self.spectra = np.array([np.ones(count - 1), *filtered, (rate[0] / rate) ** 2, (rate[0] / rate) ** 4])

    @property
    def is_step(self) -> bool:
        return len(self.input.times) <= 2

    @staticmethod
    def transform(values: np.ndarray) -> np.ndarray:
        return dct(values, norm="ortho")[..., 1:]  # without the mean

    def halves(self) -> tuple[HeldInput, HeldInput]:
        """The earlier and the later moves. Of a step test, those are the step and the step back."""
        middle = self.input.times[len(self.input.times) // 2]
        early = np.where(self._time < middle, self._op, self._op[self._time < middle][-1])
        return HeldInput(self._time, early), HeldInput(self._time, self._op - early)

    def columns(self, structure: Structure, shape: np.ndarray | list[Any], held: HeldInput | None = None) -> np.ndarray:
        """The response at unit gain and, for a lead, its slope. The dead time may be a column of several."""
        held, time = held or self.input, self.time - shape[0] * self.step
        lag = np.exp(shape[1]) if structure.lags else 1e-9 * self.step
        if structure.integrating:
            parts = [held.through_integrator(time, lag), *([held.through_lag(time, lag)] if structure.lead else [])]
        elif structure.lags == 1:
            parts = [held.through_lag(time, lag)]
        else:
            damping = np.exp(shape[2])
            root = np.emath.sqrt(damping**2 - 1 if abs(damping - 1) > 1e-9 else 2e-9)
            slow, fast = lag * (damping + root), lag * (damping - root)
            first, second = held.through_lag(time, slow), held.through_lag(time, fast)
            parts = [np.real(part / (slow - fast)) for part in (slow * first - fast * second, second - first)]
        return self.transform(np.stack(parts[: 1 + structure.lead], axis=-2))

    def solve(self, columns: np.ndarray, noise: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The best weights of these columns beside a steady drift, and the errors in standard deviations."""
        scale = noise**-0.5
        drift = self.drift * scale
        drift /= np.linalg.norm(drift)
        columns, target = (each - (each @ drift)[..., None] * drift for each in (columns * scale, self.pv * scale))
        normal = columns @ columns.swapaxes(-1, -2)
        normal = normal + np.eye(normal.shape[-1]) * (1e-12 * normal + 1e-200)
        weights = np.linalg.solve(normal, (columns @ target)[..., None])
        return weights[..., 0], target - (weights * columns).sum(axis=-2)

    def bounds(self, structure: Structure) -> np.ndarray:
        longest = self.duration * (0.5 if structure.integrating else 3)
        rows = [(0, 0.4 * len(self.time)), np.log([self.step / 20, longest]), np.log([0.05, 30])]
        return np.array(rows[: 1 + structure.lags]).T


@dataclass(frozen=True)
class BumpFit:
    bump: Bump
    structure: Structure
    shape: np.ndarray
    noise: np.ndarray  # the variance at each frequency

    @cached_property
    def _solved(self) -> tuple[np.ndarray, np.ndarray]:
        return self.bump.solve(self.bump.columns(self.structure, self.shape), self.noise)

    @cached_property
    def _values(self) -> np.ndarray:
        return np.concatenate([self.shape, self._solved[0]])

    @cached_property
    def score(self) -> float:
        """Schwarz's criterion: less is better, and a difference of 10 is strong evidence."""
        misfit = np.log(self.noise).sum() + (self._solved[1] ** 2).sum()
        return float(misfit + (len(self._values) + _MIMICRY * self._is_mimic) * np.log(len(self.noise)))

    @property
    def _is_mimic(self) -> bool:
        """A very long lead makes an integrator pass for a lag, and a very slow swing can pass for a load."""
        gain, lead = np.abs(self._solved[0][[0, -1]])
        swings = self.structure.lags == 2 and self.shape[2] < np.log(0.7)
        slow_swing = swings and 2 * np.pi * np.exp(self.shape[1]) > self.bump.duration / 2
        return bool(slow_swing or (self.structure.lead and lead > _LONGEST_LEAD * self.bump.duration * gain))

    @property
    def explained(self) -> float:
        """The share of the PV's variance, about a steady drift, that the model accounts for."""
        bump = self.bump
        errors = np.array([self._solved[1] * self.noise**0.5, bump.pv])
        left, total = (errors**2).sum(axis=1) - (errors @ bump.drift) ** 2 / (bump.drift @ bump.drift)
        return float(max(1 - left / (total + bump.least_noise), 0.0))

    @property
    def process(self) -> ProcessModel:
        """Raises ValueError if it has no gain."""
        (gain, *slope), (delay, *logs) = map(float, self._solved[0]), map(float, self.shape)
        lags, damping = tuple(np.exp(logs[:1])), float(np.exp(logs[1])) if logs[1:] else None
        lead = slope[0] / gain if slope and gain else 0.0
        return ProcessModel(gain, lags, round(delay, 6) * self.bump.step, lead, self.structure.integrating, damping)

    def at(self, frequency: np.ndarray, values: np.ndarray | None = None) -> np.ndarray:
        values, lags, s = self._values if values is None else values, self.structure.lags, 1j * frequency
        lag = np.exp(values[1]) * s if lags else 0 * s
        below = lag**2 + 2 * np.exp(values[2]) * lag + 1 if lags == 2 else lag + 1
        above = np.polyval(values[:lags:-1], s) * np.exp(-values[0] * self.bump.step * s)
        return above / (below * s if self.structure.integrating else below)

    def deviations(self, frequency: np.ndarray) -> np.ndarray:
        """Independent errors of the frequency response, a row for each, of one standard deviation."""
        slopes = [self.at(frequency, self._values + nudge) - self.at(frequency) for nudge in self._nudges]
        return self._spread[0].T @ (np.array(slopes) / _NUDGE)

    def by_halves(self, evenly: bool = False) -> np.ndarray:
        """The gains that the earlier and the later moves give, as shares of the model's.

        `evenly` counts all of the record alike, and so takes no load into account but a steady drift.
        """
        bump, weights = self.bump, self._solved[0]
        columns = np.array([weights @ bump.columns(self.structure, self.shape, half) for half in bump.halves()])
        return bump.solve(columns, bump.spectra[0] if evenly else self.noise)[0]

    @property
    def _nudges(self) -> np.ndarray:
        return _NUDGE * np.eye(len(self._values))

    @cached_property
    def _spread(self) -> tuple[np.ndarray, np.ndarray]:
        """A root of the values' covariance, and the share of each frequency's error that the fit has taken up."""
        bump, size = self.bump, len(self.shape)
        columns, weights = bump.columns(self.structure, self.shape), self._solved[0]
        moved = [bump.columns(self.structure, self.shape + nudge[:size]) for nudge in self._nudges[:size]]
        slopes = np.array([*(weights @ (each - columns) / _NUDGE for each in moved), *columns, bump.drift])
        # What the record cannot show, such as a lag far shorter than a sample, is still not infinite.
        # With no lag to round a step off, though, it does place the dead time within one sample.
        abrupt = self.structure.lags and not self.structure.integrating and self.shape[1] < np.log(bump.step / 2)
        known = np.diag([3.5 if abrupt else 1 / len(bump.time), *[0.5] * (size - 1), *[1e-12] * (len(weights) + 1)])
        basis, triangle = np.linalg.qr(np.vstack([(slopes * self.noise**-0.5).T, known]))
        return np.linalg.inv(triangle)[:-1], (basis[: len(self.noise)] ** 2).sum(axis=1)

    def with_best_noise(self) -> "BumpFit":
        """By restricted maximum likelihood: the errors are smallest just where the model was free to follow them."""
        bump, spectra = self.bump, self.bump.spectra
        power, kept = self._solved[1] ** 2 * self.noise, np.maximum(1 - self._spread[1], 0)
        sizes = (spectra**2 @ power) / (spectra**3).sum(axis=1) / len(spectra) + bump.least_noise
        for _ in range(60):
            inverse = 1 / (sizes @ spectra + bump.least_noise)
            sizes *= (spectra @ (power * inverse**2)) / (spectra @ (kept * inverse))
        return replace(self, noise=sizes @ spectra + bump.least_noise)

    def with_even_noise(self) -> "BumpFit":
        errors = replace(self, noise=self.bump.spectra[0])._solved[1]
        return replace(self, noise=np.full(len(errors), (errors**2).mean() + self.bump.least_noise))

    def with_best_shape(self) -> "BumpFit":
        bump, bounds = self.bump, self.bump.bounds(self.structure)
        start, scales = np.clip(self.shape, bounds[0] + 1e-3, bounds[1] - 1e-3), np.ones(len(self.shape))
        scales[0] = max(start[0], 2.0)

        def errors(moved: np.ndarray) -> np.ndarray:  # from 1, since the solver sizes its first step by the unknowns
            return bump.solve(bump.columns(self.structure, start + (moved - 1) * scales), self.noise)[1]

        within = (bounds - start) / scales + 1
        found = least_squares(errors, np.ones(len(start)), bounds=within, max_nfev=20, ftol=0.05 / len(self.noise))
        return replace(self, shape=start + (found.x - 1) * scales)


def fit_bump(bump: Bump) -> tuple[list[BumpFit], BumpFit]:
    """A fit of each structure, the best first; and the best that allows for no load but a steady drift."""
    starts = [[guess.with_best_shape() for guess in _first_guesses(bump, structure)] for structure in STRUCTURES]
    fits = [min((start.with_best_noise() for start in some), key=_SCORE) for some in starts]
    noise = min(fits, key=_SCORE).noise  # each tries again with what the best has learnt of it
    fits = [min(fit, replace(fit, noise=noise).with_best_shape().with_best_noise(), key=_SCORE) for fit in fits]
    fits.sort(key=_SCORE)
    plain = min((start.with_even_noise() for some in starts for start in some), key=_SCORE)
    # In a quiet test the errors are the model's own, such as a third lag. Taken for a load, they would cost the gain.
    if plain.explained > _NO_LOAD and 1 - plain.explained < (1 - fits[0].explained) / 2:
        fits.insert(0, plain)
    return fits, plain


def _first_guesses(bump: Bump, structure: Structure) -> list[BumpFit]:
    """Dead time gives the cost many valleys, so search a grid: as if all were quiet, and as if loads moved."""
    bounds, count = bump.bounds(structure), len(bump.time)
    delays = np.append(0, np.geomspace(max(count / 400, 0.7), bounds[1, 0], 17))
    lags = np.linspace(np.log(delays[1] * bump.step), bounds[1, 1] - 1, 7) if structure.lags else [0.0]
    dampings = np.log([1.05, 1.8][: max(structure.lags, 1)])
    rests = [(lag, damping)[: structure.lags] for lag in lags for damping in dampings]
    columns = np.array([bump.columns(structure, [delays[:, None], *rest]) for rest in rests])
    guesses = []
    for noise in (bump.spectra[0], 1 + (count / 8) ** 2 * bump.spectra[-2]):
        weights, errors = bump.solve(columns, noise)
        costs = (errors**2).mean(axis=-1)
        # An inverse response has a valley of its own, beside that of a longer dead time.
        inverse = weights[..., 0] * weights[..., -1] < 0
        for among in (inverse, ~inverse):
            if among.any():
                row, place = np.unravel_index(np.where(among, costs, np.inf).argmin(), costs.shape)
                shape = np.array([delays[place], *rests[row]])
                guesses.append(BumpFit(bump, structure, shape, noise * costs[row, place] + bump.least_noise))
    return guesses
