"""Correct answers that differ from the reference's."""

from grader.known import variant
from reference import stats as solution


@variant("modes")
def largest_first(numbers: list[int]) -> tuple[int, ...]:
    return tuple(sorted(solution.modes(numbers), reverse=True))
