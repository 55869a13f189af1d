"""Right answers, found by running on concrete values, one assignment at a time. No gate is built here."""

import itertools
import operator
import random
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from treeforms import Constructor, Expr, Program, Types, Value
from treegates import Node, Result

from specs.trees.tables import Pattern, Row

EXHAUSTIVE = 7  # variables, up to which every assignment is tried
ENUMERATED = 12  # free variables of an unknown, up to which every value is listed
FUEL = 20_000


def _assignments(first: int, samples: int = 48) -> list[int]:
    """Ints whose bit v is variable v. Bit 1 is always set."""
    if first - 2 <= EXHAUSTIVE:
        return [row << 2 | 2 for row in range(2 ** (first - 2))]
    rng = random.Random(first)
    odds = [0, 1, *([0.1, 0.5, 0.5, 0.9] * (samples // 4))]
    return [sum((rng.random() < p) << v for v in range(2, first)) | 2 for p in odds]


def _bits(literals: Any, assignment: int) -> str:
    return "".join("1" if (assignment >> abs(x) & 1) == (x > 0) else "0" for x in literals)


def _concrete(node: Node, assignment: int) -> Pattern:
    return "", _bits(node.flags, assignment), tuple(_concrete(child, assignment) for child in node.children)


def _natural(n: int) -> Pattern:
    return "", "".join(str(n >> i & 1) for i in range(n.bit_length())), ()


def _int(bits: str) -> int:
    return sum(int(bit) << i for i, bit in enumerate(bits))


def constructorIndex(codes: list[str], bits: str) -> int | None:
    read, stream = "", itertools.chain(bits, itertools.repeat("0"))
    while read not in codes:
        if not any(code.startswith(read) for code in codes):
            return None
        read += next(stream)
    return codes.index(read)


def encode(types: Types, name: str, value: Any) -> Pattern:
    if isinstance(entry := types[name], int):
        return _natural(value)
    c = {c.name: c for c in entry}[value[0]]
    return c.name, c.code, tuple(map(encode, itertools.repeat(types), c.fields, value[1:]))


def decode(types: Types, name: str, node: Node, model: set[int]) -> Value | None:
    def read(name: str, pattern: Pattern) -> Value:
        if isinstance(entry := types[name], int):
            return _int(pattern[1])
        c = dict[int | None, Constructor](enumerate(entry))[
            constructorIndex([c.code for c in entry], pattern[1])
        ]
        return (c.name, *[read(field, pattern[2][i]) for i, field in enumerate(c.fields)])

    try:
        return read(name, _concrete(node, sum(1 << v for v in model)))
    except LookupError:
        return None


def bound(types: Types, name: str, depth: int) -> int:
    """The sum over all positions of the longest code or natural that any type has there."""

    @cache
    def total(names: frozenset[str], depth: int) -> int:
        entries = [types[name] for name in names]
        options = [c for entry in entries if isinstance(entry, list) for c in entry]
        here = max([0, *(len(c.code) for c in options), *(e for e in entries if isinstance(e, int))])
        arity = max([len(c.fields) for c in options], default=0) if depth else 0
        return here + sum(
            total(frozenset(f for c in options for f in c.fields[i : i + 1]), depth - 1) for i in range(arity)
        )

    return total(frozenset([name]), depth)


def allocate(
    types: Types, name: str, depth: int, first: int
) -> tuple[int, list[Pattern], list[Pattern] | None]:
    @cache
    def values(name: str, depth: int) -> list[Pattern]:
        if isinstance(entry := types[name], int):
            return [_natural(n) for n in range(2**entry)]
        return [
            (c.name, c.code, fields)
            for c in entry
            if depth or not c.fields
            for fields in itertools.product(*(values(field, depth - 1) for field in c.fields))
        ]

    if (most := bound(types, name, depth)) <= ENUMERATED:
        return most, values(name, depth), None
    rng = random.Random(depth)
    inside = [_of_depth(types, name, d, rng) for d in [*range(depth + 1), *[depth] * 8]]
    outside = [_of_depth(types, name, depth + 1, rng) for _ in range(8)]
    return most, [p for p in inside if p], [p for p in outside if p]


def _of_depth(types: Types, name: str, depth: int, rng: random.Random) -> Pattern | None:
    """A random value of exactly that depth, deep along one path only."""
    if isinstance(entry := types[name], int):
        return None if depth else _natural(rng.randrange(2**entry))
    for c in rng.sample(entry, len(entry)):
        if bool(c.fields) != bool(depth):
            continue
        for deep in rng.sample(range(len(c.fields)), len(c.fields)) or [0]:
            fields = tuple(
                _of_depth(types, f, (depth - 1) * (i == deep), rng) for i, f in enumerate(c.fields)
            )
            if all(fields):
                return c.name, c.code, fields
    return None


def merge(selector: list[int], branches: list[tuple[str, Result]], first: int) -> list[Row]:
    def chosen(assignment: int) -> Pattern | None:
        index = constructorIndex([code for code, _ in branches], _bits(selector, assignment))
        if index is None or _bits([branches[index][1].defined], assignment) == "0":
            return None
        return _concrete(branches[index][1].node, assignment)

    return [(assignment, chosen(assignment)) for assignment in _assignments(first)]


def _on_ints(operation: Callable[[int, int], int]) -> Callable[..., list[tuple[int, int, int, int]]]:
    def oracle(a: list[int], b: list[int], first: int) -> list[tuple[int, int, int, int]]:
        assignments = _assignments(first) + (
            list(_close_calls(a, b, first)) if first - 2 > EXHAUSTIVE else []
        )
        numbers = [(row, _int(_bits(a, row)), _int(_bits(b, row))) for row in assignments]
        return [(row, x, y, int(operation(x, y))) for row, x, y in numbers]

    return oracle


def _close_calls(a: list[int], b: list[int], first: int) -> Iterator[int]:
    """Assignments that chance would miss: b is a, or its complement, but for at most one bit."""
    rng, width = random.Random(first), max(len(a), len(b))
    for odd, complement in itertools.product(range(-1, width), (False, True)):
        row, n = 2, rng.getrandbits(min(len(a), len(b)) + 1) >> 1
        for literals, flip in ((a, False), (b, complement)):
            for i, x in enumerate(literals):
                bit = bool(n >> i & 1) ^ flip ^ (i == odd and (literals is b or i >= len(b)))
                row |= (bit == (x > 0)) << abs(x)
        yield row


add, multiply, equal, less = map(_on_ints, (operator.add, operator.mul, operator.eq, operator.lt))


class _Undefined(Exception):
    pass


class _NoValue(Exception):
    """A constructor lacks its children, so this assignment is not one that the argument can have."""


class _Interpreter:
    """Raises TypeError for a program that is not well typed, and RecursionError for one that does not end."""

    def __init__(self, program: Program) -> None:
        self.program, self.fuel = program, FUEL
        self.call = cache(self._call)

    def _call(self, name: str, *args: Pattern) -> Pattern:
        parameters, body = self.program[name]
        return self.run(body, dict(zip(parameters, args, strict=True)))

    def run(self, expr: Expr, names: dict[str, Pattern]) -> Pattern:
        if (fuel := self.fuel) == 0:
            raise RecursionError
        self.fuel, kind = fuel - 1, expr[0]
        if kind in ("var", "nat"):
            return names[expr[1]] if kind == "var" else _natural(expr[1])
        if kind == "fail":
            raise _Undefined
        if kind == "let":
            return self.run(expr[3], names | {expr[1]: self.run(expr[2], names)})
        if kind == "case":
            return self.case(self.run(expr[1], names), expr[2], names)
        args = tuple(self.run(arg, names) for arg in (expr[-1] if kind in ("new", "call") else expr[1:]))
        if kind in ("new", "call"):
            return (expr[1], expr[2], args) if kind == "new" else self.call(expr[1], *args)
        if any(arg[0] not in ("", "False", "True") for arg in args):
            raise TypeError
        a, b = (_int(arg[1]) for arg in args)
        if kind in ("add", "multiply"):
            return _natural(a + b if kind == "add" else a * b)
        return ("True", "1", ()) if (a == b if kind == "equal" else a < b) else ("False", "0", ())

    def case(self, value: Pattern, branches: Any, names: dict[str, Pattern]) -> Pattern:
        index = constructorIndex([branch[1] for branch in branches], value[1])
        if index is None:
            raise _Undefined
        constructor, code, fields, body = branches[index]
        if value[0] and (constructor not in ("_", value[0]) or len(code) > len(value[1])):
            raise TypeError
        if len(fields) > len(value[2]):
            raise TypeError if value[0] else _NoValue
        return self.run(body, names | dict(zip(fields, value[2], strict=False)))


def outcomes(program: Program, name: str, arguments: list[Node], first: int) -> list[Row]:
    rows: list[Row] = []
    machine = _Interpreter(program)
    for assignment in _assignments(first):
        machine.fuel = FUEL
        try:
            rows.append(
                (assignment, machine.call(name, *(_concrete(node, assignment) for node in arguments)))
            )
        except _Undefined:
            rows.append((assignment, None))
        except _NoValue:
            continue
    return rows


def compileProgram(program: Program, name: str, arguments: list[Node], first: int) -> list[Row]:
    if rows := outcomes(program, name, arguments, first):
        return rows
    raise TypeError("the arguments are values under no assignment")


def _few_variables(*args: Any) -> bool:
    """A sample seldom holds the one assignment that a caller's solver is looking for."""
    return bool(args[-1] - 2 <= EXHAUSTIVE)


exact_compileProgram = exact_merge = _few_variables


def findLoop(rules: list[tuple[str, str]], width: int, steps: int) -> list[str] | None:
    """Breadth-first search from every word. Likely starts come first, for where all would be too many."""
    letters = sorted(set("".join(left + right for left, right in rules)))
    likely = [a + b for a, _ in rules for b in ["", *(left for left, _ in rules)]]
    every = ("".join(word) for n in range(width + 1) for word in itertools.product(letters, repeat=n))

    @cache
    def successors(word: str) -> list[str]:
        places = [
            (i, left, right)
            for left, right in rules
            for i in range(len(word) + 1)
            if word.startswith(left, i)
        ]
        return [w for i, left, right in places if len(w := word[:i] + right + word[i + len(left) :]) <= width]

    for tried, start in enumerate(itertools.chain((w for w in likely if len(w) <= width), every)):
        if tried > FUEL:
            raise OverflowError("too many words to search")
        level, seen = {start: [start]}, set()
        for _ in range(steps):
            level = {w: [*path, w] for word, path in level.items() for w in successors(word) if w not in seen}
            seen |= set(level)
            for word, path in level.items():
                if start in word:
                    return path
    return None
