"""What passes between the scan and the drivers' process. Each message is a whole state, so any may be dropped."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


@dataclass
class Health:
    """The fields of a Device block, with the counts since the drivers' process started."""

    connected: bool = False
    bad_channels: int = 0
    response_time: float = 0.0
    polls: int = 0
    errors: int = 0
    writes: int = 0
    connections: int = 0


class Report(NamedTuple):
    """A device's channels."""

    device: int
    values: NDArray[np.float64]
    qualities: NDArray[np.int64]
    times: NDArray[np.float64]
    epochs: NDArray[np.int64]
    health: Health


class Orders(NamedTuple):
    """Outputs: those of every device in a row, or one device's part."""

    percents: NDArray[np.float64]  # NaN where there is no command
    epochs: NDArray[np.int64]  # of the read-back that each command started from
    enabled: NDArray[np.bool_]  # its stage is closed loop

    def part(self, start: int, end: int) -> "Orders":
        return Orders(self.percents[start:end], self.epochs[start:end], self.enabled[start:end])
