"""Interlocks."""

from collections.abc import Sequence

from controllers.blocks import Block, Outcome, Refused, method
from controllers.fields import Role, internal, reading, setting
from controllers.records import Record
from controllers.signals import NEAR_ENOUGH, Feedback, Force

MOST_CAUSES = 16


class Vote(Record):
    on: bool = internal()


class Interlock(Block):
    """Trips when enough of its causes stand, and holds its outputs until it is reset. A Bad input is a cause.

    It is a process interlock: it shares the scan with the loops, and is no substitute for a safety system.
    """

    tripped: bool = reading("It holds its outputs")
    first_out: int = reading("What tripped it")
    ready: bool = reading("No cause stands in the way of a reset")
    blocked: int = reading("An output that the trip has not reached")
    votes: int = setting(1, "How many causes must stand together", low=1, high=MOST_CAUSES, write=None)
    latch: bool = setting(True, "Stay tripped until Reset is called", write=None)
    bypass: bool = setting(False, "Ignore the causes, for maintenance or a start")

    count: int = internal()
    causes: Sequence[Vote] = internal(size=MOST_CAUSES)
    earliest: int = internal()  # of the causes that stand, counted from 1
    latched: bool = internal()

    def scan(self, dt: float) -> None:
        standing, first = 0, 0
        for index in range(self.count):
            if self.causes[index].on:
                standing += 1
                if first == 0 or index + 1 == self.earliest:
                    first = index + 1
        self.earliest = first
        self.ready = standing < self.votes or self.bypass
        if not self.latched:
            self.tripped = not self.ready
            self.first_out = first if self.tripped else 0
            self.latched = self.tripped and self.latch and not self.starting  # inputs are still arriving then

    @method(Role.OPERATOR)
    def reset(self) -> None:
        """Release the outputs. They stay where they are until a controller or an operator moves them."""
        if not (self.ready or self.bypass):
            raise Refused(Outcome.WRONG_MODE, "the cause of the trip still stands")
        self.tripped = self.latched = False
        self.first_out = 0

    @method(Role.OPERATOR)
    def trip(self) -> None:
        """Trip it by hand, until Reset is called."""
        if not self.tripped:
            self.first_out = self.count + 1
        self.tripped = self.latched = True

    def trip_in_doubt(self) -> None:
        """For a restart that cannot tell whether it had tripped, or what had tripped it."""
        if not (self.latched and self.first_out):
            self.first_out = self.count + 2
        self.tripped = self.latched = True


class Hold(Block):
    """One interlock's hold on one output. Those on the same output form a chain, in which the first has its way."""

    tripped: bool = internal()
    value: float = internal()
    behind: Force = internal()
    force: Force = internal()

    def scan(self, dt: float) -> None:
        self.force.active = self.tripped or self.behind.active
        self.force.value = self.value if self.tripped else self.behind.value


class Check(Block):
    """Whether a trip has reached one valve or slave. Those of an interlock form a chain, which names the first."""

    tripped: bool = internal()
    feedback: Feedback = internal()
    expected: float = internal()
    number: int = internal()
    before: int = internal()
    blocked: int = internal()

    def scan(self, dt: float) -> None:
        reached = abs(self.feedback.value - self.expected) <= NEAR_ENOUGH and not self.feedback.unknown
        self.blocked = self.number if self.tripped and not reached and self.before == 0 else self.before
