"""The operator page's files."""

from importlib.metadata import distribution
from pathlib import Path

from aiohttp import web

STATIC = Path(__file__).parent / "static"
# Not the mimetypes module: on Windows it asks the registry, which may call a script text/plain.
TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
CHART_LIBRARY = {"uplot.js": "youplot/vendor/uplot.iife.min.js", "uplot.css": "youplot/vendor/uplot.min.css"}


class Files:
    """Only what is listed at the start is served, so no request names a path."""

    def __init__(self) -> None:
        self._paths = {path.relative_to(STATIC).as_posix(): path for path in STATIC.rglob("*") if path.suffix in TYPES}
        package = distribution("youplot")
        self._paths |= {name: Path(str(package.locate_file(inside))) for name, inside in CHART_LIBRARY.items()}

    async def handle(self, request: web.Request) -> web.StreamResponse:
        path = self._paths.get(request.match_info.get("name", "index.html"))
        if path is None:
            raise web.HTTPNotFound
        return web.FileResponse(path, headers={"Content-Type": f"{TYPES[path.suffix]}; charset=utf-8"})
