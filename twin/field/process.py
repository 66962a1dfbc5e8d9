"""The drivers' process: a thread for each device. It outlives the scan for as long as it takes to make outputs safe."""

import logging
import os
import signal
import threading
import time

from twin.engine.child import Parent
from twin.engine.runner import LOG_FORMAT
from twin.field.poller import Poller

log = logging.getLogger(__name__)

NICENESS = -5  # where that is allowed: after the scan, and before the server and its clients


def main() -> None:
    signal.signal(signal.SIGTERM, signal.SIG_IGN)  # a service manager signals every process; the scan leads the stop
    parent = Parent(NICENESS)
    logging.basicConfig(format=LOG_FORMAT)
    plans, data_dir, scan = parent.receive() or ([], None, 0.0)
    pollers = [Poller(number, plan, parent.send, data_dir, scan) for number, plan in enumerate(plans)]
    threads = [threading.Thread(target=poller.run, daemon=True) for poller in pollers]
    for thread in threads:
        thread.start()
    while (orders := parent.receive()) is not None:
        start = 0
        for plan, poller in zip(plans, pollers, strict=True):
            poller.take(orders.part(start, start := start + len(plan.outputs)))
    for poller in pollers:
        poller.stop()
    stopped_at = time.monotonic()
    for plan, thread in zip(plans, threads, strict=True):
        thread.join(stopped_at + plan.timeout * (6 if plan.outputs else 1) - time.monotonic())
        if thread.is_alive() and any(output.on_shutdown is not None for output in plan.outputs):
            log.error("%s: it did not answer in time, so its outputs may not be in their shutdown state.", plan.name)
    os._exit(0)  # a driver may have left threads of its own


if __name__ == "__main__":
    main()
