"""A generated plant in a `twin serve` of its own, with alarms, history and metrics on, and ways to look at it."""

import asyncio
import re
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import psutil
from asyncua import Client, ua

from twin.examples.generated import generate

PATIENCE = 600


def node(name: str) -> ua.NodeId:
    return ua.NodeId(name, 2)


def client_for(url: str, **options: float) -> Client:
    return Client(url, timeout=PATIENCE, watchdog_intervall=PATIENCE, **options)


@dataclass
class Site:
    process: psutil.Process
    url: str
    http: str
    log: Path
    ready_seconds: float

    def processes(self) -> list[psutil.Process]:
        return [self.process, *self.process.children(recursive=True)]

    def scanner(self) -> psutil.Process:
        return next(child for child in self.process.children() if "spawn_main" in " ".join(child.cmdline()))

    def megabytes(self) -> float:
        """Resident memory of all its processes. What they share is counted in each."""
        return sum(one.memory_info().rss for one in self.processes()) / 1e6

    def peak_megabytes(self) -> float:
        """The same, with each process at the most that it has ever held."""
        reports = (Path(f"/proc/{one.pid}/status").read_text() for one in self.processes())
        return sum(int(re.search(r"VmHWM:\s*(\d+)", report)[1]) for report in reports) * 1024 / 1e6

    async def scrape(self) -> bytes:
        return await asyncio.to_thread(lambda: urllib.request.urlopen(f"{self.http}/metrics").read())

    async def scan_counts(self) -> dict[str, float]:
        """The server's own record of its scans."""
        text = await self.scrape()
        names = {
            "scans": rb"looptwin_scan_duration_seconds_count",
            "seconds": rb"looptwin_scan_duration_seconds_sum",
            "ticks": rb"looptwin_scan_lateness_seconds_count",
            "punctual": rb'looptwin_scan_lateness_seconds_bucket{le="0.005"}',
            "overruns": rb"looptwin_scan_overruns_total",
        }
        return {key: float(re.search(rb"\n" + re.escape(name) + rb" (\S+)", text)[1]) for key, name in names.items()}


@contextmanager
def serving(plant: str, *flags: str, data: str = "") -> Iterator[Site]:
    """Serve the text of a plant file on loopback, with a new data folder unless one is given."""
    with tempfile.TemporaryDirectory() as folder, (log := Path(folder, "log")).open("w") as output:
        Path(folder, "plant.yaml").write_text(plant, encoding="utf-8")
        options = ["--port", "0", "--http-port", "0", "--data-dir", data or f"{folder}/data", *flags]
        started = time.monotonic()
        command = [sys.executable, "-m", "twin", "serve", f"{folder}/plant.yaml", *options]
        process = subprocess.Popen(command, stdout=output, stderr=output)
        try:
            while "Ctrl-C" not in (said := log.read_text()):
                if process.poll() is not None or time.monotonic() > started + PATIENCE:
                    raise SystemExit(f"the server did not start:\n{said}")
                time.sleep(0.02)
            url, http = (re.search(rf"{scheme}://[^\s/]+", said)[0] for scheme in (r"opc\.tcp", "http"))
            yield Site(psutil.Process(process.pid), url, http, log, time.monotonic() - started)
        finally:
            process.terminate()
            process.wait()


def site_of(loops: int, period: float = 0.1, data: str = ""):
    return serving(generate(loops, period), data=data)
