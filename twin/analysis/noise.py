"""The statistics of noise and of fitting errors."""

import numpy as np
from scipy import fft


def robust_deviation(values: np.ndarray) -> float:
    """The standard deviation, from the median absolute deviation, so that outliers do not count."""
    return float(1.4826 * np.median(np.abs(values - np.median(values))))


def autoregression(values: np.ndarray, order: int) -> tuple[np.ndarray, float]:
    """The least-squares filter [1, -a1, -a2 …] that turns the values into white noise, and that noise's variance."""
    values = values - values.mean()
    past = [values[order - lag : len(values) - lag] for lag in range(order + 1)]
    products = np.array([[one @ other for other in past] for one in past]) / len(past[0])
    weights = np.append(1, -np.linalg.lstsq(products[1:, 1:], products[1:, 0], rcond=1e-12)[0])
    return weights, max(float(weights @ products @ weights), 0.0)


def parameter_covariance(jacobian: np.ndarray, errors: np.ndarray) -> np.ndarray:
    """The covariance of least-squares estimates. Errors that wander count as fewer independent samples."""
    count, unknowns = jacobian.shape
    sizes = np.linalg.norm(jacobian, axis=0) + 1e-100
    jacobian = jacobian / sizes
    weights, variance = autoregression(errors, int(np.clip(count // 25, 1, 12)))
    size = fft.next_fast_len(2 * count)
    power = variance / np.maximum(np.abs(fft.fft(weights, size)) ** 2, (1 / count) ** 2)
    transformed = fft.fft(jacobian, size, axis=0)
    middle = np.real(transformed.conj().T @ (power[:, None] * transformed)) / size
    inverse = np.linalg.inv(jacobian.T @ jacobian + 1e-13 * np.eye(unknowns))
    undetermined = 1e-13 * errors.var() * inverse @ inverse  # keeps a direction with no effect from looking certain
    independent = count * errors.var() / (power[0] + 1e-300)  # the fit has used up some of these
    allowance = 1 + min(3 * unknowns / max(min(independent, count), 1e-9), 1.5)
    return (inverse @ middle @ inverse + undetermined) / sizes / sizes[:, None] * allowance
