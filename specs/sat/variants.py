"""Correct answers to `sat` that differ from the reference, and lazy ones."""

from collections import Counter
from functools import reduce
from itertools import product
from typing import Any

from formula import CNF, And, Formula, Not, Or, Var

from grader.known import lazy, variant
from reference import sat

Propagated = tuple[CNF, list[int]]


@variant("lookUp")
def through_a_dict(key: Any, pairs: list[tuple[Any, Any]]) -> Any:
    return dict(pairs)[key]


@variant("vars")
def as_a_tuple(f: Formula) -> tuple[str, ...]:
    return tuple(sat.vars(f))


@variant("idMap")
def pairs_as_lists(f: Formula) -> list[list[Any]]:
    return [list(pair) for pair in sat.idMap(f)]


@variant("toNNF")
def swapped_operands(f: Formula, positive: bool = True) -> Formula:
    if isinstance(f, Var):
        return f if positive else Not(f)
    if isinstance(f, Not):
        return swapped_operands(f.arg, not positive)
    join = And if isinstance(f, And) == positive else Or
    return join(swapped_operands(f.right, positive), swapped_operands(f.left, positive))


@variant("toCNF")
def through_sets_of_clauses(f: Formula) -> Formula:
    """Drops repeats and absorbed clauses, so some variables may vanish."""

    def clauses(g: Formula) -> set[frozenset[Formula]]:
        if isinstance(g, And):
            return clauses(g.left) | clauses(g.right)
        if isinstance(g, Or):
            return {one | other for one, other in product(clauses(g.left), clauses(g.right))}
        return {frozenset([g])}

    found = clauses(sat.toNNF(f))
    kept = [clause for clause in found if not any(other < clause for other in found)]
    return reduce(And, [reduce(Or, clause) for clause in kept])


@variant("flatten")
def reversed_without_repeats(f: Formula) -> tuple[tuple[int, ...], ...]:
    return tuple({tuple(set(clause)) for clause in reversed(sat.flatten(f))})


@variant("flatten", group="flatten converts")
def converts_first(f: Formula) -> CNF:
    return sat.flatten(sat.toCNF(f))


@variant("allSat", group="flatten converts")
def leaves_converting_to_flatten(f: Formula) -> list[list[tuple[str, bool]]]:
    rows = []
    for found in sat.dp(converts_first(f)):
        choices = [
            [(name, v) for v in (True, False) if (-n if v else n) not in found] for name, n in sat.idMap(f)
        ]
        rows += [list(row) for row in product(*choices)]
    return rows[::-1]


@variant("propUnits")
def all_units_in_rounds(cnf: CNF) -> Propagated:
    """Lists a unit as often as it stands, and both signs on a conflict."""
    units: list[int] = []
    while found := [clause[0] for clause in cnf if len(clause) == 1]:
        units += found
        for unit in found:
            cnf = [[n for n in clause if n != -unit] for clause in cnf if unit not in clause]
    return cnf, units


@variant("propUnits")
def clauses_as_sets(cnf: CNF) -> Propagated:
    """Takes [2, 2] for a unit, works recursively, and starts from the last clause."""
    for clause in reversed(cnf):
        if len(set(clause)) == 1:
            rest, units = clauses_as_sets([list(set(c) - {-clause[0]}) for c in cnf if clause[0] not in c])
            return rest, [*units, clause[0]]
    return cnf, []


@variant("propUnits")
def edits_a_copy(cnf: CNF) -> Propagated:
    cnf, units = [list(clause) for clause in cnf], []
    while unit := next((clause[0] for clause in cnf if len(clause) == 1), 0):
        units.append(unit)
        for clause in cnf[:]:
            if unit in clause:
                cnf.remove(clause)
            else:
                while -unit in clause:
                    clause.remove(-unit)
    return cnf, units


def _branching(cnf: CNF, choose: Any) -> CNF:
    rest, units = sat.propUnits(cnf)
    if not rest or [] in rest:
        return [] if rest else [units + units[:1]]
    literal = choose(rest)
    return [more + units for choice in (-literal, literal) for more in _branching([*rest, [choice]], choose)]


@variant("dp")
def branches_on_the_last_literal(cnf: CNF) -> CNF:
    return _branching(cnf, lambda rest: rest[-1][-1])


@variant("dp")
def branches_on_the_commonest(cnf: CNF) -> CNF:
    return _branching(cnf, lambda rest: Counter(abs(n) for c in rest for n in c).most_common(1)[0][0])


@variant("dp")
def branches_on_the_shortest_clause(cnf: CNF) -> CNF:
    return _branching(cnf, lambda rest: min(rest, key=len)[0])


@variant("dp")
def total_assignments(cnf: CNF) -> CNF:
    variables = {abs(literal) for clause in cnf for literal in clause}
    return [
        [*found, *more]
        for found in sat.dp(cnf)
        for more in product(*((n, -n) for n in variables - set(map(abs, found))))
    ]


@variant("allSat")
def rows_as_tuples(f: Formula) -> list[tuple[tuple[str, bool], ...]]:
    return list({tuple(row) for row in sat.allSat(f)})


@lazy("toCNF")
def only_nnf(f: Formula) -> Formula:
    return sat.toNNF(f)


@lazy("propUnits")
def propagates_nothing(cnf: CNF) -> Propagated:
    return cnf, []


@lazy("propUnits")
def always_a_conflict(cnf: CNF) -> Propagated:
    return [[]], []
