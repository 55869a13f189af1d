"""Each known mistake, made a second time in another way."""

from itertools import count, product, zip_longest
from typing import Any

from treeforms import Expr, Program, Types
from treegates import FALSE, TRUE, Circuit, Gate, Node, Result

from grader.known import retold
from specs.trees.variants import Allocator, Compiler, blend, by_moves, spelt, writes_gates_by_hand

Compiled = tuple[Result, list[Gate]]
Bits = tuple[list[int], list[Gate]]
Bit = tuple[int, list[Gate]]


@retold("one_length")
def first_patterns(n: int) -> list[str]:
    length = next(k for k in count() if 2**k >= n)
    return list(map("".join, product("01", repeat=length)))[:n]


@retold("unary")
def peels_one_off(n: int) -> list[str]:
    codes = [""]
    while len(codes) < n:
        codes[-1:] = [codes[-1] + "1", codes[-1] + "0"]
    return codes


@retold("lone_constructor_gets_a_bit")
def starts_from_two(n: int) -> list[str]:
    codes = ["0", "1"]
    for i in range(n - 2):
        codes += [codes[i] + "0", codes[i] + "1"]
    return codes[-n:]


@retold("does_not_pad")
def looks_up_prefixes(codes: list[str], bits: str) -> int | None:
    for end in range(len(bits) + 1):
        if bits[:end] in codes:
            return codes.index(bits[:end])
    return None


@retold("minds_spare_bits")
def adds_zeros_until_found(codes: list[str], bits: str) -> int | None:
    while bits not in codes and len(bits) < 20:
        bits += "0"
    return codes.index(bits) if bits in codes else None


def _flags(text: str) -> tuple[int, ...]:
    return tuple({"0": FALSE, "1": TRUE}[bit] for bit in text)


@retold("highest_bit_first")
def copies_bin(types: Types, name: str, value: Any) -> Node:
    for c in [] if isinstance(entry := types[name], int) else entry:
        if c.name == value[0]:
            return Node(
                _flags(c.code), tuple(copies_bin(types, f, value[i]) for i, f in enumerate(c.fields, 1))
            )
    return Node(_flags(bin(value)[2:] if value else ""))


@retold("makes_its_own_codes")
def halves_the_list(types: Types, name: str, value: Any) -> Node:
    if isinstance(options := types[name], int):
        return Node(_flags(bin(value)[:1:-1] if value else ""))
    code = ""
    while len(options) > 1:
        middle = (len(options) + 1) // 2
        early = value[0] in [c.name for c in options[:middle]]
        code, options = (code + "0", options[:middle]) if early else (code + "1", options[middle:])
    return Node(
        _flags(code), tuple(halves_the_list(types, f, value[i]) for i, f in enumerate(options[0].fields, 1))
    )


def _read(types: Types, name: str, node: Node, true: Any, sound: Any) -> Any:
    if isinstance(entry := types[name], int):
        return sum(2**i for i, flag in enumerate(node.flags) if true(flag))
    for c in entry:
        if c.code == "".join(str(int(true(node.flag(i)))) for i in range(len(c.code))):
            parts = [
                _read(types, f, child, true, sound) for f, child in zip(c.fields, node.children, strict=False)
            ]
            if len(parts) == len(c.fields) and sound(parts):
                return (c.name, *parts)
    return None


@retold("negative_flags_are_false")
def looks_flags_up(types: Types, name: str, node: Node, model: set[int]) -> Any:
    return _read(types, name, node, lambda flag: flag in model, lambda parts: None not in parts)


@retold("zero_is_no_value")
def wants_all_parts_true(types: Types, name: str, node: Node, model: set[int]) -> Any:
    return _read(types, name, node, lambda flag: (abs(flag) in model) != (flag < 0), all)


@retold("does_not_share")
def blends_separate_trees(types: Types, name: str, depth: int, first: int) -> Compiled:
    circuit = Circuit(first)

    def build(name: str, left: int) -> tuple[Node, int]:
        entry = types[name]
        width = entry if isinstance(entry, int) else max([0, *(len(c.code) for c in entry)])
        head = Node(tuple(circuit.free() for _ in range(width)))
        if isinstance(entry, int):
            return head, TRUE
        guarded, allowed = [], FALSE
        for c in entry:
            if left > 0 or not c.fields:
                parts = [build(field, left - 1) for field in c.fields]
                guarded.append((spelt(circuit, head, c.code), Node((), tuple(node for node, _ in parts))))
                allowed = circuit.either(allowed, circuit.all([guarded[-1][0], *(ok for _, ok in parts)]))
        return Node(head.flags, blend(circuit, guarded).children), allowed

    return Result(*build(name, depth)), circuit.gates


@retold("one_level_short")
def stops_at_one(types: Types, name: str, depth: int, first: int) -> Compiled:
    class Early(Allocator):
        def skeleton(self, names: set[str], depth: int) -> Node:
            return super().skeleton(names, depth if depth > 1 else 0)

    return Early(types, first).run(name, depth)


@retold("lets_naturals_grow")
def any_bits_are_a_natural(types: Types, name: str, depth: int, first: int) -> Compiled:
    class Lax(Allocator):
        def natural(self, node: Node, bits: int) -> int:
            return TRUE

    return Lax(types, first).run(name, depth)


@retold("undefined_is_false")
def guards_with_defined(selector: list[int], branches: list[tuple[str, Result]], first: int) -> Compiled:
    circuit, head = Circuit(first), Node(tuple(selector))
    guarded = [(circuit.both(spelt(circuit, head, code), r.defined), r.node) for code, r in branches]
    return Result(blend(circuit, guarded), TRUE), circuit.gates


@retold("needs_every_branch")
def conjoins_defined(selector: list[int], branches: list[tuple[str, Result]], first: int) -> Compiled:
    circuit = Circuit(first)
    guarded = [(spelt(circuit, Node(tuple(selector)), code), r.node) for code, r in branches]
    defined = circuit.any(guard for guard, _ in guarded)
    for _, result in branches:
        defined = circuit.both(defined, result.defined)
    return Result(blend(circuit, guarded), defined), circuit.gates


@retold("keeps_the_fewest_flags")
def zips_flags(selector: list[int], branches: list[tuple[str, Result]], first: int) -> Compiled:
    circuit = Circuit(first)

    def mix(guards: list[int], nodes: list[Node | None]) -> Node:
        present = [(guard, node) for guard, node in zip(guards, nodes, strict=True) if node]
        guards = [guard for guard, _ in present]
        columns = zip(*(node.flags for _, node in present), strict=False)
        flags = [circuit.any(map(circuit.both, guards, column)) for column in columns]
        return Node(
            tuple(flags), tuple(mix(guards, list(c)) for c in zip_longest(*(n.children for _, n in present)))
        )

    guards = [spelt(circuit, Node(tuple(selector)), code) for code, _ in branches]
    defined = circuit.any(map(circuit.both, guards, (r.defined for _, r in branches)))
    return Result(mix(guards, [r.node for _, r in branches]), defined), circuit.gates


@retold("overflows")
def drops_the_carry(a: list[int], b: list[int], first: int) -> Bits:
    bits, gates = writes_gates_by_hand(a, b, first)
    return bits[:-1], gates


@retold("adds_common_bits")
def zips_operands(a: list[int], b: list[int], first: int) -> Bits:
    circuit, bits = Circuit(first), [FALSE]
    for x, y in zip(a, b, strict=False):
        carry = bits.pop()
        bits += [
            circuit.xor(x, circuit.xor(y, carry)),
            circuit.ite(x, circuit.either(y, carry), circuit.both(y, carry)),
        ]
    return bits, circuit.gates


def _counted(a: list[int], b: list[int], first: int, width: int, shift: int) -> Bits:
    """Adds each product of two bits into a register of fixed width."""
    circuit, register = Circuit(first), [FALSE] * width
    for (i, x), (j, y) in product(enumerate(a), enumerate(b)):
        carry = circuit.both(x, y)
        for k in range(i + j * shift, width):
            register[k], carry = circuit.xor(register[k], carry), circuit.both(register[k], carry)
    return register, circuit.gates


@retold("product_overflows")
def narrow_register(a: list[int], b: list[int], first: int) -> Bits:
    return _counted(a, b, first, max(len(a), len(b)), 1)


@retold("does_not_shift")
def forgets_the_second_index(a: list[int], b: list[int], first: int) -> Bits:
    return _counted(a, b, first, len(a) + len(b), 0)


@retold("equates_common_bits")
def zips_to_compare(a: list[int], b: list[int], first: int) -> Bit:
    circuit = Circuit(first)
    return -circuit.any(map(circuit.xor, a, b)), circuit.gates


@retold("widths_must_agree")
def runs_out_of_bits(a: list[int], b: list[int], first: int) -> Bit:
    circuit, same = Circuit(first), TRUE
    while a and b:
        same = circuit.both(same, circuit.xor(a.pop(), -b.pop()))
    return (FALSE if a or b else same), circuit.gates


@retold("less_or_equal")
def starts_from_true(a: list[int], b: list[int], first: int) -> Bit:
    circuit, below = Circuit(first), TRUE
    for x, y in zip_longest(a, b, fillvalue=FALSE):
        below = circuit.ite(below, circuit.either(-x, y), circuit.both(-x, y))
    return below, circuit.gates


@retold("lowest_bit_decides")
def scans_from_the_bottom(a: list[int], b: list[int], first: int) -> Bit:
    circuit, tied, found = Circuit(first), TRUE, FALSE
    for x, y in zip_longest(a, b, fillvalue=FALSE):
        found, tied = (
            circuit.either(found, circuit.all([tied, -x, y])),
            circuit.both(tied, -circuit.xor(x, y)),
        )
    return found, circuit.gates


@retold("does_not_memoise")
def keys_never_match(program: Program, name: str, arguments: list[Node], first: int) -> Compiled:
    class Forgetful(Compiler):
        def key(self, name: str, nodes: tuple[Node, ...]) -> Any:
            return object()

    return Forgetful(program, first).run(name, arguments)


@retold("forgets_undefined_arguments")
def passes_bare_nodes(program: Program, name: str, arguments: list[Node], first: int) -> Compiled:
    class Careless(Compiler):
        def argument(self, expr: Expr, names: dict[str, Node], needs: list[int]) -> Node:
            return self.whole(expr, names).node

    return Careless(program, first).run(name, arguments)


@retold("compiles_every_branch")
def leaves_it_to_merge(program: Program, name: str, arguments: list[Node], first: int) -> Compiled:
    class Eager(Compiler):
        def possible(self, node: Node, code: str) -> bool:
            return True

    return Eager(program, first).run(name, arguments)


@retold("memoises_without_the_name")
def keys_are_the_nodes(program: Program, name: str, arguments: list[Node], first: int) -> Compiled:
    class Nameless(Compiler):
        def key(self, name: str, nodes: tuple[Node, ...]) -> Any:
            return nodes

    return Nameless(program, first).run(name, arguments)


@retold("expects_every_child")
def peeks_at_the_last_child(program: Program, name: str, arguments: list[Node], first: int) -> Compiled:
    class Trusting(Compiler):
        def case(self, node: Node, branches: Any, names: dict[str, Node]) -> Result:
            taken = [
                b
                for b in branches
                if self.possible(node, b[1]) and (not b[2] or node.children[len(b[2]) - 1])
            ]
            return super().case(node, taken, names)

    return Trusting(program, first).run(name, arguments)


@retold("finds_only_cycles")
def must_come_back(rules: list[tuple[str, str]], width: int, steps: int) -> list[str] | None:
    return by_moves(rules, width, steps, grows=False)


@retold("one_step_short")
def counts_words(rules: list[tuple[str, str]], width: int, steps: int) -> list[str] | None:
    return by_moves(rules, width, steps - 1) if steps > 1 else None
