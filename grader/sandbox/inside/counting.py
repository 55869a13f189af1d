"""Stopping a call after so many steps. A step is a line or a call of the submission or a given module."""

import sys
from collections.abc import Callable
from types import FrameType
from typing import Any

from .stand_in import CorrectedTask
from .tracing import OutOfSteps

_STAND_IN = CorrectedTask.call.__code__
_STEPS_PER_STAND_IN = 200  # It has to ask the grader.


def counted(
    work: Callable[[], Any], most: int, home: str, lines: set[tuple[str, int]] | None
) -> tuple[Callable[[], Any], Callable[[], int]]:
    """The work under that limit, and a way to ask what it took. The lines that run are added to `lines`.

    These are closures because they run for every line, and an object's attributes take twice as long.
    """
    steps = 0

    def step(frame: FrameType, event: str, arg: Any) -> Any:
        nonlocal steps
        steps += 1
        if steps > most:
            raise OutOfSteps
        if lines is not None:
            lines.add((frame.f_code.co_filename, frame.f_lineno))
        return step

    def entered(frame: FrameType, event: str, arg: Any) -> Any:
        nonlocal steps
        if frame.f_code.co_filename.startswith(home):
            return step(frame, event, arg)
        if frame.f_code is _STAND_IN:
            steps += _STEPS_PER_STAND_IN
        return None

    def limited() -> Any:
        sys.settrace(entered)
        try:
            return work()
        finally:
            sys.settrace(None)

    return limited, lambda: steps
