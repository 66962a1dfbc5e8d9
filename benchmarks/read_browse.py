"""Read and Browse of 10,000 nodes in one request, beside stock asyncua.

The time is from sending the encoded request to having the whole response, so the client's own codec is left out. The
first request finds none of our nodes made yet; "again" is the median of those after it. Browse finds two properties on
each of asyncua's variables, and on each of ours a history configuration too.
"""

import argparse
import asyncio
import json
import logging
import statistics
import time

from asyncua import Client, ua
from asyncua.ua.ua_binary import from_binary
from opcua_peers import node_ids, running


async def _timed(client: Client, request: object, response: type) -> tuple[float, list]:
    protocol = client.uaclient.protocol
    pending = protocol._send_request(request, 600)  # encodes and writes, and does not wait
    started = time.perf_counter()
    data = await pending
    return time.perf_counter() - started, from_binary(response, data).Results


async def measure(name: str, count: int, repeats: int) -> dict[str, float]:
    read, browse = ua.ReadRequest(), ua.BrowseRequest()
    read.Parameters.TimestampsToReturn = ua.TimestampsToReturn.Both
    read.Parameters.NodesToRead = [ua.ReadValueId(node, ua.AttributeIds.Value) for node in node_ids(count)]
    browse.Parameters.NodesToBrowse = [
        ua.BrowseDescription(
            node, ua.BrowseDirection.Forward, ua.NodeId(ua.ObjectIds.HierarchicalReferences), True, 0, 63
        )
        for node in node_ids(count)
    ]
    figures = {}
    for label, request, response in (("read", read, ua.ReadResponse), ("browse", browse, ua.BrowseResponse)):
        with running(
            name, count, changing=False
        ) as server:  # a new one, so that the first request finds nothing cached
            async with await server.client() as client:
                times = []
                for _ in range(1 + repeats):
                    seconds, results = await _timed(client, request, response)
                    assert len(results) == count
                    assert all(
                        one.StatusCode.is_good() and (label == "read" or len(one.References) >= 2) for one in results
                    )
                    times.append(seconds)
        figures |= {f"{label}, first": times[0], f"{label}, again": statistics.median(times[1:])}
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nodes", type=int, default=10_000)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--json", action="store_true")
    options = parser.parse_args()
    logging.basicConfig(level=logging.CRITICAL)
    ours, stock = (asyncio.run(measure(name, options.nodes, options.repeats)) for name in ("looptwin", "asyncua"))
    if options.json:
        print(json.dumps({"looptwin": ours, "asyncua": stock}, indent=2))
        return
    print(f"{'':16}{'looptwin':>12}{'asyncua':>12}{'ratio':>8}")
    for label in ours:
        print(f"{label:16}{1000 * ours[label]:9.1f} ms{1000 * stock[label]:9.1f} ms{stock[label] / ours[label]:8.1f}")


if __name__ == "__main__":
    main()
