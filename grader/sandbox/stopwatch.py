"""Holding a run of calls to its time limits."""

import time
from collections.abc import Callable
from typing import NamedTuple

from grader.sandbox.clock import Clock

# The wall-clock backstop, for a process that is neither running nor asleep.
WALL_FACTOR, WALL_SECONDS = 20, 30
# Mending costs a worker about as much as it costs the mender, whose time counts as well. So the limits grow
# by this many times the mender's time, and by at most this many times themselves.
MENDING_CREDIT = 3


class Allowance(NamedTuple):
    """CPU seconds for one call, and for all the calls of a run that come back."""

    call: float
    total: float
    slowdown: Callable[[], float] | None = None
    """How much slower this machine is than the one that set the limits. It is asked only when time is up."""


class Stopwatch:
    """One run may go on from worker to worker. The time of a call that was cut off is not carried over."""

    def __init__(self, allowance: Allowance) -> None:
        self.allowance = allowance
        self.share = 1.0
        """Of the limit for a call."""
        self.used = self.mending = 0.0
        self._clock, self._run_begun, self._wall_begun = Clock(), 0.0, 0.0
        self._call_begun: float | None = None

    def start(self, clock: Clock) -> None:
        self._clock, self._call_begun = clock, None
        self._run_begun, self._wall_begun = clock.spent() - self.used, time.monotonic()

    def next_call(self) -> None:
        """Most answers are there before the grader looks, so the clock is read only if it has to wait."""
        self._call_begun = None

    def charge(self, seconds: float) -> None:
        """Count the time that the mender took for this worker."""
        self.mending += seconds
        self._run_begun -= seconds
        if self._call_begun is not None:
            self._call_begun -= seconds

    def elapsed(self) -> float:
        return self._clock.spent() - self._run_begun - self.mending

    def call_overran(self) -> bool:
        now = self._clock.spent()
        if self._call_begun is None:
            self._call_begun, self.used = now, now - self._run_begun
        stuck = time.monotonic() - self._wall_begun > WALL_FACTOR * self.allowance.total + WALL_SECONDS
        return stuck or self._is_over(now - self._call_begun, self.allowance.call * self.share)

    def run_overran(self) -> bool:
        return self._is_over(self.used, self.allowance.total)

    def _is_over(self, seconds: float, limit: float) -> bool:
        limit += MENDING_CREDIT * min(self.mending, limit)
        slowdown = self.allowance.slowdown
        return seconds > limit and (not slowdown or seconds > limit * slowdown())
