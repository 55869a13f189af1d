"""Matrix interpretations. The unknown is a function M1 x1 + ... + Mn xn + c on vectors for each symbol.

A vector is greater than another if its first entry is greater and no other is less. With vectors of one
entry, these are the linear interpretations.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Any

from treedomains import Bound
from treesolve import solve

from applications.numbered import Label, NumberedRule, Tree, Variable, numbered, several, tableOf, unlabelled
from applications.proofs import Affine, Interpretation, Step
from applications.terms import Rule, arities


@dataclass(frozen=True)
class Shape:
    dimension: int
    bits: int  # of each unknown number
    small: tuple[int, ...]  # 0, 1, 2, ...: the numbers that may turn up in the function of a term


def removesRules(problem: tuple[Shape, tuple[NumberedRule, ...]], functions: Any) -> bool:
    shape, rules = problem
    return (
        monotone(functions)
        and all(neverGrows(shape, functions, unlabelled, rule) for rule in rules)
        and any(shrinks(shape, functions, unlabelled, rule) for rule in rules)
    )


def monotone(functions: Any) -> bool:
    return all(matrix[0][0] > 0 for row in functions for f in row for matrix in f.matrices)


def neverGrows(shape: Shape, functions: Any, label: Label, rule: NumberedRule) -> bool:
    def covers(column: tuple[int, int] | None) -> bool:
        return all(
            entry(shape, functions, label, rule.left, i, column)
            >= entry(shape, functions, label, rule.right, i, column)
            for i in range(shape.dimension)
        )

    return covers(None) and all(covers((x, j)) for x in range(rule.variables) for j in range(shape.dimension))


def shrinks(shape: Shape, functions: Any, label: Label, rule: NumberedRule) -> bool:
    before = entry(shape, functions, label, rule.left, 0, None)
    return before > entry(shape, functions, label, rule.right, 0, None)


@lru_cache(maxsize=100_000)
def entry(
    shape: Shape, functions: Any, label: Label, term: Tree, i: int, column: tuple[int, int] | None
) -> int:
    """Row i of the term's function: the factor of entry j of variable x for `(x, j)`, or the constant."""
    if isinstance(term, Variable):
        return int(column == (term.number, i))
    f = functions[term.symbol][label(term)]
    total: int = (f.constant[i] if column is None else 0) + sum(
        factor * entry(shape, functions, label, arg, k, column)
        for a, arg in enumerate(term.args)
        for k, factor in enumerate(f.matrices[a][i])
    )
    return shape.small[total]  # The same number, in few bits. Otherwise each product would add more.


# From here on, Python that is not compiled.


def shapeOf(dimension: int, bits: int, largest: int) -> Shape:
    return Shape(dimension, bits, tuple(range(largest + 1)))


def findInterpretation(rules: Sequence[Rule], compiler: Any, shape: Shape) -> Step | None:
    domain, problem = functionsOf(rules, shape), (shape, numbered(rules))
    for table in solve(removesRules, domain, problem, compiler=compiler).solutions:
        functions = {symbol: row[0] for symbol, row in zip(arities(rules), table, strict=True)}
        return Step(Interpretation(shape.dimension, functions))
    return None


def functionsOf(rules: Sequence[Rule], shape: Shape, size: int = 1) -> Any:
    """The type of the unknown."""
    affine: Any = Affine
    vector = several(Annotated[int, Bound(bits=shape.bits)], shape.dimension)
    return tableOf(
        rules, lambda arity: affine[several(several(vector, shape.dimension), arity), vector], size
    )
