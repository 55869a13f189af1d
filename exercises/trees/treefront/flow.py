"""Which constructors can turn up where, so that each place gets a short code for them.

Python declares no types, so they are inferred. Two places that a value can pass between are joined
into one flow, which becomes one type. Joining never fails: it only makes a type with more constructors.
"""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, Flag
from functools import cache
from typing import Any

from treeforms import Unsupported


@dataclass(frozen=True)
class Tag:
    """A constructor, as Python knows it: its class, and the value itself if there is only one."""

    name: str
    cls: type
    fields: tuple[str, ...] = ()
    value: Any = None


class Closure:
    """The class in the tag of a function value, whose fields are the variables that it has captured."""

    def __call__(self) -> None:
        """Makes it a Callable for `isinstance`."""


INT = Tag("int", int, ("bits",))  # A flow that holds nothing else needs no wrapper around the bits.
NEGATIVE = Tag("negative", int, ("size",))  # Its field is a natural, and never 0.
NO, YES = Tag("False", bool, value=False), Tag("True", bool, value=True)


def isAtom(value: object) -> bool:
    return value is None or type(value) in (bool, str) or isinstance(value, Enum)


def isNumber(tag: Tag) -> bool:
    return tag.cls in (int, bool)


def atomTag(value: Any) -> Tag:
    if isinstance(value, Enum):
        if isinstance(value, Flag) or type(value).__eq__ is not object.__eq__:
            raise Unsupported(f"{type(value).__name__} must be a plain Enum")
        return Tag(f"{type(value).__name__}.{value.name}", type(value), value=value)
    return Tag(repr(value), type(value), value=value)


def tupleTag(length: int) -> Tag:
    return Tag(f"tuple{length}", tuple, tuple(map(str, range(length))))


@cache
def classTag(cls: Any) -> Tag:
    """The tag of a dataclass, which must be no more than its fields."""
    name = cls.__name__
    if "__dataclass_params__" not in vars(cls) or not cls.__dataclass_params__.frozen:
        raise Unsupported(f"{name} is not a frozen dataclass")
    for method in ("__post_init__", "__bool__", "__len__", "__ne__", "__getattr__", "__call__"):
        if any(method in vars(base) for base in cls.__mro__[:-1]):
            raise Unsupported(f"{name} has its own {method}, which would not be compiled")
    for method in ("__init__", "__eq__"):  # Those that `dataclass` writes come from no file.
        code = getattr(vars(cls).get(method), "__code__", None)
        if code is None or code.co_filename != "<string>":
            raise Unsupported(f"{name} must keep the {method} that `dataclass` gives it")
    if not all(field.init and field.compare for field in dataclasses.fields(cls)):
        raise Unsupported(f"{name} has a field with init=False or compare=False")
    return Tag(name, cls, tuple(field.name for field in dataclasses.fields(cls)))


def takeApart(value: Any) -> tuple[Tag, list[Any]]:
    """The tag and the fields of a Python value that is not a function."""
    if isAtom(value):
        return atomTag(value), []
    if type(value) is int:
        return (NEGATIVE, [-value]) if value < 0 else (INT, [])
    if type(value) is tuple:
        return tupleTag(len(value)), list(value)
    if dataclasses.is_dataclass(value):
        tag = classTag(type(value))  # type: ignore[arg-type]
        return tag, [getattr(value, name) for name in tag.fields]
    advice = " (use a tuple, or `linked` from treelists)" if isinstance(value, list) else ""
    raise Unsupported(f"a value of type {type(value).__name__} is not supported{advice}")


def putTogether(tag: Tag, fields: list[Any]) -> Any:
    """The Python value with this tag and these fields."""
    if tag == INT:
        return fields[0]
    if tag == NEGATIVE:
        return -fields[0]
    if tag.cls is tuple:
        return tuple(fields)
    if dataclasses.is_dataclass(tag.cls) and tag.value is None:
        return tag.cls(**dict(zip(tag.fields, fields, strict=True)))
    return tag.value


class Flow:
    """A class of places, in a union-find structure, with the tags that reach it and their fields' flows."""

    def __init__(self, tag: Tag | None = None, fields: list["Flow"] | None = None) -> None:
        self._parent = self
        self._tags: dict[Tag, list[Flow]] = {}
        if tag is not None:
            self._tags = {NO: [], YES: []} if tag.cls is bool else {tag: fields or []}

    @property
    def root(self) -> "Flow":
        flow = self
        while flow._parent is not flow:
            flow._parent = flow._parent._parent
            flow = flow._parent
        return flow

    @property
    def tags(self) -> dict[Tag, list["Flow"]]:
        return self.root._tags

    def holdsOnly(self, *tags: Tag) -> bool:
        return self.tags.keys() == set(tags)

    def mayHold(self, cls: type) -> bool:
        """Whether a value of that class can be here, or anywhere inside what is here."""
        flows = [self.root]
        for flow in flows:
            flows += {part.root for fields in flow.tags.values() for part in fields} - set(flows)
        return any(tag.cls is cls for flow in flows for tag in flow.tags)

    def join(self, other: "Flow") -> "Flow":
        pending = [(self, other)]
        while pending:
            a, b = (flow.root for flow in pending.pop())
            if a is not b:
                b._parent = a
                for tag, fields in b._tags.items():
                    pending += zip(a._tags.setdefault(tag, fields), fields, strict=True)
        return self


class Watchers:
    """Rules of the form "for each tag that reaches this flow, do that", run until nothing is new."""

    def __init__(self) -> None:
        self._rules: list[tuple[Flow, Callable[[Tag, list[Flow]], object], set[Tag]]] = []

    def watch(self, flow: Flow, rule: Callable[[Tag, list[Flow]], object]) -> None:
        self._rules.append((flow, rule, set()))

    def settle(self) -> None:
        busy = True
        while busy:
            busy = False
            for flow, rule, seen in self._rules:
                for tag in [tag for tag in flow.tags if tag not in seen]:
                    seen.add(tag)
                    rule(tag, flow.tags[tag])
                    busy = True
