"""The least-squares fit of one model structure.

The search runs over each input's shape (log lag, dead time and, for sopdt, log damping). Gains, the baseline and
the initial transient enter linearly, and are solved for at each trial.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import least_squares
from scipy.signal import lfilter

from twin.analysis.identify.held_input import HeldInput
from twin.analysis.noise import autoregression, parameter_covariance

STRUCTURES = ("fopdt", "sopdt", "integrating")


@dataclass(frozen=True)
class Problem:
    structure: str
    time: np.ndarray
    output: np.ndarray
    inputs: list[HeldInput]
    step: float
    at_rest: bool = True  # False adds a transient from before the record, and an integrator's initial slope
    whitening: np.ndarray | None = None  # a filter on the errors, for a loop in which disturbances move the input
    least_delay: float = 0.0  # below 0, an input may have moved before the sample that first shows it

    @property
    def duration(self) -> float:
        return float(self.time[-1] - self.time[0])

    @property
    def is_lone_step(self) -> bool:
        return all(len(held.times) == 1 for held in self.inputs)

    def only(self, rows: np.ndarray | slice) -> "Problem":
        return replace(self, time=self.time[rows], output=self.output[rows])

    def bounds(self) -> tuple[np.ndarray, np.ndarray]:
        """On the shapes: a row for each input."""
        width = 3 if self.structure == "sopdt" else 2
        longest_lag = self.duration * (0.5 if self.structure == "integrating" else 100)
        lower = [[np.log(self.step / 50), self.least_delay, np.log(0.02)][:width] for _ in self.inputs]
        upper = [
            [np.log(longest_lag), max(0.9 * (self.time[-1] - held.times[0]), self.step), np.log(50)][:width]
            for held in self.inputs
        ]
        return np.array(lower), np.array(upper)

    def response(self, held: HeldInput, shape: np.ndarray) -> np.ndarray:
        time, lag = self.time - shape[1], np.exp(shape[0])
        if self.structure == "sopdt":
            return held.through_two_lags(time, lag, np.exp(shape[2]))
        return held.through_lag(time, lag) if self.structure == "fopdt" else held.through_integrator(time, lag)

    def columns(self, shapes: np.ndarray) -> np.ndarray:
        """Each input's response at unit gain, then the baseline, then the terms of an unsettled start."""
        columns = [*map(self.response, self.inputs, shapes), np.ones(len(self.time))]
        if not self.at_rest:
            since = self.time - self.time[0]
            for shape in shapes[:1] if self.structure == "integrating" else shapes:
                # The moves before the record are unknown. Two stand for them: one at its start, and one just arriving.
                # Given a long dead time, the first could pass for a lone step, and take its gain.
                for before in (shape[1],) if self.is_lone_step else (0, shape[1]):
                    columns.append(self.response(HeldInput(self.time[:1] - before, np.ones(1), 0.0), shape))
            if self.structure == "integrating":
                columns.append(since)
        return np.column_stack(columns)

    def whiten(self, values: np.ndarray) -> np.ndarray:
        if self.whitening is None:
            return values
        return lfilter(self.whitening, 1, values, axis=0)[len(self.whitening) :]

    def solve(self, shapes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The best linear weights for these shapes, and the errors that are being minimised."""
        columns, target = self.whiten(self.columns(shapes)), self.whiten(self.output)
        sizes = np.sqrt((columns**2).sum(axis=0)) + 1e-300
        weights = np.linalg.lstsq(columns / sizes, target, rcond=1e-8)[0] / sizes
        return weights, target - columns @ weights


@dataclass(frozen=True)
class Fit:
    problem: Problem
    shapes: np.ndarray
    weights: np.ndarray
    cost: float  # the mean square of the errors that were minimised

    def predict(self, problem: Problem) -> np.ndarray:
        return problem.columns(self.shapes) @ self.weights


def refine(problem: Problem, shapes: np.ndarray, evaluations: int = 60) -> Fit:
    lower, upper = problem.bounds()
    scales = np.ones_like(shapes)
    scales[:, 1] = np.clip(np.exp(shapes[:, 0]), problem.step, problem.duration / 10)
    size = problem.output.std() + 1e-300

    def errors(flat: np.ndarray) -> np.ndarray:
        return problem.solve((flat - 1).reshape(shapes.shape) * scales + shapes)[1] / size

    # The unknowns start at 1, since the solver sizes its first step by them.
    shapes = np.clip(shapes, lower + 1e-6 * scales, upper - 1e-6 * scales)
    bounds = tuple(((limit - shapes) / scales + 1).ravel() for limit in (lower, upper))
    found = least_squares(errors, np.ones(shapes.size), bounds=bounds, max_nfev=evaluations, ftol=1e-7, gtol=1e-12).x
    best = (found - 1).reshape(shapes.shape) * scales + shapes
    weights, left = problem.solve(best)
    return Fit(problem, best, weights, float((left**2).mean()))


def search(problem: Problem) -> Fit:
    """Dead time gives the cost many valleys, so scan a grid for each input in turn, and refine the best points."""
    coarse = (
        problem if problem.whitening is not None else problem.only(slice(None, None, len(problem.time) // 2000 + 1))
    )
    lower, upper = problem.bounds()
    shapes = np.zeros_like(lower)
    shapes[:, 0] = np.log(problem.duration / 10)
    for place in list(range(len(shapes))) * min(len(shapes), 2):
        lags = np.linspace(np.log(problem.step / 2), min(np.log(problem.duration), upper[place, 0]), 9)
        longest = upper[place, 1]
        delays = np.unique([0, *np.geomspace(problem.step, longest, 22), *np.linspace(0, longest, 8)])
        dampings = np.log([0.25, 1.2]) if problem.structure == "sopdt" else [0.0]
        starts = []
        for delay in delays:
            trials = np.repeat(shapes[None], len(lags) * len(dampings), axis=0)
            trials[:, place] = [(lag, delay, damping)[: shapes.shape[1]] for lag in lags for damping in dampings]
            costs = [(coarse.solve(trial)[1] ** 2).sum() for trial in trials]
            starts.append((min(costs), trials[np.argmin(costs)]))
        starts.sort(key=lambda start: start[0])
        shapes = min((refine(coarse, start, 25) for _, start in starts[:4]), key=lambda fit: fit.cost).shapes
    return refine(problem, shapes)


def without_feedback_bias(fit: Fit) -> Fit:
    """In closed loop a disturbance moves the input too, which biases a plain fit towards the controller's inverse.
    Fitting a model of the disturbance along with that of the process (Box-Jenkins) removes the bias."""
    problem, order = fit.problem, min(10, len(fit.problem.time) // 20)
    candidates = []
    for trial in (fit, search(replace(problem, whitening=np.array([1, -0.95])))):
        for _ in range(6):
            whitening = autoregression(problem.output - trial.predict(problem), order)[0]
            trial = refine(replace(problem, whitening=whitening), trial.shapes, 15)
        candidates.append(trial)
    return min(candidates, key=lambda candidate: candidate.cost)


def plausible_values(fit: Fit) -> tuple[np.ndarray, np.ndarray]:
    """Draws of the shapes and the weights from their joint uncertainty."""
    problem, slopes = fit.problem, []
    predicted = fit.predict(problem)
    for place in np.ndindex(fit.shapes.shape):
        nudge = np.zeros_like(fit.shapes)
        nudge[place] = 0.01 * problem.step if place[1] == 1 else 1e-4
        slopes.append((problem.columns(fit.shapes + nudge) @ fit.weights - predicted) / nudge[place])
    jacobian = problem.whiten(np.column_stack([*slopes, problem.columns(fit.shapes)]))
    covariance = parameter_covariance(jacobian, problem.whiten(problem.output - predicted))
    sizes = np.sqrt(np.abs(np.diag(covariance))) + 1e-300
    draws = sizes * np.random.default_rng(0).multivariate_normal(
        np.zeros(len(sizes)), covariance / sizes / sizes[:, None], 4000, method="eigh", check_valid="ignore"
    )
    shapes = fit.shapes + draws[:, : fit.shapes.size].reshape(-1, *fit.shapes.shape)
    return np.clip(shapes, *problem.bounds()), fit.weights + draws[:, fit.shapes.size :]
