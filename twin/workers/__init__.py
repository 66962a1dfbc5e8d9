"""Jobs that read and write tags, apart from the scan. What is named here is public."""

from twin.workers.context import BadQuality, Context
from twin.workers.supervisor import Supervisor

__all__ = ["BadQuality", "Context", "Supervisor"]
