"""Tuning rules: from a linear model of a process to the settings of a PID or a feedforward."""

from controllers.tuning.pid_settings import PidSettings
from controllers.tuning.process_model import ProcessModel

__all__ = ["PidSettings", "ProcessModel"]
