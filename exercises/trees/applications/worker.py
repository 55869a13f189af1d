"""Calls under a limit in CPU time, so that a busy machine gives the same answers as an idle one."""

import multiprocessing
import signal
import sys
from collections.abc import Callable
from typing import Any, TypeVar

import labkit

T = TypeVar("T")

HAS_TIMER = hasattr(signal, "setitimer")  # Windows has none, and there the parent alone keeps the limit.
FRAMES = 8000  # of Python's stack, for terms that are nested as deeply as the readers allow


class Worker:
    """A child process that serves one call after another. One that runs out of time is replaced."""

    def __init__(self) -> None:
        self._child: Any = None
        self._pipe: Any = None

    def call(self, seconds: float, function: Callable[..., T], *args: object) -> labkit.Timed[T] | None:
        """As `labkit.limited`, but with no new process for each call."""
        try:
            if self._child is None:
                self._start()
            self._pipe.send((seconds, function, args))
            self._pipe.recv()  # It has imported what the function needs, and the limit begins.
            if not labkit.answers_within(seconds, self._pipe, self._child.pid):
                self.close()
                return None
            outcome: labkit.Timed[T] | labkit.LabError = self._pipe.recv()
        except (EOFError, ConnectionError):
            self._child.join(5)
            status = self._child.exitcode
            self.close()
            if HAS_TIMER and status == -signal.SIGPROF:
                return None
            raise labkit.LabError(
                f"The solver's process ended without an answer (status {status})."
            ) from None
        if isinstance(outcome, labkit.LabError):
            raise outcome
        return outcome

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, childs_end = context.Pipe()
        child = context.Process(target=_serve, args=(childs_end,), daemon=True)
        child.start()
        self._child = child
        childs_end.close()

    def close(self) -> None:
        if self._child is not None:
            self._child.kill()
            self._child.join()
            self._pipe.close()
            self._child = None


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then stops the child.
    sys.setrecursionlimit(FRAMES)
    try:
        while True:
            seconds, function, args = pipe.recv()
            pipe.send(None)
            pipe.send(_outcome(seconds, function, args))
    except (EOFError, ConnectionError):  # The parent has gone.
        return


def _outcome(seconds: float, function: Callable[..., T], args: Any) -> labkit.Timed[T] | labkit.LabError:
    try:
        _endAfter(max(seconds, 0.001))
        return labkit.timed(function, *args)
    except Exception as error:
        return labkit.LabError(labkit.explain(error))
    finally:
        _endAfter(0)


def _endAfter(seconds: float) -> None:
    """The timer's signal has no handler, so it ends the process even inside the solver's C code."""
    if HAS_TIMER:
        signal.setitimer(signal.ITIMER_PROF, seconds)
