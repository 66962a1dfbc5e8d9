"""What is wrong with a loop, from its routine operating data."""

from twin.analysis.assess.assessment import Assessment, assess

__all__ = ["Assessment", "assess"]
