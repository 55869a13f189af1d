"""Each known mistake again, as another student might write it. Hints are tested on these."""

from itertools import combinations, product

from pysat.solvers import Glucose3

from grader.known import retold
from reference import pce
from reference.pce import CNF, Assignment, Clause
from specs.pce.parts import (
    Witness,
    directions,
    encode,
    learn,
    partial,
    restarting,
    rows,
    shared,
    simplified,
    table,
    unsatisfiable,
    width,
    witnesses,
)

# unitPropagate


@retold("one_pass")
def for_without_while(cnf: CNF, assumed: Assignment) -> Assignment | None:
    true = set(assumed)
    for clause in cnf:
        left = {x for x in clause if -x not in true}
        if not left:
            return None
        if len(left) == 1:
            true |= left
    return None if {-x for x in true} & true else list(true)


@retold("only_new_literals")
def applies_assumptions_first(cnf: CNF, assumed: Assignment) -> Assignment | None:
    for literal in assumed:
        cnf = [[]] if -literal in assumed else simplified(cnf, literal)
    return pce.unitPropagate(cnf, [])


@retold("counts_repeats")
def length_one(cnf: CNF, assumed: Assignment) -> Assignment | None:
    cnf, found = [[x] for x in assumed] + cnf, []
    while [] not in cnf and (units := [clause[0] for clause in cnf if len(clause) == 1]):
        found.append(units[0])
        cnf = simplified(cnf, units[0])
    return None if [] in cnf else found


@retold("fires_satisfied_clauses")
def counts_unassigned(cnf: CNF, assumed: Assignment) -> Assignment | None:
    if any(-x in assumed for x in assumed):
        return None
    for clause in cnf:
        if all(-x in assumed for x in clause):
            return None
        free = {x for x in clause if abs(x) not in map(abs, assumed)}
        if len(free) == 1:
            return counts_unassigned(cnf, [*assumed, *free])
    return assumed


@retold("passes_over_false_clauses")
def only_looks_for_units(cnf: CNF, assumed: Assignment) -> Assignment | None:
    true = list(assumed)
    for _ in cnf:
        for clause in cnf:
            true += [x for x in clause if -x not in true and all(-y in true for y in clause if y != x)]
        true = list(set(true))
    return None if any(-x in true for x in assumed) else true


@retold("overlooks_empty_clause")
def conflict_as_opposite_units(cnf: CNF, assumed: Assignment) -> Assignment | None:
    true = set(assumed)
    while new := {x for c in cnf for x in c if all(-y in true for y in c if y != x)} - true:
        true |= new
    return None if any(-x in true for x in true) else sorted(true)


@retold("trusts_assumptions")
def never_compares_assumptions(cnf: CNF, assumed: Assignment) -> Assignment | None:
    for clause in cnf:
        left = {x for x in clause if -x not in assumed}
        if not left:
            return None
        if len(left) == 1 and not set(clause) & set(assumed):
            return never_compares_assumptions(cnf, [*assumed, *left])
    return assumed


@retold("solver_propagate")
def glucose_propagate(cnf: CNF, assumed: Assignment) -> Assignment | None:
    solver = Glucose3()
    for clause in cnf:
        solver.add_clause(clause)
    status, found = solver.propagate(assumptions=assumed)
    return sorted(set(found) | set(assumed)) if status else None


@retold("finds_all_entailed")
def asks_a_solver(cnf: CNF, assumed: Assignment) -> Assignment | None:
    if unsatisfiable(cnf, assumed):
        return None
    return assumed + [x for x in {x for clause in cnf for x in clause} if unsatisfiable(cnf, [*assumed, -x])]


# implied


@retold("only_propagates")
def propagates_unit_assumptions(n: int, cnf: CNF, assumed: Assignment) -> Assignment | None:
    found = pce.unitPropagate([[x] for x in assumed] + cnf, [])
    return None if found is None else [x for x in range(-n, n + 1) if x in found]


@retold("reports_auxiliary")
def intersects_whole_models(n: int, cnf: CNF, assumed: Assignment) -> Assignment | None:
    common = shared(n, cnf, assumed)
    return None if common is None else list(common)


@retold("only_positive")
def loops_over_variables(n: int, cnf: CNF, assumed: Assignment) -> Assignment | None:
    common = shared(n, cnf, assumed)
    return None if common is None else [v for v in range(1, n + 1) if v in common]


@retold("omits_assumed")
def skips_assigned_variables(n: int, cnf: CNF, assumed: Assignment) -> Assignment | None:
    common = shared(n, cnf, assumed)
    free = set(range(1, n + 1)) - set(map(abs, assumed))
    return None if common is None else [x for x in common if abs(x) in free]


@retold("never_none")
def refutes_each_literal(n: int, cnf: CNF, assumed: Assignment) -> Assignment | None:
    return [x for x in range(-n, n + 1) if x and unsatisfiable(cnf, [-x, *assumed])]


@retold("auxiliary_false")
def enumerates_only_interface(n: int, cnf: CNF, assumed: Assignment) -> Assignment | None:
    clauses = cnf + [[x] for x in assumed]
    models = [r for r in rows(n) if all(any((abs(x) in r) == (x > 0) for x in c) for c in clauses)]
    return [x for x in models[0] if all(x in model for model in models)] if models else None


# pcWitness


@retold("only_conflicts")
def compares_nones(n: int, cnf: CNF) -> Witness:
    return next(((a, x) for a, x in witnesses(n, cnf) if unsatisfiable(cnf, a)), None)


@retold("skips_unsatisfiable")
def continues_on_none(n: int, cnf: CNF) -> Witness:
    for assumed in partial(n):
        for literal in pce.implied(n, cnf, assumed) or []:
            if literal not in (pce.unitPropagate(cnf, assumed) or []):
                return assumed, literal
    return None


@retold("conflict_is_a_witness")
def none_as_nothing(n: int, cnf: CNF) -> Witness:
    for assumed, literal in product(partial(n), pce.literals(n)):
        if literal not in (pce.unitPropagate(cnf, assumed) or []) and unsatisfiable(
            cnf, [*assumed, -literal]
        ):
            return assumed, literal
    return None


@retold("includes_auxiliary")
def counts_variables_itself(n: int, cnf: CNF) -> Witness:
    return next(witnesses(width(n, cnf), cnf), None)


@retold("short_assignments")
def pairs_at_most(n: int, cnf: CNF) -> Witness:
    return next((witness for witness in witnesses(n, cnf) if len(witness[0]) < 3), None)


@retold("skips_empty_assignment")
def sizes_from_one(n: int, cnf: CNF) -> Witness:
    return next((witness for witness in witnesses(n, cnf) if witness[0]), None)


@retold("assumes_only_true")
def subsets_of_variables(n: int, cnf: CNF) -> Witness:
    subsets = [list(chosen) for size in range(n + 1) for chosen in combinations(range(1, n + 1), size)]
    return next((witness for witness in witnesses(n, cnf) if witness[0] in subsets), None)


@retold("misses_only_true")
def goals_are_variables(n: int, cnf: CNF) -> Witness:
    return next(((assumed, x) for assumed, x in witnesses(n, cnf) if x > 0), None)


# pce


@retold("starts_from_empty_clause")
def default_e0(n: int, e0: CNF, eref: CNF) -> CNF:
    return learn(n, e0 or [[]], eref)


@retold("equisatisfiable")
def pins_one_model(n: int, e0: CNF, eref: CNF) -> CNF:
    chosen: Assignment = []
    for variable in range(1, n + 1):
        chosen.append(-variable if unsatisfiable(eref, [*chosen, variable]) else variable)
    return [*e0, []] if unsatisfiable(eref, []) else [[x] for x in chosen] + e0


@retold("starts_from_eref")
def extends_eref(n: int, e0: CNF, eref: CNF) -> CNF:
    return learn(n, eref + e0, eref)


@retold("forgets_e0")
def starts_from_nothing(n: int, e0: CNF, eref: CNF) -> CNF:
    return learn(n, [], eref)


@retold("core_not_negated")
def adds_the_core(n: int, e0: CNF, eref: CNF) -> CNF:
    return e0 + [[-x for x in clause] for clause in learn(n, e0, eref) if clause not in e0]


@retold("unsatisfiable_unchanged")
def never_learns_empty_clause(n: int, e0: CNF, eref: CNF) -> CNF:
    return learn(n, e0, eref, lambda assumed: not unsatisfiable(eref, []))


@retold("stops_early")
def three_levels(n: int, e0: CNF, eref: CNF) -> CNF:
    return learn(n, e0, eref, lambda assumed: len(assumed) < 4)


@retold("forbids_rows")
def truth_table(n: int, e0: CNF, eref: CNF) -> CNF:
    return [row for row in rows(n) if unsatisfiable(eref, [-x for x in row])] + e0


@retold("never_asks_for_a_model")
def learns_only_when_open(n: int, e0: CNF, eref: CNF) -> CNF:
    return learn(n, e0, eref, lambda assumed: bool(assumed and pce.openLiterals(n, e0, [])))


@retold("tries_only_true")
def extends_by_variables(n: int, e0: CNF, eref: CNF) -> CNF:
    return learn(n, e0, eref, lambda assumed: bool(assumed) and min(assumed) > 0)


@retold("tries_only_next")
def decision_tree(n: int, e0: CNF, eref: CNF) -> CNF:
    encoding = list(e0)

    def branch(assumed: Assignment) -> None:
        if pce.unitPropagate(encoding, assumed) is None:
            return
        for literal in pce.openLiterals(n, encoding, assumed)[:2]:
            if unsatisfiable(eref, [*assumed, literal]):
                encoding.append([-x for x in [*assumed, literal]])
            else:
                branch([*assumed, literal])

    branch([])
    return encoding


# minimise


@retold("anything_propagated")
def propagation_grew(cnf: CNF) -> CNF:
    def grew(rest: CNF, assumed: Assignment, literal: int) -> bool:
        found = pce.unitPropagate(rest, assumed)
        return found is None or bool(literal and set(found) != set(assumed))

    return restarting(cnf, lambda rest, clause: all(grew(rest, *way) for way in directions(clause)))


@retold("drops_implied")
def refuted_by_solver(cnf: CNF) -> CNF:
    return restarting(cnf, lambda rest, clause: unsatisfiable(rest + [[-x] for x in clause], []))


@retold("one_direction")
def any_for_all(cnf: CNF) -> CNF:
    def covered(rest: CNF, assumed: Assignment, literal: int) -> bool:
        found = pce.unitPropagate(rest, assumed)
        return found is None or literal in found

    return restarting(cnf, lambda rest, clause: any(covered(rest, *way) for way in directions(clause)))


@retold("drops_all_at_once")
def marks_then_sweeps(cnf: CNF) -> CNF:
    doomed = [id(c) for c in cnf if pce.absorbs([other for other in cnf if other is not c], c)]
    return [clause for clause in cnf if id(clause) not in doomed]


@retold("conflict_does_not_count")
def needs_the_literal(cnf: CNF) -> CNF:
    def needless(rest: CNF, clause: Clause) -> bool:
        results = [(x, pce.unitPropagate(rest, assumed)) for assumed, x in directions(clause)]
        return not any(found is None or x not in found for x, found in results)

    return restarting(cnf, needless)


@retold("drops_empty_clause")
def filters_empty_clauses(cnf: CNF) -> CNF:
    return restarting(cnf, lambda rest, clause: all(pce.absorbs(rest, clause) for _ in clause))


@retold("only_subsumption")
def minimal_sets(cnf: CNF) -> CNF:
    clauses = set(map(frozenset, cnf))
    return [list(clause) for clause in clauses if not any(other < clause for other in clauses)]


@retold("keeps_copies")
def removes_by_value(cnf: CNF) -> CNF:
    for clause in list(cnf):
        rest = [other for other in cnf if other != clause]
        if pce.absorbs(rest, clause):
            cnf = rest
    return cnf


# The gadgets


@retold("four_clauses")
def two_equivalences() -> CNF:
    return [[guard, sign, -sign * branch] for guard, branch in ((-2, 3), (2, 4)) for sign in (1, -1)]


@retold("branches_swapped")
def else_first() -> CNF:
    return encode(4, lambda x, b, y, z: x == (y, z)[b])


@retold("result_last")
def condition_first() -> CNF:
    return encode(4, lambda b, y, z, x: x == (y if b else z))


@retold("wrong_sign")
def sign_lost_with_b_out() -> CNF:
    return [[abs(x) if x == -3 else x for x in clause] for clause in pce.ultGadget()]


@retold("wrong_sign_completed")
def completes_wrong_sign() -> CNF:
    return pce.pce(4, [], sign_lost_with_b_out())


@retold("greater_than")
def x_and_not_y() -> CNF:
    return encode(4, lambda x, y, b_in, b_out: b_out == (x and not y or x == y and b_in))


@retold("row_by_row")
def tabulated() -> CNF:
    return table(4, lambda x, y, b_in, b_out: b_out == (b_in if x == y else y))


@retold("twelve_clauses")
def only_ternary() -> CNF:
    return [clause for clause in every_prime_of_the_adder() if len(clause) == 3]


@retold("sum_and_carry_apart")
def textbook_adder() -> CNF:
    carry = encode(5, lambda a, b, c, total, out: out == (a + b + c > 1))
    return carry + table(4, lambda a, b, c, total: total == a ^ b ^ c)


@retold("outputs_swapped")
def carry_first() -> CNF:
    return encode(5, lambda a, b, c, out, total: a + b + c == 2 * out + total)


@retold("not_minimised")
def every_prime_of_the_adder() -> CNF:
    adder = table(5, lambda a, b, c, total, out: a + b + c == 2 * out + total)
    implicates = [set(c) for c in partial(5) if unsatisfiable(adder, [-x for x in c])]
    return [list(clause) for clause in implicates if not any(other < clause for other in implicates)]
