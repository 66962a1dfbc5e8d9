"""What the server asks about its own loops. Arguments and results are plain values, for they cross processes."""

import math
from dataclasses import replace

import numpy as np

from controllers.tuning import rules
from twin.analysis.assess import assess
from twin.analysis.assess.assessment import FAULTS
from twin.analysis.frequency import times_of, ultimate_point
from twin.analysis.identify import identify
from twin.analysis.reader import Record
from twin.analysis.tune import Aim, tune
from twin.errors import UserError

_LEAST_EXPLAINED = 0.8


def assess_loop(time: np.ndarray, signals: np.ndarray, manual: np.ndarray, span: float, has_valve: bool) -> dict:
    """The fields of a LoopAssessment, from columns of PV, SP and OP."""
    pv, sp, op = signals.T
    result = assess(Record(time, pv, op, sp, manual=manual), span=span)
    if not has_valve and result.stiction is not None:  # a master only echoes the cycle of its slave's valve
        result = replace(result, stiction=False, stiction_size=None)
    figures = {name: getattr(result, name) for name in (*FAULTS, "period", "stiction_size", "harris_index")}
    return figures | {"severity": None if result.verdict == "cannot tell" else result.severity}


def propose_tuning(samples: np.ndarray, span: float, period: float, closed_loop_time: float) -> dict | None:
    """The proposal of a Tuner, from a test's rows of time, PV and OP. None if no model can be trusted."""
    time, pv, op = samples.T
    try:
        record = Record(time, 100 * pv / span, op)
        found = min((identify(record, model, op[0]) for model in ("fopdt", "integrating")), key=lambda each: each.rmse)
        low, high = found.inputs[0].intervals["gain"]
        process = found.process
        if low * high <= 0 and not process.integrating:  # a lag far longer than the test leaves only the slope known
            found = identify(record, "integrating", op[0])
            process, (low, high) = found.process, found.inputs[0].intervals["gain"]
        if found.explained < _LEAST_EXPLAINED or low * high <= 0:
            return None
        held = replace(process, dead_time=process.dead_time + period / 2)
        wanted = closed_loop_time or 2 * max(rules.default_closed_loop_time(held), period)
        tuning = tune(held, "simc", Aim("pi", wanted))
        ultimate_gain, ultimate_period = ultimate_point(held.at, held.gain, times_of(held))
    except (UserError, ValueError):
        return None
    return {
        "gain": abs(tuning.pid.gain),
        "reset": tuning.pid.reset,
        "direct": tuning.pid.gain < 0,
        "ms": tuning.analysis.robustness.ms,
        "process_gain": process.gain,
        "time_constant": math.fsum(process.lags),
        "dead_time": process.dead_time,
        "integrating": process.integrating,
        "ultimate_gain": abs(ultimate_gain),
        "ultimate_period": ultimate_period,
    }
