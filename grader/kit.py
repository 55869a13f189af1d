"""What a spec's `checks.py` and `inputs.py` import from the engine."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

from grader.sameness import first_difference
from grader.shapes import Conform, Misshapen, Shapes
from grader.show import show

__all__ = [
    "Named",
    "Raised",
    "Script",
    "Terms",
    "Wrong",
    "contract",
    "require",
    "require_same",
    "shaped",
    "show",
]

F = TypeVar("F", bound=Callable[..., None])
_READ_AT_A_GLANCE = 60

Script = list[tuple[Any, ...]]
"""The one argument of a task that is a class. Each step is a name and its arguments: first the class's."""


class Wrong(Exception):
    """Raised by a contract. The message tells the student what is wrong with the answer."""

    def __init__(self, *reason: object, hint: str | None = None) -> None:
        """A `hint` is shown where no known mistake gives one, as on a large case."""
        super().__init__(*reason)
        self.hint = hint


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Wrong(reason)


def require_same(answer: Any, expected: Any) -> None:
    """They are equal, but that floats may differ by a millionth and only an exception's kind counts."""
    if isinstance(expected, Raised):
        is_same = isinstance(answer, Raised) and answer.name == expected.name
        require(is_same, f"It should raise {expected.name}.")
        return
    place = first_difference(answer, expected)
    if place is None:
        return
    reason = f"The answer should be {show(expected)}."
    if place and len(reason) > _READ_AT_A_GLANCE:
        reason += f" The first difference is at answer{place}."
    raise Wrong(reason)


def shaped(value: Any, annotation: Any, what: str) -> Any:
    """A part of an answer, held to an annotation as a whole answer is. `what` begins the sentence if not."""
    try:
        return _conform(annotation)(value)
    except Misshapen as problem:
        raise Wrong(problem.about(value, what)) from None


@cache
def _conform(annotation: Any) -> Conform:
    return Shapes().of(annotation)


@dataclass(frozen=True)
class Raised:
    """The answer of a call that raised one of its task's `raises`. `name` is the name listed there."""

    name: str
    message: str = ""


@dataclass(frozen=True)
class Named:
    """A case whose arguments are too long to print, with an expression that builds them."""

    args: tuple[Any, ...]
    shown: str


@dataclass(frozen=True)
class Terms:
    valid: Callable[..., object] | None = None
    essence: Callable[[Any], object] | None = None
    smaller: Callable[..., Iterable[tuple[Any, ...]]] | None = None
    as_text: Callable[..., str] | None = None


def contract(
    valid: Callable[..., object] | None = None,
    essence: Callable[[Any], object] | None = None,
    smaller: Callable[..., Iterable[tuple[Any, ...]]] | None = None,
    as_text: Callable[..., str] | None = None,
) -> Callable[[F], F]:
    """Mark the function that judges the task of the same name.

    The function takes the task's arguments, then the keyword `answer`, and `expected` if the task has
    an oracle. Its annotations are the shapes that arguments and answers must have.

    `valid(*args)` is the precondition: no input that breaks it is put to a student.
    `essence(answer)` drops what is free in an answer, such as order, so that hints can compare two.
    `smaller(*args)` offers simpler inputs that the general reducer would not find.
    `as_text(*args)` lays out an input that is hard to read as Python. It is shown beside the call.
    """

    def mark(function: F) -> F:
        function.__dict__["terms"] = Terms(valid, essence, smaller, as_text)
        return function

    return mark
