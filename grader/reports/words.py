"""How every report words a task's standing, its cases and its checks' marks."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import zip_longest
from typing import Literal

from msgspec.structs import asdict, replace

from grader.result import CheckResult, Status, TaskResult, exact, rounded

Standing = Status | Literal["partial"]


def standing(task: TaskResult) -> Standing:
    """The status for a reader, to whom a task that kept some marks has not simply failed."""
    return "partial" if task.status == "failed" and task.marks else task.status


def heading(task: TaskResult) -> str:
    """What follows a task's name, above its feedback."""
    if task.marks is None:
        return task.status
    unit = "mark" if task.max == 1 else "marks"
    return f"{standing(task)}, {task.shown} of {rounded(exact(task.max))} {unit}"


def was_run(task: TaskResult) -> bool:
    return any(check.passed or check.passed_cases or check.call for check in task.checks)


def cases_won(check: CheckResult) -> int | None:
    """None for a failed check in a result that was stored without the count."""
    return check.cases if check.passed and check.passed_cases is None else check.passed_cases


def cases_passed(checks: Sequence[CheckResult]) -> str:
    """Such as `480 of 500`."""
    if not checks:
        return "-"
    total = sum(check.cases for check in checks)
    won = 0
    for check in checks:
        count = cases_won(check)
        if count is None:
            return f"not all {total:,}"
        won += count
    return f"{won:,} of {total:,}"


def check_marks(check: CheckResult) -> str:
    """Such as `0.8 of 1.2`. Rounding never makes a check that lost marks look whole."""
    most = rounded(exact(check.max))
    if check.score is None:
        return f"- of {most}"
    earned = exact(check.score)
    if check.score < check.max:
        earned = max(min(earned, Fraction(most) - Fraction(1, 100)), Fraction(0))
    return f"{rounded(earned)} of {most}"


def timed_cases(check: CheckResult) -> list[tuple[str, str, str, str]]:
    """For each case of a benchmark: its name, how it ended, its time and the limit."""
    if check.limit is None:
        return []
    limit = f"{check.limit:g} s"
    rows = []
    for each in check.timed:
        if each.seconds is not None:
            time = f"{each.seconds:.2f} s"
        elif each.ending == "out of time":
            time = f"over {limit}"
        else:
            time = "-"
        rows.append((each.case, str(each.ending), time, limit))
    return rows


def failures_of(check: CheckResult) -> list[CheckResult]:
    """The check as it is, and then as it would be with each of its other failures."""
    return [check, *(replace(check, others=(), **asdict(other)) for other in check.others)]


def failures_by_call(task: TaskResult) -> list[list[CheckResult]]:
    """The task's failures, each with the checks that show it, in the order in which they are shown.

    Where two differ only in how far their checks got, the second does not repeat the trace.
    """
    groups: dict[tuple[str, str | None, tuple[str, ...]], list[CheckResult]] = {}
    for check in task.checks:
        for each in failures_of(check):
            if not each.passed and each.call:
                groups.setdefault((each.call, each.reason, each.trace), []).append(each)
    ordered = sorted(groups.values(), key=lambda group: _turn(group[0]))
    traced = set()
    for group in ordered:
        trace = (group[0].call, group[0].trace)
        if trace in traced:
            group[0] = replace(group[0], trace=())
        traced.add(trace)
    return ordered


def _turn(failure: CheckResult) -> tuple[bool, bool, int]:
    """Wrong answers come first. Then a benchmark comes after any other check, and short calls before long."""
    return failure.no_answer, bool(failure.timed), len(failure.call or "")


def sources(group: Sequence[CheckResult]) -> list[tuple[str, str]]:
    """Headings and words for the checks that show one failure. Its input need not be one of their cases."""
    holding = [("Check", check.label or check.name) for check in group if not check.shrunk]
    others = "; ".join(check.label or check.name for check in group if check.shrunk)
    if not holding:
        return [("Like", f"This input is simpler than those that fail in the same way in: {others}")]
    if others:
        holding.append(("Also", f"Other inputs fail in the same way in: {others}"))
    return holding


def hints(group: Sequence[CheckResult]) -> list[str]:
    return list(dict.fromkeys(check.hint for check in group if check.hint))


def lines_to_look_at(check: CheckResult) -> list[tuple[str, str]]:
    """Each place with its code."""
    return list(zip_longest(check.where, check.where_code[: len(check.where)], fillvalue=""))
