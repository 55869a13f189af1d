"""Literals, gates, the trees that hold them, and Tseitin's translation to CNF.

A literal is a non-zero int. Variable 1 is always true, so 1 and -1 are the constants.
"""

from collections.abc import Container, Iterable
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any, TypeVar, cast

from treeforms import TooLarge

TRUE = 1
FALSE = -1

MAX_GATES = 1_000_000
MAX_BITS = 512

# (variable, kind, inputs): "and" and "xor" have two inputs, "ite" three, and "free" none.
Gate = tuple[int, str, tuple[int, ...]]

T = TypeVar("T")


@dataclass(frozen=True)
class Node:
    """A value, known or not. The flags hold a constructor's code, or a natural's bits, lowest first."""

    flags: tuple[int, ...] = ()
    children: tuple["Node", ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "flags", tuple(self.flags))
        object.__setattr__(self, "children", tuple(self.children))

    def flag(self, i: int) -> int:
        """Flag i. One that is missing reads as FALSE."""
        return self.flags[i] if i < len(self.flags) else FALSE

    @cached_property
    def _hash(self) -> int:
        return hash((self.flags, self.children))

    def __hash__(self) -> int:
        return self._hash  # Kept, so that a large tree is cheap as a key.


@dataclass(frozen=True)
class Result:
    """A node, and the literal that says whether it is defined. Where it is not, the node means nothing."""

    node: Node
    defined: int = TRUE


UNDEFINED = Result(Node(), FALSE)


def holds(literal: int, model: Container[int]) -> bool:
    """Whether the literal is true, given the variables that are. The model may leave out variable 1."""
    return (abs(literal) == TRUE or abs(literal) in model) == (literal > 0)


class Circuit:
    """Collects gates, numbered from `first`. It folds constants and never makes the same gate twice."""

    def __init__(self, first: int = 2) -> None:
        self.gates: list[Gate] = []
        self.next = first  # the first variable that is not yet used
        self._made: dict[tuple[str, tuple[int, ...]], int] = {}

    def free(self) -> int:
        """A new variable, for the solver to choose."""
        return self._append("free", ())

    def both(self, a: int, b: int) -> int:
        if a == FALSE or b == FALSE or a == -b:
            return FALSE
        if a in (TRUE, b):
            return b
        return a if b == TRUE else self._gate("and", (a, b) if a < b else (b, a))

    def either(self, a: int, b: int) -> int:
        return -self.both(-a, -b)

    def all(self, literals: Iterable[int]) -> int:
        return reduce(self.both, literals, TRUE)

    def any(self, literals: Iterable[int]) -> int:
        return reduce(self.either, literals, FALSE)

    def xor(self, a: int, b: int) -> int:
        sign = 1 if (a > 0) == (b > 0) else -1
        low, high = sorted((abs(a), abs(b)))
        if low == high:
            return sign * FALSE
        return sign * (-high if low == TRUE else self._gate("xor", (low, high)))

    def ite(self, condition: int, then: int, otherwise: int) -> int:
        if condition < 0:
            condition, then, otherwise = -condition, otherwise, then
        if condition == TRUE or then == otherwise:
            return then
        if then in (TRUE, condition):
            return self.either(condition, otherwise)
        if then in (FALSE, -condition):
            return self.both(-condition, otherwise)
        if otherwise in (TRUE, -condition):
            return self.either(-condition, then)
        if otherwise in (FALSE, condition):
            return self.both(condition, then)
        if then == -otherwise:
            return self.xor(condition, otherwise)
        sign = 1 if then > 0 else -1
        return sign * self._gate("ite", (condition, sign * then, sign * otherwise))

    def adopt(self, answer: tuple[T, list[Gate]]) -> T:
        """Take over the gates of another task's answer, and return the rest of it, renumbered to fit.

        Pass that task `self.next` as its first variable: `c.adopt(add(a, b, c.next))`.
        """
        thing, gates = answer
        if isinstance(thing, list | tuple) and len(thing) > MAX_BITS:
            raise TooLarge(f"A natural has grown past the limit of {MAX_BITS} bits.")
        make: Any = {"and": self.both, "xor": self.xor, "ite": self.ite, "free": self.free}
        renamed: dict[int, int] = {}
        for variable, kind, inputs in gates:
            literal = make[kind](*[renamed.get(x, x) for x in inputs])
            if literal != variable:
                renamed[variable], renamed[-variable] = literal, -literal
        return cast(T, _rename(thing, renamed, {})) if renamed else thing

    def _gate(self, kind: str, inputs: tuple[int, ...]) -> int:
        if (kind, inputs) not in self._made:
            self._made[kind, inputs] = self._append(kind, inputs)
        return self._made[kind, inputs]

    def _append(self, kind: str, inputs: tuple[int, ...]) -> int:
        if self.next > MAX_GATES:
            raise TooLarge(f"The formula has grown past the limit of {MAX_GATES:,} gates.")
        self.gates.append((self.next, kind, inputs))
        self.next += 1
        return self.next - 1


def _rename(thing: Any, renamed: dict[int, int], done: dict[int, Node]) -> Any:
    if isinstance(thing, Node):
        if id(thing) not in done:
            flags = tuple([renamed.get(x, x) for x in thing.flags])
            node = Node(flags, tuple([_rename(child, renamed, done) for child in thing.children]))
            done[id(thing)] = thing if node == thing else node
        return done[id(thing)]
    if isinstance(thing, Result):
        return Result(_rename(thing.node, renamed, done), renamed.get(thing.defined, thing.defined))
    if isinstance(thing, list | tuple):
        return [_rename(item, renamed, done) for item in thing]
    return renamed.get(thing, thing)


def tseitin(
    gates: list[Gate], asserted: list[int], kept: Iterable[int] = ()
) -> tuple[list[list[int]], dict[int, int]]:
    """A CNF that says that the asserted literals are true, and the number that each variable has in it.

    A gate is left out unless an asserted or a kept literal depends on it.
    """
    needed = {TRUE, *map(abs, asserted), *map(abs, kept)}
    for variable, _, inputs in reversed(gates):
        if variable in needed:
            needed.update(map(abs, inputs))
    number = {variable: i for i, variable in enumerate(sorted(needed), 1)}
    literal = number | {-variable: -i for variable, i in number.items()}
    cnf = [[literal[x]] for x in dict.fromkeys([TRUE, *asserted])]
    for variable, kind, inputs in gates:
        if variable in needed:
            cnf += _definition(literal[variable], kind, [literal[x] for x in inputs])
    return cnf, number


def _definition(out: int, kind: str, inputs: list[int]) -> list[list[int]]:
    match kind, inputs:
        case "and", [a, b]:
            return [[-out, a], [-out, b], [out, -a, -b]]
        case "xor", [a, b]:
            return [[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]]
        case "ite", [c, a, b]:
            return [[-out, -c, a], [-out, c, b], [out, -c, -a], [out, c, -b]]
        case "free", []:
            return []
    raise ValueError(f"{kind!r} with {len(inputs)} inputs is no gate")
