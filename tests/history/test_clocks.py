"""A wall clock that is wrong for a while, or is stepped for good."""

import asyncio
import time
from types import SimpleNamespace

import pytest

from tests.history.rig import PLANT, plant_of
from twin.engine.commands import SYSTEM
from twin.engine.engine import Engine
from twin.store import alarms, journal
from twin.store.database import Database

T0, DAY = 1.7e9, 86400
STEPS = [60 * DAY, 3600, -3600, 100 - T0]


@pytest.fixture
def clock(monkeypatch):
    """The wall clock of the journal and the alarm list. Set its `error`."""
    fake = SimpleNamespace(error=0.0, time=lambda: time.time() + fake.error, monotonic=time.monotonic)
    for module in (alarms, journal):
        monkeypatch.setattr(module, "time", fake)
    return fake


@pytest.fixture
def events(tmp_path):
    database = Database(tmp_path / journal.FILE, journal.SCHEMA)
    yield database
    database.close()


@pytest.mark.parametrize("error", STEPS)
def test_source_times_are_right_again_with_the_clock(error):
    now = T0
    engine = Engine(plant_of(PLANT + "  HS-1: {description: A switch}\n"), clock=lambda: now)
    for now in (T0 + error, T0 + 12):
        engine.scan()
        engine.scan()
        assert engine.image.read("FT-101.PV").time == pytest.approx(now, abs=1e-3)
        assert engine.image.read("HS-1.PV").time <= now + 1e-3
        engine.write("HS-1.PV", True)


@pytest.mark.parametrize("error", STEPS)
async def test_shelving_lasts_as_long_as_was_asked(clock, events, error):
    listed = alarms.AlarmList(plant_of(), journal.Journal(events), {}, lambda: asyncio.sleep(0))
    for name, seconds in (("FT-101.Alarm", 600), ("FT-201.Alarm", 0.05)):
        await listed.shelve(name, SYSTEM, seconds)
    for clock.error in (error, 0):
        for name in ("FT-101.Alarm", "FT-201.Alarm"):
            await listed.add_comment(name, SYSTEM, None, "any event")
        async with asyncio.timeout(20):
            while listed.conditions["FT-201.Alarm"].shelved:
                await asyncio.sleep(0.01)
        listed.follow_clock()
        condition = listed.conditions["FT-101.Alarm"]
        assert (condition.shelved_until - clock.time(), condition.time) == pytest.approx((600, clock.time()), abs=20)
    listed.close()
