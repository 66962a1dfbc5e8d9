"""Standard output and error for a process that controls or serves: writing to them never waits for their reader.

A terminal stops reading at Ctrl-S, a Windows console while text is selected, and a pipe when its reader hangs.
"""

import atexit
import io
import logging
import sys
import threading
import time
from collections import deque
from typing import Any, TextIO

from twin.waiting import pause

FORMAT = "%(levelname)s: %(message)s"
MOST_WAITING = 2**20  # characters; beyond that the oldest are dropped
PATIENCE = 1.0


class Outlet(io.TextIOBase):
    """Takes text at once, and passes it on from a thread."""

    def __init__(self, stream: io.TextIOWrapper) -> None:
        stream.flush()
        self._stream = stream
        # Past the buffer, whose lock a stuck write would hold against the interpreter's exit.
        self._raw: Any = getattr(stream.buffer, "raw", stream.buffer)
        self._waiting: deque[str] = deque()
        self._size = self._dropped_lines = 0
        self._busy_since: float | None = None
        self._changed = threading.Condition()
        threading.Thread(target=self._pass_on, daemon=True, name="outlet").start()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return self._stream.encoding

    def fileno(self) -> int:
        return self._stream.fileno()

    def isatty(self) -> bool:
        return self._stream.isatty()

    def writable(self) -> bool:
        return True

    def write(self, text: str) -> int:
        with self._changed:
            self._waiting.append(text)
            self._size += len(text)
            while self._size > MOST_WAITING and len(self._waiting) > 1:
                self._size -= len(oldest := self._waiting.popleft())
                self._dropped_lines += oldest.count("\n")
            self._changed.notify_all()
        return len(text)

    def drain(self, patience: float) -> None:
        """Wait until all is written, but not for a write that has lasted `patience` already."""
        with self._changed:
            began = time.monotonic() if self._busy_since is None else self._busy_since
            self._changed.wait_for(self._is_idle, began + patience - time.monotonic())

    def _is_idle(self) -> bool:
        return self._busy_since is None and not self._waiting

    def _pass_on(self) -> None:
        while True:
            with self._changed:
                self._busy_since = None
                self._changed.notify_all()
                self._changed.wait_for(lambda: self._waiting)
                if self._dropped_lines:
                    self._waiting.appendleft(f"WARNING: {self._dropped_lines} lines were lost, as nothing read them.\n")
                text = "".join(self._waiting)
                self._waiting.clear()
                self._size, self._dropped_lines, self._busy_since = 0, 0, time.monotonic()
            self._send(text.replace("\n", "\r\n") if sys.platform == "win32" else text)

    def _send(self, text: str) -> None:
        data = memoryview(text.encode(self.encoding, "replace"))
        try:
            while data:
                if (written := self._raw.write(data)) is None:  # another program has made the terminal non-blocking
                    pause(0.05)
                data = data[written or 0 :]
        except (OSError, ValueError):  # the terminal has gone, or the disk is full
            pass


def start_logging() -> None:
    """Call this first in each process. It covers `print` too, but not what a C library writes by itself."""
    shared = sys.stdout is sys.stderr
    sys.stderr = _outlet(sys.stderr)
    sys.stdout = sys.stderr if shared else _outlet(sys.stdout)
    logging.basicConfig(format=FORMAT)
    atexit.register(drain_output)


def drain_output(patience: float = PATIENCE) -> None:
    """Give what has been written a moment to appear. A process that ends by `os._exit` must call this itself."""
    for stream in (sys.stderr, sys.stdout):
        if isinstance(stream, Outlet):
            stream.drain(patience)


def _outlet(stream: TextIO | Any) -> Any:
    return Outlet(stream) if isinstance(stream, io.TextIOWrapper) else stream
