"""Whether memory stays flat, and counters and clocks stay true, under long abuse on loopback.

python benchmarks/soak.py clients [--minutes 30]    1,000 loops, and clients that come, go, stall and vanish
python benchmarks/soak.py week [--speed 2000]       the demo through seven days of plant time
"""

import argparse
import asyncio
import collections
import logging
import random
import statistics
import time
from contextlib import suppress

from large_plant import Site, client_for, node, serving, site_of
from publishing import Counter

from twin import examples

LOOPS, PERIOD, VISITORS = 1000, 0.1, 6
WEEK = 7 * 86400
SESSION_TIMEOUT = 10.0
FLOW_LOOPS = range(10001, 10501)


async def visit(site: Site, ending: str) -> None:
    client = client_for(site.url)
    client.session_timeout = 1000 * SESSION_TIMEOUT
    await client.connect()
    counter, transport = Counter(client), client.uaclient.protocol.transport
    await counter.subscribe([node(f"FT-{number}.PV") for number in random.sample(FLOW_LOOPS, 300)], PERIOD)
    for _ in range(random.randint(1, 10)):
        loop = client.get_node(node(f"FIC-{random.choice(FLOW_LOOPS)}"))
        await loop.get_children()
        await client.get_node(node(f"{loop.nodeid.Identifier}.SP")).write_value(random.uniform(1.5, 17.5))  # and alarms
        await asyncio.sleep(random.uniform(0, 1))
    if ending == "leaves":
        await counter.stop()
        await client.disconnect()
        return
    if ending == "stalls":
        transport.pause_reading()
        await asyncio.sleep(random.uniform(5, 30))
    transport.abort()
    with suppress(Exception):  # whatever the client makes of its dead socket
        await counter.stop()
    with suppress(Exception):
        await client.disconnect()


async def read(site: Site, *names: str) -> list:
    async with client_for(site.url) as client:
        return await client.read_values([client.get_node(node(name)) for name in names])


def report_memory(samples: list[float]) -> None:
    parts = [samples[len(samples) * index // 6 : len(samples) * (index + 1) // 6] for index in range(6)]
    print("Memory in MB, by sixths of the run:", ", ".join(f"{statistics.median(part):.0f}" for part in parts if part))


def report_log(site: Site) -> None:
    after_ready = site.log.read_text().partition("Ctrl-C")[2].splitlines()[1:]
    print(f"The server logged {len(after_ready)} lines.", *after_ready[:20], sep="\n")


async def clients(minutes: float) -> None:
    endings: collections.Counter[str] = collections.Counter()
    with site_of(LOOPS, PERIOD) as site:
        (first_time, first_overruns), started = await read(site, "Simulation.Time", "Scan.Overruns"), time.monotonic()
        end, memory = started + 60 * minutes, []

        async def visitor() -> None:
            while time.monotonic() < end:
                ending = random.choice(["leaves", "leaves", "vanishes", "stalls"])
                await visit(site, ending)
                endings[ending] += 1

        async def observer() -> None:
            while time.monotonic() < end:
                await site.scrape()
                memory.append(site.megabytes())
                await asyncio.sleep(5)

        await asyncio.gather(observer(), *(visitor() for _ in range(VISITORS)))
        last_time, last_overruns = await read(site, "Simulation.Time", "Scan.Overruns")
        elapsed, skipped = time.monotonic() - started, last_overruns - first_overruns
        drift = elapsed - (last_time - first_time) - skipped * PERIOD
        print(f"{elapsed / 60:.1f} minutes. Clients: {dict(endings)}")
        report_memory(memory)
        print(f"{skipped} overruns. The wall clock less plant time and skipped scans: {drift:+.2f} s")
        await asyncio.sleep(SESSION_TIMEOUT + 5)
        left = [line for line in (await site.scrape()).decode().splitlines() if line.startswith("looptwin_opcua_")]
        print("Left behind (a lost client's subscription waits out its lifetime, five minutes here):", *left, sep="\n")
        report_log(site)


async def week(speed: float) -> None:
    with serving(examples.text("demo"), "--speed", str(speed)) as site:
        started, memory = time.monotonic(), []
        while (await read(site, "Simulation.Time"))[0] < WEEK and time.monotonic() - started < 10 * WEEK / speed:
            await site.scrape()
            memory.append(site.megabytes())
            await asyncio.sleep(2)
        names = ("Simulation.Time", "Scan.Overruns", "FIC-101.PV", "FIC-101.Performance.TimeInAuto", "TIC-201.HeatLoss")
        found = dict(zip(names, await read(site, *names), strict=True))
        elapsed = time.monotonic() - started
        print(f"{found['Simulation.Time'] / 86400:.2f} days in {elapsed:.0f} s: {found}")
        drift = elapsed - (found["Simulation.Time"] + found["Scan.Overruns"] * PERIOD) / speed
        print(f"The wall clock less plant time and skipped scans: {drift:+.2f} s")
        report_memory(memory)
        report_log(site)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("run", choices=["clients", "week"])
    parser.add_argument("--minutes", type=float, default=30)
    parser.add_argument("--speed", type=float, default=2000)
    options = parser.parse_args()
    logging.basicConfig(level=logging.CRITICAL)
    asyncio.run(clients(options.minutes) if options.run == "clients" else week(options.speed))


if __name__ == "__main__":
    main()
