"""Doing jobs side by side, each lane in a sandbox of its own."""

import threading
from collections.abc import Callable, Sequence
from typing import TypeVar

from grader.sandbox.worker import Runner

J = TypeVar("J")
R = TypeVar("R")


def in_lanes(runners: Sequence[Runner], work: Callable[[Runner, J], R], jobs: Sequence[J]) -> dict[J, R]:
    """What each job gave. They are begun in order, and the first exception ends them."""
    pending = iter(jobs)
    results: dict[J, R] = {}
    errors: list[BaseException] = []

    def lane(runner: Runner) -> None:
        try:
            runner.sandbox.isolation()  # It takes no job until its interpreter is up.
            for job in pending:
                if errors:
                    return
                results[job] = work(runner, job)
        except BaseException as error:
            errors.append(error)

    others = [threading.Thread(target=lane, args=[each], daemon=True) for each in runners[1 : len(jobs)]]
    for thread in others:
        thread.start()
    lane(runners[0])
    if not any(isinstance(error, KeyboardInterrupt) for error in errors):
        for thread in others:
            thread.join()
    if errors:
        raise errors[0]
    return results
