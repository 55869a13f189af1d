"""Truth tables as single ints. Bit r is row r, and in row r variable i is true if bit i of r is set."""

from collections.abc import Iterator
from functools import cache


def full(count: int) -> int:
    """The table that is true in every row, over `count` variables."""
    return (1 << (1 << count)) - 1


@cache
def column(index: int, count: int) -> int:
    """The table of variable `index` alone."""
    run = 1 << index
    return full(count) // ((1 << run) + 1) << run


def true_rows(table: int) -> Iterator[int]:
    return (row for row, bit in enumerate(reversed(bin(table))) if bit == "1")
