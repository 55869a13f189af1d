"""Judging gates by running them on many assignments at once, with one Python int for each literal."""

import random
from collections.abc import Iterable, Iterator
from typing import Any

from treegates import TRUE, Gate, Node

from grader.kit import require

# What a node must hold: (constructor, code, children). With no constructor's name, the bits are all that
# it holds, so any further flag must be false.
Pattern = tuple[str, str, tuple[Any, ...]]

# An assignment, as an int whose bit v is variable v, and the pattern under it, or None for undefined.
Row = tuple[int, Pattern | None]

ARITY = {"and": 2, "xor": 2, "ite": 3, "free": 0}


def flags_in(node: Node) -> Iterator[int]:
    nodes = [node]
    for each in nodes:
        nodes += each.children
        yield from each.flags


def free_variables(gates: list[Gate], first: int, used: Iterable[int]) -> list[int]:
    """The variables of the "free" gates, if the gates and the literals that are used are in order."""
    made, last = set(), first - 1
    for gate in gates:
        variable, kind, inputs = gate
        shown = (
            f"{gate}"[:80]
            if abs(variable) < 10**9 and all(abs(x) < 10**9 for x in inputs)
            else "with a huge number"
        )
        require(
            ARITY.get(kind) == len(inputs),
            f"The gate {shown} has no known kind, or the wrong number of inputs.",
        )
        require(
            variable > last, f"The gate {shown} is out of order: gates are numbered upwards from {first}."
        )
        require(
            all(0 < abs(x) < first or abs(x) in made for x in inputs),
            f"The gate {shown} reads an unknown literal.",
        )
        made.add(last := variable)
    for literal in used:
        require(literal != 0, "0 is no literal: the constants are TRUE (1) and FALSE (-1).")
        require(
            abs(literal) < first or abs(literal) in made,
            "The answer uses a literal that no returned gate defines.",
        )
    return [variable for variable, kind, _ in gates if kind == "free"]


class Table:
    """The column of each literal: bit r says whether it is true in row r."""

    def __init__(self, rows: int, columns: dict[int, int], gates: list[Gate]) -> None:
        self.full = (1 << rows) - 1
        self.columns = columns | {TRUE: self.full}
        for variable, kind, inputs in gates:
            if kind != "free":
                a, b, *c = map(self.of, inputs)
                self.columns[variable] = (
                    a & b if kind == "and" else a ^ b if kind == "xor" else a & b | ~a & c[0]
                )

    def of(self, literal: int) -> int:
        return self.columns[literal] if literal > 0 else self.full ^ self.columns[-literal]

    def where(self, literals: Iterable[int]) -> int:
        rows = self.full
        for literal in literals:
            rows &= self.of(literal)
        return rows

    def bits(self, literals: Iterable[int], row: int) -> str:
        return "".join(str(self.of(literal) >> row & 1) for literal in literals)

    def show(self, node: Node, row: int, levels: int = 8) -> str:
        if not levels:
            return "..."
        inner = ", ".join(self.show(child, row, levels - 1)[:60] for child in node.children[:4])
        return f"[{self.bits(node.flags[:40], row)}]" + f"({inner})" * bool(inner)


def table_of(assignments: list[int], variables: Iterable[int], gates: list[Gate]) -> Table:
    """Bit 2, 3, ... of an assignment goes to the first, second, ... of the variables."""
    columns = {
        v: sum((a >> i & 1) << r for r, a in enumerate(assignments)) for i, v in enumerate(variables, 2)
    }
    return Table(len(assignments), columns, gates)


def spelling(node: Node, pattern: Pattern) -> list[int]:
    """The literals that are all true just when the node fits the pattern."""
    name, bits, children = pattern
    if len(children) > len(node.children):
        return [-TRUE]
    bits = bits if name else bits.ljust(len(node.flags), "0")
    literals = [node.flag(i) if bit == "1" else -node.flag(i) for i, bit in enumerate(bits)]
    for child, inner in zip(node.children, children, strict=False):
        literals += spelling(child, inner)
    return literals


def shown(pattern: Pattern) -> str:
    name, bits, children = pattern
    return f"{name}[{bits}]" + f"({', '.join(map(shown, children))})"[:200] * bool(children)


def under(assignment: int, first: int) -> str:
    true = [v for v in range(2, first) if assignment >> v & 1]
    return (
        "Here"
        if first == 2
        else f"With just the variables {true} true,"
        if true
        else "With every variable false,"
    )


def sampled(gates: list[Gate], used: Iterable[int]) -> Table:
    """A table over fixed random assignments, to tell whether two wrong answers mean the same."""
    inputs = {abs(x) for x in (*used, *(x for gate in gates for x in gate[2]))}
    return Table(64, {v: random.Random(v).getrandbits(64) for v in inputs}, gates)
