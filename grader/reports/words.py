"""How every report words a task's standing, its cases and its checks' marks."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal

from grader.result import CheckResult, Status, TaskResult, exact, rounded

Standing = Status | Literal["partial"]


def standing(task: TaskResult) -> Standing:
    """The status for a reader, to whom a task that kept some marks has not simply failed."""
    return "partial" if task.status == "failed" and task.marks else task.status


def heading(task: TaskResult) -> str:
    """What follows a task's name, above its feedback."""
    if task.marks is None:
        return task.status
    return f"{standing(task)}, {task.shown} of {rounded(exact(task.max))} mark{'s' * (task.max != 1)}"


def was_run(task: TaskResult) -> bool:
    return any(check.passed or check.passed_cases or check.call for check in task.checks)


def cases_won(check: CheckResult) -> int | None:
    """None for a failed check in a result that was stored without the count."""
    return check.cases if check.passed and check.passed_cases is None else check.passed_cases


def cases_passed(checks: Sequence[CheckResult]) -> str:
    """Such as `480 of 500`."""
    won, total = [cases_won(check) for check in checks], sum(check.cases for check in checks)
    if None in won:
        return f"not all {total:,}"
    return f"{sum(filter(None, won)):,} of {total:,}" if checks else "-"


def check_marks(check: CheckResult) -> str:
    """Such as `0.8 of 1.2`. Rounding never makes a check that lost marks look whole."""
    most = rounded(exact(check.max))
    if check.score is None:
        return f"- of {most}"
    earned = exact(check.score)
    if check.score < check.max:
        earned = max(min(earned, Fraction(most) - Fraction(1, 100)), Fraction(0))
    return f"{rounded(earned)} of {most}"


def failures_by_call(task: TaskResult) -> list[list[CheckResult]]:
    """The task's failed checks, smallest call first, those that show the same failure together."""
    groups: dict[tuple[str, str | None], list[CheckResult]] = {}
    for check in task.checks:
        if not check.passed and check.call:
            groups.setdefault((check.call, check.reason), []).append(check)
    return [groups[key] for key in sorted(groups, key=lambda key: len(key[0]))]
