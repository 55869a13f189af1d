"""Correct answers that are written differently from the reference, and answers that do no work."""

from itertools import zip_longest
from typing import Any

from treedomains import listOf, oneOf, tupleOf
from treeforms import Expr, Program, Types
from treegates import FALSE, TRUE, Circuit, Gate, Node, Result, holds
from treelists import Cons, Nil, linked, unlinked
from treesolve import solve

from grader.known import lazy, variant
from reference import trees

Compiled = tuple[Result, list[Gate]]


@variant("constructorCodes")
def splits_the_shortest(n: int) -> tuple[str, ...]:
    codes = [""]
    for i in range(n - 1):
        codes += [codes[i] + "1", codes[i] + "0"]
    return tuple(codes[n - 1 :])


@variant("constructorIndex")
def compares_bit_by_bit(codes: list[str], bits: str) -> int | None:
    fits = [all((bits[i : i + 1] or "0") == bit for i, bit in enumerate(code)) for code in codes]
    return fits.index(True) if True in fits else None


@variant("encode")
def pads_naturals(types: Types, name: str, value: Any) -> Node:
    if isinstance(entry := types[name], int):
        return Node(tuple(TRUE if value >> i & 1 else FALSE for i in range(entry)))
    c = {c.name: c for c in entry}[value[0]]
    children = [pads_naturals(types, c.fields[i], part) for i, part in enumerate(value[1:])]
    return Node(tuple(2 * int(bit) - 1 for bit in c.code), tuple(children))


@variant("decode")
def decodes_to_lists(types: Types, name: str, node: Node, model: set[int]) -> Any:
    if isinstance(entry := types[name], int):
        return sum(holds(flag, model) << i for i, flag in enumerate(node.flags))
    for c in entry:
        if all(holds(node.flag(i), model) == (bit == "1") for i, bit in enumerate(c.code)):
            parts = [
                decodes_to_lists(types, f, child, model)
                for f, child in zip(c.fields, node.children, strict=False)
            ]
            return [c.name, *parts] if len(parts) == len(c.fields) and None not in parts else None
    return None


def spelt(circuit: Circuit, node: Node, code: str) -> int:
    return circuit.all(node.flag(i) if bit == "1" else -node.flag(i) for i, bit in enumerate(code))


class Allocator:
    """A variable for every flag first, and then a walk that says which assignments are values."""

    def __init__(self, types: Types, first: int) -> None:
        self.types, self.circuit = types, Circuit(first)
        self.known: dict[tuple[int, str], int] = {}

    def skeleton(self, names: set[str], depth: int) -> Node:
        entries = [self.types[name] for name in sorted(names)]
        options = [c for entry in entries if isinstance(entry, list) for c in entry]
        width = max([0, *(e for e in entries if isinstance(e, int)), *(len(c.code) for c in options)])
        columns = zip_longest(*(c.fields for c in options if depth > 0))
        flags = [self.circuit.free() for _ in range(width)]
        return Node(tuple(flags), tuple(self.skeleton(set(column) - {None}, depth - 1) for column in columns))

    def natural(self, node: Node, bits: int) -> int:
        return -self.circuit.any(node.flags[bits:])

    def fits(self, node: Node, name: str) -> int:
        if isinstance(entry := self.types[name], int):
            return self.natural(node, entry)
        if (id(node), name) not in self.known:
            self.known[id(node), name] = self.circuit.any(
                self.circuit.all(
                    [spelt(self.circuit, node, c.code), *map(self.fits, node.children, c.fields)]
                )
                for c in entry
                if len(c.fields) <= len(node.children)
            )
        return self.known[id(node), name]

    def run(self, name: str, depth: int) -> Compiled:
        node = self.skeleton({name}, depth)
        return Result(node, self.fits(node, name)), self.circuit.gates


@variant("allocate")
def frees_every_flag(types: Types, name: str, depth: int, first: int) -> Compiled:
    return Allocator(types, first).run(name, depth)


def blend(circuit: Circuit, guarded: list[tuple[int, Node]]) -> Node:
    width = max((len(node.flags) for _, node in guarded), default=0)
    arity = max((len(node.children) for _, node in guarded), default=0)
    flags = [circuit.any(circuit.both(guard, node.flag(i)) for guard, node in guarded) for i in range(width)]
    below = [[(g, node.children[i]) for g, node in guarded if i < len(node.children)] for i in range(arity)]
    return Node(tuple(flags), tuple(blend(circuit, column) for column in below))


@variant("merge")
def sums_guarded_branches(selector: list[int], branches: list[tuple[str, Result]], first: int) -> Compiled:
    circuit = Circuit(first)
    guarded = [(spelt(circuit, Node(tuple(selector)), code), result) for code, result in branches]
    defined = circuit.any(circuit.both(guard, result.defined) for guard, result in guarded)
    return Result(blend(circuit, [(guard, result.node) for guard, result in guarded]), defined), circuit.gates


@variant("add")
def writes_gates_by_hand(a: list[int], b: list[int], first: int) -> tuple[list[int], list[Gate]]:
    """Nothing is folded, and only every other number is used."""
    gates: list[Gate] = []

    def gate(kind: str, *inputs: int) -> int:
        gates.append((first + 2 * len(gates), kind, inputs))
        return gates[-1][0]

    bits, carry = [], FALSE
    for x, y in zip_longest(a, b, fillvalue=FALSE):
        bits.append(gate("xor", gate("xor", carry, x), y))
        carry = -gate("and", -gate("and", x, y), -gate("and", carry, -gate("and", -x, -y)))
    return [*bits, carry], gates


@variant("multiply")
def doubles_and_adds(a: list[int], b: list[int], first: int) -> tuple[list[int], list[Gate]]:
    circuit, product = Circuit(first), list[int]()
    for bit in reversed(a):
        more = circuit.adopt(writes_gates_by_hand([FALSE, *product], b, circuit.next))
        product = [circuit.ite(bit, x, y) for x, y in zip_longest(more, [FALSE, *product], fillvalue=FALSE)]
    return product, circuit.gates


@variant("equal")
def neither_is_less(a: list[int], b: list[int], first: int) -> tuple[int, list[Gate]]:
    circuit = Circuit(first)
    return circuit.all(
        -circuit.adopt(trees.less(x, y, circuit.next)) for x, y in ((a, b), (b, a))
    ), circuit.gates


@variant("less")
def scans_from_the_top(a: list[int], b: list[int], first: int) -> tuple[int, list[Gate]]:
    circuit, tied, wins = Circuit(first), TRUE, []
    for x, y in reversed(list(zip_longest(a, b, fillvalue=FALSE))):
        wins.append(circuit.all([tied, -x, y]))
        tied = circuit.both(tied, circuit.ite(x, y, -y))
    return circuit.any(wins), circuit.gates


class Compiler:
    """Gives bare nodes, and gathers in `needs` what must hold for them to be defined."""

    def __init__(self, program: Program, first: int) -> None:
        self.program, self.circuit = program, Circuit(first)
        self.memo: dict[Any, Result] = {}

    def run(self, name: str, arguments: list[Node]) -> Compiled:
        return self.call(name, tuple(arguments)), self.circuit.gates

    def key(self, name: str, nodes: tuple[Node, ...]) -> Any:
        return name, *nodes

    def call(self, name: str, nodes: tuple[Node, ...]) -> Result:
        if (key := self.key(name, nodes)) not in self.memo:
            self.memo[key] = self.whole(
                self.program[name][1], dict(zip(self.program[name][0], nodes, strict=True))
            )
        return self.memo[key]

    def whole(self, expr: Expr, names: dict[str, Node]) -> Result:
        needs: list[int] = []
        node = self.node(expr, names, needs)
        return Result(node, self.circuit.all(needs))

    def argument(self, expr: Expr, names: dict[str, Node], needs: list[int]) -> Node:
        return self.node(expr, names, needs)

    def node(self, expr: Expr, names: dict[str, Node], needs: list[int]) -> Node:
        kind = expr[0]
        if kind == "var":
            return names[expr[1]]
        if kind == "nat":
            return trees.encode({"N": expr[1].bit_length()}, "N", expr[1])
        if kind == "let":
            inner = {**names, expr[1]: self.argument(expr[2], names, needs)}
            return Node() if FALSE in needs else self.node(expr[3], inner, needs)
        if kind == "new":
            children = [self.argument(arg, names, needs) for arg in expr[3]]
            return Node(tuple(2 * int(bit) - 1 for bit in expr[2]), tuple(children))
        if kind == "call":
            nodes = tuple([self.argument(arg, names, needs) for arg in expr[2]])
            result = Result(Node()) if FALSE in needs else self.call(expr[1], nodes)
        elif kind == "case":
            subject = self.node(expr[1], names, needs)
            result = Result(Node()) if FALSE in needs else self.case(subject, expr[2], names)
        elif kind == "fail":
            result = self.case(Node(), (), names)
        else:
            a, b = [list(self.argument(arg, names, needs).flags) for arg in expr[1:]]
            bits = self.circuit.adopt(getattr(trees, kind)(a, b, self.circuit.next))
            return Node((bits,) if isinstance(bits, int) else bits)
        needs.append(result.defined)
        return result.node

    def possible(self, node: Node, code: str) -> bool:
        return spelt(self.circuit, node, code) != FALSE

    def case(self, node: Node, branches: Any, names: dict[str, Node]) -> Result:
        results = [
            (code, self.whole(body, {**names, **dict(zip(fields, node.children, strict=False))}))
            for _, code, fields, body in branches
            if self.possible(node, code) and len(fields) <= len(node.children)
        ]
        return self.circuit.adopt(trees.merge(list(node.flags), results, self.circuit.next))


@variant("compileProgram")
def gathers_conditions(program: Program, name: str, arguments: list[Node], first: int) -> Compiled:
    return Compiler(program, first).run(name, arguments)


def _behind(prefix: Any, word: Any) -> Any:
    if isinstance(prefix, Nil):
        return word
    assert prefix.head == word.head
    return _behind(prefix.tail, word.tail)


def _joined(u: Any, v: Any) -> Any:
    return Cons(u.head, _joined(u.tail, v)) if isinstance(u, Cons) else v


def _cut(word: Any, room: int, width: int) -> Any:
    """The word, which is undefined if it is too long."""
    if isinstance(word, Nil):
        return word
    assert room < width
    return Cons(word.head, _cut(word.tail, room + 1, width))


def _nth(items: Any, n: Any) -> Any:
    return items.head if n == Nil() else _nth(items.tail, n.tail)


def _rewritten(word: Any, place: Any, rule: Any) -> Any:
    if place == Nil():
        return _joined(rule[1], _behind(rule[0], word))
    return Cons(word.head, _rewritten(word.tail, place.tail, rule))


def _words(rules: Any, width: int, word: Any, moves: Any) -> Any:
    match moves:
        case Cons((place, number), rest):
            word = _cut(_rewritten(word, place, _nth(rules, number)), 0, width)
            return Cons(word, _words(rules, width, word, rest))
    return Nil()


def _last(items: Any) -> Any:
    return items.head if isinstance(items.tail, Nil) else _last(items.tail)


def _skipped(word: Any, place: Any) -> Any:
    return word if place == Nil() else _skipped(word.tail, place.tail)


def _returns(known: Any, unknown: Any) -> bool:
    rules, width, grows = known
    start, moves, place = unknown
    end = _last(_words(rules, width, start, moves))
    return _behind(start, _skipped(end, place)) is not None and (grows or end == start)


def by_moves(rules: list[tuple[str, str]], width: int, steps: int, grows: bool = True) -> list[str] | None:
    """The unknowns are the first word and each step's place and rule, in unary. The words are computed."""
    word, place = listOf(oneOf(sorted(set("".join(map("".join, rules))))), width), listOf(None, width)
    domain = tupleOf(word, listOf(tupleOf(place, listOf(None, len(rules))), steps), place)
    known = linked((linked(left), linked(right)) for left, right in rules)
    for start, moves, _ in solve(_returns, domain, (known, width, grows), compiler=trees).solutions:
        return ["".join(unlinked(w)) for w in unlinked(Cons(start, _words(known, width, start, moves)))]
    return None


@variant("findLoop")
def chooses_moves(rules: list[tuple[str, str]], width: int, steps: int) -> list[str] | None:
    return by_moves(rules, width, steps)


@lazy("allocate")
def nothing_allocated(types: Types, name: str, depth: int, first: int) -> Compiled:
    return Result(Node()), []


@lazy("merge")
def first_branch(selector: list[int], branches: list[tuple[str, Result]], first: int) -> Compiled:
    return branches[0][1], []


@lazy("add")
@lazy("multiply")
def first_operand(a: list[int], b: list[int], first: int) -> tuple[list[int], list[Gate]]:
    return a, []


@lazy("equal")
@lazy("less")
def never(a: list[int], b: list[int], first: int) -> tuple[int, list[Gate]]:
    return FALSE, []


@lazy("compileProgram")
def always_undefined(program: Program, name: str, arguments: list[Node], first: int) -> Compiled:
    return Result(Node(), FALSE), []


@lazy("findLoop")
def one_rule_as_it_is(rules: list[tuple[str, str]], width: int, steps: int) -> list[str] | None:
    return list(rules[0])
