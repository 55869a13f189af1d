"""The basics exercise. README.md says what each function must do.

Replace each `raise NotImplementedError` with your code. Keep the names and the arguments, and add any
helper functions that you like.
"""


def position(x: int, seq: tuple[int, ...]) -> int:
    """The index at which x belongs in the ascending seq, before any values equal to it."""
    raise NotImplementedError


def without_repeats(items: list[int]) -> list[int]:
    """The first occurrence of each item, in their order."""
    raise NotImplementedError


def by_score(records: list[tuple[str, int]]) -> list[tuple[str, int]]:
    """The (name, score) records, highest score first. Equal scores keep their order."""
    raise NotImplementedError


def largest(numbers: list[int], k: int) -> list[int]:
    """The k largest numbers, largest first, or all of them if there are fewer."""
    raise NotImplementedError


def once(day: int, shifts: tuple[tuple[str, int], ...]) -> bool:
    """Whether exactly one of the (name, day) pairs has that day."""
    raise NotImplementedError


def works_alone(name: str, shifts: tuple[tuple[str, int], ...]) -> bool:
    """Whether that person has a shift that is the only one on its day."""
    raise NotImplementedError


def runs(text: str) -> list[tuple[str, int]]:
    """A (character, length) pair for each stretch of equal characters."""
    raise NotImplementedError


def running_total(numbers: list[int]) -> list[int]:
    """For each number, the sum up to and including it."""
    raise NotImplementedError
