"""What the checks of a task earn, and what an exercise adds up to."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction

from grader.cases.pack import TaskPack
from grader.result import Status, TaskResult, exact
from grader.spec.model import Spec
from grader.verdicts.judge import Failure


def share(passed: int, cases: int, lazy: int, partial: Fraction) -> Fraction:
    """Of a check's marks. Unless all its cases pass, it is paid for what it does beyond a lazy answer."""
    if passed == cases:
        return Fraction(1)
    return partial * Fraction(passed - lazy, cases - lazy) if passed > lazy else Fraction(0)


def earned(
    spec: Spec, task: str, pack: TaskPack, lost: Mapping[str, Collection[Failure]]
) -> dict[str, Fraction]:
    """What each check earns, if it lost those cases."""
    marks = spec.tasks[task].worth()
    for name, check in spec.tasks[task].checks.items():
        cases, lazy = len(pack.checks[name].cases), pack.checks[name].lazy
        if check.benchmark:
            marks[name] *= 0 if forfeits(lost[name]) else Fraction(cases - len(lost[name]), cases)
        else:
            marks[name] *= share(cases - len(lost[name]), cases, lazy, exact(spec.partial_of(check)))
    return marks


def forfeits(lost: Iterable[Failure]) -> bool:
    """Whether a benchmark is lost whole. A solver that is sometimes wrong has solved nothing."""
    return any(failure.answered for failure in lost)


def followed_through(
    spec: Spec, own: dict[str, Fraction], mended: dict[str, Fraction]
) -> dict[str, Fraction]:
    """The spec's share of what the mended run earns, unless the task earned more as it was submitted."""
    paid = {name: exact(spec.follow_through) * marks for name, marks in mended.items()}
    return max(paid, own, key=lambda marks: sum(marks.values()))


def total(spec: Spec, tasks: Sequence[TaskResult]) -> tuple[Status, Fraction | None, Fraction]:
    """An exercise's status, its marks, and what those are out of."""
    most = min(exact(spec.cap), sum((exact(task.max) for task in tasks), Fraction(0)))
    statuses = {task.status for task in tasks}
    if "ungraded" in statuses:
        return "ungraded", None, most
    marks = sum((task.marks or Fraction(0) for task in tasks), Fraction(0))
    return statuses.pop() if len(statuses) == 1 else "failed", min(marks, most), most
