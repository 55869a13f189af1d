"""Known wrong answers, each with its hint."""

from dataclasses import replace
from itertools import zip_longest
from typing import Any

from treedomains import listOf, oneOf, tupleOf
from treeforms import Expr, Program, Types
from treegates import FALSE, TRUE, UNDEFINED, Circuit, Gate, Node, Result
from treelists import linked, unlinked
from treesolve import solve

from grader.known import mistake
from reference import trees

Compiled = tuple[Result, list[Gate]]
Bits = tuple[list[int], list[Gate]]
Bit = tuple[int, list[Gate]]


@mistake("constructorCodes", "Codes of one length leave bit patterns unused, unless n is a power of two.")
def one_length(n: int) -> list[str]:
    return [f"{i:b}".zfill((n - 1).bit_length()) for i in range(n)] if n > 1 else [""]


@mistake("constructorCodes", "Giving each constructor one more bit than the last makes the codes too long.")
def unary(n: int) -> list[str]:
    return ["1" * i + "0" * (i < n - 1) for i in range(n)]


@mistake("constructorCodes", "A type with one constructor needs no bit at all.")
def lone_constructor_gets_a_bit(n: int) -> list[str]:
    return trees.constructorCodes(n) if n > 1 else ["0"]


@mistake("constructorIndex", 'There may be fewer bits than a code has. Those that are missing read as "0".')
def does_not_pad(codes: list[str], bits: str) -> int | None:
    return next((i for i, code in enumerate(codes) if bits.startswith(code)), None)


@mistake("constructorIndex", "The bits may go on after the code ends, and the rest does not matter.")
def minds_spare_bits(codes: list[str], bits: str) -> int | None:
    return next((i for i, code in enumerate(codes) if bits.ljust(len(code), "0") == code), None)


@mistake("encode", "A natural's flags begin with its lowest bit.")
def highest_bit_first(types: Types, name: str, value: Any) -> Node:
    if isinstance(entry := types[name], int):
        return Node(trees.binary(value)[::-1])
    c = next(c for c in entry if c.name == value[0])
    children = [highest_bit_first(types, f, part) for f, part in zip(c.fields, value[1:], strict=True)]
    return Node(trees.constants(c.code), tuple(children))


@mistake("encode", "Each constructor comes with its code. Another table may use other codes than yours.")
def makes_its_own_codes(types: Types, name: str, value: Any) -> Node:
    own: Types = {
        n: entry
        if isinstance(entry, int)
        else [replace(c, code=k) for c, k in zip(entry, trees.constructorCodes(len(entry)), strict=True)]
        for n, entry in types.items()
    }
    return trees.encode(own, name, value)


def _mapped(node: Node, change: Any) -> Node:
    return Node(tuple(map(change, node.flags)), tuple(_mapped(child, change) for child in node.children))


@mistake("decode", "A flag can be a negative literal, which is true when its variable is not in the model.")
def negative_flags_are_false(types: Types, name: str, node: Node, model: set[int]) -> Any:
    return trees.decode(types, name, _mapped(node, lambda x: x if x > 0 else FALSE), model)


@mistake("decode", "The natural 0 is a value. Only None says that a field has none.")
def zero_is_no_value(types: Types, name: str, node: Node, model: set[int]) -> Any:
    def sound(value: Any) -> bool:
        return isinstance(value, int) or all(part and sound(part) for part in value[1:])

    value = trees.decode(types, name, node, model)
    return value if value is not None and sound(value) else None


@mistake("allocate", "Each constructor has children of its own. Child i should serve every i-th field.")
def does_not_share(types: Types, name: str, depth: int, first: int) -> Compiled:
    circuit = Circuit(first)

    def unknown(name: str, depth: int) -> Result:
        if isinstance(entry := types[name], int):
            return Result(Node(tuple(circuit.free() for _ in range(entry))))
        selector, branches = [circuit.free() for _ in range(max((len(c.code) for c in entry), default=0))], []
        for c in (c for c in entry if depth or not c.fields):
            fields = [unknown(field, depth - 1) for field in c.fields]
            node = Node(trees.constants(c.code), tuple(field.node for field in fields))
            branches.append((c.code, Result(node, circuit.all(field.defined for field in fields))))
        return trees.choose(circuit, selector, branches)

    return unknown(name, depth), circuit.gates


@mistake(
    "allocate", "Values within the depth are missing. At depth 0, constructors without fields still fit."
)
def one_level_short(types: Types, name: str, depth: int, first: int) -> Compiled:
    return trees.allocate(types, name, max(depth - 1, 0), first)


@mistake("allocate", "A natural reads all flags of its node, also those that are there for a wider type.")
def lets_naturals_grow(types: Types, name: str, depth: int, first: int) -> Compiled:
    circuit = Circuit(first)

    def position(names: list[str], depth: int) -> tuple[Node, dict[str, int]]:
        options = [c for n in names for c in trees.constructors(types, n)]
        widths = [len(c.code) for c in options] + [bits for n in names if isinstance(bits := types[n], int)]
        flags = [circuit.free() for _ in range(max(widths, default=0))]
        columns = zip_longest(*(c.fields for c in options if depth))
        below = [position(sorted(set(column) - {None}), depth - 1) for column in columns]
        fits = dict.fromkeys(names, TRUE)
        for n in (n for n in names if not isinstance(types[n], int)):
            branches = [
                (c.code, Result(Node(), circuit.all(below[i][1][f] for i, f in enumerate(c.fields))))
                for c in trees.constructors(types, n)
                if depth or not c.fields
            ]
            fits[n] = trees.choose(circuit, flags, branches).defined
        return Node(tuple(flags), tuple(node for node, _ in below)), fits

    node, fits = position([name], depth)
    return Result(node, fits[name]), circuit.gates


@mistake(
    "merge", "An undefined branch comes out as a defined false. Undefined is not false: merge `defined` too."
)
def undefined_is_false(selector: list[int], branches: list[tuple[str, Result]], first: int) -> Compiled:
    circuit = Circuit(first)
    result = trees.choose(circuit, selector, branches)
    flags = [circuit.both(result.defined, flag) for flag in result.node.flags]
    return Result(Node(tuple(flags), result.node.children)), circuit.gates


@mistake("merge", "Only the branch that is chosen needs to be defined.")
def needs_every_branch(selector: list[int], branches: list[tuple[str, Result]], first: int) -> Compiled:
    circuit = Circuit(first)
    result = trees.choose(circuit, selector, [(code, Result(r.node)) for code, r in branches])
    return Result(
        result.node, circuit.all([result.defined, *(r.defined for _, r in branches)])
    ), circuit.gates


@mistake("merge", "Branches differ in how many flags they have. None may be lost: a missing one is FALSE.")
def keeps_the_fewest_flags(selector: list[int], branches: list[tuple[str, Result]], first: int) -> Compiled:
    def cut(node: Node, others: list[Node]) -> Node:
        below = [
            cut(child, [o.children[i] for o in others if i < len(o.children)])
            for i, child in enumerate(node.children)
        ]
        return Node(node.flags[: min(len(o.flags) for o in others)], tuple(below))

    nodes = [r.node for _, r in branches]
    return trees.merge(
        selector, [(code, Result(cut(r.node, nodes), r.defined)) for code, r in branches], first
    )


@mistake("add", "The sum overflows: the last carry is one of its bits.")
def overflows(a: list[int], b: list[int], first: int) -> Bits:
    bits, gates = trees.add(a, b, first)
    return bits[: max(len(a), len(b))], gates


_WIDTHS = "The longer operand's high bits are lost. Bits that the shorter one lacks are FALSE."


@mistake("add", _WIDTHS)
def adds_common_bits(a: list[int], b: list[int], first: int) -> Bits:
    return trees.add(a[: len(b)], b[: len(a)], first)


@mistake("multiply", "The product overflows: it can need as many bits as both operands together.")
def product_overflows(a: list[int], b: list[int], first: int) -> Bits:
    bits, gates = trees.multiply(a, b, first)
    return bits[: max(len(a), len(b))], gates


@mistake("multiply", "The partial products are added without being shifted.")
def does_not_shift(a: list[int], b: list[int], first: int) -> Bits:
    circuit, product = Circuit(first), list[int]()
    for bit in b:
        product = circuit.adopt(trees.add(product, [circuit.both(bit, x) for x in a], circuit.next))
    return product, circuit.gates


@mistake("equal", _WIDTHS)
def equates_common_bits(a: list[int], b: list[int], first: int) -> Bit:
    return trees.equal(a[: len(b)], b[: len(a)], first)


@mistake("equal", "Naturals of different widths can still be equal.")
def widths_must_agree(a: list[int], b: list[int], first: int) -> Bit:
    return trees.equal(a, b, first) if len(a) == len(b) else (FALSE, [])


@mistake("less", "Equal naturals come out as less.")
def less_or_equal(a: list[int], b: list[int], first: int) -> Bit:
    greater, gates = trees.less(b, a, first)
    return -greater, gates


@mistake("less", "The lowest bit that differs decides, where the highest should.")
def lowest_bit_decides(a: list[int], b: list[int], first: int) -> Bit:
    pairs = list(zip_longest(a, b, fillvalue=FALSE))[::-1]
    return trees.less([x for x, _ in pairs], [y for _, y in pairs], first)


def _compiled(program: Program, name: str, arguments: list[Node], first: int, flaw: str) -> Compiled:
    circuit, memo = Circuit(first), dict[Any, Result]()

    def call(name: str, nodes: list[Node]) -> Result:
        if (key := (flaw == "no name" or name, *nodes)) not in memo or flaw == "no memo":
            memo[key] = run(program[name][1], dict(zip(program[name][0], nodes, strict=True)))
        return memo[key]

    def bind(names: dict[str, Node], new: dict[str, Node]) -> dict[str, Node]:
        if flaw == "one dict":
            names.update(new)
            return names
        return new | names if flaw == "outermost" else names | new

    def case(node: Node, branches: Any, names: dict[str, Node]) -> Result:
        results = []
        for _, code, fields, body in branches:
            ruled_out = any(node.flag(i) == -bit for i, bit in enumerate(trees.constants(code)))
            spare = len(node.children) - len(fields)
            if spare < 0 and flaw == "stops at a wide branch":
                break
            fits = spare == 0 if flaw == "all children" and fields else spare >= 0 or flaw == "any children"
            if fits and (flaw == "every branch" or not ruled_out):
                start = spare if flaw == "last children" else 0
                inner = bind(names, {x: node.children[start + i] for i, x in enumerate(fields)})
                results.append((code, run(body, inner)))
                names = inner if flaw == "next branch" else names
        return trees.choose(circuit, list(node.flags), results)

    def run(expr: Expr, names: dict[str, Node]) -> Result:
        kind = expr[0]
        if kind in ("var", "nat", "fail"):
            return (
                UNDEFINED
                if kind == "fail"
                else Result(names[expr[1]] if kind == "var" else Node(trees.binary(expr[1])))
            )
        operands = {"let": expr[2:3], "case": expr[1:2], "new": expr[-1], "call": expr[-1]}.get(
            kind, expr[1:]
        )
        results = [run(operand, names) for operand in operands]
        strict = flaw != "lazy" or kind == "case"
        if strict and any(result.defined == FALSE for result in results):
            return UNDEFINED
        nodes = [result.node for result in results]
        if kind == "let":
            result = run(expr[3], bind(names, {expr[1]: nodes[0]}))
        elif kind == "case":
            result = case(nodes[0], expr[2], names)
        elif kind in ("new", "call"):
            result = (
                call(expr[1], nodes)
                if kind == "call"
                else Result(Node(trees.constants(expr[2]), tuple(nodes)))
            )
        else:
            bits = circuit.adopt(
                getattr(trees, kind)(list(nodes[0].flags), list(nodes[1].flags), circuit.next)
            )
            result = Result(Node((bits,) if isinstance(bits, int) else bits))
        needed = circuit.all(r.defined for r in results) if strict else TRUE
        return Result(result.node, circuit.both(needed, result.defined))

    return call(name, arguments), circuit.gates


@mistake(
    "compileProgram", "The same call seems to be compiled many times. Remember each call's result.", "time"
)
def does_not_memoise(program: Program, name: str, arguments: list[Node], first: int) -> Compiled:
    return _compiled(program, name, arguments, first, "no memo")


@mistake(
    "compileProgram", "An undefined argument, field or `let` value makes the whole undefined, used or not."
)
def forgets_undefined_arguments(program: Program, name: str, arguments: list[Node], first: int) -> Compiled:
    return _compiled(program, name, arguments, first, "lazy")


@mistake("compileProgram", "A branch that the known flags rule out is compiled all the same.")
def compiles_every_branch(program: Program, name: str, arguments: list[Node], first: int) -> Compiled:
    return _compiled(program, name, arguments, first, "every branch")


@mistake("compileProgram", "Two functions that are called on the same nodes get the same remembered result.")
def memoises_without_the_name(program: Program, name: str, arguments: list[Node], first: int) -> Compiled:
    return _compiled(program, name, arguments, first, "no name")


@mistake("compileProgram", "At the depth bound a subject lacks children. Skip the branches that need them.")
def expects_every_child(program: Program, name: str, arguments: list[Node], first: int) -> Compiled:
    return _compiled(program, name, arguments, first, "any children")


@mistake(
    "compileProgram",
    "One branch's names are still bound in the next. Start each from the names outside the case.",
)
def leaks_into_the_next_branch(program: Program, name: str, arguments: list[Node], first: int) -> Compiled:
    return _compiled(program, name, arguments, first, "next branch")


@mistake(
    "compileProgram", "A name stays bound after its `let` or its branch. Give the body a copy of the names."
)
def never_unbinds(program: Program, name: str, arguments: list[Node], first: int) -> Compiled:
    return _compiled(program, name, arguments, first, "one dict")


@mistake("compileProgram", "A name that is bound again keeps its outer value. The innermost binding counts.")
def outer_name_wins(program: Program, name: str, arguments: list[Node], first: int) -> Compiled:
    return _compiled(program, name, arguments, first, "outermost")


@mistake(
    "compileProgram",
    "A subject can have more children than a branch has names. The names get the first ones.",
)
def binds_the_last_children(program: Program, name: str, arguments: list[Node], first: int) -> Compiled:
    return _compiled(program, name, arguments, first, "last children")


@mistake(
    "compileProgram",
    "A branch with fewer names than the subject has children is skipped, but it can be taken.",
)
def wants_as_many_names_as_children(
    program: Program, name: str, arguments: list[Node], first: int
) -> Compiled:
    return _compiled(program, name, arguments, first, "all children")


@mistake("compileProgram", "After a branch with too many names, the later branches can still be taken.")
def stops_at_a_wide_branch(program: Program, name: str, arguments: list[Node], first: int) -> Compiled:
    return _compiled(program, name, arguments, first, "stops at a wide branch")


def _search(constraint: Any, rules: list[tuple[str, str]], width: int, steps: int) -> list[str] | None:
    word = listOf(oneOf(sorted(set("".join(map("".join, rules))))), width)
    known = linked((linked(left), linked(right)) for left, right in rules)
    found = solve(constraint, tupleOf(word, listOf(word, steps)), known, compiler=trees).solutions
    return ["".join(unlinked(w)) for w in [found[0][0], *unlinked(found[0][1])]] if found else None


def _cycles(rules: Any, derivation: Any) -> bool:
    return trees.derives(rules, derivation[0], derivation[1]) and derivation[0] == trees.last(derivation[1])


@mistake("findLoop", "Only cycles are found. The last word may have more letters around the first.")
def finds_only_cycles(rules: list[tuple[str, str]], width: int, steps: int) -> list[str] | None:
    return _search(_cycles, rules, width, steps)


@mistake("findLoop", "`steps` counts rewrites, so a loop may have one word more than that.")
def one_step_short(rules: list[tuple[str, str]], width: int, steps: int) -> list[str] | None:
    return _search(trees.loops, rules, width, steps - 1)


@mistake(
    "findLoop", "No loop is ever found. Is each side of a rule `linked`? To `solve`, a string is one value."
)
def finds_no_loop(rules: list[tuple[str, str]], width: int, steps: int) -> list[str] | None:
    return None
