"""Every time limit on running code, and the timer that holds a process to one (rules 8 and 9).

Limits are in CPU seconds. Those that decide marks follow from the spec and the reference's time alone.
"""

import time
from collections.abc import Callable
from typing import NamedTuple

from grader.sandbox.clock import Clock
from grader.spec.model import Check, Limits

Slowdown = Callable[[], float]
"""How many times slower this machine is than the one that timed the reference.

Measuring that takes time, so it is asked only when a limit is reached.
"""


def no_slowdown() -> float:
    return 1


class TimeLimit(NamedTuple):
    call: float
    total: float
    """For all the calls that come back, between them."""
    slowdown: Slowdown = no_slowdown


START_SECONDS = 120
"""For an interpreter to come up."""
COURSE_CODE = TimeLimit(call=120, total=120)
"""For the reference and the lazy answers, which are run to set the other limits."""
SCREENING = TimeLimit(call=0.5, total=0.5)
"""For the reference on a generated input, on top of its steps. It stops what takes none, as `9**9**9`."""
LEAK_SEARCH = TimeLimit(call=0.2, total=3600)
"""For the audit's thousands of guesses at a function that gives a task away."""

# As multiples of the spec's `seconds`.
_WHOLE_CHECK = 3
_STATEMENT = 5
_JUDGING = 0.1
_FEEDBACK = 0.1

_AFTER_AN_OVERRUN = 0.01  # Of the limit for a call.
_SECONDS_PER_TRACED_STEP = 2e-5  # Ample, so that the steps run out before the time does.
_SLOWEST_MACHINE = 10
# The wall-clock backstop, for a process that is neither running nor asleep.
_WALL_FACTOR = 20
_WALL_SECONDS = 30
# Correcting a callee is not the caller's work. It costs the worker about as much as it costs the reference's
# process, so this many times the latter is given back. At most this many limits are, so that a loop ends.
_GIVEN_BACK = 3


def check_limit(limits: Limits, check: Check, cases: int, reference: float, slowdown: Slowdown) -> TimeLimit:
    """For a batch of so many cases, which took the reference so long."""
    seconds = check.seconds or limits.seconds
    if check.benchmark:
        return TimeLimit(call=seconds, total=seconds)
    factor = check.time_factor or limits.time_factor
    slowest_call = reference / cases**0.5  # An estimate, between the mean call and the whole batch.
    return TimeLimit(
        call=seconds + factor * slowest_call,
        total=_WHOLE_CHECK * seconds + factor * reference,
        slowdown=slowdown,
    )


def statement_limit(limits: Limits, slowdown: Slowdown) -> TimeLimit:
    """For each top-level statement, as a submission loads."""
    seconds = max(_STATEMENT * limits.seconds, 1)
    return TimeLimit(call=seconds, total=_WHOLE_CHECK * seconds, slowdown=slowdown)


def judging_limit(limits: Limits, slowdown: Slowdown) -> TimeLimit:
    """For showing that a callee's own answer is right."""
    seconds = _JUDGING * limits.seconds
    return TimeLimit(call=seconds, total=seconds, slowdown=slowdown)


def feedback_limit(limits: Limits, reference_call: float) -> TimeLimit:
    """For a call that only improves the feedback."""
    seconds = _FEEDBACK * limits.seconds + limits.time_factor * reference_call
    return TimeLimit(call=seconds, total=limits.seconds)


def traced_limit(limit: TimeLimit, steps: int) -> TimeLimit:
    """For the same call, when it is watched for so many steps."""
    extra = steps * _SECONDS_PER_TRACED_STEP
    return TimeLimit(call=limit.call + extra, total=limit.total + extra)


def known_mistake_limit(limits: Limits) -> TimeLimit:
    """For learning how a known mistake behaves."""
    seconds = max(limits.seconds, 1)
    return TimeLimit(call=seconds, total=10 * seconds)


def pace() -> float:
    """CPU seconds for a fixed piece of work, to carry the reference's times to another machine."""

    def once() -> float:
        begun = time.thread_time()
        for _ in range(60):
            {str(n): [n] for n in range(1000)}
        return time.thread_time() - begun

    fastest = min(once() for _ in range(3))
    return max(fastest, 0.001)


def measure_slowdown(reference_pace: float) -> float:
    """A faster machine leaves the limits as they are."""
    slowdown = max(pace() / reference_pace, 1)
    return min(slowdown, _SLOWEST_MACHINE)


class Timer:
    """Times a batch of calls, which may go on from one worker to the next.

    The time of a call that was aborted does not count towards the total.
    """

    def __init__(self, limit: TimeLimit) -> None:
        self._share = 1.0
        self._clock = Clock()
        self._batch_begun = 0.0
        self._wall_begun = 0.0
        self._call_begun: float | None = None
        self.new_batch(limit)

    def new_batch(self, limit: TimeLimit) -> None:
        self.limit = limit
        self._used = 0.0
        self._correcting = 0.0

    def start(self, clock: Clock) -> None:
        """Go on by the clock of the worker that is about to be called."""
        self._clock = clock
        self._batch_begun = self._now() - self._used
        self._wall_begun = time.monotonic()
        self._call_begun = None

    def next_call(self) -> None:
        """Most answers are there before the grader looks, so the clock is read only if it has to wait."""
        self._call_begun = None

    def shorten(self) -> None:
        """From now on, each call gets a hundredth of its limit."""
        self._share = _AFTER_AN_OVERRUN

    def add_correction(self, seconds: float) -> None:
        """Count the time that the reference's process took for this worker."""
        self._correcting += seconds

    def worker_seconds(self) -> float:
        """What the worker itself has spent on this batch."""
        return self._now() - self._batch_begun - self._correcting

    def call_is_over(self) -> bool:
        now = self._now()
        if self._call_begun is None:
            self._call_begun = now
            self._used = now - self._batch_begun
        if time.monotonic() - self._wall_begun > _WALL_FACTOR * self.limit.total + _WALL_SECONDS:
            return True
        return self._is_over(now - self._call_begun, self.limit.call * self._share)

    def total_is_over(self) -> bool:
        return self._is_over(self._used, self.limit.total)

    def _now(self) -> float:
        return self._clock.spent() + self._correcting

    def _is_over(self, seconds: float, limit: float) -> bool:
        limit += _GIVEN_BACK * min(self._correcting, limit)
        return seconds > limit and seconds > limit * self.limit.slowdown()
