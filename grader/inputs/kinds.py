"""Annotations, read into the five kinds of value that inputs are made of."""

import sys
from collections import abc
from collections.abc import Mapping
from dataclasses import MISSING, dataclass, field, fields, is_dataclass
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, ForwardRef, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

_DEEPEST = 12
_CONTAINERS: dict[Any, type] = {
    list: list,
    tuple: tuple,
    set: set,
    frozenset: frozenset,
    dict: dict,
    abc.Sequence: list,
    abc.MutableSequence: list,
    abc.Iterable: list,
    abc.Collection: list,
    abc.Mapping: dict,
    abc.MutableMapping: dict,
    abc.Set: frozenset,
    abc.MutableSet: set,
}


class Unsupported(ValueError):
    """No input can be made for an annotation. The message is a sentence that says why."""

    place: tuple[str, str] | None = None
    """The dataclass and the field that have the annotation, if it lies in one."""


class Vague(Unsupported):
    """The annotation allows plain data, but does not say which."""


class Refused(Exception):
    """The parts make no value: a dataclass objects to them, or a set cannot hold one."""


@dataclass(eq=False)
class Atom:
    type: type
    """int, float or str."""


@dataclass(eq=False)
class OneOf:
    """A bool, None or a Literal."""

    values: tuple[Any, ...]


@dataclass(eq=False)
class Many:
    """A collection of any length. A dict's items are pairs."""

    type: type
    item: "ValueKind"


@dataclass(eq=False)
class Fixed:
    """A tuple of known length, or a dataclass."""

    type: type
    parts: list["ValueKind"] = field(default_factory=list)


@dataclass(eq=False)
class Either:
    options: list["ValueKind"] = field(default_factory=list)


ValueKind = Atom | OneOf | Many | Fixed | Either


class KindReader:
    """Equal annotations give the very same kind."""

    def __init__(self, namespace: Mapping[str, Any]) -> None:
        """Names in quotes are looked up in the `namespace`."""
        self._namespace = dict(namespace)
        self._known: dict[Any, ValueKind] = {}

    def read(self, annotation: Any) -> ValueKind:
        """Raises Unsupported."""
        kind = self._kind(annotation)
        if least_depth(kind) > _DEEPEST:
            raise Unsupported("It has no smallest value, as each holds another. Allow None somewhere.")
        return kind

    def _kind(self, annotation: Any) -> ValueKind:
        if get_origin(annotation) is Annotated:
            return self._kind(get_args(annotation)[0])
        try:
            hash(annotation)
        except TypeError:  # Such as `[int]`.
            raise _no_plain_data(None) from None
        if annotation not in self._known:
            try:
                self._known[annotation] = self._new_kind(annotation)
            except Unsupported:
                self._known.pop(annotation, None)
                raise
        return self._known[annotation]

    def _new_kind(self, annotation: Any) -> ValueKind:
        origin = get_origin(annotation) or annotation
        inner = get_args(annotation)
        if isinstance(annotation, str | ForwardRef) or hasattr(annotation, "__value__"):
            return self._alias(annotation)
        if annotation is None or annotation is NoneType:
            return OneOf((None,))
        if annotation is bool:
            return OneOf((False, True))
        if annotation in (int, float, str):
            return Atom(annotation)
        if isinstance(annotation, TypeVar):
            return self._kind(next(iter(annotation.__constraints__), int))
        if hasattr(annotation, "__supertype__"):  # A NewType.
            return self._kind(annotation.__supertype__)
        if origin is Literal and all(type(each) in (int, str, bool, NoneType) for each in inner):
            return OneOf(inner)
        if origin in (Union, UnionType):
            return Either([self._kind(each) for each in inner])
        if origin in _CONTAINERS:
            return self._collection(_CONTAINERS[origin], inner)
        if isinstance(origin, type) and any(map(is_dataclass, [origin, *_descendants(origin)])):
            return self._class(annotation, origin)
        raise _no_plain_data(origin)

    def _alias(self, annotation: Any) -> ValueKind:
        alias = Either()
        self._known[annotation] = alias  # Before its meaning, which may mention it.
        if hasattr(annotation, "__value__"):
            meaning = annotation.__value__
        else:
            text = annotation if isinstance(annotation, str) else annotation.__forward_arg__
            try:
                meaning = eval(text, self._namespace)
            except Exception as error:
                raise Unsupported(f"It cannot be read: {error}.") from None
        alias.options.append(self._kind(meaning))
        return alias

    def _collection(self, container: type, inner: tuple[Any, ...]) -> ValueKind:
        if not inner or (container is dict and len(inner) != 2):
            raise Vague("Say what it holds, as in list[int], tuple[str, ...] or dict[str, int].")
        if container is dict:
            return Many(dict, Fixed(tuple, [self._kind(each) for each in inner]))
        if container is tuple and inner[-1] is not ...:
            return Fixed(tuple, [self._kind(each) for each in inner])
        return Many(container, self._kind(inner[0]))

    def _class(self, annotation: Any, cls: type) -> ValueKind:
        """A dataclass, or a class that stands for the dataclasses that are derived from it."""
        if any(each is not int and not isinstance(each, TypeVar) for each in get_args(annotation)):
            raise Unsupported(f"A generic {cls.__name__} can only hold int. Give its fields their own types.")
        either = Either()
        self._known[annotation] = either  # Before its fields, which may mention it.
        derived = [each for each in _descendants(cls) if is_dataclass(each)]
        if is_dataclass(cls) and (fields(cls) or not derived):
            either.options.append(self._record(cls))
        either.options += [self._kind(each) for each in derived]
        return either

    def _record(self, cls: Any) -> Fixed:
        if module := sys.modules.get(cls.__module__):
            self._namespace = vars(module) | self._namespace
        try:
            hints = get_type_hints(cls)
        except Exception as error:
            raise Unsupported(f"The annotations of {cls.__name__} cannot be read: {error}.") from None
        record = Fixed(cls)
        for each in fields(cls):
            try:
                if each.name in cls.__match_args__:
                    record.parts.append(self._kind(hints[each.name]))
                elif each.init and each.default is MISSING and each.default_factory is MISSING:
                    raise Unsupported("A field cannot be keyword-only, as values are built by position.")
            except Unsupported as problem:
                problem.place = problem.place or (cls.__name__, each.name)
                raise
        return record


def _descendants(cls: type) -> list[type]:
    if _is_pythons(cls):
        return []
    children: list[type] = cls.__subclasses__()
    return [each for child in children for each in [child, *_descendants(child)]]


def _is_pythons(cls: type) -> bool:
    return cls.__module__.partition(".")[0] in sys.stdlib_module_names


def _no_plain_data(annotation: Any) -> Unsupported:
    if annotation in (Any, object):
        return Vague("Say which values to try, as in int or int | str.")
    if isinstance(annotation, type) and issubclass(annotation, Enum):
        return Unsupported(f"{annotation.__name__} is an enum. Use Literal[...] with its names.")
    if isinstance(annotation, type) and not _is_pythons(annotation):
        return Unsupported(f"{annotation.__name__} is no dataclass, and only those can be passed to a task.")
    return Unsupported(
        "A task takes and returns plain data: int, float, bool, str, None, Literal, lists, tuples, sets, "
        "dicts, dataclasses and unions of those."
    )


def kinds_in(kind: ValueKind) -> list[ValueKind]:
    match kind:
        case Many():
            return [kind.item]
        case Fixed():
            return kind.parts
        case Either():
            return kind.options
    return []


def all_kinds_in(kind: ValueKind) -> list[ValueKind]:
    """Those that lie within it at any depth. It is among them only if it is recursive."""
    found = list(dict.fromkeys(kinds_in(kind)))
    for each in found:
        found += [inner for inner in dict.fromkeys(kinds_in(each)) if inner not in found]
    return found


@cache
def is_recursive(kind: ValueKind) -> bool:
    return kind in all_kinds_in(kind)


@cache
def least_depth(kind: ValueKind) -> int:
    """How deeply its shallowest value is nested."""
    return next((depth for depth in range(_DEEPEST + 1) if _fits(kind, depth)), _DEEPEST + 1)


@cache
def _fits(kind: ValueKind, depth: int) -> bool:
    if isinstance(kind, Fixed):
        return depth > 0 and all(_fits(part, depth - 1) for part in kind.parts)
    if isinstance(kind, Either):
        return any(_fits(option, depth) for option in choices(kind))
    return True


@cache
def choices(kind: Either) -> list[Atom | OneOf | Many | Fixed]:
    """Its options, with unions within it opened out."""
    found: list[ValueKind] = [kind]
    for each in found:
        if isinstance(each, Either):
            found += [option for option in each.options if option not in found]
    return [each for each in found if not isinstance(each, Either)]


def built(kind: Many | Fixed, parts: list[Any]) -> Any:
    """Raises Refused."""
    try:
        return kind.type(*parts) if is_dataclass(kind.type) else kind.type(parts)
    except Exception:
        raise Refused from None
