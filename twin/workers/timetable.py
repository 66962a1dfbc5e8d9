"""When a worker is due: APScheduler's triggers, asked in plant time."""

import math
from collections.abc import Callable
from datetime import UTC, datetime, timedelta

from twin.config.workers import WorkerPlan

OFFLINE_START = datetime(2001, 1, 1)  # a Monday


class Timetable:
    """The calendar is plant time counted from an origin. While a plant keeps real time it is the wall clock.

    Intervals are always counted in plant time, so no step of the wall clock disturbs them.
    """

    def __init__(self, plan: WorkerPlan, scan: float, time: float, wall_clock: Callable[[], float] | None) -> None:
        from apscheduler.triggers.interval import IntervalTrigger  # a plant without workers does without

        self._zone, self._scan, self._is_cron = plan.timezone, scan, plan.cron is not None
        self._wall_clock = None if plan.start else wall_clock
        start = plan.start or OFFLINE_START.replace(tzinfo=self._zone)
        self._origin = self._wall_clock() - time if self._wall_clock else start.timestamp()
        self._trigger = plan.cron or IntervalTrigger(seconds=plan.interval, start_date=_instant(0), timezone=UTC)
        self._next = self._first_from(time - scan / 2)

    @property
    def due(self) -> float:
        """The plant time of the next run."""
        return self._next - self._offset

    def now(self, time: float) -> datetime:
        return _instant(self._origin + time).astimezone(self._zone)

    def follow_wall_clock(self, time: float) -> None:
        if self._wall_clock:
            self._origin = self._wall_clock() - time

    def leave_wall_clock(self) -> None:
        self._wall_clock = None

    def pass_by(self, time: float) -> None:
        """Be due next after `time`. However many runs were missed, they count as one."""
        self._next = self._first_from(time + self._scan / 2)

    @property
    def _offset(self) -> float:
        return self._origin if self._is_cron else 0.0

    def _first_from(self, time: float) -> float:
        found = self._trigger.get_next_fire_time(None, _instant(self._offset + time).astimezone(self._zone))
        return found.timestamp() if found else math.inf


def _instant(seconds: float) -> datetime:
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=seconds)
