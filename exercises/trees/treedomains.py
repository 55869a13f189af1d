"""Types for the unknown of `solve`, where they are made at run time or need bounds of their own."""

from collections.abc import Iterable
from types import GenericAlias
from typing import Annotated, Any, Literal

from treefront.domains import MAX_DEPTH, MAX_POSITIONS, Bound, Domain
from treelists import List

__all__ = ["MAX_DEPTH", "MAX_POSITIONS", "Bound", "Domain", "listOf", "oneOf", "tupleOf"]


def oneOf(values: Iterable[object]) -> Any:
    """`Literal[...]` of values that are known only at run time, such as the letters of an alphabet."""
    literal: Any = Literal
    return literal[tuple(values)]


def tupleOf(*items: Any) -> Any:
    """`tuple[...]` of types that are made at run time."""
    return GenericAlias(tuple, items)


def listOf(item: Any, length: int) -> Any:
    """The type of linked lists with at most `length` items of that type."""
    lists: Any = List
    return Annotated[lists[item], Bound(depth=length)]
