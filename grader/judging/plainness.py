"""How plain an input is. Of two that fail, the plainer is shown."""

from collections.abc import Iterable
from typing import Any

from grader.shapes import parts_in

MOST_ATOMS = 30
_EMPTY_STRING_PARTS = 3

Plainness = tuple[int, int, int, bytes]


def plainness(args: Iterable[Any], line: bytes) -> Plainness:
    """The order in which inputs are shown: fewest parts, then fewest oddities, then the shortest `line`.

    An oddity is a part that repeats one beside it, signs apart. An empty string counts as a long one.
    """
    parts = 0
    oddities = 0
    pending = list(args)
    for value in pending:
        if type(value) is str:
            parts += len(value) or _EMPTY_STRING_PARTS
            continue
        parts += 1
        if type(value) is not int and (inner := parts_in(value)):
            pending += inner
            oddities += len(repeats_in(inner))
    return parts, oddities, len(line), line.replace(b"]", b" ")  # A list comes before one that goes on.


def repeats_in(parts: list[Any]) -> list[int]:
    """The places of the oddities. A long list is not searched, as it is far from plain in any case."""
    few = [abs(part) if type(part) is int else part for part in parts[:MOST_ATOMS]]
    return [index for index in range(1, len(few)) if few[index] in few[:index]]


def all_parts(values: Iterable[Any]) -> list[Any]:
    """The values, and all that lies within them."""
    found = list(values)
    for each in found:
        found += parts_in(each)
    return found
