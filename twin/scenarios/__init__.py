"""Playing scenarios, and measuring how a loop does in them."""

from twin.scenarios.measures import Measures
from twin.scenarios.offline import Run, compare, simulate

__all__ = ["Measures", "Run", "compare", "simulate"]
