"""A contract for each task."""

from grader.kit import contract, require

Pair = tuple[str, int]


@contract(valid=lambda x, seq: list(seq) == sorted(seq))
def position(x: int, seq: tuple[int, ...], *, answer: int, expected: int) -> None:
    require(answer == expected, f"{x} belongs at index {expected}.")


@contract()
def without_repeats(items: list[int], *, answer: list[int], expected: list[int]) -> None:
    require(answer == expected, f"The first occurrences are {expected}.")


@contract()
def by_score(records: list[Pair], *, answer: list[Pair], expected: list[Pair]) -> None:
    require(answer == expected, f"The order should be {expected}.")


@contract(valid=lambda numbers, k: k >= 0)
def largest(numbers: list[int], k: int, *, answer: list[int], expected: list[int]) -> None:
    require(answer == expected, f"The largest are {expected}.")


@contract()
def once(day: int, shifts: tuple[Pair, ...], *, answer: bool, expected: bool) -> None:
    require(answer == expected, f"The answer should be {expected}.")


@contract()
def works_alone(name: str, shifts: tuple[Pair, ...], *, answer: bool, expected: bool) -> None:
    require(answer == expected, f"The answer should be {expected}.")


@contract()
def runs(text: str, *, answer: list[Pair], expected: list[Pair]) -> None:
    require(answer == expected, f"The runs are {expected}.")


@contract()
def running_total(numbers: list[int], *, answer: list[int], expected: list[int]) -> None:
    require(answer == expected, f"The totals are {expected}.")
