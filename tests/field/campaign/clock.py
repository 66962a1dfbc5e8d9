"""Time that a busy machine cannot use up."""

import asyncio
import time

TICK = 0.02


class Clock:
    """Counts only the time in which this process was running, so that its own hold-ups are not blamed on the server."""

    def __init__(self):
        self.now = 0.0
        self._lags = []

    async def run(self):
        while True:
            before = time.monotonic()
            await asyncio.sleep(TICK)
            passed = time.monotonic() - before
            self.now += min(passed, 2 * TICK)
            if passed > 2 * TICK:
                self._lags.append((self.now, passed))

    def longest_lag(self, since):
        return max((lag for when, lag in self._lags if when >= since), default=0.0)

    async def sleep(self, seconds):
        await self.until(lambda: False, seconds)

    async def until(self, condition, patience):
        """Whether the condition came true."""
        end = self.now + patience
        while not condition():
            if self.now > end:
                return False
            await asyncio.sleep(TICK)
        return True
