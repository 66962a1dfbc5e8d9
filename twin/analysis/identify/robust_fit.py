"""Fitting one structure to a record that may have drop-outs, an unsettled start, or steps between samples."""

from dataclasses import replace

import numpy as np

from twin.analysis.identify.dropouts import closest, dropouts, first_guesses
from twin.analysis.identify.output_error import Fit, Problem, refine, search


def fit_robustly(problem: Problem, may_be_unsettled: bool) -> tuple[Fit, np.ndarray]:
    """The fit, and which samples it takes to be sound."""
    moves = np.searchsorted(problem.time[:-1], np.concatenate([held.times for held in problem.inputs]))
    tries = [_fit_from(problem, used, may_be_unsettled) for used in first_guesses(problem.output, moves)]
    return tries[closest(problem.output, [fit.predict(replace(fit.problem, time=problem.time)) for fit, _ in tries])]


def _fit_from(problem: Problem, used: np.ndarray, may_be_unsettled: bool) -> tuple[Fit, np.ndarray]:
    """Fit the samples in `used`, and then let the model say which are sound."""
    fit = _with_early_moves(search(problem.only(used)))
    if may_be_unsettled or problem.structure == "integrating":
        unsettled = search(replace(fit.problem, at_rest=False, least_delay=0.0))
        if _was_unsettled(problem, fit, unsettled):
            fit = unsettled
    whole = replace(fit.problem, time=problem.time, output=problem.output)
    for _ in range(4):
        sound = ~dropouts(problem.output, fit.predict(whole))
        if (sound == used).all() or not np.ptp(problem.output[sound]):
            break
        used = sound
        fit = refine(whole.only(used), fit.shapes)
    return fit, used


def _was_unsettled(problem: Problem, at_rest: Fit, unsettled: Fit) -> bool:
    """Whether the record shows a transient from before its start."""
    first, start = min(held.times[0] for held in problem.inputs), problem.time[0] + 2 * problem.step
    # A lone step at the very start is the same curve as a transient: the two cannot both be fitted.
    if max(held.times[-1] for held in problem.inputs) <= start:
        return False
    # Nor can they if nothing drifts before that step. The transient would only stand in for what the model lacks.
    before = at_rest.problem.only(at_rest.problem.time <= first)
    if problem.is_lone_step and not _drifts(before, unsettled.cost):
        return False
    if problem.structure == "integrating":
        return unsettled.cost < 0.8 * at_rest.cost
    seen_at_rest = first > start or len(problem.inputs[0].times) < 3
    return unsettled.cost < (0.25 if seen_at_rest else 0.8) * at_rest.cost


def _drifts(part: Problem, noise_variance: float) -> bool:
    """Whether the output has a slope of over three standard errors."""
    if len(part.time) < 2:
        return False
    time = part.time - part.time.mean()
    return bool((time @ part.output) ** 2 > 3**2 * noise_variance * (time @ time))


def _with_early_moves(fit: Fit) -> Fit:
    """A step is made between two samples, so a quick process has answered by the first sample that shows the step.

    Taken as made at that sample, the step would give too short a lag, and the answer would pass for a spike.
    """
    problem, prompt = fit.problem, fit.shapes[:, 1] < 0.05 * fit.problem.step
    # An input that moves all the time may be a controller's, which does follow the output of the same sample.
    if not prompt.any() or any(len(held.times) > 0.3 * len(problem.time) for held in problem.inputs):
        return fit
    shapes = fit.shapes.copy()
    shapes[prompt, 1] = -problem.step / 2
    early = refine(replace(problem, least_delay=-problem.step), shapes)
    at_moves = np.isin(problem.time, np.concatenate([held.times for held in problem.inputs]))
    missed, left = (((problem.output - each.predict(each.problem))[at_moves] ** 2).sum() for each in (fit, early))
    return early if missed - left > 4**2 * early.cost else fit
