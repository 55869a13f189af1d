"""Decorators for an exercise's known answers, each of which takes the place of one reference function.

This file is copied into the sandbox with the modules that use it, so it imports nothing of the engine.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple, TypeVar

F = TypeVar("F", bound=Callable[..., object])
Symptom = Literal["time", "memory", "recursion", "size"]
Symptoms = Symptom | tuple[Symptom, ...]


class Label(NamedTuple):
    kind: Literal["mistake", "retold", "variant", "lazy", "stand_in"]
    of: str
    hint: str = ""
    symptom: Symptoms | None = None
    group: str = ""
    by_rule: bool = False


def mistake(task: str, hint: str, symptom: Symptoms | None = None, by_rule: bool = False) -> Callable[[F], F]:
    """A wrong answer, and what to tell a student whose function behaves like it.

    Give a `symptom` if its answers are right but it runs out of that on large cases, or a tuple of them
    if any may come first. Several mistakes may share a hint, as forms of one. With `by_rule`, the hint is
    true of any answer that breaks the same demand of the contract, on whatever inputs.
    """
    return _labelled(Label("mistake", task, hint, symptom, by_rule=by_rule))


def retold(original: str) -> Callable[[F], F]:
    """The named mistake, written another way. Hints are tested on it and never learnt from it."""
    return _labelled(Label("retold", original))


def variant(task: str, group: str = "") -> Callable[[F], F]:
    """A correct answer. Variants of one `group` rely on each other and are graded together."""
    return _labelled(Label("variant", task, group=group))


def lazy(task: str) -> Callable[[F], F]:
    """An answer that does no work, beyond the constants and the identity that every audit tries."""
    return _labelled(Label("lazy", task))


def stand_in(task: str) -> Callable[[F], F]:
    """A correct answer to use for follow-through marks, where the reference's is too particular."""
    return _labelled(Label("stand_in", task))


def _labelled(label: Label) -> Callable[[F], F]:
    def mark(function: F) -> F:
        setattr(function, "labels", (*vars(function).get("labels", ()), label))  # noqa: B010 (it may be a class)
        return function

    return mark
