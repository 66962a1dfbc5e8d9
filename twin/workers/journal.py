"""Telling the server's listeners of the commands that workers have given in the scan's process."""

import asyncio
from typing import Any

from twin.engine.commands import Executed
from twin.engine.link import Link


def report_worker_commands(link: Link) -> None:
    telling: set[asyncio.Task[None]] = set()  # the event loop does not keep a task alive

    async def tell(event: Executed) -> None:
        for listener in link.on_results:
            await listener(*event)

    def hear(event: Any) -> None:
        if isinstance(event, Executed):
            telling.add(task := asyncio.create_task(tell(event)))
            task.add_done_callback(telling.discard)

    link.on_event.append(hear)
