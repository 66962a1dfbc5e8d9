"""Runs random cases, and keeps the first of each kind of fault.

The test run tries a few, always the same. For a longer search:

    FUZZ_CASES=20000 FUZZ_SEED=2 pytest tests/fuzzing -s --timeout 0
"""

import os
import random
import shutil
import signal
import sys
import time
import traceback
import warnings
from collections import Counter
from contextlib import contextmanager

HANG = 30  # seconds of processor time


class Hang(BaseException):
    """Not an Exception, so that the product's own handlers let it through."""


@contextmanager
def _watched():
    def stop(*_):
        raise Hang

    timed = hasattr(signal, "setitimer")  # not on Windows
    if timed:
        signal.signal(signal.SIGVTALRM, stop)
        signal.setitimer(signal.ITIMER_VIRTUAL, HANG)
    try:
        with warnings.catch_warnings(action="error", category=RuntimeWarning):  # numpy's would reach the terminal
            yield
    finally:
        if timed:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)


class Campaign:
    """`make(rng)` writes a case and returns its path. `attempt(path)` names the outcome, or raises at a fault.

    `details()` gives what else is needed to repeat the case.
    """

    def __init__(self, make, attempt, details=str):
        self.make, self.attempt, self.details = make, attempt, details
        self.outcomes, self.slowest, self.faults = Counter(), {}, {}

    def run(self, usual_count):
        rng = random.Random(os.environ.get("FUZZ_SEED", "1"))
        for _ in range(int(os.environ.get("FUZZ_CASES", usual_count))):
            self.try_one(self.make(rng))
        for outcome, count in self.outcomes.most_common():
            print(f"{count} {outcome}; the slowest took {self.slowest[outcome]:.2f} s of processor time")
        assert not self.faults, "\n".join(self.faults.values())
        return self.outcomes

    def try_one(self, path):
        begun = time.process_time()
        try:
            with _watched():
                outcome = self.attempt(path)
        except (Exception, Hang) as error:
            outcome = "faults"
            self._keep(path, error)
        self.outcomes[outcome] += 1
        if (spent := time.process_time() - begun) > self.slowest.get(outcome, -1):
            self.slowest[outcome] = spent
            shutil.copy(path, path.with_stem(f"slowest {outcome}"))

    def _keep(self, path, error):
        frames = traceback.extract_tb(error.__traceback__)
        ours = [frame for frame in frames if not frame.filename.startswith((sys.prefix, sys.base_prefix, __file__))]
        places = [f"{frame.filename}:{frame.lineno}" for frame in ours]
        if (kind := (type(error), *places[-1:])) not in self.faults:
            kept = shutil.copy(path, path.with_stem(f"fault-{len(self.faults)}"))
            self.faults[kind] = f"{kept} {self.details()!s:.100}: {error!r:.400}\n    at {' < '.join(places[:-4:-1])}"
