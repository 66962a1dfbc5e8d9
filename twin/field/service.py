"""The server's part in real I/O."""

import asyncio
import os
import select
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager, suppress

from controllers.channel import Device
from twin.config.sections.modbus import ServedDevice
from twin.engine.commands import SYSTEM, Invoke
from twin.engine.link import Link
from twin.field.exchange import CLOSE_TIME, release_outputs


@asynccontextmanager
async def serve_field(link: Link) -> AsyncIterator[str]:
    """Serve the `modbus` section, if any, and yield its address. Let an Exchange that is `held` write.

    Enter this last, when nothing else can fail the start.
    """
    devices, address = link.plant.of_type(Device), ""
    async with AsyncExitStack() as services:
        if link.plant.extra(ServedDevice).mappings:
            from twin.field.served import serve_modbus  # a plant without that section does without pymodbus

            address = await services.enter_async_context(serve_modbus(link))
        if devices:
            await link.submit([Invoke(release_outputs)], SYSTEM)
        try:
            yield address
        finally:
            if devices and link.ended.is_set():
                await asyncio.to_thread(_outwait, link.image.record(devices[0]).process)


def _outwait(process: int) -> None:
    """The scan has died, and the drivers are making outputs safe. In a container our exit would end them."""
    with suppress(AttributeError, OSError):
        handle = os.pidfd_open(process)
        select.select([handle], [], [], CLOSE_TIME)
        os.close(handle)
