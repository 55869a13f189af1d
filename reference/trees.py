"""A compiler from constraints over tree-shaped data to SAT."""

from collections.abc import Callable
from itertools import zip_longest
from typing import Any

from treedomains import listOf, oneOf, tupleOf
from treeforms import Constructor, Expr, Program, Types, Value
from treegates import FALSE, TRUE, UNDEFINED, Circuit, Gate, Node, Result, holds
from treelists import Cons, Nil, linked, unlinked
from treesolve import solve

# 1. The constructor code


def constructorCodes(n: int) -> list[str]:
    """A code for each of n >= 1 constructors, as strings of "0" and "1".

    No code is a prefix of another, every long enough string of bits starts with one of them, and none
    is longer than log2(n), rounded up.
    """
    if n == 1:
        return [""]
    half = n // 2
    return ["0" + code for code in constructorCodes(n - half)] + [
        "1" + code for code in constructorCodes(half)
    ]


def constructorIndex(codes: list[str], bits: str) -> int | None:
    """The index of the code that the bits start with, or None. Bits that are missing read as "0"."""
    for index, code in enumerate(codes):
        if bits.ljust(len(code), "0").startswith(code):
            return index
    return None


# 2. Values


def encode(types: Types, name: str, value: Value) -> Node:
    """The node for a value of the type `name`. Each flag is TRUE or FALSE."""
    if isinstance(value, int):
        return Node(binary(value))
    constructor = next(c for c in constructors(types, name) if c.name == value[0])
    children = [encode(types, field, part) for field, part in zip(constructor.fields, value[1:], strict=True)]
    return Node(constants(constructor.code), tuple(children))


def decode(types: Types, name: str, node: Node, model: set[int]) -> Value | None:
    """The value of type `name` that the node stands for when just the model's variables are true.

    None if there is none, because some flags match no code or a child is missing.
    """
    bits = "".join("1" if holds(flag, model) else "0" for flag in node.flags)
    options = types[name]
    if isinstance(options, int):
        return int("0" + bits[::-1], 2)
    index = constructorIndex([c.code for c in options], bits)
    if index is None or len(options[index].fields) > len(node.children):
        return None
    fields = zip(options[index].fields, node.children, strict=False)
    values = [decode(types, field, child, model) for field, child in fields]
    return None if None in values else (options[index].name, *values)


def constructors(types: Types, name: str) -> list[Constructor]:
    options = types[name]
    return [] if isinstance(options, int) else options


def constants(bits: str) -> tuple[int, ...]:
    return tuple(TRUE if bit == "1" else FALSE for bit in bits)


def binary(n: int) -> tuple[int, ...]:
    return constants(f"{n:b}".lstrip("0")[::-1])


# 3. Unknowns


def allocate(types: Types, name: str, depth: int, first: int) -> tuple[Result, list[Gate]]:
    """An unknown of the type `name`, and its gates, numbered from `first`.

    It is defined exactly where its node stands for a value of at most that depth, and it can be each
    such value. Child i is shared by the i-th fields of all constructors.
    """
    circuit = Circuit(first)

    def position(names: list[str], depth: int) -> tuple[Node, dict[str, int]]:
        """One node for all these types, and for each the literal that says that it holds one of them."""
        fitting = {n: [c for c in constructors(types, n) if depth > 0 or not c.fields] for n in names}
        options = [c for n in names for c in fitting[n]]
        widths = {n: bits for n in names if isinstance(bits := types[n], int)}
        spellings = [c.code for c in options] + ["?" * bits for bits in widths.values()]
        below = [
            position(sorted({field for field in column if field is not None}), depth - 1)
            for column in zip_longest(*(c.fields for c in options))
        ]
        flags = [flag(set(column) - {None}, widths) for column in zip_longest(*spellings)]
        node = Node(tuple(flags), tuple(child for child, _ in below))

        def fieldsFit(c: Constructor) -> Result:
            return Result(Node(), circuit.all(fits[f] for f, (_, fits) in zip(c.fields, below, strict=False)))

        fits = {
            n: choose(circuit, flags, [(c.code, fieldsFit(c)) for c in fitting[n]]).defined for n in names
        }
        return node, fits | {n: circuit.all(-x for x in flags[bits:]) for n, bits in widths.items()}

    def flag(wanted: set[str], naturals: dict[str, int]) -> int:
        """A constant where all codes agree. But a natural reads every flag, and may need it to be 0."""
        if wanted == {"0"}:
            return FALSE
        return TRUE if wanted == {"1"} and not naturals else circuit.free()

    node, fits = position([name], depth)
    return Result(node, fits[name]), circuit.gates


# 4. Merging


def merge(selector: list[int], branches: list[tuple[str, Result]], first: int) -> tuple[Result, list[Gate]]:
    """One result that equals the branch whose code the selector starts with, and its gates.

    It is undefined where that branch is, and where no code matches. A known selector needs no gate.
    """
    circuit = Circuit(first)
    return choose(circuit, selector, branches), circuit.gates


def choose(circuit: Circuit, selector: list[int], branches: list[tuple[str, Result]]) -> Result:
    """Split the branches on the selector's first flag, and choose within each half."""
    if not branches:
        return UNDEFINED
    if branches[0][0] == "":
        return branches[0][1]
    flag, *rest = selector or [FALSE]

    def half(bit: str) -> Result:
        return choose(circuit, rest, [(code[1:], result) for code, result in branches if code[0] == bit])

    if flag in (TRUE, FALSE):
        return half("1" if flag == TRUE else "0")
    one, zero = half("1"), half("0")
    defined = circuit.ite(flag, one.defined, zero.defined)
    if FALSE in (one.defined, zero.defined):  # An undefined branch's node does not matter.
        return Result((zero if one.defined == FALSE else one).node, defined)
    return Result(overlay(circuit, flag, one.node, zero.node), defined)


def overlay(circuit: Circuit, flag: int, one: Node, zero: Node) -> Node:
    """`one if flag else zero`, position by position. A child that only one side has is kept as it is."""
    if one is zero:
        return one
    flags = [circuit.ite(flag, a, b) for a, b in zip_longest(one.flags, zero.flags, fillvalue=FALSE)]
    children = [overlay(circuit, flag, a or b, b or a) for a, b in zip_longest(one.children, zero.children)]
    return Node(tuple(flags), tuple(children))


# 5. Naturals: lists of literals, lowest bit first


def add(a: list[int], b: list[int], first: int) -> tuple[list[int], list[Gate]]:
    """The bits of a + b, with as many as the sum may need, and their gates."""
    circuit = Circuit(first)
    total, carry = [], FALSE
    for x, y in zip_longest(a, b, fillvalue=FALSE):
        differ = circuit.xor(x, y)
        total.append(circuit.xor(differ, carry))
        carry = circuit.ite(differ, carry, x)
    return (total if carry == FALSE else [*total, carry]), circuit.gates


def multiply(a: list[int], b: list[int], first: int) -> tuple[list[int], list[Gate]]:
    """The bits of a * b, with as many as the product may need, and their gates."""
    circuit = Circuit(first)
    product: list[int] = []
    for shift, bit in enumerate(b):
        row = [FALSE] * shift + [circuit.both(bit, x) for x in a]
        product = circuit.adopt(add(product, row, circuit.next))
    return product, circuit.gates


def equal(a: list[int], b: list[int], first: int) -> tuple[int, list[Gate]]:
    """The literal for a == b, and its gates."""
    circuit = Circuit(first)
    return circuit.all(-circuit.xor(x, y) for x, y in zip_longest(a, b, fillvalue=FALSE)), circuit.gates


def less(a: list[int], b: list[int], first: int) -> tuple[int, list[Gate]]:
    """The literal for a < b, and its gates."""
    circuit = Circuit(first)
    smaller = FALSE
    for x, y in zip_longest(a, b, fillvalue=FALSE):
        smaller = circuit.ite(circuit.xor(x, y), y, smaller)  # The highest bit that differs decides.
    return smaller, circuit.gates


# 6. Programs


def compileProgram(
    program: Program, name: str, arguments: list[Node], first: int
) -> tuple[Result, list[Gate]]:
    """The result of calling the program's function `name` on these nodes, and its gates.

    Under every assignment it agrees with running the program, also on whether it is defined. A branch
    that cannot be taken is not compiled, and no call is compiled twice.
    """
    circuit = Circuit(first)
    memo: dict[tuple[str, tuple[Node, ...]], Result] = {}

    def call(function: str, nodes: list[Node]) -> Result:
        key = (function, tuple(nodes))
        if key not in memo:
            parameters, body = program[function]
            memo[key] = evaluate(body, dict(zip(parameters, nodes, strict=True)))
        return memo[key]

    def evaluate(expr: Expr, names: dict[str, Node]) -> Result:
        match expr:
            case ("var", variable):
                return Result(names[variable])
            case ("nat", n):
                return Result(Node(binary(n)))
            case ("new", _, code, args):
                return strictly(args, names, lambda nodes: Result(Node(constants(code), tuple(nodes))))
            case ("call", function, args):
                return strictly(args, names, lambda nodes: call(function, nodes))
            case ("let", variable, value, body):
                return strictly([value], names, lambda nodes: evaluate(body, names | {variable: nodes[0]}))
            case ("case", subject, branches):
                return strictly([subject], names, lambda nodes: distinguish(nodes[0], branches, names))
            case (operation, a, b):
                return strictly([a, b], names, lambda nodes: calculate(operation, *nodes))
        return UNDEFINED

    def strictly(args: list[Expr], names: dict[str, Node], then: Callable[[list[Node]], Result]) -> Result:
        """Evaluate the arguments and go on. The whole is defined only where all its parts are."""
        nodes, defined = [], TRUE
        for arg in args:
            result = evaluate(arg, names)
            nodes.append(result.node)
            if (defined := circuit.both(defined, result.defined)) == FALSE:
                return UNDEFINED
        result = then(nodes)
        return Result(result.node, circuit.both(defined, result.defined))

    def distinguish(node: Node, branches: list[Any], names: dict[str, Node]) -> Result:
        results = []
        for _, code, fields, body in branches:
            wanted = [bit * node.flag(i) for i, bit in enumerate(constants(code))]  # TRUE is 1, FALSE is -1
            if FALSE not in wanted and len(fields) <= len(node.children):
                result = evaluate(body, names | dict(zip(fields, node.children, strict=False)))
                if set(wanted) <= {TRUE}:
                    return result
                results.append((code, result))
        return circuit.adopt(merge(list(node.flags), results, circuit.next))

    def calculate(operation: str, a: Node, b: Node) -> Result:
        operands = (list(a.flags), list(b.flags), circuit.next)
        if operation in ("add", "multiply"):
            return Result(Node(tuple(circuit.adopt((add if operation == "add" else multiply)(*operands)))))
        return Result(Node((circuit.adopt((equal if operation == "equal" else less)(*operands)),)))

    return call(name, arguments), circuit.gates


# 7. Loops. The constraint is ordinary Python, and knows nothing of SAT.


def findLoop(rules: list[tuple[str, str]], width: int, steps: int) -> list[str] | None:
    """Words w0, ..., wk, each one rewrite from the last, with w0 inside wk; or None if there are none.

    1 <= k <= steps, and no word is longer than `width`. Write it as a constraint, and call `solve`.
    """
    word = listOf(oneOf(sorted({letter for left, right in rules for letter in left + right})), width)
    known = linked((linked(left), linked(right)) for left, right in rules)
    for start, later in solve(loops, tupleOf(word, listOf(word, steps)), known).solutions:
        return ["".join(unlinked(w)) for w in [start, *unlinked(later)]]
    return None


def loops(rules: Any, derivation: Any) -> bool:
    start, later = derivation
    return derives(rules, start, later) and inside(start, last(later))


def derives(rules: Any, word: Any, later: Any) -> bool:
    match later:
        case Cons(following, rest):
            return rewrites(rules, word, following) and derives(rules, following, rest)
    return True


def rewrites(rules: Any, u: Any, v: Any) -> bool:
    """Whether some rule turns u into v: at the front, or after a first letter that they share."""
    if some(lambda rule: replaces(rule[0], rule[1], u, v), rules):
        return True
    return u != Nil() and v != Nil() and u.head == v.head and rewrites(rules, u.tail, v.tail)


def replaces(left: Any, right: Any, u: Any, v: Any) -> bool:
    return startsWith(u, left) and startsWith(v, right) and after(u, left) == after(v, right)


def inside(part: Any, word: Any) -> bool:
    return startsWith(word, part) or (word != Nil() and inside(part, word.tail))


def startsWith(word: Any, prefix: Any) -> bool:
    match word, prefix:
        case Cons(a, rest), Cons(b, more):
            return a == b and startsWith(rest, more)
    return isinstance(prefix, Nil)


def after(word: Any, prefix: Any) -> Any:
    return word if prefix == Nil() else after(word.tail, prefix.tail)


def last(items: Any) -> Any:
    """Undefined for the empty list, which rules out a derivation of no steps."""
    return items.head if items.tail == Nil() else last(items.tail)


def some(test: Callable[[Any], bool], items: Any) -> bool:
    return items != Nil() and (test(items.head) or some(test, items.tail))
