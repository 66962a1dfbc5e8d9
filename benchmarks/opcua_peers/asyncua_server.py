"""A stock asyncua server: COUNT PERIOD CERTIFICATE_FOLDER. It writes values by asyncua's quickest way."""

import asyncio
import random
import sys
from datetime import UTC, datetime
from pathlib import Path

from asyncua import Server, ua


async def main(count: int, period: float, folder: Path) -> None:
    server = Server()
    await server.init()
    server.set_endpoint("opc.tcp://127.0.0.1:0")
    await server.load_certificate(folder / "certificate.der")
    await server.load_private_key(folder / "private-key.pem")
    await server.register_namespace("urn:benchmark")
    variables = []
    for number in range(10001, 10001 + count):
        if number % 100 == 1:  # adding a node takes asyncua as long as its parent has children
            area = await server.nodes.objects.add_folder(2, f"Area {number}")
        tag = await area.add_object(ua.NodeId(f"FT-{number}", 2), f"2:FT-{number}")
        variable = await tag.add_variable(ua.NodeId(f"FT-{number}.PV", 2), "2:PV", 0.0)
        variables.append(variable.nodeid)
        if not period:  # for Browse, the same references as ours
            for name, value in (("EURange", ua.Range(0, 20)), ("EngineeringUnits", ua.EUInformation())):
                await variable.add_property(ua.NodeId(f"FT-{number}.PV.{name}", 2), f"0:{name}", value)
    async with server:
        print(f"opc.tcp://127.0.0.1:{server.bserver.port}", flush=True)
        loop = asyncio.get_running_loop()
        while period:
            await asyncio.sleep(period - loop.time() % period)
            now = datetime.now(UTC)
            for variable in variables:
                value = ua.DataValue(ua.Variant(random.gauss(5, 0.015)), SourceTimestamp=now, ServerTimestamp=now)
                await server.write_attribute_value(variable, value)
        await asyncio.Event().wait()


if __name__ == "__main__":
    asyncio.run(main(int(sys.argv[1]), float(sys.argv[2]), Path(sys.argv[3])))
