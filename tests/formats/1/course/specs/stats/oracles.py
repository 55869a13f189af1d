"""What each contract is given as `expected`, worked out by another method than the reference's."""

from collections import Counter
from statistics import multimode


def tally(numbers: list[int]) -> list[tuple[int, int]]:
    return sorted(Counter(numbers).items())


def modes(numbers: list[int]) -> list[int]:
    return sorted(multimode(numbers))
