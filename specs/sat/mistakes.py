"""Known wrong answers to `sat`. Mistakes that share a hint are forms of one."""

import re
from itertools import product
from typing import Any

from formula import CNF, And, Formula, Not, Or, Var, distribute, showF

from grader.known import mistake
from reference import sat

Propagated = tuple[CNF, list[int]]
Rows = list[list[tuple[str, bool]]]


@mistake("lookUp", "The whole pair is returned, not the value in it.")
def returns_the_pair(key: Any, pairs: list[tuple[Any, Any]]) -> Any:
    return next(pair for pair in pairs if pair[0] == key)


@mistake("lookUp", "The key is also found where it is a pair's value.")
def matches_values_too(key: Any, pairs: list[tuple[Any, Any]]) -> Any:
    return next(pair[1] for pair in pairs if key in pair)


@mistake("vars", "A variable that occurs twice is listed twice.")
def keeps_repeats(f: Formula) -> list[str]:
    return sorted(re.findall(r"\w+", showF(f)))


@mistake("vars", "The names come in the order in which they are met, not sorted.")
def order_of_appearance(f: Formula) -> list[str]:
    return list(dict.fromkeys(re.findall(r"\w+", showF(f))))


@mistake("vars", "A name of several characters is taken apart into its characters.")
def splits_names(f: Formula) -> list[str]:
    return sorted(set("".join(sat.vars(f))))


@mistake("vars", "The sort ignores case, and Python's own order for strings does not.")
def ignores_case(f: Formula) -> list[str]:
    return sorted(sat.vars(f), key=str.lower)


@mistake("idMap", "The numbers start at 0, and 0 has no negation.")
def counts_from_zero(f: Formula) -> list[tuple[str, int]]:
    return [(name, number) for number, name in enumerate(sat.vars(f))]


@mistake("idMap", "The number is taken from the letter, not from the name's place among this formula's.")
def numbers_by_letter(f: Formula) -> list[tuple[str, int]]:
    return [(name, ord(name[0]) - 96) for name in sat.vars(f)]


def _nnf(f: Formula, after_double: bool = True, swap: bool = True, inside: bool = True) -> Formula:
    def go(g: Formula) -> Formula:
        match g:
            case Not(Not(a)):
                return go(a) if after_double else a
            case Not(And(a, b) | Or(a, b) as whole):
                return (Or if isinstance(whole, And) == swap else And)(go(Not(a)), go(Not(b)))
            case And(a, b) | Or(a, b) if inside:
                return type(g)(go(a), go(b))
        return g

    return go(f)


@mistake("toNNF", "After a double negation is removed, what was under it is not converted.")
def stops_after_double_negation(f: Formula) -> Formula:
    return _nnf(f, after_double=False)


@mistake("toNNF", "A negation is pushed inwards, but And and Or do not change places.")
def keeps_the_connective(f: Formula) -> Formula:
    return _nnf(f, swap=False)


@mistake("toNNF", "The operands of an And or Or that is not negated are left as they are.")
def skips_plain_connectives(f: Formula) -> Formula:
    return _nnf(f, inside=False)


@mistake("toCNF", "`distribute` is given operands that have not been converted to CNF yet.")
def distributes_unconverted(f: Formula) -> Formula:
    def go(g: Formula) -> Formula:
        if isinstance(g, And):
            return And(go(g.left), go(g.right))
        return distribute(g.left, g.right) if isinstance(g, Or) else g

    return go(sat.toNNF(f))


@mistake("toCNF", "The conversion does not go on into the operands of an And.")
def stops_at_and(f: Formula) -> Formula:
    def go(g: Formula) -> Formula:
        return distribute(go(g.left), go(g.right)) if isinstance(g, Or) else g

    return go(sat.toNNF(f))


@mistake("toCNF", "Only the outermost connective is dealt with; nothing under it is converted.")
def top_level_only(f: Formula) -> Formula:
    g = sat.toNNF(f)
    return distribute(g.left, g.right) if isinstance(g, Or) else g


_LONE = "There is no case for a formula that is just a variable."


@mistake("toCNF", _LONE)
def no_case_for_a_variable(f: Formula) -> Any:
    return None if isinstance(sat.toNNF(f), Var) else sat.toCNF(f)


@mistake("toCNF", _LONE)
def no_case_for_a_bare_variable(f: Formula) -> Any:
    return None if isinstance(f, Var) else sat.toCNF(f)


@mistake("toCNF", _LONE)
def raises_for_a_variable(f: Formula) -> Formula:
    if isinstance(sat.toNNF(f), Var):
        raise ValueError(f)
    return sat.toCNF(f)


@mistake("toCNF", "The formula is not put into NNF first.")
def skips_nnf(f: Formula) -> Formula:
    if isinstance(f, And):
        return And(skips_nnf(f.left), skips_nnf(f.right))
    return distribute(skips_nnf(f.left), skips_nnf(f.right)) if isinstance(f, Or) else f


@mistake(
    "toCNF", "An Or is distributed only if an operand is an And already. It may become one when converted."
)
def looks_at_direct_children(f: Formula) -> Formula:
    def go(g: Formula) -> Formula:
        if isinstance(g, Or) and And in (type(g.left), type(g.right)):
            return distribute(go(g.left), go(g.right))
        return type(g)(go(g.left), go(g.right)) if isinstance(g, And | Or) else g

    return go(sat.toNNF(f))


_INPUT = "When the NNF needs no distributing, the formula that came in is returned, not its NNF."


@mistake("toCNF", _INPUT)
def returns_the_input_if_its_nnf_is_cnf(f: Formula) -> Formula:
    return f if sat.toCNF(f) == sat.toNNF(f) else sat.toCNF(f)


@mistake("toCNF", _INPUT)
def returns_the_input_if_its_nnf_is_a_literal(f: Formula) -> Formula:
    return sat.toCNF(f) if isinstance(sat.toNNF(f), And | Or) else f


def _clause(f: Formula, numbers: dict[str, int]) -> list[int]:
    return [numbers[name] * (-1 if sign else 1) for sign, name in re.findall(r"(!?)(\w+)", showF(f))]


_RIGHT = "And is taken to nest to the right, but its left operand can be an And too."


@mistake("flatten", _RIGHT)
def merges_a_left_and(f: Formula) -> CNF:
    numbers, clauses = dict(sat.idMap(f)), []
    while isinstance(f, And):
        clauses.append(_clause(f.left, numbers))
        f = f.right
    return [*clauses, _clause(f, numbers)]


@mistake("flatten", _RIGHT)
def raises_at_a_left_and(f: Formula) -> CNF:
    part = f
    while isinstance(part, And):
        if isinstance(part.left, And):
            raise TypeError(part.left)
        part = part.right
    return sat.flatten(f)


_BOTH_SIDES = "There is no case for an And whose operands are both Ands."


@mistake("flatten", _BOTH_SIDES)
def raises_at_two_ands(f: Formula) -> CNF:
    part = f
    while isinstance(part, And):
        if isinstance(part.left, And) and isinstance(part.right, And):
            raise TypeError(part)
        part = part.left if isinstance(part.left, And) else part.right
    return sat.flatten(f)


@mistake("flatten", _BOTH_SIDES)
def merges_the_right_of_two_ands(f: Formula) -> CNF:
    numbers, clauses = dict(sat.idMap(f)), []
    while isinstance(f, And):
        f, other = (f.left, f.right) if isinstance(f.left, And) else (f.right, f.left)
        clauses.append(_clause(other, numbers))
    return [*clauses, _clause(f, numbers)]


_AFRESH = "Each part of the formula is numbered afresh, so one number stands for different variables."


@mistake("flatten", _AFRESH)
def numbers_each_clause(f: Formula) -> CNF:
    if isinstance(f, And):
        return numbers_each_clause(f.left) + numbers_each_clause(f.right)
    return sat.flatten(f)


@mistake("flatten", _AFRESH)
def numbers_each_literal(f: Formula) -> CNF:
    return [[1 if literal > 0 else -1 for literal in clause] for clause in sat.flatten(f)]


@mistake("flatten", "A negated variable gets a positive number.")
def loses_signs(f: Formula) -> CNF:
    return [[abs(literal) for literal in clause] for clause in sat.flatten(f)]


def _propagate(cnf: CNF, step: Any, rounds: int = 1000) -> Propagated:
    units: list[int] = []
    while len(units) < rounds and (found := [clause[0] for clause in cnf if len(clause) == 1]):
        units.append(found[0])
        cnf = step(cnf, found[0])
    return cnf, units


def _without(clause: list[int], *literals: int) -> list[int]:
    return [literal for literal in clause if literal not in literals]


def _step(cnf: CNF, unit: int) -> CNF:
    return [_without(clause, -unit) for clause in cnf if unit not in clause]


def _step_on_one_copy(cnf: CNF, unit: int) -> CNF:
    kept = [list(clause) for clause in cnf if unit not in clause]
    for clause in kept:
        if -unit in clause:
            clause.remove(-unit)
    return kept


@mistake("propUnits", "Only the first copy of the false literal is removed from a clause.")
def removes_one_copy(cnf: CNF) -> Propagated:
    return _propagate(cnf, _step_on_one_copy)


_OPPOSITE = "Two opposite unit clauses are both used up, and the conflict between them is lost."


@mistake("propUnits", _OPPOSITE)
def consumes_opposite_units(cnf: CNF) -> Propagated:
    units: list[int] = []
    while found := [clause[0] for clause in cnf if len(clause) == 1]:
        units += found
        cnf = [_without(c, *(-unit for unit in found)) for c in cnf if not set(c) & set(found)]
    return cnf, units


@mistake("propUnits", _OPPOSITE)
def consumes_opposite_units_of_sets(cnf: CNF) -> Propagated:
    return consumes_opposite_units([sorted(set(clause)) for clause in cnf])


@mistake("propUnits", "The true literal is taken out of a clause, and the satisfied clause stays.")
def strips_the_true_literal(cnf: CNF) -> Propagated:
    return _propagate(cnf, lambda cnf, u: [_without(c, u, -u) for c in cnf if c != [u]])


@mistake("propUnits", "The unit clause is deleted, but the other clauses that it satisfies stay.")
def keeps_satisfied_clauses(cnf: CNF) -> Propagated:
    return _propagate(cnf, lambda cnf, u: [_without(c, -u) for c in cnf if c != [u]])


@mistake("propUnits", "The clauses are gone through once, so a unit that is made further back is missed.")
def one_pass(cnf: CNF) -> Propagated:
    passed: CNF = []
    units = []
    while cnf:
        clause, *cnf = cnf
        passed.append(clause)
        if len(clause) == 1:
            units.append(clause[0])
            passed, cnf = _step(passed, clause[0]), _step(cnf, clause[0])
    return passed, units


@mistake("propUnits", "The false literal, which is the unit's negation, is never removed from a clause.")
def removes_the_unit_itself(cnf: CNF) -> Propagated:
    return _propagate(cnf, lambda cnf, u: [_without(c, u) for c in cnf if u not in c])


@mistake("propUnits", "A clause that becomes empty is thrown away, and the conflict with it.")
def drops_empty_clauses(cnf: CNF) -> Propagated:
    return _propagate(cnf, lambda cnf, u: [clause for clause in _step(cnf, u) if clause])


_ROUNDS = "Propagation stops after a fixed number of rounds, while unit clauses are still left."


def _rounds(cnf: CNF, count: int) -> Propagated:
    units: list[int] = []
    for _ in range(count):
        for unit in [clause[0] for clause in cnf if len(clause) == 1]:
            units.append(unit)
            cnf = _step(cnf, unit)
    return cnf, units


@mistake("propUnits", _ROUNDS)
def one_round(cnf: CNF) -> Propagated:
    return _rounds(cnf, 1)


@mistake("propUnits", _ROUNDS)
def two_rounds(cnf: CNF) -> Propagated:
    return _rounds(cnf, 2)


@mistake("propUnits", _ROUNDS)
def three_rounds(cnf: CNF) -> Propagated:
    return _rounds(cnf, 3)


@mistake("propUnits", _ROUNDS)
def two_units(cnf: CNF) -> Propagated:
    return _propagate(cnf, _step, 2)


@mistake("dp", "A CNF with no clauses is called unsatisfiable, though nothing in it can be false.")
def empty_is_unsatisfiable(cnf: CNF) -> CNF:
    return sat.dp(cnf) if cnf else []


_FIRST_DECISION = "Both values are tried at the first decision only, so deeper branches lose models."


def _first_decision_only(cnf: CNF, below: Any) -> CNF:
    rest, units = sat.propUnits(cnf)
    if not rest or [] in rest:
        return [] if rest else [units]
    return [units + more for choice in (rest[0][0], -rest[0][0]) for more in below([[choice], *rest])]


@mistake("dp", _FIRST_DECISION)
def never_backtracks_below(cnf: CNF) -> CNF:
    def straight(cnf: CNF) -> CNF:
        rest, units = sat.propUnits(cnf)
        if not rest or [] in rest:
            return [] if rest else [units]
        return [units + more for more in straight([[rest[0][0]], *rest])]

    return _first_decision_only(cnf, straight)


@mistake("dp", _FIRST_DECISION)
def one_answer_a_branch(cnf: CNF) -> CNF:
    return _first_decision_only(cnf, lambda below: sat.dp(below)[:1])


_FAILED = "A branch that ended in a conflict still puts an assignment in the answer."


@mistake("dp", _FAILED)
def keeps_units_of_failed_search(cnf: CNF) -> CNF:
    rest, units = sat.propUnits(cnf)
    if not rest or [] in rest:
        return [] if rest else [units]
    below = [more for c in (rest[0][0], -rest[0][0]) for more in keeps_units_of_failed_search([[c], *rest])]
    return [units + more for more in below] or [units]


@mistake("dp", _FAILED)
def keeps_conflicts(cnf: CNF) -> CNF:
    rest, units = sat.propUnits(cnf)
    if not rest or [] in rest:
        return [units]
    return [units + more for c in (rest[0][0], -rest[0][0]) for more in keeps_conflicts([[c], *rest])]


@mistake("dp", _FAILED)
def keeps_conflicts_after_a_decision(cnf: CNF) -> CNF:
    return [] if [] in sat.propUnits(cnf)[0] else keeps_conflicts(cnf)


@mistake("dp", "The search stops at the first model that it finds.")
def first_model_only(cnf: CNF) -> CNF:
    return sat.dp(cnf)[:1]


@mistake("dp", "After a decision, only one copy of the false literal is removed from a clause.")
def decides_on_one_copy(cnf: CNF) -> CNF:
    rest, units = sat.propUnits(cnf)
    if not rest or [] in rest:
        return [] if rest else [units]
    choices = (rest[0][0], -rest[0][0])
    return [[*units, c, *more] for c in choices for more in decides_on_one_copy(_step_on_one_copy(rest, c))]


def _partial(f: Formula) -> list[dict[str, bool]]:
    names = sat.vars(f)
    return [{names[abs(n) - 1]: n > 0 for n in found} for found in sat.dp(sat.flatten(sat.toCNF(f)))]


@mistake("allSat", "Variables that dp leaves free are left out of the rows.")
def leaves_free_variables_out(f: Formula) -> Rows:
    return [sorted(fixed.items()) for fixed in _partial(f)]


_UNSORTED = "The pairs of a row are not put in the order of their names."


@mistake("allSat", _UNSORTED, by_rule=True)
def reversed_pairs(f: Formula) -> Rows:
    return [row[::-1] for row in sat.allSat(f)]


@mistake("allSat", _UNSORTED, by_rule=True)
def unsorted_pairs(f: Formula) -> Rows:
    rows = []
    for fixed in _partial(f):
        free = [name for name in sat.vars(f) if name not in fixed]
        for values in product([False, True], repeat=len(free)):
            rows.append([*fixed.items(), *zip(free, values, strict=True)])
    return rows


def _filled(f: Formula, values: list[bool]) -> Rows:
    names = sat.vars(f)
    rows = (
        tuple((name, fixed.get(name, value)) for name in names) for fixed in _partial(f) for value in values
    )
    return [list(row) for row in dict.fromkeys(rows)]


@mistake("allSat", "Free variables are set all false or all true, and never to a mixture.")
def free_variables_move_together(f: Formula) -> Rows:
    return _filled(f, [False, True])


@mistake("allSat", "A variable that dp leaves free is given one value, and it can have either.")
def free_variables_false(f: Formula) -> Rows:
    return _filled(f, [False])


@mistake("allSat", "One free variable is given both values, but dp may leave several free.")
def expands_one_free_variable(f: Formula) -> Rows:
    rows = []
    for fixed in _partial(f):
        free = [name for name in sat.vars(f) if name not in fixed][:1]
        rows += [sorted((fixed | dict.fromkeys(free, v)).items()) for v in [False, True][: 1 + len(free)]]
    return rows


_NEGATIVE = "A negative literal is looked up among the variables' numbers, which are all positive."


@mistake("allSat", _NEGATIVE)
def looks_up_a_negative_literal(f: Formula) -> Rows:
    name_of = {number: name for name, number in sat.idMap(f)}
    named = [name_of[literal] for found in sat.dp(sat.flatten(sat.toCNF(f))) for literal in found]
    return sat.allSat(f) if named else []


@mistake("allSat", _NEGATIVE)
def calls_lookup_on_a_negative_literal(f: Formula) -> Rows:
    pairs = [(number, name) for name, number in sat.idMap(f)]
    for found in sat.dp(sat.flatten(sat.toCNF(f))):
        for literal in found:
            sat.lookUp(literal, pairs)
    return sat.allSat(f)
