"""The PID law."""

from enum import IntEnum
from typing import Any

from controllers.blocks import Outcome, Refused
from controllers.fields import internal, setting
from controllers.law import Law, abstain, propose, restarting

MOST_GAIN = 1e6


class Action(IntEnum):
    REVERSE = 0
    DIRECT = 1


class Form(IntEnum):
    ISA = 0
    SERIES = 1
    PARALLEL = 2


class Equation(IntEnum):
    A = 0
    B = 1
    C = 2


class Pid(Law):
    """PID with external-reset anti-windup. With e = SP − PV in % of span, and the sign turned for direct action:

    ISA       K (1 + 1/(Ti s) + Td s/(Td s/N + 1)) e
    series    K (1 + 1/(Ti s)) (Td s + 1)/(Td s/N + 1) e
    parallel  (K + Ki/s + Kd s/(Kd s/(K N) + 1)) e

    It works in increments, so no change of tuning moves the output. While another output is applied (at a limit,
    in Manual, under an override) its own settles at that output plus K e, and so leaves a limit as the error turns.
    """

    law = "pid"
    alternatives = (("gain", "band"), ("reset", "repeats"))

    form: Form = setting(Form.ISA, "How the three terms combine", write=None)
    action: Action = setting(Action.REVERSE, "Direct: the output rises with the PV")
    equation: Equation = setting(Equation.B, "A: all on the error. B: derivative on the PV. C: gain on the PV too")
    gain: float = setting(1.0, "Gain, in % of output span per % of PV span", low=0, high=MOST_GAIN)
    band: float = setting(100.0, "Proportional band: 100 / gain", unit="%", low=100 / MOST_GAIN)
    reset: float = setting(0.0, "Integral time; 0 for no integral action", unit="s", low=0)
    repeats: float = setting(0.0, "Repeats a minute: 60 / reset", unit="1/min", low=0)
    derivative: float = setting(0.0, "Derivative time", unit="s", low=0)
    derivative_filter: float = setting(10.0, "N: the derivative time over its filter's; 0 for no filter", low=0)
    integral_gain: float = setting(0.0, "Ki, in the parallel form", unit="1/s", low=0)
    derivative_gain: float = setting(0.0, "Kd, in the parallel form", unit="s", low=0)
    tracking_time: float = setting(0.0, "Time constant of the anti-windup; 0 for the integral time", unit="s", low=0)

    # Whatever the form, the scan uses these.
    kp: float = internal(1.0)
    kp_setpoint: float = internal(1.0)
    filter_time: float = internal()
    tracking_rate: float = internal()

    gain_factor: float = internal(1.0)  # from a schedule by the valve's curve
    scheduled: bool = internal()  # a table sets some of the tuning
    demand: float = internal()  # the output before limits
    slope: float = internal()
    last_pv: float = internal()
    last_sp: float = internal()

    def scan(self, dt: float) -> None:
        loop = self.loop
        self.output.direct = self.action == Action.DIRECT
        if self.scheduled:
            _derive(self)
        if not loop.valid:
            abstain(self)
            return
        if restarting(self) or loop.initialize:
            self.demand, self.slope = loop.applied, 0.0
        else:
            to_percent = (-100.0 if self.output.direct else 100.0) * self.gain_factor / loop.span
            pv_move, sp_move = (loop.pv - self.last_pv) * to_percent, (loop.sp - self.last_sp) * to_percent
            differentiated = sp_move - pv_move if self.equation == Equation.A else -pv_move
            slope_move = (differentiated - self.slope * dt) / (self.filter_time + dt)
            self.slope += slope_move
            self.demand += (loop.applied - self.demand) * min(self.tracking_rate * dt, 1.0)
            self.demand += self.kp_setpoint * sp_move - self.kp * pv_move
            self.demand += self.integral_gain * (loop.sp - loop.pv) * to_percent * dt
            self.demand += self.derivative_gain * slope_move
        self.last_pv, self.last_sp = loop.pv, loop.sp
        propose(self, self.demand)

    def permit(self, name: str, value: Any) -> None:
        if self.form == Form.PARALLEL and name in ("reset", "repeats", "derivative"):
            raise Refused(Outcome.WRONG_MODE, "the parallel form is tuned by its integral gain and derivative gain")
        if self.form != Form.PARALLEL and name in ("integral_gain", "derivative_gain"):
            raise Refused(Outcome.WRONG_MODE, "only the parallel form takes this: set reset and derivative times")
        if self.scheduled and name in ("band", "repeats"):
            raise Refused(Outcome.WRONG_MODE, "a scheduled PID is tuned by its gain and reset")

    def written(self, name: str) -> None:
        if name == "band":
            self.gain = 100 / self.band
        if name == "repeats":
            self.reset = _ratio(60, self.repeats)
        given = getattr(self, name)
        _derive(self)
        setattr(self, name, given)  # it must read back as written, not as the reciprocal of its reciprocal


def _derive(pid: Pid) -> None:
    """Work out the other spellings of the tuning, and the terms that the scan uses."""
    if pid.form == Form.PARALLEL:
        pid.reset = _ratio(pid.gain, pid.integral_gain)
        pid.derivative = _ratio(pid.derivative_gain, pid.gain)
    else:
        pid.integral_gain = _ratio(pid.gain, pid.reset)
        pid.derivative_gain = pid.gain * pid.derivative
    pid.band, pid.repeats = _ratio(100.0, pid.gain), _ratio(60.0, pid.reset)

    pid.kp = pid.gain
    filter_time = _ratio(pid.derivative, pid.derivative_filter)
    if filter_time > pid.filter_time:  # the slope is noisier than the new filter would have let it be
        pid.slope *= pid.filter_time / filter_time
    pid.filter_time = filter_time
    if pid.form == Form.SERIES:
        lead = pid.derivative - pid.filter_time
        pid.kp += pid.integral_gain * lead
        pid.derivative_gain = lead * (pid.gain - pid.integral_gain * pid.filter_time)
    pid.kp_setpoint = pid.kp if pid.equation == Equation.A else pid.gain if pid.equation == Equation.B else 0.0
    tracking_time = pid.tracking_time if pid.tracking_time > 0.0 else pid.reset
    pid.tracking_rate = 1.0 / tracking_time if tracking_time > 0.0 else 1e9 if pid.integral_gain > 0.0 else 0.0


def _ratio(top: float, bottom: float) -> float:
    """Zero stands for "none" on both sides of these conversions."""
    return top / bottom if bottom != 0.0 else 0.0
