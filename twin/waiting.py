"""Letting time pass in a thread."""

import threading


def pause(seconds: float) -> None:
    """In place of `time.sleep`, which raises under libfaketime, the usual tool for testing a wrong clock."""
    threading.Event().wait(seconds)
