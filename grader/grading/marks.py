"""The arithmetic of marks: what a check earns, and what an exercise adds up to (rules 1 to 6)."""

from collections.abc import Collection, Iterable
from fractions import Fraction

from grader.cases.model import CheckCases
from grader.judging.judge import Failure
from grader.result import exact
from grader.spec.model import Check, Spec


def share_earned(spec: Spec, check: Check, cases: CheckCases, lost: Collection[Failure]) -> Fraction:
    """Of a check's marks, if it lost those cases."""
    count = len(cases.cases)
    passed = count - len(lost)
    if not check.benchmark:
        return share(passed, count, cases.lazy, exact(spec.partial_of(check)))
    if has_a_wrong_answer(lost):  # A solver that is sometimes wrong has solved nothing.
        return Fraction(0)
    return Fraction(passed, count)


def share(passed: int, cases: int, lazy: int, partial: Fraction) -> Fraction:
    """Unless all its cases pass, a check is paid for what it does beyond a lazy answer."""
    if passed == cases:
        return Fraction(1)
    return partial * Fraction(passed - lazy, cases - lazy) if passed > lazy else Fraction(0)


def has_a_wrong_answer(lost: Iterable[Failure]) -> bool:
    """As against no answer at all."""
    return any(failure.answered for failure in lost)


def out_of(spec: Spec, tasks: Iterable[str]) -> Fraction:
    """The most that those tasks can earn together."""
    return min(sum((exact(spec.tasks[name].marks) for name in tasks), Fraction(0)), exact(spec.cap))


def total(spec: Spec, marks: Iterable[Fraction | None]) -> Fraction | None:
    """Of the tasks' marks. If one task has no mark, neither has the exercise."""
    earned = Fraction(0)
    for each in marks:
        if each is None:
            return None
        earned += each
    return min(earned, exact(spec.cap))
