"""The Smith predictor."""

from typing import Any

from controllers.blocks import Outcome, Refused
from controllers.fields import internal
from controllers.laws.pid import Action, Pid
from controllers.predictor import Predictor, predict

_scan_pid = Pid.scan


class Smith(Predictor, Pid):
    """A Smith predictor, for a self-regulating process with a long dead time.

    A PID acts on PV + model without dead time − model with it, and so may be tuned as if there were none.
    """

    law = "smith"

    remodelled: bool = internal()
    was_remodelled: bool = internal()

    def scan(self, dt: float) -> None:
        self.loop.pv += predict(self, dt)
        if self.remodelled and self.was_remodelled:  # a PID that started afresh in every period would never move
            self.output.revision += 1
        elif self.remodelled:
            self.loop.initialize = True
        self.was_remodelled, self.remodelled = self.remodelled, False
        _scan_pid(self, dt)

    def permit(self, name: str, value: Any) -> None:
        Predictor.permit(self, name, value)
        Pid.permit(self, name, value)

    def validate(self) -> None:
        if (self.process_gain < 0.0) != (self.action == Action.DIRECT):
            message = "a positive process gain needs reverse action, and a negative one direct action"
            raise Refused(Outcome.OUT_OF_RANGE, message)

    def written(self, name: str) -> None:
        super().written(name)
        # A new model moves the predicted PV, which the PID must not take for a move of the process.
        self.remodelled = self.remodelled or name in ("process_gain", "lag_2", "dead_time")
