"""Waiting for a process's next line, for as long as its limits allow."""

import signal
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from grader.sandbox.channel import Channel, Closed, Overlong
from grader.sandbox.clock import Clock
from grader.sandbox.timer import Timer

_POLL_SECONDS = 0.003  # Below a hundredth of a short limit.


class Aborted(NamedTuple):
    """A call that did not come back. `cause` completes "It ..."."""

    symptom: Literal["time", "crash", "load"]
    cause: str
    own_fault: bool = True
    """False if earlier calls had used up the time."""


class Stopped(Exception):
    def __init__(self, aborted: Aborted) -> None:
        self.aborted = aborted


GARBLED = Aborted("crash", "interfered with its connection to the grader")
_LOOPS = Aborted("time", "did not finish within the time limit: it loops for ever, or is too slow")
_GROWS = Aborted("time", "kept taking more memory, and was stopped at the time limit")
_SLOW = Aborted(
    "time", "is too slow: the time limit for all of this check's cases ran out at this one", False
)
_DEATHS = {
    -signal.SIGSEGV: "crashed Python (a segmentation fault), as very deep recursion can",
    -signal.SIGABRT: "crashed Python (an abort), as compiled code does when it is misused or out of memory",
}


@dataclass
class Connection:
    """The grader's end of one process. After `Stopped`, it is good only for `close`."""

    channel: Channel
    clock: Clock
    kill: Callable[[], int]
    """Stops the process and returns its exit status."""
    memory_mb: int
    inspect: Callable[[], None] = lambda: None
    """Called while it waits, and may raise Stopped."""
    _status: int | None = None

    def close(self) -> int:
        if self._status is None:
            self._status = self.kill()
        return self._status

    def send(self, line: bytes) -> None:
        try:
            self.channel.send(line)
        except Overlong:
            raise Stopped(GARBLED) from None

    def receive(self, timer: Timer) -> bytes:
        while not self.channel.lines:
            if timer.call_is_over():
                raise Stopped(_GROWS if self.clock.memory_mb() > self.memory_mb // 3 else _LOOPS)
            if timer.total_is_over():
                raise Stopped(_SLOW)
            try:
                if not self.channel.wait(_POLL_SECONDS):
                    self.clock.waited(_POLL_SECONDS)
            except Closed:
                cause = _DEATHS.get(self.close(), "ended Python before it answered, as os._exit() does")
                raise Stopped(Aborted("crash", cause)) from None
            except Overlong:
                raise Stopped(GARBLED) from None
            self.inspect()
        return self.channel.lines.popleft()
