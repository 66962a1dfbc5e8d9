"""A `twin serve` on a terminal of its own, and the things that can be done to it from outside."""

import asyncio
import os
import re
import resource
import subprocess
import sys
import termios
import tty
from contextlib import suppress
from pathlib import Path

import psutil

START_TIME = 240
FAKETIME = next(Path("/usr/lib").glob("**/faketime/libfaketimeMT.so.1"), None)
# libfaketime 0.9.10 spoils the call behind Python's sleep, which then raises EINVAL.
MENDED_SLEEP = "import select, time\ntime.sleep = lambda seconds: select.select([], [], [], seconds) and None\n"


class Server:
    """One life of a server. `source` is the folder that holds the code to run."""

    def __init__(self, folder, source, arguments, hear=lambda text: None, fake_clock=False):
        self._hear = hear
        self._clock_file, self.said, self._family = folder / "clock", "", set()
        self.set_clock("+0")
        self._master, self._terminal = os.openpty()
        tty.setraw(self._terminal)
        os.set_blocking(self._master, False)
        asyncio.get_running_loop().add_reader(self._master, self.listen)
        (folder / "sitecustomize.py").write_text(MENDED_SLEEP)
        faked = {
            "PYTHONPATH": f"{source}:{folder}",
            "LD_PRELOAD": str(FAKETIME),
            "FAKETIME_TIMESTAMP_FILE": str(self._clock_file),
            "FAKETIME_CACHE_DURATION": "1",
            "FAKETIME_DONT_FAKE_MONOTONIC": "1",
            "FAKETIME_FORCE_MONOTONIC_FIX": "0",
            "NO_FAKE_STAT": "1",
        }
        self.process = subprocess.Popen(
            [sys.executable, "-m", "twin", "serve", "--port", "0", "--http-port", "0", *arguments],
            cwd=folder,
            env=os.environ | {"PYTHONPATH": str(source)} | (faked if fake_clock else {}),
            stdin=subprocess.DEVNULL,
            stdout=self._terminal,
            stderr=self._terminal,
            start_new_session=True,
        )
        self._main = psutil.Process(self.process.pid)

    async def started(self, clock):
        await clock.until(lambda: "is serving" in self.said or self.process.poll() is not None, START_TIME)
        if "is serving" not in self.said:
            raise RuntimeError(f"the server did not start:\n{self.said}")
        self.family()

    def address(self, label):
        """The host and port that it printed."""
        host, port = re.search(rf"^{label} +(?:\S+://)?([\d.]+):(\d+)", self.said, re.MULTILINE).groups()
        return host, int(port)

    def listen(self):
        with suppress(OSError):
            while data := os.read(self._master, 65536):
                self.said += (text := data.decode(errors="replace"))
                self._hear(text)

    def family(self):
        """Its processes that are still there, with any that it has left behind."""
        with suppress(psutil.Error):
            self._family |= {self._main, *self._main.children(recursive=True)}
        return sorted(filter(is_alive, self._family), key=psutil.Process.create_time)

    def part(self, name):
        """The process of the `server`, the `scan` or the `drivers`."""
        word = {"server": "serve", "scan": "spawn_main", "drivers": "twin.field.process"}[name]
        for process in self.family():
            with suppress(psutil.Error):
                if word in " ".join(process.cmdline()):
                    return process
        return None

    def set_clock(self, offset):
        (new := self._clock_file.with_suffix(".new")).write_text(f"{offset}\n")
        new.replace(self._clock_file)

    def pause_terminal(self, paused):
        termios.tcflow(self._terminal, termios.TCOOFF if paused else termios.TCOON)

    def end(self):
        family = self.family()
        for act in (psutil.Process.suspend, psutil.Process.kill):  # or the last to die would make the outputs safe
            for process in family:
                with suppress(psutil.Error):
                    act(process)
        self.process.wait()
        asyncio.get_running_loop().remove_reader(self._master)
        os.close(self._master)
        os.close(self._terminal)


def is_alive(process):
    with suppress(psutil.Error):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


class Disk:
    """The data folder. It is a small file system of its own where we may mount one, so that it can really be filled."""

    def __init__(self, folder):
        self.folder = folder
        folder.mkdir()
        mount = ["mount", "-t", "tmpfs", "-o", "size=64m", "tmpfs", folder]
        self._mounted = subprocess.run(mount, capture_output=True).returncode == 0

    def fill(self, server):
        if self._mounted:
            with suppress(OSError), (self.folder / "filling").open("wb", buffering=0) as filling:
                while filling.write(bytes(2**20)):
                    pass
        else:
            server.part("server").rlimit(resource.RLIMIT_FSIZE, (0, 0))

    def free(self):
        (self.folder / "filling").unlink(missing_ok=True)

    def damage_state(self, dice):
        with (self.folder / "state.db").open("r+b") as state:
            if dice.random() < 0.3:
                state.truncate(6000)
            else:
                state.seek(dice.choice((0, 4096)))
                state.write(dice.randbytes(104))

    def close(self):
        if self._mounted:
            subprocess.run(["umount", "--lazy", self.folder], check=True)
