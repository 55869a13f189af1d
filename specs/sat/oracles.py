"""What each `sat` answer must mean, worked out from text, truth tables and a real solver."""

import re
from collections.abc import Iterable
from itertools import count
from typing import Any

from formula import CNF, And, Formula, Not, Var, showF

from specs.common.tables import column, full, true_rows

_MOST_FOR_A_TABLE = 14


def lookUp(key: Any, pairs: list[tuple[Any, Any]]) -> Any:
    return dict(pairs)[key]


def vars(f: Formula) -> list[str]:
    return sorted(set(re.findall(r"\w+", showF(f))))


def idMap(f: Formula) -> list[tuple[str, int]]:
    return list(zip(vars(f), count(1)))


def toNNF(f: Formula) -> tuple[list[str], int]:
    """The formula's truth table: its short form, read as Python's operators on whole columns."""
    names = vars(f)
    text = re.sub(r"\w+", lambda name: hex(column(names.index(name[0]), len(names))), showF(f))
    return names, eval(text.replace("!", "~")) & full(len(names))


toCNF = toNNF


def flatten(f: Formula) -> tuple[list[str], CNF]:
    """In a CNF, each `&` of the short form separates two clauses, however the brackets fall."""
    names = vars(f)
    clauses = [re.findall(r"(!?)(\w+)", clause) for clause in showF(f).split("&")]
    return names, [[(names.index(name) + 1) * (-1 if sign else 1) for sign, name in c] for c in clauses]


def propUnits(cnf: CNF) -> tuple[bool, list[int]]:
    """Whether a conflict can be reached, and every literal that some order of steps derives."""
    false: set[int] = set()
    clauses = list(map(set, cnf))
    while True:
        # A clause derives a literal if all its others are false.
        left = [(clause - false or clause) for clause in clauses if len(clause - false) < 2]
        if not (new := {-n for literals in left for n in literals} - false):
            return any(map(false.issuperset, clauses)), sorted(-n for n in false)
        false |= new


def dp(cnf: CNF) -> tuple[list[int], list[int]]:
    """The variables, and each model as a row number."""
    variables = sorted({abs(literal) for clause in cnf for literal in clause})
    if len(variables) > _MOST_FOR_A_TABLE:
        return variables, _solver_models(cnf, variables)
    table = everything = full(len(variables))
    for clause in cnf:
        satisfied = 0
        for literal in clause:
            satisfied |= column(variables.index(abs(literal)), len(variables)) ^ (everything * (literal < 0))
        table &= satisfied
    return variables, list(true_rows(table))


def allSat(f: Formula) -> tuple[list[str], list[int]]:
    names = vars(f)
    if len(names) <= _MOST_FOR_A_TABLE:
        return names, list(true_rows(toNNF(f)[1]))
    cnf: CNF = []
    fresh = count(len(names) + 1)

    def gate(part: Formula) -> int:
        """Tseitin's encoding: a literal that is true exactly when `part` is."""
        if isinstance(part, Var):
            return names.index(part.name) + 1
        if isinstance(part, Not):
            return -gate(part.arg)
        sign = 1 if isinstance(part, And) else -1
        out, left, right = sign * next(fresh), sign * gate(part.left), sign * gate(part.right)
        cnf.extend([[-out, left], [-out, right], [out, -left, -right]])
        return sign * out

    cnf.append([gate(f)])
    return names, _solver_models(cnf, range(1, len(names) + 1))


def _solver_models(cnf: CNF, variables: Iterable[int]) -> list[int]:
    from pysat.solvers import Minisat22

    variables, rows = list(variables), []
    with Minisat22(bootstrap_with=[*cnf, *([each, -each] for each in variables)]) as solver:
        while solver.solve():
            true = set(solver.get_model())
            rows.append(sum((each in true) << index for index, each in enumerate(variables)))
            solver.add_clause([-each if each in true else each for each in variables])
    return sorted(rows)
