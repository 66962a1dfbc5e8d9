"""The PID settings with the least IAE among those that are robust enough."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.optimize import minimize

from controllers.tuning import PidSettings
from twin.analysis.frequency import LinearLoop
from twin.analysis.step_response import transient


def least_iae(
    close: Callable[[PidSettings], LinearLoop], start: PidSettings, max_ms: float, cause: str = "load"
) -> PidSettings:
    """`close` makes the loop with given settings. `start` must be stable, and sets which terms are used."""
    first = np.array([start.gain, start.reset, start.derivative][: 3 if start.derivative else 2])
    admissible: list[tuple[float, PidSettings]] = []

    @cache
    def judge(*logs: float) -> tuple[float, float]:
        settings = PidSettings(*(first * np.exp(logs)).tolist())
        loop = close(settings)
        if not loop.stable:
            return 50.0, -1.0 - float(np.abs(logs).sum())
        ms, cost = loop.ms()[0], math.log(min(transient(loop, cause).iae, 1e300))
        if ms <= max_ms * (1 + 2e-4):
            admissible.append((cost, settings))
        return cost, 1 / ms - 1 / max_ms

    minimize(
        lambda logs: judge(*logs)[0],
        np.zeros(len(first)),
        method="SLSQP",
        bounds=[(-4, 4)] * len(first),
        constraints={"type": "ineq", "fun": lambda logs: judge(*logs)[1]},
        options={"eps": 2e-3, "ftol": 1e-5, "maxiter": 40},
    )
    if not admissible:
        raise ValueError(f"no settings were found with Ms under {max_ms:g}")
    return min(admissible, key=lambda each: each[0])[1]
