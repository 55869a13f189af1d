"""Plain data as one line of JSON, the only form in which values cross to or from a submission.

A list is an array. Other containers are objects with one key: `(` for a tuple, `{` for a frozenset, `{}`
for a set, `:` for a dict, and the class's name for a given dataclass. Lines are ASCII with no tab or newline.
"""

import json
from collections.abc import Callable, Iterable
from itertools import chain
from types import GeneratorType, ModuleType
from typing import Any

_SMALL_ATOMS: frozenset[type] = frozenset({str, bool, float, type(None)})
_ATOMS = _SMALL_ATOMS | {int}
_LISTS = {list}
_OWN_DATA: dict[type, Callable[[Any], Any]] = {
    int: int.__int__,
    float: float.__float__,
    str: str.__str__,
    list: list,
    tuple: tuple,
}
_to_json = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


def frozen(line: bytes) -> bytes:
    """The line with each set made a frozenset. A string cannot hold the tag, as its quotes are escaped."""
    return line.replace(b'{"{}":', b'{"{":')


class NotPlain(Exception):
    """A value that cannot cross. The message completes "The answer ..."."""


class Wire:
    def __init__(self, classes: Iterable[Any], depth: int) -> None:
        self.classes: dict[str, Any] = {cls.__name__: cls for cls in classes}
        self.depth = depth
        self._fields = {cls: (name, cls.__match_args__) for name, cls in self.classes.items()}
        self._builders: dict[str, Callable[[Any], Any]] = {"(": tuple, "{": frozenset, "{}": set, ":": dict}
        self._from_json = json.JSONDecoder(object_pairs_hook=self._build).decode

    @classmethod
    def of(cls, modules: Iterable[ModuleType], is_record: Callable[[Any], bool], depth: int) -> "Wire":
        found = (each for module in modules for each in vars(module).values() if isinstance(each, type))
        return cls(filter(is_record, found), depth)

    def adopt(self, namespace: dict[str, Any]) -> None:
        """Where a submission has its own copy of a given class, its arguments are built from the copy."""
        for name, given in list(self.classes.items()):
            own = namespace.get(name)
            if isinstance(own, type) and getattr(own, "__match_args__", None) == given.__match_args__:
                self.classes[name] = own
                self._fields[own] = self._fields[given]

    def encode(self, value: object, huge_ints: bool = False) -> bytes:
        """`huge_ints` is for an oracle's value, whose sets are frozen so that a contract can hash them."""
        try:
            line = _to_json(self._tree(value, _ATOMS, self.depth)).encode()
            return frozen(line) if huge_ints else line
        except RecursionError:
            raise NotPlain("is nested too deeply") from None
        except ValueError:
            if not huge_ints:
                raise NotPlain("holds a number with thousands of digits") from None
        return b"#" + frozen(_to_json(self._tree(value, _SMALL_ATOMS, self.depth)).encode())

    def decode(self, line: bytes) -> Any:
        """A value that the grader wrote."""
        if line.startswith(b"#"):
            return json.loads(line[1:], object_pairs_hook=self._build_huge)
        return self._from_json(line.decode())

    def accept(self, line: bytes) -> Any:
        """A value that a submission wrote, which may be anything. Its sets are frozen."""
        try:
            value = self._from_json(frozen(line).decode())
        except MemoryError:
            raise
        except Exception:
            raise NotPlain("is not plain data") from None
        if line.count(b"[") > self.depth:
            level = [value]
            for _ in range(self.depth + 1):
                level = [part for whole in level if type(whole) not in _ATOMS for part in self._parts(whole)]
            if level:
                raise NotPlain(f"is nested more than {self.depth} deep")
        return value

    def _parts(self, whole: Any) -> Iterable[Any]:
        if type(whole) in self._fields:
            return [getattr(whole, name) for name in self._fields[type(whole)][1]]
        return [*whole, *whole.values()] if type(whole) is dict else whole

    def _build(self, pairs: list[tuple[str, Any]]) -> Any:
        [(tag, parts)] = pairs
        if tag in self._builders:
            return self._builders[tag](parts)
        return self.classes[tag](*parts)

    def _build_huge(self, pairs: list[tuple[str, Any]]) -> Any:
        return int(pairs[0][1], 16) if pairs[0][0] == "#" else self._build(pairs)

    def _tree(self, value: Any, atoms: frozenset[type], room: int) -> Any:
        kind = type(value)
        if kind in atoms:
            return value
        if room == 0 and kind is not int:
            raise NotPlain(f"is nested more than {self.depth} deep, or holds itself")
        room -= 1
        if kind is list or kind is tuple:
            kinds = set(map(type, value))
            # Lists of lists of numbers are common and large, and need no look at each part.
            rows = kinds == _LISTS and room and atoms.issuperset(map(type, chain.from_iterable(value)))
            if not (rows or kinds <= atoms):
                value = [self._tree(item, atoms, room) for item in value]
            return value if kind is list else {"(": value}
        if kind in self._fields:
            name, fields = self._fields[kind]
            parts = []
            for field in fields:
                part = getattr(value, field)
                parts.append(part if type(part) in atoms else self._tree(part, atoms, room))
            return {name: parts}
        if kind is int:
            return {"#": hex(value)}
        if issubclass(kind, set | frozenset):
            tag = "{}" if kind is set else "{"
            return {tag: sorted((self._tree(item, atoms, room) for item in value), key=_to_json)}
        if issubclass(kind, dict):
            return {":": [[self._tree(part, atoms, room) for part in pair] for pair in value.items()]}
        plain = self._plain_form(value)
        if type(plain) is kind:
            raise NotPlain(f"{'is' if room + 1 == self.depth else 'holds'} {self._describe(kind)}")
        return self._tree(plain, atoms, room + 1)

    def _plain_form(self, value: Any) -> Any:
        """The data that a named tuple, an enum or an array holds, without its methods. Else the value."""
        for base in type(value).__mro__:
            if base in _OWN_DATA:
                return _OWN_DATA[base](value)
            if base in self._fields:
                return base(*[getattr(value, field) for field in self._fields[base][1]])
            of_numpy = base.__module__ == "numpy"
            if of_numpy and base.__name__ == "floating":  # `tolist` leaves a long double as it is.
                return float(value)
            if of_numpy and base.__name__ in ("generic", "ndarray"):
                return value.tolist()
        return value

    def _describe(self, kind: type) -> str:
        name = kind.__name__
        if name in self.classes:
            return f"your own class {name}, not the given one, so it is not plain data"
        if kind is GeneratorType or (
            kind.__module__ in ("builtins", "itertools") and hasattr(kind, "__iter__")
        ):
            return f"a {name} object, which is not plain data; list(...) makes a list of it"
        return f"an object of type {name}, which is not plain data"
