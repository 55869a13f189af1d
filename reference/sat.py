"""From a propositional formula to all its models, by normal forms and Davis-Putnam search."""

from itertools import product
from typing import TypeVar

from formula import CNF, And, Formula, Not, Or, Var, distribute

Key = TypeVar("Key")
Value = TypeVar("Value")


def lookUp(key: Key, pairs: list[tuple[Key, Value]]) -> Value:
    """The value that is paired with `key`, which is there exactly once."""
    return next(value for candidate, value in pairs if candidate == key)


def vars(f: Formula) -> list[str]:
    """The names of the variables in `f`, sorted and without repeats."""
    return sorted(_names(f))


def _names(f: Formula) -> set[str]:
    match f:
        case Var(name):
            return {name}
        case Not(a):
            return _names(a)
        case And(a, b) | Or(a, b):
            return _names(a) | _names(b)


def idMap(f: Formula) -> list[tuple[str, int]]:
    """The names in `f`, in sorted order, paired with 1, 2, ..."""
    return [(name, number) for number, name in enumerate(vars(f), 1)]


def toNNF(f: Formula) -> Formula:
    """An equivalent formula in which `Not` stands only on variables."""
    match f:
        case Not(Not(a)):  # !!a = a
            return toNNF(a)
        case Not(And(a, b)):  # !(a & b) = !a | !b
            return Or(toNNF(Not(a)), toNNF(Not(b)))
        case Not(Or(a, b)):  # !(a | b) = !a & !b
            return And(toNNF(Not(a)), toNNF(Not(b)))
        case And(a, b):
            return And(toNNF(a), toNNF(b))
        case Or(a, b):
            return Or(toNNF(a), toNNF(b))
    return f


def toCNF(f: Formula) -> Formula:
    """An equivalent formula in NNF that has no `And` under an `Or`."""
    return _distributed(toNNF(f))


def _distributed(nnf: Formula) -> Formula:
    match nnf:
        case And(a, b):
            return And(_distributed(a), _distributed(b))
        case Or(a, b):  # a | (b & c) = (a | b) & (a | c)
            return distribute(_distributed(a), _distributed(b))
    return nnf


def flatten(f: Formula) -> CNF:
    """The clauses of `f`, which is in CNF, with its variables numbered by `idMap`."""
    numbers = idMap(f)

    def clauses(part: Formula) -> CNF:
        if isinstance(part, And):
            return clauses(part.left) + clauses(part.right)
        return [literals(part)]

    def literals(part: Formula) -> list[int]:
        match part:
            case Or(a, b):
                return literals(a) + literals(b)
            case Var(name):
                return [lookUp(name, numbers)]
            case Not(Var(name)):
                return [-lookUp(name, numbers)]
        raise ValueError("the formula is not in CNF")

    return clauses(f)


def propUnits(cnf: CNF) -> tuple[CNF, list[int]]:
    """What is left of `cnf` when no unit clause remains, and the units that were propagated."""
    units: list[int] = []
    while all(cnf):
        unit = next((clause[0] for clause in cnf if len(clause) == 1), None)
        if unit is None:
            return cnf, units
        units.append(unit)
        cnf = _assume(unit, cnf)
    return [[]], units


def _assume(true: int, cnf: CNF) -> CNF:
    """A clause that holds the true literal is satisfied, and the false literal can satisfy none."""
    false = -true
    return [
        [literal for literal in clause if literal != false] if false in clause else clause
        for clause in cnf
        if true not in clause
    ]


def dp(cnf: CNF) -> list[list[int]]:
    """Partial assignments that do not overlap and that together cover exactly the models of `cnf`."""
    rest, units = propUnits(cnf)
    if not rest:
        return [list(units)]
    if not all(rest):
        return []
    literal = rest[0][0]
    return [[*units, *more] for choice in (literal, -literal) for more in dp([[choice], *rest])]


def allSat(f: Formula) -> list[list[tuple[str, bool]]]:
    """Every model of `f`, each as (name, value) pairs for all its variables, sorted by name."""
    names, cnf = vars(f), toCNF(f)
    name_of = {number: name for name, number in idMap(cnf)}
    models = []
    for assignment in dp(flatten(cnf)):
        fixed = {name_of[abs(literal)]: literal > 0 for literal in assignment}
        choices = [[fixed[name]] if name in fixed else [False, True] for name in names]
        models += [list(zip(names, values, strict=True)) for values in product(*choices)]
    return models
