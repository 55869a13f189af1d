"""Propositional formulas, and the examples that the sheet uses. Do not edit: grading uses its own copy."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations


@dataclass(frozen=True)
class Var:
    name: str


@dataclass(frozen=True)
class Not:
    arg: Formula


@dataclass(frozen=True)
class And:
    left: Formula
    right: Formula


@dataclass(frozen=True)
class Or:
    left: Formula
    right: Formula


Formula = Var | Not | And | Or
CNF = list[list[int]]
"""Clauses of literals: 3 is variable 3, and -3 is its negation."""


def distribute(left: Formula, right: Formula) -> Formula:
    """A formula in CNF that means `left | right`. Both must be in CNF already.

    >>> printF(distribute(Var("a"), And(Var("b"), Var("c"))))
    ((a | b) & (a | c))
    """
    if isinstance(right, And):
        return And(distribute(left, right.left), distribute(left, right.right))
    if isinstance(left, And):
        return And(distribute(left.left, right), distribute(left.right, right))
    return Or(left, right)


def showF(f: Formula) -> str:
    """The formula in short form, with `!`, `&` and `|`."""
    if isinstance(f, Var):
        return f.name
    if isinstance(f, Not):
        return f"!{showF(f.arg)}"
    return f"({showF(f.left)} {'&' if isinstance(f, And) else '|'} {showF(f.right)})"


def printF(f: Formula) -> None:
    print(showF(f))


def readF(text: str) -> Formula:
    """The formula that a short form stands for. `!` binds tightest, then `&`; both nest to the right.

    >>> readF("!a | b")
    Or(left=Not(arg=Var(name='a')), right=Var(name='b'))
    """
    tokens = ["", *reversed(re.findall(r"\w+|\S", text.translate(str.maketrans("¬~∧∨", "!!&|"))))]

    def take(token: str) -> bool:
        return tokens[-1] == token and bool(tokens.pop())

    def expected(what: str) -> ValueError:
        return ValueError(f"expected {what} but found {repr(tokens[-1]) if tokens[-1] else 'the end'}")

    def disjunction() -> Formula:
        left = conjunction()
        return Or(left, disjunction()) if take("|") else left

    def conjunction() -> Formula:
        left = operand()
        return And(left, conjunction()) if take("&") else left

    def operand() -> Formula:
        if take("!"):
            return Not(operand())
        if take("("):
            inside = disjunction()
            if not take(")"):
                raise expected("')'")
            return inside
        if not tokens[-1].isidentifier():
            raise expected("a variable, '!' or '('")
        return Var(tokens.pop())

    f = disjunction()
    if tokens[-1]:
        raise expected("'&' or '|'")
    return f


f1 = readF("!!a")
f3 = c3 = readF("a & b")
f4 = readF("!(!a & !b)")
f6 = readF("!(b | (a & !c))")
f8 = readF("(a & !(b | c)) | !d")
c4 = readF("a | b")


def _formula(cnf: CNF, name: Callable[[int], str] = lambda number: "_abcdefg"[number]) -> Formula:
    def joined(join: type[And] | type[Or], parts: Sequence[Formula]) -> Formula:
        # Long lists are halved, so that recursion over the formula stays shallow.
        cut = 1 if len(parts) <= 8 else len(parts) // 2
        return join(joined(join, parts[:cut]), joined(join, parts[cut:])) if parts[1:] else parts[0]

    return joined(And, [joined(Or, [Var(name(n)) if n > 0 else Not(Var(name(-n))) for n in c]) for c in cnf])


cnf1Rep = [[1, 2, 3], [1, 2, -3], [1, -2, 3], [1, -2, -3], [-1, 2, 3], [-1, 2, -3], [-1, -2, 3]]
cnf2Rep = [[-1, -4], [2, 1, 5], [3, -2], [4], [3, -5], [-3, -7], [1, 7, 6], [-3, 6]]
cnf3Rep = [[-3, -7], [2, 3, 5], [1, -2], [1, -5], [-1, -4], [3, 4, 6], [-1, -6], [7]]
cnf4Rep = [[1, 2], [3, 4], [-1, -2], [-3, -4], [-1, -3], [-2, -4]]
cnf1, cnf2, cnf3, cnf4 = map(_formula, [cnf1Rep, cnf2Rep, cnf3Rep, cnf4Rep])


def queensCNF(n: int) -> CNF:
    """A queen in every row, and no two that attack. Variable (row - 1) * n + column is a queen there."""
    squares = {(row - 1) * n + column: (row, column) for row in range(1, n + 1) for column in range(1, n + 1)}
    cnf = [list(range(first, first + n)) for first in range(1, n * n + 1, n)]
    for (one, (row1, column1)), (other, (row2, column2)) in combinations(squares.items(), 2):
        if row1 == row2 or column1 == column2 or abs(row1 - row2) == abs(column1 - column2):
            cnf.append([-one, -other])
    return cnf


def queensFormula(n: int) -> Formula:
    """`queensCNF(n)` as a formula. Its names (q01, q02, ...) sort in the order of the squares."""
    return _formula(queensCNF(n), lambda square: f"q{square:0{len(str(n * n))}}")


def printBoard(assignment: Iterable[int], n: int) -> None:
    """Draw one of the answers to `dp(queensCNF(n))`."""
    true = set(assignment)
    for row in range(n):
        print(" ".join("Q" if row * n + column in true else "." for column in range(1, n + 1)))
