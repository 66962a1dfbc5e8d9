"""Server CPU for each delivered value, above idle, beside stock asyncua and node-opcua. Linux only.

    python benchmarks/publishing.py      5,000 Doubles changing at 2 Hz, one client, three cases

Idle is the same server with its values changing and nobody subscribed. It is measured before and after each
case. For our server the lower of the two is subtracted, and for the others the higher, so noise counts against us.
A server that cannot keep up also writes fewer values than when idle, so its row is marked: run on a quiet machine.
"""

import argparse
import asyncio
import json
import logging
import statistics
import struct
import time

from asyncua import Client, ua
from asyncua.ua.ua_binary import from_binary, nodeid_from_binary
from opcua_peers import PERIOD, SERVERS, Running, node_ids, running

CASES = ("plain", "encrypted", "queues and deadbands")
_DATA_CHANGE = ua.NodeId(ua.ObjectIds.DataChangeNotification_Encoding_DefaultBinary)
_ITEMS_PER_CALL = 1000
_WAITING_REQUESTS = 3
_SPAN = 4 * PERIOD  # the longest publishing interval


class Counter:
    """A subscriber that acknowledges messages and counts their values. It does not decode them, so that on a small
    machine it leaves the server its core."""

    def __init__(self, client: Client) -> None:
        self._client = client
        self._acknowledgements: list[ua.SubscriptionAcknowledgement] = []
        self.values = 0
        self.arrivals: list[tuple[float, int]] = []  # the time of each message, and how many values it held

    async def subscribe(self, nodes: list[ua.NodeId], interval: float, filtered: bool = False) -> None:
        create = ua.CreateSubscriptionRequest()
        create.Parameters = ua.CreateSubscriptionParameters(1000 * interval * (4 if filtered else 1), 3000, 10, 0, True)
        self._id = (await self._ask(create, ua.CreateSubscriptionResponse)).Parameters.SubscriptionId
        deadband = ua.DataChangeFilter(ua.DataChangeTrigger.StatusValue, ua.DeadbandType.Absolute, 0.001)
        for first in range(0, len(nodes), _ITEMS_PER_CALL):
            items = [
                ua.MonitoredItemCreateRequest(
                    ua.ReadValueId(node, ua.AttributeIds.Value),
                    ua.MonitoringMode.Reporting,
                    ua.MonitoringParameters(
                        handle, 1000 * interval, *((deadband, 10) if filtered else (None, 1)), True
                    ),
                )
                for handle, node in enumerate(nodes[first : first + _ITEMS_PER_CALL], first + 1)
            ]
            request = ua.CreateMonitoredItemsRequest()
            request.Parameters = ua.CreateMonitoredItemsParameters(self._id, ua.TimestampsToReturn.Both, items)
            for result in (await self._ask(request, ua.CreateMonitoredItemsResponse)).Results:
                result.StatusCode.check()
        self._tasks = [asyncio.create_task(self._publish()) for _ in range(_WAITING_REQUESTS)]

    async def stop(self) -> None:
        for task in self._tasks:
            if task.done():
                task.result()
            task.cancel()
        request = ua.DeleteSubscriptionsRequest()
        request.Parameters.SubscriptionIds = [self._id]
        await self._ask(request, ua.DeleteSubscriptionsResponse)

    async def _ask(self, request: object, response: type):
        answer = from_binary(response, await self._client.uaclient.protocol.send_request(request))
        answer.ResponseHeader.ServiceResult.check()
        return answer

    async def _publish(self) -> None:
        while True:
            request = ua.PublishRequest()
            request.Parameters.SubscriptionAcknowledgements, self._acknowledgements = self._acknowledgements, []
            data = await self._client.uaclient.protocol.send_request(request)
            nodeid_from_binary(data)
            from_binary(ua.ResponseHeader, data)
            _, available = struct.unpack("<Ii", data.read(8))
            data.skip(4 * max(available, 0) + 1)
            sequence_number, _, notifications = struct.unpack("<Iqi", data.read(16))
            if notifications > 0 and nodeid_from_binary(data) == _DATA_CHANGE:
                self.values += (count := struct.unpack("<Bii", data.read(9))[2])
                self._acknowledgements.append(ua.SubscriptionAcknowledgement(self._id, sequence_number))
                self.arrivals.append((time.monotonic(), count))


async def measure(server: Running, seconds: float, counters: tuple[Counter, ...] = ()) -> tuple[float, float]:
    """Cores used and values delivered each second, after a span of settling. The cores are the median of the spans,
    so that a checkpoint or a garbage collection that falls in one of them counts neither as idle nor as publishing."""
    await asyncio.sleep(_SPAN)
    for counter in counters:
        counter.values = 0
    began, spans = time.monotonic(), []
    for _ in range(max(round(seconds / _SPAN), 1)):
        started, used = time.monotonic(), server.cpu_seconds()
        await asyncio.sleep(_SPAN)
        spans.append((server.cpu_seconds() - used) / (time.monotonic() - started))
    return statistics.median(spans), sum(counter.values for counter in counters) / (time.monotonic() - began)


async def cost(name: str, items: int, seconds: float) -> dict[str, dict[str, float]]:
    results = {}
    with running(name, items) as server:
        idle_before, _ = await measure(server, seconds)
        for case in CASES:
            async with await server.client(encrypted=case == "encrypted") as client:
                counter = Counter(client)
                await counter.subscribe(node_ids(items), PERIOD, filtered=case == CASES[2])
                busy, rate = await measure(server, seconds, (counter,))
                await counter.stop()
            idle_after, _ = await measure(server, seconds)
            idle = (min if name == "looptwin" else max)(idle_before, idle_after)
            results[case] = {
                "microseconds": 1e6 * (busy - idle) / rate,
                "values_per_second": rate,
                "idle_cores": idle,
            }
            idle_before = idle_after
    return results


def report(results: dict[str, dict[str, dict[str, float]]], items: int) -> None:
    print(f"{'case':22}{'server':12}{'µs a value':>12}{'values/s':>10}{'idle cores':>12}{'× ours':>8}")
    for case in CASES:
        ours = results["looptwin"][case]["microseconds"] if "looptwin" in results else 0
        for name, cases in results.items():
            spent, rate, idle = cases[case].values()
            note = "  fell behind" if rate < 0.8 * items / PERIOD else "  below the noise" if spent <= 0 else ""
            ratio = f"{spent / ours:.0f}" if ours > 0 else "-"
            print(f"{case:22}{name:12}{spent:12.2f}{rate:10.0f}{idle:12.3f}{ratio:>8}{note}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--items", type=int, default=5000)
    parser.add_argument("--seconds", type=float, default=12, help="of each measurement; best a multiple of 2")
    parser.add_argument("--servers", nargs="+", choices=SERVERS, default=SERVERS)
    parser.add_argument("--json", action="store_true")
    options = parser.parse_args()
    logging.basicConfig(level=logging.CRITICAL)
    results = {name: asyncio.run(cost(name, options.items, options.seconds)) for name in options.servers}
    print(json.dumps(results, indent=2)) if options.json else report(results, options.items)


if __name__ == "__main__":
    main()
