"""From a Python type and its bounds to the table of types that `allocate` and `decode` take."""

import typing
from dataclasses import dataclass, field, is_dataclass, replace
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

from treeforms import Constructor, TooLarge, Types, Unsupported, Value
from treegates import MAX_BITS

from treefront.flow import INT, NO, YES, Flow, Tag, atomTag, classTag, isAtom, putTogether, tupleTag
from treefront.terms import Builder

MAX_DEPTH = 500
MAX_POSITIONS = 100_000


@dataclass(frozen=True)
class Bound:
    """How deep recursive data may be, and how many bits a natural has. `Annotated` puts it on a part."""

    depth: int | None = None
    bits: int | None = None

    def __post_init__(self) -> None:
        for name, value, limit in (("depth", self.depth, MAX_DEPTH), ("bits", self.bits, MAX_BITS)):
            if value is not None and (type(value) is not int or value < 0):
                raise Unsupported(f"{name} must be a whole number from 0 to {limit}, not {value!r}.")
            if value is not None and value > limit:
                raise TooLarge(f"{name}={value} is past the limit of {limit}.")


@dataclass(frozen=True)
class _Form:
    """A constructor with the sorts of its fields."""

    tag: Tag
    fields: tuple["_Sort", ...]
    bound: Bound


@dataclass(eq=False)
class _Sort:
    """A type under a bound."""

    flow: Flow = field(default_factory=Flow)
    forms: list[_Form] = field(default_factory=list)


class Domain:
    """The values of a type within a bound. `names` helps to resolve annotations that are strings."""

    def __init__(self, hint: Any, bound: Bound, names: dict[str, Any]) -> None:
        self._names = dict(names)
        self._sorts: dict[tuple[Any, Bound], _Sort] = {}
        self._root = self._sort(hint, bound)
        self.flow = self._root.flow
        self.types: Types = {}
        self._tags: dict[tuple[str, str], Tag] = {}

    def _sort(self, hint: Any, bound: Bound) -> _Sort:
        try:
            if (hint, bound) in self._sorts:
                return self._sorts[hint, bound]
        except TypeError:
            raise Unsupported(f"The domain must be a type, and {hint!r} is not one.") from None
        sort = self._sorts[hint, bound] = _Sort()
        sort.forms = list(dict.fromkeys(self._forms(hint, bound)))
        if len({form.tag for form in sort.forms}) < len(sort.forms):
            raise Unsupported(f"{hint} has the same constructor twice, with different fields or bounds.")
        for form in sort.forms:
            sort.flow.join(Flow(form.tag, [part.flow for part in form.fields]))
        return sort

    def _forms(self, hint: Any, bound: Bound) -> list[_Form]:
        origin, args = get_origin(hint) or hint, get_args(hint)
        if origin is Annotated:
            for inner in (extra for extra in args[1:] if isinstance(extra, Bound)):
                bound = replace(bound, **{k: v for k, v in vars(inner).items() if v is not None})
            return self._forms(args[0], bound)
        if origin in (Union, UnionType):
            return [form for arg in args for form in self._forms(arg, bound)]
        if type(origin).__name__ == "TypeAliasType":  # Python 3.12's `type` statement
            return self._forms(_substitute(origin.__value__, origin.__type_params__, args), bound)
        if hint is int:
            if bound.bits is None:
                raise Unsupported("The domain holds an int, so it needs a bound such as bits=8.")
            return [_Form(INT, (), bound)]
        if hint is bool:
            return [_Form(NO, (), bound), _Form(YES, (), bound)]
        if hint is None or hint is NoneType:
            return [_Form(atomTag(None), (), bound)]
        if origin is Literal and all(map(isAtom, args)):
            return [_Form(atomTag(arg), (), bound) for arg in args]
        if origin is Literal:
            raise Unsupported(
                f"The domain holds {hint}, but a Literal cannot list numbers. Use int, and compare."
            )
        if origin is tuple and hint is not tuple and ... not in args:
            return [_Form(tupleTag(len(args)), tuple(self._sort(arg, bound) for arg in args), bound)]
        if isinstance(origin, type) and issubclass(origin, Enum):
            return [_Form(atomTag(member), (), bound) for member in origin]
        if isinstance(origin, type) and is_dataclass(origin):
            tag, hints = classTag(origin), self._annotations(origin)
            variables = getattr(origin, "__parameters__", ())
            fields = [self._sort(_substitute(hints[name], variables, args), bound) for name in tag.fields]
            return [_Form(tag, tuple(fields), bound)]
        if (
            isinstance(hint, type)
            and hint.__module__ not in ("builtins", "typing", "abc")
            and (heirs := _heirs(hint))
        ):
            return [form for heir in heirs for form in self._forms(heir, bound)]
        name = hint.__name__ if isinstance(hint, type) else repr(hint)
        raise Unsupported(
            f"The domain holds {name}, which is not a bounded type. Use frozen dataclasses, unions,"
            ' tuple[A, B], bool, int, None, an Enum, Literal["a", "b"], or List[A] from treelists.'
        )

    def _annotations(self, cls: type) -> dict[str, Any]:
        self._names[cls.__name__] = cls
        try:
            return typing.get_type_hints(cls, include_extras=True)
        except (NameError, TypeError):  # It was defined inside a function, or its module is not loaded.
            try:
                names = vars(cls)["__init__"].__globals__ | self._names
                return typing.get_type_hints(cls, localns=names, include_extras=True)
            except (NameError, TypeError) as error:
                raise Unsupported(f"The annotations of {cls.__name__} cannot be read: {error}.") from None

    def unroll(self, builder: Builder) -> tuple[str, int]:
        """Fill `types` with a copy of each sort for each depth that is left. Gives the root and its height.

        The copies are not recursive, so each recursive type keeps its own bound under one `allocate`.
        """

        @cache
        def below(sort: _Sort) -> set[_Form]:
            sorts = [sort]
            for known in sorts:
                sorts += {part for form in known.forms for part in form.fields} - set(sorts)
            return {form for known in sorts for form in known.forms}

        heights: dict[str, int] = {}

        def add(entry: list[Constructor] | int, height: int) -> str:
            name = f"t{len(self.types)}"
            self.types[name], heights[name] = entry, height
            return name

        @cache
        def natural(bits: int) -> str:
            return add(bits, 0)

        @cache
        def copy(sort: _Sort, left: int | None) -> str:
            if sort.flow.holdsOnly(INT):
                return natural(sort.forms[0].bound.bits or 0)
            constructors = {}
            for form in sort.forms:
                depth = form.bound.depth if left is None else left
                recursive = [form in below(part) for part in form.fields]
                if any(recursive):
                    if depth is None:
                        raise Unsupported("The domain is recursive, so it needs a bound such as depth=5.")
                    if (depth := depth - (form.tag.cls is not tuple)) < 0:
                        continue
                fields = [
                    copy(part, depth if again else None)
                    for part, again in zip(form.fields, recursive, strict=True)
                ]
                fields += [natural(form.bound.bits or 0)] if form.tag == INT else []
                constructors[form.tag] = replace(builder.layout(sort.flow)[form.tag], fields=tuple(fields))
            height = max((1 + heights[part] for c in constructors.values() for part in c.fields), default=0)
            name = add(list(constructors.values()), height)
            self._tags |= {(name, c.name): tag for tag, c in constructors.items()}
            return name

        root = copy(self._root, None)
        if _positions(self.types, root) > MAX_POSITIONS:
            raise TooLarge(f"The unknown would have more than {MAX_POSITIONS:,} nodes. Lower the depth.")
        return root, heights[root]

    def toPython(self, name: str, value: Value) -> Any:
        entry = self.types[name]
        if isinstance(entry, int) or isinstance(value, int):
            return value
        (constructor,) = (c for c in entry if c.name == value[0])
        fields = [self.toPython(part, v) for part, v in zip(constructor.fields, value[1:], strict=True)]
        return putTogether(self._tags[name, constructor.name], fields)


def _substitute(hint: Any, variables: tuple[Any, ...], args: tuple[Any, ...]) -> Any:
    given = dict(zip(variables, args, strict=False))
    if isinstance(hint, TypeVar):
        return given.get(hint, hint)
    inside = getattr(hint, "__parameters__", ()) if get_origin(hint) else ()
    return hint[tuple(given.get(variable, variable) for variable in inside)] if inside else hint


def _heirs(base: type) -> list[type]:
    """The dataclasses under a base class that is not one itself."""
    classes: list[type] = base.__subclasses__()
    return [heir for cls in classes for heir in [cls] * is_dataclass(cls) + _heirs(cls)]


def _positions(types: Types, root: str) -> int:
    @cache
    def count(names: frozenset[str]) -> int:
        rows = [c.fields for name in names if not isinstance(entry := types[name], int) for c in entry]
        width = max(map(len, rows), default=0)
        return 1 + sum([count(frozenset(row[i] for row in rows if i < len(row))) for i in range(width)])

    return count(frozenset([root]))
