"""Drawing a round from its seed: one fault of the server, and an episode for each device."""

import random
from dataclasses import dataclass

from .device import TIMEOUT

RUNNING = (
    "scan stall",
    "server stall",
    "drivers stall",
    "drivers frozen",
    "drivers killed",
    "clock step",
    "console paused",
)
ENDING = ("stop", "server killed", "scan killed", "orphaned drivers", "disk full", "state damaged", "stop in a stall")
SERVER_FAULTS = ("none",) * 8 + RUNNING + ENDING + ("stop",)

STATES = ("dead", "slow", "rounding", "ignoring", "wrong echo")
ANY_LINK = (
    "late",
    "late twice",
    "partial",
    "split",
    "missing",
    "busy",
    "dead",
    "slow",
    "rounding",
    "ignoring",
    "reboot",
)
MODBUS_ONLY = ("wrong unit", "wrong function", "wrong length", "wrong check", "wrong echo")


@dataclass(frozen=True)
class Fault:
    kind: str
    at: float  # seconds into the episode
    seconds: float  # how late an answer is, or how long a state lasts
    on_write: bool

    def __str__(self):
        return f"{self.kind}{' on a write' * self.on_write} at {self.at} s ({self.seconds} s)"


@dataclass(frozen=True)
class Episode:
    faults: tuple[Fault, ...]
    commands: tuple[float, ...]  # when the operator moves the valve in Manual
    stance: str  # how the operator leaves the other loop before a restart: auto, manual or tripped


@dataclass(frozen=True)
class Round:
    seed: int
    number: int
    server_fault: str

    def dice(self, purpose):
        return random.Random(f"{self.seed}/{self.number}/{purpose}")

    def episode(self, device):
        dice = self.dice(device.name)
        kinds = ANY_LINK + MODBUS_ONLY * (device.link != "opcua")
        if device.link.startswith(("rtu", "serial")):  # where answers are not numbered
            kinds += ("late", "late twice")
        if self.server_fault in ENDING:  # these last through the stop; a reboot after it would undo it
            kinds = (*(kind for kind in kinds if kind != "reboot"), "dead", "dead", "slow", "busy")
        count = dice.randint(1, 3) if self.server_fault == "none" else dice.randint(0, 2)
        faults = tuple(_fault(kind, device, dice) for kind in dice.sample(kinds, count))
        commands = tuple(sorted(round(dice.uniform(0, 2), 2) for _ in range(dice.randint(1, 3))))
        return Episode(faults, commands, dice.choice(("auto", "manual", "tripped")))


def draw(seed, number):
    """Server faults are dealt from a shuffled pack, so that each comes up in any long enough run."""
    deal, place = divmod(number, len(SERVER_FAULTS))
    return Round(seed, number, random.Random(f"{seed}/{deal}").sample(SERVER_FAULTS, len(SERVER_FAULTS))[place])


def _fault(kind, device, dice):
    if kind in STATES or kind == "reboot":
        seconds, on_write = dice.uniform(1, 3), False
    else:
        seconds = TIMEOUT * dice.triangular(0.8, 5, 1.5) if kind in ("late", "late twice", "split") else 0
        on_write = kind == "busy" if device.link == "opcua" else dice.random() < (0.7 if kind == "busy" else 0.3)
    return Fault(kind, round(dice.uniform(0, 1.5), 2), round(seconds, 2), on_write)
