"""Families of cases. A case is a tuple of arguments."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, product
from typing import Any

from hypothesis import strategies as st

Case = tuple[Any, ...]

NAMES = ["Ann", "Bo", "Cy", "Dee", "Eli", "Flo"]
NUMBERS = st.integers(-5, 12)
DAYS = st.integers(1, 5)
WORKERS = st.sampled_from(NAMES[:3])
SHIFTS = st.lists(st.tuples(WORKERS, DAYS), max_size=7).map(tuple)


def _up_to(length: int, values: Sequence[Any]) -> Iterator[tuple[Any, ...]]:
    for size in range(length + 1):
        yield from product(values, repeat=size)


def small_positions() -> Iterator[Case]:
    for size in range(4):
        yield from product(range(5), combinations_with_replacement([1, 3], size))


def positions() -> st.SearchStrategy[Case]:
    return st.tuples(NUMBERS, st.lists(NUMBERS, max_size=8).map(sorted).map(tuple))


def small_lists() -> Iterator[Case]:
    return ((list(numbers),) for numbers in _up_to(3, [0, 1, 2]))


def lists() -> st.SearchStrategy[Case]:
    return st.tuples(st.lists(NUMBERS, max_size=10))


def small_records() -> Iterator[Case]:
    return ((list(zip(["Bo", "Cy", "Ann"], scores, strict=False)),) for scores in _up_to(3, [0, 1, 2]))


def records() -> st.SearchStrategy[Case]:
    return st.tuples(st.lists(st.tuples(st.sampled_from(NAMES), NUMBERS), max_size=7))


def small_choices() -> Iterator[Case]:
    return ((list(numbers), k) for numbers in _up_to(3, [1, 2, 3]) for k in range(4))


def choices() -> st.SearchStrategy[Case]:
    return st.tuples(st.lists(NUMBERS, max_size=10), st.integers(0, 5))


def small_days() -> Iterator[Case]:
    return product([1, 2], _up_to(3, list(product(NAMES[:2], [1, 2]))))


def days() -> st.SearchStrategy[Case]:
    return st.tuples(DAYS, SHIFTS)


def small_workers() -> Iterator[Case]:
    return product(NAMES[:2], _up_to(3, list(product(NAMES[:2], [1, 2]))))


def workers() -> st.SearchStrategy[Case]:
    return st.tuples(WORKERS, SHIFTS)


def small_texts() -> Iterator[Case]:
    return (("".join(letters),) for letters in _up_to(4, "ab"))


def texts() -> st.SearchStrategy[Case]:
    return st.tuples(st.text("abc ", max_size=12))
