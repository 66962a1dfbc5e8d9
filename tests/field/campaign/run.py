"""Sharing rounds among several servers, and counting what happened."""

import asyncio
import logging
import tempfile
from collections import Counter, deque
from dataclasses import dataclass, field
from pathlib import Path

from .clock import Clock
from .episode import NoRecovery
from .opcua import Upstream
from .server import FAKETIME
from .site import Site

HERE = Path(__file__).parents[3]


@dataclass
class Tally:
    violations: list = field(default_factory=list)  # the first of each kind in each episode
    episodes: Counter = field(default_factory=Counter)  # by link; only those in which a fault struck
    device_faults: Counter = field(default_factory=Counter)  # the episodes in which each struck
    server_faults: Counter = field(default_factory=Counter)  # rounds

    def count(self, round, devices):
        self.server_faults[round.server_fault] += 1
        for device in devices:
            self.device_faults.update(device.struck.keys())
            self.episodes[device.link] += bool(device.struck) or round.server_fault != "none"


async def run(rounds, source=HERE, servers=2, patience=60.0, say=lambda text: None, logs=None):
    """`patience` is the seconds allowed for each step of a recovery. `logs` is a folder for what the servers said."""
    if (fake_clock := any(round.server_fault == "clock step" for round in rounds)) and not FAKETIME:
        raise RuntimeError("clock steps need libfaketime, which Debian has as a package of that name")
    logging.getLogger("asyncua").setLevel(logging.CRITICAL + 1)
    tally, waiting, clock, upstream, seen = Tally(), deque(rounds), Clock(), Upstream(), set()

    def report(violation):
        if (key := (violation.kind, violation.round, violation.device)) not in seen:
            seen.add(key)
            tally.violations.append(violation)
            say(str(violation))

    async def play(site, round):
        began = clock.now
        try:
            await site.play(round)
        finally:
            if site.begun is round:
                tally.count(round, site.devices)
            say(f"round {round.number} ({round.server_fault}) took {clock.now - began:.0f} s")
            if logs:
                (logs / f"{round.number}.log").write_text(site.take_log())

    async def work():
        while waiting:
            round = waiting.popleft()
            with tempfile.TemporaryDirectory() as folder:
                async with Site(Path(folder), source, clock, upstream, patience, report, fake_clock) as site:
                    await site.open(round)
                    try:
                        await play(site, round)
                        while waiting:
                            await play(site, waiting.popleft())
                    except NoRecovery:
                        continue  # with a new server and new devices

    await upstream.open()
    ticking = asyncio.create_task(clock.run())
    try:
        async with asyncio.TaskGroup() as sites:
            for _ in range(servers):
                sites.create_task(work())
    finally:
        ticking.cancel()
        await upstream.server.stop()
    return tally
