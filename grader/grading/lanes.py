"""Running checks side by side, each lane in a sandbox of its own."""

import threading
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from grader.sandbox.runner import Runner

T = TypeVar("T")


def in_lanes(
    runners: Sequence[Runner],
    work: Callable[[Runner, T], None],
    items: Sequence[T],
    after: Callable[[T], Iterable[T]] = lambda item: (),
) -> None:
    """The items are begun in order, each `after` some earlier ones are done. The first exception ends it."""
    pending, errors = iter(items), list[BaseException]()
    done = {item: threading.Event() for item in items}

    def lane(runner: Runner) -> None:
        try:
            runner.sandbox.isolation()  # It takes no item until its interpreter is up.
            for item in pending:
                if all(done[each].wait() for each in after(item)) and not errors:
                    work(runner, item)
                done[item].set()
        except BaseException as error:
            errors.append(error)
            for event in done.values():
                event.set()

    others = [threading.Thread(target=lane, args=[each], daemon=True) for each in runners[1 : len(items)]]
    for thread in others:
        thread.start()
    lane(runners[0])
    if not any(isinstance(error, KeyboardInterrupt) for error in errors):
        for thread in others:
            thread.join()
    if errors:
        raise errors[0]
