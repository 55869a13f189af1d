"""Known wrong answers. Each takes the place of one function in the reference."""

from grader.known import mistake
from reference import stats as solution


@mistake("tally", "A number gets a pair each time that it occurs.")
def repeats_pairs(numbers: list[int]) -> list[tuple[int, int]]:
    return [(number, numbers.count(number)) for number in numbers]


@mistake("modes", "When several numbers tie, only one is returned.")
def ignores_ties(numbers: list[int]) -> list[int]:
    return solution.modes(numbers)[:1]
