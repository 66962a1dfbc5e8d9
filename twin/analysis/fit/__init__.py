"""A first-principles twin's parameters and initial state, from a record of its inputs and outputs."""

from twin.analysis.fit.estimation import Estimate, Run, TwinFit, fit_twin
from twin.analysis.fit.replay import Experiment

__all__ = ["Estimate", "Experiment", "Run", "TwinFit", "fit_twin"]
