"""The server's part in real I/O."""

import asyncio
import os
import select
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from functools import partial

from controllers.channel import Device
from twin.engine.commands import SYSTEM, Invoke
from twin.engine.link import Link
from twin.field.exchange import CLOSE_TIME, Exchange, release_outputs

held_exchange = partial(Exchange, held=True)


@asynccontextmanager
async def driving_outputs(link: Link) -> AsyncIterator[None]:
    """Let a `held_exchange` write. Enter this last, when nothing can fail the start any more."""
    devices = link.plant.of_type(Device)
    if devices:
        await link.submit([Invoke(release_outputs)], SYSTEM)
    try:
        yield
    finally:
        if devices and link.ended.is_set():
            await asyncio.to_thread(_outwait, link.image.record(devices[0]).process)


def _outwait(process: int) -> None:
    """The scan has died, and the drivers are making outputs safe. In a container our exit would end them."""
    with suppress(AttributeError, OSError):
        handle = os.pidfd_open(process)
        select.select([handle], [], [], CLOSE_TIME)
        os.close(handle)
