"""A contract for each task. Students can read this file, so anything that solves a task is in oracles.py."""

from grader.kit import contract, require


@contract(essence=sorted)
def tally(numbers: list[int], *, answer: list[tuple[int, int]], expected: list[tuple[int, int]]) -> None:
    for pair in expected:
        require(pair in answer, f"The pair {pair} is missing.")
    require(len(answer) == len(expected), f"The answer should have {len(expected)} pairs, not {len(answer)}.")


@contract(essence=sorted)
def modes(numbers: list[int], *, answer: list[int], expected: list[int]) -> None:
    require(sorted(answer) == expected, f"The numbers that occur most often are {expected}.")
