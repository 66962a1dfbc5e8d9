"""Integration of a model's states over one scan."""

from collections.abc import Callable, Sequence
from typing import Any

from controllers.dynamics import clamp

RELATIVE_TOLERANCE = 1e-7
ABSOLUTE_TOLERANCE = 1e-9
MOST_STEPS = 2000  # bounds the time that one model can take from a scan


def integrator(rates: Callable[..., Any], bounds: Sequence[tuple[float, float]]) -> Callable[[Any, float], bool]:
    """Make `advance(model, dt)`: Bogacki–Shampine 3(2) steps, as short as the tolerance needs."""
    count = len(bounds)
    lows, highs = tuple(low for low, _ in bounds), tuple(high for _, high in bounds)

    def hold(model: Any, dt: float) -> bool:
        return True

    def advance(model: Any, dt: float) -> bool:
        y, start = model.states, model.step_start
        left = step = dt
        for _ in range(MOST_STEPS):
            step = min(step, left)
            k1 = rates(model)
            for i in range(count):
                start[i] = y[i]
                y[i] = clamp(start[i] + 0.5 * step * k1[i], lows[i], highs[i])
            k2 = rates(model)
            for i in range(count):
                y[i] = clamp(start[i] + 0.75 * step * k2[i], lows[i], highs[i])
            k3 = rates(model)
            for i in range(count):
                y[i] = clamp(start[i] + step * (2.0 * k1[i] + 3.0 * k2[i] + 4.0 * k3[i]) / 9.0, lows[i], highs[i])
            k4 = rates(model)
            error = 1e-12
            for i in range(count):
                missed = abs(step * (-5.0 * k1[i] + 6.0 * k2[i] + 8.0 * k3[i] - 9.0 * k4[i]) / 72.0)
                share = missed / (ABSOLUTE_TOLERANCE + RELATIVE_TOLERANCE * abs(start[i]))
                error = max(error, share if share < 1e12 else 1e12)  # written so that NaN counts as large
            if error <= 1.0:
                left -= step
                if left <= 1e-12 * dt:
                    return True
            else:
                for i in range(count):
                    y[i] = start[i]
            step *= clamp(0.9 * error ** (-1.0 / 3.0), 0.2, 5.0)
            if step < 1e-12 * dt:
                break
        return False

    chosen = advance if count else hold
    chosen.generated = True  # type: ignore[attr-defined]
    return chosen
