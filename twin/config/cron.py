"""Cron expressions, as crontab reads them."""

import re
from datetime import tzinfo
from typing import Any

_DAYS = ["sun", "mon", "tue", "wed", "thu", "fri", "sat"]


def cron_trigger(expression: str, timezone: tzinfo) -> Any:
    """The APScheduler trigger for five fields, or six with seconds first. Raises ValueError."""
    from apscheduler.triggers.combining import OrTrigger
    from apscheduler.triggers.cron import CronTrigger

    fields = expression.lower().split()
    if len(fields) not in (5, 6) or len(expression) > 500:
        raise ValueError("a cron expression is minute, hour, day, month and weekday, perhaps with seconds first")
    second, minute, hour, day, month, weekday = ["0", *fields][-6:]
    weekdays = _weekdays(weekday)

    def on(day: str, weekdays: str) -> Any:
        return CronTrigger(None, month, day, None, weekdays, hour, minute, second, timezone=timezone)

    # In a crontab, a day of the month and a day of the week are alternatives.
    either = not day.startswith("*") and not weekday.startswith("*")
    return OrTrigger([on(day, "*"), on("*", weekdays)]) if either else on(day, weekdays)


def _weekdays(field: str) -> str:
    """By name, because APScheduler counts from Monday and cron from Sunday."""
    numbered = re.sub("|".join(_DAYS), lambda name: str(_DAYS.index(name[0])), field)
    days: set[int] = set()
    for part in numbered.split(","):
        found = re.fullmatch(r"(?:\*|([0-7])(?:-([0-7]))?)(?:/([1-7]))?", part)
        if not found:
            raise ValueError(f"'{field}' is not a day of the week: write 0 to 7, from Sunday, or mon-fri")
        first = int(found[1] or 0)
        last = int(found[2]) if found[2] else first if found[1] and not found[3] else 6
        days.update(day % 7 for day in range(first, last + 1 + 7 * (last < first), int(found[3] or 1)))
    return ",".join(_DAYS[day] for day in sorted(days))
