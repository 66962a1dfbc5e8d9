"""The life of a server: start the scan and each service, say where they are, and stop them all."""

import asyncio
import logging
import signal
import sys
from contextlib import AsyncExitStack
from dataclasses import dataclass
from pathlib import Path

from twin.engine.link import Link
from twin.engine.messages import RunOptions
from twin.engine.runner import LOG_FORMAT
from twin.web.server import WebServer
from twin.workers.performance import watch_performance
from twin.workers.scheduler import run_scheduler


@dataclass(frozen=True)
class Settings:
    plant: str
    host: str
    port: int
    http_port: int
    data_dir: Path | None
    seed: int | None
    speed: float
    paused: bool


def run(settings: Settings) -> int:
    """Serve until told to stop, and return the exit status."""
    logging.basicConfig(format=LOG_FORMAT)
    return asyncio.run(_serve_until_signalled(settings))


async def _serve_until_signalled(settings: Settings) -> int:
    loop, serving = asyncio.get_running_loop(), asyncio.ensure_future(_serve(settings))

    def stop() -> None:
        if not serving.cancelling():  # a second signal must not cut the stop short
            serving.cancel()

    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        if hasattr(signal, name) and (name != "SIGHUP" or signal.getsignal(signal.SIGHUP) != signal.SIG_IGN):
            signal.signal(getattr(signal, name), lambda *_: loop.call_soon_threadsafe(stop))
    try:
        await serving
    except asyncio.CancelledError:
        return 0
    _say("error: the scan's process has died, so the server has stopped.")
    return 1


async def _serve(settings: Settings) -> None:
    options = RunOptions(settings.seed, settings.speed, settings.paused)
    async with AsyncExitStack() as services:
        link = Link(settings.plant, options, progress=_say)
        services.callback(link.kill)
        for warning in link.plant.warnings:
            _say(f"warning: {warning}")
        web = await services.enter_async_context(WebServer(link, settings.host, settings.http_port))
        await services.enter_async_context(link)
        scheduler = await services.enter_async_context(run_scheduler())
        watch_performance(link, scheduler)
        link.release_events()
        await web.open()
        print(f"HTTP    {web.url}/  (the operator page, /metrics and /ready)")
        print(f"LoopTwin is serving {link.plant.name}: {len(link.plant.tags)} tags. Ctrl-C stops it.", flush=True)
        await link.ended.wait()


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
