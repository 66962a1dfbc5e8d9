"""Real I/O. What is named here is all that a driver of your own needs."""

from controllers.signals import Quality
from twin.config.arguments import Secret
from twin.config.driver import Driver, Reading

__all__ = ["Driver", "Quality", "Reading", "Secret"]
