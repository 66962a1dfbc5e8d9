"""The HTTP server."""

import errno
import os
import socket
from typing import Self

from aiohttp import web
from aiohttp.typedefs import Handler

from twin.engine.link import Link
from twin.errors import UserError
from twin.web.metrics.scrape import Scraper


class WebServer:
    """Enter it before the Link, so that a busy port is found at once and probes are answered while kernels compile.

    Everything answers 503 until `open`.
    """

    url: str

    def __init__(self, link: Link, host: str, port: int) -> None:
        self._link, self._host, self._port = link, host, port
        self._open = False
        self._scraper = Scraper(link)
        self.metrics = self._scraper.registry
        app = web.Application(middlewares=[self._when_open])
        app.router.add_get("/ready", self._ready)
        app.router.add_get("/metrics", self._scraper.handle)
        self._runner = web.AppRunner(app, access_log=None, shutdown_timeout=1)

    async def __aenter__(self) -> Self:
        listener = _listen(self._host, self._port)
        await self._runner.setup()
        await web.SockSite(self._runner, listener).start()
        host = f"[{self._host}]" if ":" in self._host else self._host
        self.url = f"http://{host}:{listener.getsockname()[1]}"
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._runner.cleanup()

    async def open(self) -> None:
        """Call this once the scan and every other service have started."""
        await self._scraper.prepare()
        self._open = True

    @web.middleware
    async def _when_open(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        if not self._open:
            return web.Response(status=503, text="starting\n", headers={"Retry-After": "1", "Refresh": "1"})
        return await handler(request)

    async def _ready(self, _: web.Request) -> web.Response:
        return web.Response(status=503, text="stalled\n") if self._link.stalled else web.Response(text="ready\n")


def _listen(host: str, port: int) -> socket.socket:
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
        family, *_, address = min(found, key=lambda one: one[0] != socket.AF_INET)
        return socket.create_server(address, family=family)
    except (socket.gaierror, UnicodeError):
        raise UserError(f"cannot find the host {host!r}. Give --host an address of this machine.") from None
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise UserError(
                f"HTTP port {port} is in use. Choose another with --http-port, or 0 for a free one."
            ) from None
        reason = os.strerror(error.errno or 0)
        raise UserError(f"cannot serve HTTP on {host}, port {port}: {reason}. Check --host and --http-port.") from None
