"""The contracts of the trees exercise."""

from collections.abc import Callable
from typing import Any

from treeforms import Program, Types, Value, showProgram
from treegates import FALSE, TRUE, Gate, Node, Result, tseitin

from grader.kit import Wrong, contract, require, show
from specs.trees.premises import are_literals, clash, is_bits, is_code, is_program, is_table, is_value
from specs.trees.tables import (
    Pattern,
    Row,
    Table,
    flags_in,
    free_variables,
    sampled,
    shown,
    spelling,
    table_of,
    under,
)

Compiled = tuple[Result, list[Gate]]
Bits = tuple[list[int], list[Gate]]
Bit = tuple[int, list[Gate]]

CONFLICTS = 200_000  # for one question about a large unknown; a handful is usual


@contract(valid=lambda n: 1 <= n <= 100_000, essence=lambda codes: sorted(map(len, codes)))
def constructorCodes(n: int, *, answer: list[str]) -> None:
    require(len(answer) == n, f"There should be {n} codes, not {len(answer)}.")
    longest = (n - 1).bit_length()
    for code in answer:
        require(is_bits(code), f'The code {show(code, 40)} is not a string of "0" and "1".')
        require(
            len(code) <= longest, f"The code {show(code, 40)} is longer than the {longest} bits that suffice."
        )
    if pair := clash(answer):
        raise Wrong(f"The code {pair[0]!r} is a prefix of {pair[1]!r}, so they cannot be told apart.")
    covered = 0
    for code in sorted(answer):
        if int("0" + code.ljust(longest, "0"), 2) == covered:
            covered += 2 ** (longest - len(code))
    require(covered == 2**longest, f"The bits '{covered:0{longest}b}' start with none of the codes.")


@contract(valid=lambda codes, bits: is_code(codes) and is_bits(bits))
def constructorIndex(codes: list[str], bits: str, *, answer: int | None, expected: int | None) -> None:
    if expected is None:
        require(answer is None, "The bits start with none of the codes, so the answer is None.")
    else:
        require(
            answer == expected,
            f"The bits, with zeros after them, start with code {expected}: {codes[expected]!r}.",
        )


@contract(valid=lambda types, name, value: is_table(types, name) and is_value(types, name, value))
def encode(types: Types, name: str, value: Value, *, answer: Node, expected: Pattern) -> None:
    require(set(flags_in(answer)) <= {TRUE, FALSE}, "Every flag should be TRUE (1) or FALSE (-1).")
    pairs = [(answer, expected)]
    for node, (constructor, bits, children) in pairs:
        what = constructor or f"the natural {int('0' + bits[::-1], 2)}"
        here = Table(1, {}, []).bits(node.flags, 0)
        same = here == bits if constructor else here.rstrip("0") == bits
        require(same, f"The flags of {what} should spell {bits!r}, not {show(here, 60)}.")
        require(
            len(node.children) == len(children), f"The node of {what} should have {len(children)} children."
        )
        pairs += zip(node.children, children, strict=True)


def _nested_tuples(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return tuple([_nested_tuples(part) for part in value])
    return value if type(value) in (int, str) else [value]  # so that True does not pass for 1


def _decodable(types: Types, name: str, node: Node, model: set[int]) -> bool:
    return is_table(types, name) and all(flags_in(node)) and min(model, default=0) == TRUE


@contract(valid=_decodable, essence=_nested_tuples)
def decode(
    types: Types, name: str, node: Node, model: set[int], *, answer: Value | None, expected: Value | None
) -> None:
    if expected is None:
        require(answer is None, "Some flags match no code, or a child is missing, so the answer is None.")
    else:
        require(_nested_tuples(answer) == expected, f"The node stands for {show(expected)}.")


@contract(
    valid=lambda types, name, depth, first: (
        is_table(types, name) and 0 <= depth <= 60 and are_literals([], first)
    ),
    essence=lambda answer: None,
)
def allocate(
    types: Types,
    name: str,
    depth: int,
    first: int,
    *,
    answer: Compiled,
    expected: tuple[int, list[Pattern], list[Pattern] | None],
) -> None:
    """`expected` has the bound, and all values within the depth; or samples from within it and beyond."""
    (result, gates), (bound, inside, outside) = answer, expected
    used = [result.defined, *flags_in(result.node)]
    free = free_variables(gates, first, used)
    taken = [x for x in (*used, *(x for gate in gates for x in gate[2])) if TRUE < abs(x) < first]
    require(not taken, f"It uses a variable below {first}, and those belong to others.")
    require(len(free) <= bound, f"It has {len(free)} free variables, where {bound} are enough.")
    if outside is not None:
        return _sample_of_values(result, gates, inside, outside)
    table = table_of([row << 2 for row in range(2 ** len(free))], free, gates)
    stray = table.of(result.defined)
    for pattern in inside:
        rows = table.where([result.defined, *spelling(result.node, pattern)])
        require(rows, f"No assignment makes it a defined {shown(pattern)}, which is within the depth.")
        stray &= ~rows
    if stray:
        row = (stray & -stray).bit_length() - 1
        true = [variable for variable in free if table.of(variable) >> row & 1]
        raise Wrong(
            f"With just the free variables {true} true it is defined, but its node"
            f" {table.show(result.node, row)} is no value of type {name!r} within the depth."
        )


def _sample_of_values(
    result: Result, gates: list[Gate], inside: list[Pattern], outside: list[Pattern]
) -> None:
    from pysat.solvers import Minisat22

    cnf, number = tseitin(gates, [result.defined], flags_in(result.node))
    with Minisat22(bootstrap_with=cnf) as solver:

        def possible(pattern: Pattern) -> bool:
            solver.conf_budget(CONFLICTS)
            found = solver.solve_limited(
                [number[x] if x > 0 else -number[-x] for x in spelling(result.node, pattern)]
            )
            require(found is not None, "The solver cannot tell in good time which values these gates allow.")
            return bool(found)

        for pattern in inside:
            require(
                possible(pattern),
                f"No assignment makes it a defined {shown(pattern)}, which is within the depth.",
            )
        for pattern in outside:
            require(not possible(pattern), f"It can be a defined {shown(pattern)}, which is too deep.")


def _table(gates: list[Gate], first: int, used: list[int], assignments: list[int]) -> Table:
    require(
        not free_variables(gates, first, used), 'Only allocate makes "free" gates: this answer is computed.'
    )
    return table_of(assignments, range(2, first), gates)


def _agrees(answer: Compiled, first: int, rows: list[Row]) -> None:
    result, gates = answer
    table = _table(gates, first, [result.defined, *flags_in(result.node)], [row[0] for row in rows])
    fits: dict[Pattern, int] = {}
    for row, (assignment, pattern) in enumerate(rows):
        if not table.of(result.defined) >> row & 1:
            if pattern is not None:
                raise Wrong(f"{under(assignment, first)} it should be {shown(pattern)}, but it is undefined.")
            continue
        if pattern is not None and pattern not in fits:
            fits[pattern] = table.where(spelling(result.node, pattern))
        if pattern is None or not fits[pattern] >> row & 1:
            wanted, got = "undefined" if pattern is None else shown(pattern), table.show(result.node, row)
            raise Wrong(f"{under(assignment, first)} it should be {wanted}, but it is defined, as {got}.")


def _meaning(answer: Compiled) -> object:
    result, gates = answer
    table = sampled(gates, [result.defined, result.node.flag(0)])
    return table.of(result.defined), table.where([result.defined, result.node.flag(0)])


def _mergeable(selector: list[int], branches: list[tuple[str, Result]], first: int) -> bool:
    used = [x for _, result in branches for x in (result.defined, *flags_in(result.node))]
    return is_code([code for code, _ in branches]) and are_literals(selector + used, first)


@contract(valid=_mergeable, essence=_meaning)
def merge(
    selector: list[int],
    branches: list[tuple[str, Result]],
    first: int,
    *,
    answer: Compiled,
    expected: list[Row],
) -> None:
    _agrees(answer, first, expected)
    if set(selector) <= {TRUE, FALSE}:
        require(
            not answer[1], f"The selector is known, so no gate is needed, but there are {len(answer[1])}."
        )


def _number(answer: tuple[Any, list[Gate]]) -> object:
    bits = answer[0] if isinstance(answer[0], list) else [answer[0]]
    table = sampled(answer[1], bits)
    return [(i, table.of(bit)) for i, bit in enumerate(bits) if table.of(bit)]


def _arithmetic(sign: str, kind: Callable[[int], object]) -> Callable[..., None]:
    def judge(bits: list[int], gates: list[Gate], first: int, rows: list[tuple[int, int, int, int]]) -> None:
        table = _table(gates, first, bits, [row[0] for row in rows])
        require(len(bits) <= 512, f"The answer has {len(bits)} bits, and the limit is 512.")
        for row, (assignment, a, b, wanted) in enumerate(rows):
            if (got := int("0" + table.bits(bits[::-1], row), 2)) != wanted:
                raise Wrong(
                    f"{under(assignment, first)} {a} {sign} {b} comes out as {kind(got)}, not {kind(wanted)}."
                )

    return judge


_natural_task = contract(valid=lambda a, b, first: are_literals(a + b, first), essence=_number)


@_natural_task
def add(a: list[int], b: list[int], first: int, *, answer: Bits, expected: Any) -> None:
    _arithmetic("+", int)(*answer, first, expected)


@_natural_task
def multiply(a: list[int], b: list[int], first: int, *, answer: Bits, expected: Any) -> None:
    _arithmetic("*", int)(*answer, first, expected)


@_natural_task
def equal(a: list[int], b: list[int], first: int, *, answer: Bit, expected: Any) -> None:
    _arithmetic("==", bool)([answer[0]], answer[1], first, expected)


@_natural_task
def less(a: list[int], b: list[int], first: int, *, answer: Bit, expected: Any) -> None:
    _arithmetic("<", bool)([answer[0]], answer[1], first, expected)


def _callable(program: Program, name: str, arguments: list[Node], first: int) -> bool:
    if name not in program or "" in program or len(program[name][0]) != len(arguments):
        return False
    return are_literals([x for node in arguments for x in flags_in(node)], first) and is_program(program)


@contract(valid=_callable, essence=_meaning, as_text=lambda program, *_: showProgram(program))
def compileProgram(
    program: Program, name: str, arguments: list[Node], first: int, *, answer: Compiled, expected: list[Row]
) -> None:
    _agrees(answer, first, expected)


def _searchable(rules: list[tuple[str, str]], width: int, steps: int) -> bool:
    letters = all(c.isalnum() for rule in rules for c in "".join(rule))
    return bool(rules) and letters and 1 <= width <= 20 and 1 <= steps <= 20


@contract(valid=_searchable, essence=lambda words: words is None)
def findLoop(
    rules: list[tuple[str, str]],
    width: int,
    steps: int,
    *,
    answer: list[str] | None,
    expected: list[str] | None,
) -> None:
    if answer is None:
        require(expected is None, f"There is a loop: {' -> '.join(map(repr, expected or []))}.")
        return
    require(2 <= len(answer) <= steps + 1, f"A loop has 2 to {steps + 1} words here, not {len(answer)}.")
    for word in answer:
        require(len(word) <= width, f"{show(word, 40)} is longer than {width}.")
    for u, v in zip(answer, answer[1:], strict=False):
        cuts = [(u[:i], u[i:j], u[j:]) for j in range(len(u) + 1) for i in range(j + 1)]
        rewritten = any(x + right + y == v for x, part, y in cuts for left, right in rules if left == part)
        require(rewritten, f"No rule turns {u!r} into {v!r} in one step.")
    require(
        answer[0] in answer[-1], f"The first word, {answer[0]!r}, is not inside the last, {answer[-1]!r}."
    )
