"""A linear model of a process from a record of its inputs and output."""

from twin.analysis.identify.identification import Identification, InputModel, identify

__all__ = ["Identification", "InputModel", "identify"]
