"""The table of docs/performance.md: a site of 10,000 loops, and the comparisons with other servers. Linux only.

python benchmarks/refinery.py                     everything; about 25 minutes
python benchmarks/refinery.py --minutes 1 site    only the rows about the large plant, held for one minute
"""

import argparse
import asyncio
import logging
import multiprocessing
import os
import platform
import random
import statistics
import tempfile
import time
from contextlib import AsyncExitStack, suppress
from itertools import pairwise

from asyncua import ua
from large_plant import Site, client_for, node, site_of
from publishing import CASES, Counter, cost

PERIOD = 0.1
CLIENTS = 10
PARTS = ("site", "publishing", "services", "offline")
SCRAPE_INTERVAL = 15
# Ten values of each loop that move in every scan. One that can rest at a limit would be rightly left undelivered.
MOVING = (
    "FIC-{}.PV", "FIC-{}.OP", "FIC-{}.PID.Output", "FT-{}.PV", "FV-{}.OP", "Twin.head{}.value",
    "Twin.line{}.flow", "Twin.line{}.velocity", "Twin.line{}.drive", "Twin.line{}.effective_friction",
)  # fmt: skip


def row(measure: str, target: str, reached: str, method: str) -> None:
    print(f"| {measure} | {target} | {reached} | {method} |", flush=True)


def flow_loops(loops: int) -> range:
    return range(10001, 10001 + loops // 2)


async def scans_during(site: Site, work) -> dict[str, float]:
    before, server, scanner = await site.scan_counts(), site.process, site.scanner()
    server.cpu_percent(), scanner.cpu_percent()  # the next call gives the share since this one
    await work
    loads = {"server": server.cpu_percent(), "scanner": scanner.cpu_percent()}
    gained = {key: count - before[key] for key, count in (await site.scan_counts()).items()}
    share = 100 * gained["punctual"] / gained["ticks"]
    return gained | loads | {"mean": gained["seconds"] / gained["scans"], "share": share}


async def keep_scraping(site: Site, seconds: float, interval: float) -> None:
    end = time.monotonic() + seconds
    while (left := end - time.monotonic()) > 0:
        await asyncio.sleep(min(interval, left))
        await site.scrape()


def witness(seconds: float, stalls) -> None:
    """Count the times that the machine itself stood still for a period."""
    with suppress(OSError):
        os.nice(-10)
    last = end = time.monotonic()
    while last < end + seconds:
        time.sleep(0.01)
        stalls.value += time.monotonic() - last > PERIOD
        last = time.monotonic()


async def hold(site: Site, seconds: float) -> dict[str, float]:
    context = multiprocessing.get_context("spawn")
    stalls = context.Value("i")
    (watching := context.Process(target=witness, args=(seconds, stalls))).start()
    found = await scans_during(site, keep_scraping(site, seconds, SCRAPE_INTERVAL))
    watching.join()
    memory = {"megabytes": site.megabytes(), "peak": site.peak_megabytes()}
    return found | memory | {"stalls": stalls.value, "ready": site.ready_seconds}


async def many_items(site: Site, loops: int, seconds: float) -> str:
    moving = [node(name.format(number)) for number in flow_loops(loops) for name in MOVING]
    share = loops  # each client takes as many items as there are loops; each value is wanted by two of them
    async with AsyncExitStack() as stack:
        counters = [Counter(await stack.enter_async_context(client_for(site.url))) for _ in range(CLIENTS)]
        for index, counter in enumerate(counters):
            await counter.subscribe((2 * moving)[index * share : (index + 1) * share], 1.0)
        await asyncio.sleep(3)
        for counter in counters:
            counter.arrivals.clear()
        found = await scans_during(site, keep_scraping(site, seconds, SCRAPE_INTERVAL))
        for counter in counters:
            await counter.stop()
    due = delivered = late = 0
    for counter in counters:
        times, counts = zip(*counter.arrivals, strict=True)
        due += share * round(times[-1] - times[0])
        delivered += sum(counts[1:])
        late = max(late, *(after - before - 1 for before, after in pairwise(times)))
    return (
        f"{delivered:,} of {due:,} values; the latest {late:.2f} s late; "
        f"the server at {found['server']:.0f} % of a core"
    )


def saturate(url: str, loops: int, seconds: float, ready) -> None:
    """Keep several Reads of 1,000 nodes, and a stream of writes, waiting at the server."""
    logging.basicConfig(level=logging.CRITICAL)

    async def flood() -> None:
        os.nice(5)  # as if on machines of their own: on few cores they would take the server's time
        read = ua.ReadRequest()
        read.Parameters.NodesToRead = [
            ua.ReadValueId(node(f"FIC-{number}.PV"), ua.AttributeIds.Value) for number in flow_loops(loops)[:1000]
        ]
        async with client_for(url) as client:
            ready.release()
            end = time.monotonic() + seconds

            async def reading() -> None:
                while time.monotonic() < end:
                    await client.uaclient.protocol.send_request(read)

            async def writing() -> None:
                while time.monotonic() < end:
                    target = client.get_node(node(f"FIC-{random.choice(flow_loops(loops))}.SP"))
                    await target.write_value(random.uniform(4, 8))

            await asyncio.gather(writing(), *(reading() for _ in range(4)))

    asyncio.run(flood())


async def saturated(site: Site, loops: int, seconds: float) -> dict[str, float]:
    context = multiprocessing.get_context("spawn")
    ready = context.Semaphore(0)
    clients = [context.Process(target=saturate, args=(site.url, loops, seconds + 2, ready)) for _ in range(3)]
    for client in clients:
        client.start()
    for _ in clients:
        await asyncio.to_thread(ready.acquire, timeout=120)
    found = await scans_during(site, keep_scraping(site, seconds, 1))
    for client in clients:
        client.join()
    return found


async def writes_a_second(site: Site, loops: int, seconds: float) -> float:
    async with client_for(site.url) as client:
        count, end = 0, time.monotonic() + seconds
        while time.monotonic() < end:
            await client.get_node(node(f"FIC-{random.choice(flow_loops(loops))}.SP")).write_value(random.uniform(4, 8))
            count += 1
    return count / seconds


async def write_to_notification(site: Site, writes: int) -> list[float]:
    heard: asyncio.Queue[float] = asyncio.Queue()

    class Listener:
        def datachange_notification(self, _node, value, _data) -> None:
            heard.put_nowait(value)

    async with client_for(site.url) as client:
        setpoint, delays = client.get_node(node("FIC-10001.SP")), []
        subscription = await client.create_subscription(1000 * PERIOD, Listener())
        await subscription.subscribe_data_change(setpoint, sampling_interval=1000 * PERIOD)
        for _ in range(writes):
            await asyncio.sleep(random.uniform(0, PERIOD))
            value, started = random.uniform(4, 8), time.monotonic()
            await setpoint.write_value(value)
            while await heard.get() != value:
                pass
            delays.append(time.monotonic() - started)
    return delays


async def scraping(site: Site, scrapes: int) -> str:
    async with client_for(site.url) as client:
        times, slowest_read, size = [], 0.0, 0
        for _ in range(scrapes):
            started, scrape = time.monotonic(), asyncio.ensure_future(site.scrape())
            while not scrape.done():
                asked = time.monotonic()
                await client.get_node(node("FIC-10001.PV")).read_value()
                slowest_read = max(slowest_read, time.monotonic() - asked)
                await asyncio.sleep(0.005)
            times.append(time.monotonic() - started)
            size = len(scrape.result())
    return (
        f"{statistics.median(times):.2f} s, at worst {max(times):.2f} s, for {size / 1e6:.0f} MB; "
        f"the slowest Read meanwhile took {1000 * slowest_read:.0f} ms"
    )


async def site_rows(loops: int, minutes: float) -> None:
    short = min(60.0, 60 * minutes)
    with site_of(10):
        pass  # fills the cache of kernels
    with site_of(loops // 10) as site:
        small = await hold(site, short)
    with tempfile.TemporaryDirectory() as data:
        with site_of(loops, data=data) as site:
            large = await hold(site, 60 * minutes)
            size_rows(loops, minutes, small, large)
            await client_rows(site, loops, short, large["share"])
        with site_of(loops, data=data) as site:
            reached = f"{site.ready_seconds:.1f} s; {site.peak_megabytes() / 1000:.2f} GB at the peak"
            row("Starting it again, from its stored state", "20 s; 1.5 GB", reached, "After an orderly stop")


def size_rows(loops: int, minutes: float, small: dict[str, float], large: dict[str, float]) -> None:
    row(
        f"{loops:,} loops with their twins, at 100 ms",
        "a scan under 10 ms; no overruns",
        f"{1000 * large['mean']:.1f} ms; {large['overruns']:.0f} overruns, {large['stalls']} stalls of the machine; "
        f"the scan's process at {large['scanner']:.0f} % of a core and the server's at {large['server']:.0f} %",
        f"Mean of the server's own histogram over {minutes:g} min, scraped every {SCRAPE_INTERVAL} s",
    )
    row(
        "Starting that plant",
        "20 s; 1.5 GB",
        f"{large['ready']:.1f} s; {large['megabytes'] / 1000:.2f} GB, and {large['peak'] / 1000:.2f} GB at the peak",
        "To the ready line, kernels compiled; resident memory of all processes at the end of the above",
    )
    growth = {key: large[key] / small[key] for key in ("mean", "ready", "megabytes")}
    row(
        f"From {loops // 10:,} to {loops:,} loops",
        "at most 11 times",
        "scan {mean:.1f}, start {ready:.1f}, memory {megabytes:.1f} times".format(**growth),
        f"The smaller plant: {1000 * small['mean']:.2f} ms, {small['ready']:.1f} s, {small['megabytes']:.0f} MB",
    )


async def client_rows(site: Site, loops: int, seconds: float, idle_share: float) -> None:
    row(f"Scraping {loops:,} loops", "1 s, without stalling OPC UA", await scraping(site, 10), "Ten scrapes")
    delays = await write_to_notification(site, round(5 * seconds))
    row(
        "Write to notification",
        "99 % within 300 ms",
        f"median {1000 * statistics.median(delays):.0f} ms; 99 % within "
        f"{1000 * statistics.quantiles(delays, n=100, method='inclusive')[98]:.0f} ms",
        f"{len(delays)} setpoints at random moments, on that plant; sampled and published at 100 ms",
    )
    row(
        "Writes, one after another",
        "",
        f"{await writes_a_second(site, loops, seconds / 6):.0f} a second",
        "One client on that plant; each write is on the disk before it is answered",
    )
    row(
        f"{CLIENTS * loops:,} monitored items at 1 s over {CLIENTS} clients",
        "all delivered, none over 1 s late",
        await many_items(site, loops, seconds),
        f"Values of that plant that move in every scan, for {seconds:.0f} s",
    )
    for niceness in dict.fromkeys([site.scanner().nice(), site.process.nice()]):
        site.scanner().nice(niceness)
        busy = await saturated(site, loops, seconds)
        row(
            f"Scan lateness under load, at {'ordinary' if niceness == site.process.nice() else 'raised'} priority",
            "99 % within 5 ms",
            f"{busy['share']:.1f} % within 5 ms; idle {idle_share:.1f} %; {busy['overruns']:.0f} overruns",
            f"Three niced processes reading and writing flat out and a scrape a second, for {seconds:.0f} s; "
            f"the server at {busy['server']:.0f} % of a core",
        )


def publishing_rows() -> None:
    costs = {name: asyncio.run(cost(name, 5000, 12)) for name in ("looptwin", "asyncua", "node-opcua")}
    for case in CASES:
        ours, stock, other = (cases[case]["microseconds"] for cases in costs.values())
        delivered = ", ".join(f"{cases[case]['values_per_second'] / 100:.0f}" for cases in costs.values())
        ratios = f"{stock / ours:.0f} times less than asyncua, {other / ours:.0f} than node-opcua" if ours > 0 else ""
        row(
            f"Server CPU for each delivered value, {case}",
            "30 times less than stock asyncua",
            f"{ours:.2f} µs: {ratios or 'below the noise'}",
            f"`publishing.py`: 5,000 Doubles at 2 Hz, above idle; of them the three delivered {delivered} %",
        )


def service_rows() -> None:
    from read_browse import measure

    ours, stock = (asyncio.run(measure(name, 10_000, 5)) for name in ("looptwin", "asyncua"))
    for service in ("read", "browse"):
        first, again = (stock[f"{service}, {when}"] / ours[f"{service}, {when}"] for when in ("first", "again"))
        row(
            f"{service.title()} of 10,000 nodes",
            "3 times faster than stock asyncua",
            f"{1000 * ours[f'{service}, again']:.0f} ms: {again:.1f} times faster; the first time {first:.1f}",
            "`read_browse.py`: one request, without the client's codec",
        )


def offline_row() -> None:
    from offline import measure

    found = measure()
    row(
        "The heat-exchanger scenario offline",
        "10 times faster than python-control",
        "{ratio:.0f} times faster; temperatures within {largest_pv_difference:.3f} °C".format(**found),
        "`offline.py`: the same cascade as one discrete `nlsys`",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", help=f"any of: {', '.join(PARTS)}")
    parser.add_argument("--loops", type=int, default=10_000)
    parser.add_argument("--minutes", type=float, default=10, help="for which the large plant is held")
    options = parser.parse_args()
    logging.basicConfig(level=logging.CRITICAL)
    parts = {
        "site": lambda: asyncio.run(site_rows(options.loops, options.minutes)),
        "publishing": publishing_rows,
        "services": service_rows,
        "offline": offline_row,
    }
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"unknown part: {', '.join(unknown)}")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    print("| Measure | Target | Reached | Method |\n|---|---|---|---|")
    for part in options.parts or PARTS:
        parts[part]()


if __name__ == "__main__":
    main()
