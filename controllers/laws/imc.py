"""Internal model control."""

import math

from controllers.fields import setting
from controllers.law import abstain, propose
from controllers.predictor import Predictor, predict


class Imc(Predictor):
    """Internal model control, for a self-regulating process.

    The output is (τ1 s + 1)(τ2 s + 1) / (K (λ s + 1)^n) of SP − (PV − model), where n is the number of lags. So with
    a true model the PV follows SP through the dead time and the filter. The inverse is worked out from the model's
    state, which follows the applied output: at a limit nothing winds up, and the move that was cut off is made later.
    """

    law = "imc"

    filter: float = setting(1.0, "λ: the time constant of the closed loop", unit="s", positive=True, required=True)

    def scan(self, dt: float) -> None:
        loop = self.loop
        self.output.direct = self.process_gain < 0.0
        to_come = predict(self, dt)
        if not loop.valid:
            abstain(self)
            return
        if loop.rescaled:
            self.output.revision += 1
        error = (loop.sp - loop.pv - to_come) * self.gain_factor / self.process_gain
        share = -math.expm1(-dt / self.filter)
        if self.lag_2 > 0.0:
            move = (1.0 - share) * (1.0 - share) * self.lagged_move + share * share * error
            first_move = self.lagged - move / math.expm1(-dt / self.lag_2) - self.lagged_once
        else:
            first_move = share * error
        propose(self, self.lagged_once - first_move / math.expm1(-dt / self.lag))
