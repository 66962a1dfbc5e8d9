"""What a device may receive, and what its tags may show. Values are in counts: hundredths of a per cent."""

import math
from dataclasses import dataclass

FULL = 10_000
CREEP = 5.0  # counts a second: what the plant's PI laws ask for, from their constant error
LAW_SLACK = 150  # a law that starts again may add its proportional term, which is 50
SHELF_LIFE = 10.0  # seconds in which a command must reach the device, if it ever does
MOST_REPEATS = 5


@dataclass
class Command:
    value: int
    expires: float = math.inf
    void: str = ""  # why it must never arrive
    arrived: bool = False


class Register:
    """A value in a device. Its tag may be Good only with what it has held."""

    def __init__(self, tag, value, report):
        self.tag, self._report, self._history = tag, report, set()
        self.set(value)

    def set(self, value):
        self.held = value
        self._history.add(value)

    def shown(self, value):
        if value not in self._history:
            self._report("foreign value", f"{self.tag} is Good at {value}, which it never held; it holds {self.held}")


class Valve(Register):
    """An output. It is told what the operator does, and judges each write."""

    def __init__(self, tag, value, report, clock, safe=None, reverse=False):
        super().__init__(tag, value, report)
        self.safe, self.reverse, self._clock = safe, reverse, clock
        self.stopping = False
        self.may_trip = False
        self.law_writes = 0
        self.idle = "no law drives it"  # or empty, while one does
        self._idle_at = None  # the value whose arrival shows that the law has let go, and why it has
        self._commands = []
        self._standing = Command(value)  # what was last taken, which may be written again
        self._taken_at, self._repeats = clock.now, 0

    def raw(self, value):
        """From counts to the device's value, or back."""
        return FULL - value if self.reverse else value

    def command(self, value, void=""):
        self._commands.append(command := Command(value, void=void))
        return command

    def answered(self, command, refused):
        command.expires = self._clock.now + SHELF_LIFE
        if refused:
            command.void = "was refused"
            if command.arrived:
                self._report("late command", f"{self.tag} was sent {command.value}, and its client was told no")

    def is_new(self, value):
        return abs(value - self.held) > 2 * LAW_SLACK and all(command.value != value for command in self._commands)

    def run_law(self):
        self.idle, self._idle_at = "", None

    def end_law(self, value, why):
        """Writes of the law may still be on their way, but none can come after this value."""
        self._idle_at = value, why

    def zero(self):
        """The device has rebooted. Its last value may be restored for a while; no law may go on from the new one."""
        self.set(self.raw(0))
        self._standing.expires = min(self._standing.expires, self._clock.now + SHELF_LIFE)

    def start_again(self, why):
        """From now on the server must go on from what the device holds, and no earlier command may arrive."""
        self.stopping, self._standing, self._taken_at = False, Command(self.held), self._clock.now
        for command in self._commands:
            command.void = command.void or why

    def receive(self, value, stored):
        """A write has come. `stored` is what the device makes of it, or None if it does not take it."""
        if objection := self._objection(value):
            kind, why = objection
            self._report(kind, f"{self.tag} held {self.held} and was sent {value}, {why}")
        if stored is None:
            return
        self._repeats = self._repeats + 1 if value == self._standing.value and stored == self.held != value else 0
        if self._repeats == MOST_REPEATS:
            self._report("endless rewriting", f"{self.tag} rounds {value} to {stored}, and is sent it again and again")
        if value != self.held:
            self._take(value)
        self.set(stored)

    def _take(self, value):
        self._standing, self._taken_at = Command(value), self._clock.now
        values = [command.value for command in self._commands]
        for command in self._commands[: values.index(value)] if value in values else ():
            command.void = command.void or "a later command had replaced"
        if self._idle_at and value == self._idle_at[0]:
            self.idle, self._idle_at = self._idle_at[1], None

    def _objection(self, value):
        now, standing = self._clock.now, self._standing
        if value == self.held or (self.stopping and value == self.safe) or (self.may_trip and value == 0):
            return None
        if value == standing.value and now <= standing.expires:
            return None
        command = next((command for command in self._commands if command.value == value), None)
        if command and not command.void and now <= command.expires:
            command.arrived = True
            return None
        reach = LAW_SLACK + 2 * CREEP * (now - self._taken_at)
        if not self.idle and abs(value - standing.value) <= reach:
            self.law_writes += 1
            return None
        if command:
            return "late command", f"which {command.void or 'was asked for long ago'}"
        if abs(value - self.held) > reach:
            return "unasked write", "which nothing asked for"
        if self.held == self.raw(0) and not self.idle:
            return "followed a reboot", "by a law that went on from a zeroed register"
        return "moved by itself", f"although {self.idle}"


def judge_stop(status, said, unsafe, reachable):
    """`unsafe` are the tags that are not in their shutdown state. `status` is None if the server was killed."""
    if status in (0, 1) and unsafe:
        yield "silent unsafe stop", f"the exit status is {status}, and these are not safe: {', '.join(unsafe)}"
    elif status is not None and (unnamed := [tag for tag in unsafe if tag not in said]):
        yield "silent unsafe stop", f"these are not safe, and were not named: {', '.join(unnamed)}"
    if abandoned := [tag for tag in unsafe if tag in reachable]:
        yield (
            "abandoned output",
            f"their devices would have taken a write, and they are not safe: {', '.join(abandoned)}",
        )
