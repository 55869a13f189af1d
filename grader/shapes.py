"""Checking plain data against a type annotation, so that a contract meets only what it expects."""

from collections import abc
from collections.abc import Callable
from dataclasses import is_dataclass
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from grader.show import show
from grader.text import counted

Conform = Callable[[Any], Any]
"""Returns the value, with lists, tuples and sets converted as annotated, or raises Misshapen."""

_WORDS = {
    int: "an int",
    bool: "True or False",
    str: "a string",
    float: "a number",
    NoneType: "None",
    list: "a list",
    tuple: "a tuple",
    dict: "a dict",
    set: "a set",
    frozenset: "a set",
}
_ALIASES: dict[Any, type] = {
    abc.Sequence: list,
    abc.Iterable: list,
    abc.Collection: list,
    abc.Mapping: dict,
    abc.Set: frozenset,
    abc.MutableSet: set,
}


class Misshapen(Exception):
    def __init__(self, value: object, wanted: str) -> None:
        self.value = value
        self.wanted = wanted

    def about(self, whole: object, name: str) -> str:
        if self.value is whole:
            found = "None" if whole is None else _WORDS.get(type(whole), type(whole).__name__)
            return f"{name} should be {self.wanted}, not {found}."
        return f"{name} holds {show(self.value, 80)} where {self.wanted} should be."


class Shapes:
    def __init__(self) -> None:
        self._records: dict[type, Conform] = {}

    def of(self, kind: Any) -> Conform:
        kind = getattr(kind, "__value__", kind)
        origin = _origin(kind)
        inner = get_args(kind)
        if origin in (Union, UnionType):
            return self._union(kind)
        if origin is Literal:
            return _test(lambda value: any(type(value) is type(o) and value == o for o in inner), kind)
        if origin is tuple and inner and inner[-1] is not ...:
            return self._fixed(inner)
        if origin in (list, tuple, set, frozenset):
            return self._collection(origin, inner[0] if inner else Any)
        if origin is dict:
            key_and_item = inner or (Any, Any)
            return self._dict(*key_and_item)
        if origin is float:
            return _test(lambda value: type(value) in (int, float), kind)
        if origin in _WORDS:
            return _test(lambda value: type(value) is origin, kind)
        if isinstance(origin, type) and is_dataclass(origin):
            return self._records.get(origin) or self._record(origin)
        return lambda value: value

    def _collection(self, container: type, item_kind: Any) -> Conform:
        accepted = (list, tuple) if container in (list, tuple) else (set, frozenset, list, tuple)
        item = self.of(item_kind)
        # Items of just this type need no converting, so they are checked all at once.
        exact = {item_kind} if item_kind in (int, str, bool) else set()
        if container in (set, frozenset):
            item = _hashable(item, "something that a set can hold")

        def conform(value: Any) -> Any:
            if type(value) not in accepted:
                raise Misshapen(value, _WORDS[container])
            if exact.issuperset(map(type, value)):
                return value if type(value) is container else container(value)
            return container([item(each) for each in value])

        return conform

    def _fixed(self, kinds: tuple[Any, ...]) -> Conform:
        parts = [self.of(kind) for kind in kinds]

        def conform(value: Any) -> Any:
            if type(value) not in (list, tuple) or len(value) != len(parts):
                raise Misshapen(value, _tuple_of(len(parts)))
            return tuple([part(each) for part, each in zip(parts, value, strict=True)])

        return conform

    def _dict(self, key_kind: Any, item_kind: Any) -> Conform:
        key = _hashable(self.of(key_kind), "something that can be a key")
        item = self.of(item_kind)

        def conform(value: Any) -> Any:
            if type(value) is not dict:
                raise Misshapen(value, "a dict")
            return {key(k): item(v) for k, v in value.items()}

        return conform

    def _union(self, kind: Any) -> Conform:
        options = [self.of(option) for option in get_args(kind)]
        records = {k: option for k, option in zip(get_args(kind), options, strict=True) if is_dataclass(k)}

        def conform(value: Any) -> Any:
            if type(value) in records:
                return records[type(value)](value)
            deeper = None
            for option in options:
                try:
                    return option(value)
                except Misshapen as problem:
                    if deeper is None and problem.value is not value:
                        deeper = problem
            raise deeper or Misshapen(value, _words(kind))

        return conform

    def _record(self, cls: Any) -> Conform:
        fields: list[tuple[str, Conform]] = []

        def conform(value: Any) -> Any:
            if not isinstance(value, cls):
                raise Misshapen(value, _words(cls))
            if type(value) is not cls:  # A given dataclass that is derived from this one.
                return self.of(type(value))(value)
            for name, field in fields:
                part = getattr(value, name)
                converted = field(part)
                if converted is not part:
                    object.__setattr__(value, name, converted)
            return value

        self._records[cls] = conform  # Before its fields, which may mention it.
        hints = get_type_hints(cls)
        fields += [(name, self.of(hints[name])) for name in cls.__match_args__]
        return conform


def _origin(kind: Any) -> Any:
    if kind is None:
        return NoneType
    origin = get_origin(kind) or kind
    return _ALIASES.get(origin, origin)


def _test(fits: Callable[[Any], bool], kind: Any) -> Conform:
    def conform(value: Any) -> Any:
        if not fits(value):
            raise Misshapen(value, _words(kind))
        return value

    return conform


def _hashable(shape: Conform, wanted: str) -> Conform:
    def conform(value: Any) -> Any:
        shaped = shape(value)
        if type(shaped) is set:
            return frozenset(shaped)
        try:
            hash(shaped)
        except TypeError:
            raise Misshapen(value, wanted) from None
        return shaped

    return conform


def _tuple_of(count: int) -> str:
    return "a pair" if count == 2 else f"a tuple of {counted(count, 'item')}"


def _words(kind: Any) -> str:
    origin = _origin(kind)
    inner = get_args(kind)
    if origin in (Union, UnionType):
        options = [_words(option) for option in inner if getattr(option, "__name__", "") != "Raised"]
        return " or ".join(dict.fromkeys(options))
    if origin is Literal:
        return " or ".join(map(repr, inner))
    if origin is tuple and inner and inner[-1] is not ...:
        return _tuple_of(len(inner))
    return _WORDS.get(origin) or str(getattr(origin, "__name__", origin))


def parts_in(value: Any) -> list[Any]:
    """A dataclass's fields or a collection's items, in a fixed order. Other values have none."""
    if is_dataclass(value):
        return [getattr(value, name) for name in getattr(value, "__match_args__", ())]
    if isinstance(value, set | frozenset):
        return sorted(value, key=repr)
    if isinstance(value, dict):
        return list(value.items())
    return list(value) if isinstance(value, list | tuple) else []
