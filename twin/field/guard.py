"""Getting away from a driver whose call does not return."""

from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

from twin.config.devices import DevicePlan
from twin.config.driver import Driver

SHORTEST_PATIENCE = 10.0  # seconds; an OPC UA handshake may take half of that
STALE_TIMES = 5
MOST_STUCK = 20  # calls of one device that are still out; a thread cannot be ended from outside


class Guard:
    """Makes a driver's calls in another thread. One that overstays is left behind, and a new driver takes over."""

    def __init__(self, plan: DevicePlan, data_dir: Path | None) -> None:
        self._plan, self._data_dir = plan, data_dir
        self._patience = max(STALE_TIMES * plan.stale, SHORTEST_PATIENCE)
        self._driver: Driver | None = None
        self._thread = ThreadPoolExecutor(1)
        self._stuck: list[Future[Any]] = []
        self._hurried: Future[None] = Future()

    def call(self, method: str, *arguments: Any) -> Any:
        """Raises what the driver raises, or TimeoutError."""
        if self._driver is None and method == "close":
            return None
        self._stuck = [call for call in self._stuck if not call.done()]
        if len(self._stuck) >= MOST_STUCK:
            raise TimeoutError(f"{MOST_STUCK} calls of its driver have never returned, so no more are made")
        call = self._thread.submit(self._make_call, method, arguments)
        if not wait([call], self._plan.stale).done:
            wait([call, self._hurried], self._patience - self._plan.stale, FIRST_COMPLETED)
        if not call.done():
            self._abandon(call)
            raise TimeoutError(f"its driver's `{method}` did not return")
        return call.result()

    def hurry(self) -> None:
        """Called from another thread: from now on, give up on a call once it has lasted `stale`."""
        self._hurried.set_result(None)

    def be_patient(self) -> None:
        self._hurried = Future()

    def _make_call(self, method: str, arguments: tuple[Any, ...]) -> Any:
        try:
            return getattr(self._driver or self._make_driver(), method)(*arguments)
        except SystemExit as error:
            raise RuntimeError(f"the driver called exit({error.code})") from None

    def _make_driver(self) -> Driver:
        driver = self._driver = self._plan.driver(**self._plan.arguments)
        driver.poll, driver.timeout, driver.data_dir = self._plan.poll, self._plan.timeout, self._data_dir
        return driver

    def _abandon(self, call: Future[Any]) -> None:
        driver, self._driver = self._driver, None
        self._thread.shutdown(wait=False)
        self._thread = ThreadPoolExecutor(1)
        self._stuck.append(call)
        if driver:  # this drops what it has not sent, and frees its port. It may hang too
            closer = ThreadPoolExecutor(1)
            self._stuck.append(closer.submit(driver.close))
            closer.shutdown(wait=False)
