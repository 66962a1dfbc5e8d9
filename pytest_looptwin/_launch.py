"""Run `twin`, as installed beside this package, until standard input closes. So it cannot outlive the tests."""

import os
import signal
import sys
import threading
from pathlib import Path


def _stop_at_end_of(pipe: int) -> None:
    os.read(pipe, 1)
    if hasattr(signal, "pthread_kill"):
        os.kill(os.getpid(), signal.SIGTERM)
    else:  # on Windows, os.kill would end the process at once
        signal.raise_signal(signal.SIGTERM)


if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).parent.parent))  # before a `twin` or `controllers` on PYTHONPATH
    lifeline = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    threading.Thread(target=_stop_at_end_of, args=(lifeline,), daemon=True).start()

    from twin.cli import main

    main()
