"""A step test on a model, from which a model-based law takes its defaults. This is plain Python, for use at load."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from controllers.fields import Use
from controllers.model import Model

GROWTH = 1.2  # from one sample's time to the next
LONGEST = 1e7  # s
AT_REST = 1e-3


class ModelResponse(NamedTuple):
    moves: bool  # the input has an effect at all
    lag: float  # the time to 63 %; 0 if it never comes to rest
    settling: float
    horizon: float
    longest_step: float  # that the model was seen to take


def step_test(model: Model, manipulated: str, step: float, controlled: str, period: float) -> ModelResponse:
    return _step_test(type(model), model.dump(), manipulated, step, controlled, period)  # type: ignore[arg-type]


@lru_cache(maxsize=64)
def _step_test(
    kind: type[Model], dumped: bytes, manipulated: str, step: float, controlled: str, period: float
) -> ModelResponse:
    still, stepped = kind(), kind()
    for model in (still, stepped):
        model.load(dumped)
        model.starting = False
    integrates = _integrates(still, controlled)
    setattr(stepped, manipulated, getattr(stepped, manipulated) + step)
    times, effects, rests, dt = [0.0], [0.0], False, period
    while not rests and times[-1] < LONGEST and still.advance(dt) and stepped.advance(dt):
        still.observe(dt)
        stepped.observe(dt)
        times.append(times[-1] + dt)
        effects.append(getattr(stepped, controlled) - getattr(still, controlled))
        if not np.isfinite(effects[-1]) or abs(effects[-1]) > 1e20:
            del times[-1], effects[-1]
            break
        rests = len(effects) > 6 and bool(np.ptp(effects[-6:]) < AT_REST * abs(effects[-1]))
        if len(effects) > 20 and _ramps(times, effects):
            break
        dt = max((GROWTH - 1.0) * times[-1], period)
    if not any(effects):
        return ModelResponse(False, 0.0, 0.0, period, period)

    rests = rests and not integrates
    time, effect = np.array(times[1:]), np.array(effects[1:])
    share = effect / (effect[-1] if rests else effect[np.argmax(np.abs(effect))])
    speed = share / time
    horizon = float(time[np.argmax(speed >= 0.8 * speed.max())])
    longest_step = float(np.max(np.diff(times)))
    if not rests:
        return ModelResponse(True, 0.0, 0.0, horizon, longest_step)
    past = int(np.argmax(share >= 0.632))
    lag = float(np.interp(0.632, [0.0, *share][past : past + 2], times[past : past + 2]))
    return ModelResponse(True, lag, 4.0 * times[-1], horizon, longest_step)


def _ramps(times: list[float], effects: list[float]) -> bool:
    """Whether the effect has kept one slope for so long that no lag is likely to be behind it."""
    slopes = np.diff(effects[-16:]) / np.diff(times[-16:])
    return times[-1] > 600 and bool(np.ptp(slopes) < AT_REST * abs(slopes[-1]))


def _integrates(model: Model, controlled: str) -> bool:
    """Whether this is a state on which no rate depends. Its limits could hide that from a step test."""
    states = [field.name for field in model.variables(Use.STATE)]
    if controlled not in states or not hasattr(model.advance, "generated"):
        return False
    value, rates = getattr(model, controlled), model.rates()
    setattr(model, controlled, value + 1e-3 * (abs(value) or 1.0))
    nudged = model.rates()
    setattr(model, controlled, value)
    return tuple(nudged) == tuple(rates)
