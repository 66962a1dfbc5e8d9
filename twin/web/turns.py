"""Long work on the event loop, in turns short enough that OPC UA does not notice."""

import asyncio
import time
from collections.abc import Iterable
from typing import TypeVar

T = TypeVar("T")

TURN = 0.003


async def in_turns(work: Iterable[T | None]) -> list[T]:
    """Collect what `work` yields, less each None, and let other tasks run in between."""
    results, turn_ends = [], time.perf_counter() + TURN
    for result in work:
        if result is not None:
            results.append(result)
        if time.perf_counter() > turn_ends:
            await asyncio.sleep(0)
            turn_ends = time.perf_counter() + TURN
    return results
