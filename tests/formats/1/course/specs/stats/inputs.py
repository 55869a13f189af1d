"""Families of cases. A case is a tuple of arguments."""

from collections.abc import Iterator
from itertools import product

from hypothesis import strategies as st


def short_lists(length: int) -> Iterator[tuple[list[int]]]:
    for size in range(length + 1):
        for numbers in product([0, 1, 2], repeat=size):
            yield (list(numbers),)


def lists(length: int) -> st.SearchStrategy[tuple[list[int]]]:
    return st.tuples(st.lists(st.integers(-3, 3), max_size=length))
