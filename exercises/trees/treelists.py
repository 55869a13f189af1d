"""Linked lists for constraints, which cannot use Python's own lists."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Nil:
    """The empty list."""


@dataclass(frozen=True)
class Cons(Generic[T]):
    """A first item and the rest."""

    head: T
    tail: "List[T]"


List = Nil | Cons[T]


def linked(items: Iterable[T]) -> List[T]:
    """The items as a linked list. For use outside a constraint."""
    result: List[T] = Nil()
    for item in reversed(list(items)):
        result = Cons(item, result)
    return result


def unlinked(items: List[T]) -> list[T]:
    """The items as a Python list. For use outside a constraint."""
    result = []
    while isinstance(items, Cons):
        result.append(items.head)
        items = items.tail
    return result
