"""Plant time, and the record of how well the scan keeps it."""

from bisect import bisect_left
from typing import Any

from controllers.blocks import Block, Outcome, Refused, method
from controllers.fields import Role, internal, reading, setting
from controllers.records import Floats, Record

SLOWEST, FASTEST = 0.001, 100_000
LONGEST_STEP = 7 * 86400
BUCKETS = (0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1.0)


class Simulation(Block):
    """The plant's clock."""

    phases = ()

    time: float = reading("Plant seconds since the start", unit="s")
    speed: float = setting(1.0, "Plant seconds for each second of the wall clock", low=SLOWEST, high=FASTEST)
    paused: bool = reading("Plant time stands still, but for steps")

    scans: int = internal()
    scans_due: int = internal()  # of steps that are not yet done
    period: float = internal()
    real_outputs: bool = internal()

    @method(Role.ENGINEER)
    def pause(self) -> None:
        """Stop plant time."""
        self.require_simulated("pausing")
        self.paused = True

    @method(Role.ENGINEER)
    def resume(self) -> None:
        """Let plant time run. This cuts short a step that is under way."""
        self.paused, self.scans_due = False, 0

    @method(Role.ENGINEER)
    def step(self, seconds: float) -> None:
        """Pause, then advance plant time by the nearest whole number of scans. Returns once the results can be read."""
        self.require_simulated("stepping")
        if not 0 <= seconds <= LONGEST_STEP:
            raise Refused(Outcome.OUT_OF_RANGE, f"a step is from 0 to {LONGEST_STEP} seconds")
        self.paused = True
        self.scans_due += max(round(seconds / self.period), 1) if seconds else 0

    def permit(self, name: str, value: Any) -> None:
        if name == "speed" and value != 1:
            self.require_simulated("another speed")

    def require_simulated(self, what: str) -> None:
        if self.real_outputs:
            raise Refused(Outcome.WRONG_MODE, f"{what} is refused, because this plant has real outputs")


class Histogram(Record):
    """Counts of times in each of BUCKETS, then of longer ones."""

    counts: Floats = internal(size=len(BUCKETS) + 1)
    total: float = internal()

    def add(self, seconds: float) -> None:
        self.counts[bisect_left(BUCKETS, seconds)] += 1
        self.total += seconds


class Scan(Block):
    """How the scan keeps time."""

    phases = ()

    period: float = reading("Plant time between scans", unit="s")
    duration: float = reading("How long the last scan took", unit="s")
    lateness: float = reading("How late the last scan began", unit="s")
    overruns: int = reading("Scans skipped because their time had passed")

    durations: Histogram = internal()
    latenesses: Histogram = internal()
