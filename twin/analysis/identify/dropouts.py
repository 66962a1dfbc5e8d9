"""Samples that a failing sensor wrote, told from those that a model merely fits badly."""

import numpy as np
from scipy.ndimage import find_objects, label, median_filter

from twin.analysis.noise import robust_deviation


def _span(values: np.ndarray) -> float:
    return float(np.ptp(np.percentile(values, [2, 98])))


def suspects(output: np.ndarray) -> np.ndarray:
    """Before there is a model: the samples far from a running median."""
    typical = median_filter(output, size=min(len(output) // 12, 150) * 2 + 1, mode="mirror")
    departure = np.abs(output - typical)
    return departure > max(8 * robust_deviation(output - typical), 0.3 * _span(typical), 1e-300)


def dropouts(output: np.ndarray, predicted: np.ndarray) -> np.ndarray:
    """Runs of samples far from the model that begin or end with a jump which the model does not make."""
    deviation, span = robust_deviation(output - predicted), _span(predicted)
    plain = _sudden_runs(output, predicted, max(5 * deviation, 0.05 * span, 1e-300))
    if plain.sum() < 3:
        return plain
    # A sensor that is known to drop out has lesser drop-outs too.
    return plain | _sudden_runs(output, predicted, max(3 * deviation, 0.015 * span, 1e-300))


def _sudden_runs(output: np.ndarray, predicted: np.ndarray, limit: float) -> np.ndarray:
    errors = output - predicted
    jumps = np.minimum(np.abs(np.diff(output)), np.abs(np.diff(errors)))
    sudden = np.pad((jumps > 0.7 * limit) & (jumps > 4 * np.abs(np.diff(predicted))), 1)
    found = np.zeros(len(output), bool)
    for (run,) in find_objects(label(np.abs(errors - np.median(errors)) > limit)[0]):
        found[run] = sudden[max(run.start - 1, 0) : run.stop + 2].any()
    return found if found.mean() < 0.3 else np.zeros_like(found)
