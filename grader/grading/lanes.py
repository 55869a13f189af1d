"""Marking one submission's tasks side by side, each after those that it uses."""

import threading
from collections.abc import Callable, Mapping, Sequence

from grader.sandbox.runner import Runner


def in_lanes(
    runners: Sequence[Runner], after: Mapping[str, Sequence[str]], mark: Callable[[str, Runner], None]
) -> None:
    """Calls `mark` once for each task in `after`, which lists them with the most urgent first."""
    pending, done = list(after), set[str]()
    errors: list[BaseException] = []
    changed = threading.Condition()

    def next_ready() -> str | None:
        return next((name for name in pending if done.issuperset(after[name])), None)

    def lane(runner: Runner) -> None:
        try:
            runner.sandbox.isolation()  # It takes no task until its interpreter is up.
            while True:
                with changed:
                    changed.wait_for(lambda: errors or not pending or next_ready())
                    if errors or (name := next_ready()) is None:
                        return
                    pending.remove(name)
                mark(name, runner)
                with changed:
                    done.add(name)
                    changed.notify_all()
        except BaseException as error:
            with changed:
                errors.append(error)
                changed.notify_all()

    others = [threading.Thread(target=lane, args=[runner], daemon=True) for runner in runners[1:]]
    for thread in others:
        thread.start()
    lane(runners[0])
    if not any(isinstance(error, KeyboardInterrupt) for error in errors):
        for thread in others:
            thread.join()
    if errors:
        raise errors[0]
