"""A linear model of a process, which looks past its dead time."""

from typing import Any

from controllers.blocks import Outcome, Refused
from controllers.dynamics import DelayLine, delay, lag
from controllers.fields import internal, setting
from controllers.law import Law

LEAST_GAIN = 1e-15


class Predictor(Law):
    """A law with the model K e^(−θs) / ((τ1 s + 1)(τ2 s + 1)), which is driven by the output really applied."""

    process_gain: float = setting(
        1.0, "K: the PV's change per % of output, with its sign", unit="{pv}/%", required=True
    )
    lag: float = setting(1.0, "τ1: the process's time constant", unit="s", positive=True, required=True)
    lag_2: float = setting(0.0, "τ2: a second time constant", unit="s", low=0)
    dead_time: float = setting(0.0, "θ: the process's dead time", unit="s", low=0)

    gain_factor: float = internal(1.0)  # from a schedule by the valve's curve: K is divided by it
    # The model is kept in % of output, so that a change of K does not disturb it.
    lagged_once: float = internal()
    lagged: float = internal()
    lagged_move: float = internal()
    line: DelayLine = internal()

    def permit(self, name: str, value: Any) -> None:
        if name == "process_gain" and abs(value) < LEAST_GAIN:
            raise Refused(Outcome.OUT_OF_RANGE, "a process with no gain cannot be controlled")


def predict(law: Predictor, dt: float) -> float:
    """Advance the model. Returns what the PV has yet to change by, through the dead time, from outputs already made."""
    applied = law.loop.applied
    if law.starting or law.loop.rescaled:  # it needs no PV, and so runs on while that is Bad
        law.lagged_once = law.lagged = applied
        law.line.filled = False
    law.lagged_once = lag(law.lagged_once, applied, law.lag, dt)
    law.lagged_move = lag(law.lagged, law.lagged_once, law.lag_2, dt) - law.lagged
    law.lagged += law.lagged_move
    return law.process_gain / law.gain_factor * (law.lagged - delay(law.line, law.lagged, law.dead_time, dt))
