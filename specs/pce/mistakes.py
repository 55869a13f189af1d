"""Known wrong answers to pce, each with the hint for a student whose function behaves like it."""

from itertools import product

from pysat.solvers import Minisat22

from grader.known import mistake
from reference import pce
from reference.pce import CNF, Assignment, Clause
from specs.pce.parts import Witness, explore, prune, renamed, search, sweep, trials

# unitPropagate


@mistake(
    "unitPropagate", "One pass over the clauses is not enough: a new literal can wake an earlier clause."
)
def one_pass(cnf: CNF, assumed: Assignment) -> Assignment | None:
    known = pce.unitPropagate([], assumed)
    for clause in cnf:
        known = None if known is None else pce.unitPropagate([clause], known)
    return known


@mistake("unitPropagate", "The answer holds the assumed literals as well as the new ones.")
def only_new_literals(cnf: CNF, assumed: Assignment) -> Assignment | None:
    known = pce.unitPropagate(cnf, assumed)
    return known and [literal for literal in known if literal not in assumed]


@mistake("unitPropagate", "A clause is a set: a literal that is written twice counts once.")
def counts_repeats(cnf: CNF, assumed: Assignment) -> Assignment | None:
    true = set(assumed)
    return sweep(cnf, true, lambda clause: [x for x in clause if -x not in true])


@mistake("unitPropagate", "A clause with a true literal is satisfied, and says nothing about its other ones.")
def fires_satisfied_clauses(cnf: CNF, assumed: Assignment) -> Assignment | None:
    true = set(assumed)

    def rest(clause: Clause) -> list[int] | None:
        undecided = [x for x in set(clause) if x not in true and -x not in true]
        return undecided or (None if true.intersection(clause) else [])

    return sweep(cnf, true, rest)


@mistake("unitPropagate", "A clause whose literals are all false is a conflict, not a clause to pass over.")
def passes_over_false_clauses(cnf: CNF, assumed: Assignment) -> Assignment | None:
    true = set(assumed)
    return sweep(cnf, true, lambda clause: [x for x in set(clause) if -x not in true] or None)


@mistake("unitPropagate", "The empty clause is a conflict from the start, before any literal is struck out.")
def overlooks_empty_clause(cnf: CNF, assumed: Assignment) -> Assignment | None:
    return pce.unitPropagate([clause for clause in cnf if clause], assumed)


@mistake("unitPropagate", "The assumed literals can contradict each other, whatever the clauses say.")
def trusts_assumptions(cnf: CNF, assumed: Assignment) -> Assignment | None:
    if pce.unitPropagate([], assumed) is None and not any(all(-x in assumed for x in c) for c in cnf):
        return assumed
    return pce.unitPropagate(cnf, assumed)


@mistake(
    "unitPropagate", "pysat's propagate() leaves out what the unit clauses give. Write the loop yourself."
)
def solver_propagate(cnf: CNF, assumed: Assignment) -> Assignment | None:
    with Minisat22(cnf) as solver:
        consistent, known = solver.propagate(assumed)
    return [*known, *assumed] if consistent else None


@mistake("unitPropagate", "Propagation never tries a value. It may stop short of what a solver would find.")
def finds_all_entailed(cnf: CNF, assumed: Assignment) -> Assignment | None:
    return pce.implied(max((abs(x) for clause in [*cnf, assumed] for x in clause), default=0), cnf, assumed)


# implied


@mistake("implied", "A literal can be entailed although propagation does not find it. Ask about models.")
def only_propagates(n: int, cnf: CNF, assumed: Assignment) -> Assignment | None:
    known = pce.unitPropagate(cnf, assumed)
    return known and [literal for literal in known if abs(literal) <= n]


@mistake("implied", "Auxiliary variables, those above n, do not belong in the answer.")
def reports_auxiliary(n: int, cnf: CNF, assumed: Assignment) -> Assignment | None:
    return pce.implied(max([n, *(abs(x) for clause in cnf for x in clause)]), cnf, assumed)


@mistake("implied", "Negative literals can be entailed too: try both signs of each variable.")
def only_positive(n: int, cnf: CNF, assumed: Assignment) -> Assignment | None:
    known = pce.implied(n, cnf, assumed)
    return known and [literal for literal in known if literal > 0]


@mistake("implied", "The assumed literals are entailed as well, so they belong in the answer.")
def omits_assumed(n: int, cnf: CNF, assumed: Assignment) -> Assignment | None:
    known = pce.implied(n, cnf, assumed)
    return known and [literal for literal in known if literal not in assumed]


@mistake("implied", "First ask whether there is a model at all. Without one, the answer is None.")
def never_none(n: int, cnf: CNF, assumed: Assignment) -> Assignment | None:
    known = pce.implied(n, cnf, assumed)
    return pce.literals(n) if known is None else known


@mistake("implied", "An auxiliary variable is not simply false. A model may give it either value.")
def auxiliary_false(n: int, cnf: CNF, assumed: Assignment) -> Assignment | None:
    return pce.implied(n, cnf + [[-abs(x)] for clause in cnf for x in clause if abs(x) > n], assumed)


# pcWitness


@mistake("pcWitness", "Finding every conflict is not enough. An entailed literal must be propagated too.")
def only_conflicts(n: int, cnf: CNF) -> Witness:
    hopeless = [a for a in pce.partialAssignments(n) if pce.implied(n, cnf, a) is None]
    return search(n, cnf, hopeless, pce.literals(n))


@mistake("pcWitness", "Where there is no model, every literal is entailed, so propagation needs a conflict.")
def skips_unsatisfiable(n: int, cnf: CNF) -> Witness:
    return None if pce.implied(n, cnf, []) is None else pce.pcWitness(n, cnf)


@mistake("pcWitness", "When propagation reaches a conflict it has missed nothing, so that is no witness.")
def conflict_is_a_witness(n: int, cnf: CNF) -> Witness:
    for assumed in pce.partialAssignments(n):
        if pce.unitPropagate(cnf, assumed) is None:
            return assumed, -assumed[0] if assumed else 1
        if witness := search(n, cnf, [assumed], pce.literals(n)):
            return witness
    return None


INTERFACE = "Only 1..n count. What is assumed and what is missed are both over the interface."


@mistake("pcWitness", INTERFACE)
def includes_auxiliary(n: int, cnf: CNF) -> Witness:
    return pce.pcWitness(max([n, *(abs(x) for clause in cnf for x in clause)]), cnf)


@mistake("pcWitness", INTERFACE)
def auxiliary_first(n: int, cnf: CNF) -> Witness:
    top = max([n, *(abs(x) for clause in cnf for x in clause)])
    starts = sorted(pce.partialAssignments(top), key=lambda assumed: [-abs(x) for x in assumed])
    return search(top, cnf, starts, pce.literals(top))


@mistake("pcWitness", "The only witness may be a long one. Try partial assignments of every size.")
def short_assignments(n: int, cnf: CNF) -> Witness:
    return search(n, cnf, [a for a in pce.partialAssignments(n) if len(a) <= 2], pce.literals(n))


@mistake("pcWitness", "The empty assignment counts too: a literal may be entailed with nothing assumed.")
def skips_empty_assignment(n: int, cnf: CNF) -> Witness:
    return search(n, cnf, filter(None, pce.partialAssignments(n)), pce.literals(n))


@mistake("pcWitness", "In a partial assignment each variable is true, false or open. Try all three.")
def assumes_only_true(n: int, cnf: CNF) -> Witness:
    return search(n, cnf, [a for a in pce.partialAssignments(n) if min(a, default=1) > 0], pce.literals(n))


@mistake("pcWitness", "The literal that propagation misses may be a negative one.")
def misses_only_true(n: int, cnf: CNF) -> Witness:
    return search(n, cnf, pce.partialAssignments(n), range(1, n + 1))


# pce


@mistake("pce", "The CNF with no clauses is []. [[]] holds the empty clause, which nothing satisfies.")
def starts_from_empty_clause(n: int, e0: CNF, eref: CNF) -> CNF:
    return e0 + [[]] if not e0 else pce.pce(n, e0, eref)


@mistake("pce", "Being satisfiable when eref is does not suffice. Every model of eref must remain.")
def equisatisfiable(n: int, e0: CNF, eref: CNF) -> CNF:
    rows = (a for a in pce.partialAssignments(n) if len(a) == n and pce.implied(n, eref, a))
    return e0 + next(([[literal] for literal in row] for row in rows), [[]])


@mistake("pce", "Start from e0. eref is only there to be asked, and its auxiliary variables must not appear.")
def starts_from_eref(n: int, e0: CNF, eref: CNF) -> CNF:
    return pce.pce(n, e0 + eref, eref)


@mistake("pce", "Every clause of e0 stays in the answer, even one that is not needed.")
def forgets_e0(n: int, e0: CNF, eref: CNF) -> CNF:
    return pce.pce(n, [], eref)


@mistake("pce", "A core lists literals that cannot all be true. The clause to add has their negations.")
def core_not_negated(n: int, e0: CNF, eref: CNF) -> CNF:
    return e0 + [[-literal for literal in clause] for clause in pce.pce(n, e0, eref)[len(e0) :]]


@mistake("pce", "If eref has no model, propagation on the answer must reach a conflict with nothing assumed.")
def unsatisfiable_unchanged(n: int, e0: CNF, eref: CNF) -> CNF:
    return e0 if pce.implied(n, eref, []) is None else pce.pce(n, e0, eref)


@mistake("pce", "Go on until the queue is empty. A clause may need to be as long as the interface.")
def stops_early(n: int, e0: CNF, eref: CNF) -> CNF:
    return e0 + [clause for clause in pce.pce(n, e0, eref)[len(e0) :] if len(clause) <= 3]


@mistake("pce", "Ruling out whole rows gives the right models, but it propagates only at the last variable.")
def forbids_rows(n: int, e0: CNF, eref: CNF) -> CNF:
    rows = [a for a in pce.partialAssignments(n) if len(a) == n and pce.implied(n, eref, a) is None]
    return e0 + [[-literal for literal in row] for row in rows]


@mistake("pce", "e0 may leave no literal open although eref has no model. Ask about that before the loop.")
def never_asks_for_a_model(n: int, e0: CNF, eref: CNF) -> CNF:
    return explore(n, e0, eref, list)


@mistake("pce", "An open variable has two literals. Try making it false as well as true.")
def tries_only_true(n: int, e0: CNF, eref: CNF) -> CNF:
    return explore(n, e0, eref, lambda literals: literals[::2])


NEXT_VARIABLE = "Try every open literal, not only the next variable's: propagation must work every way."


@mistake("pce", NEXT_VARIABLE)
def tries_only_next(n: int, e0: CNF, eref: CNF) -> CNF:
    return explore(n, e0, eref, lambda literals: literals[:2])


@mistake("pce", NEXT_VARIABLE)
def plain_search(n: int, e0: CNF, eref: CNF) -> CNF:
    """A clause for each dead end of a search that decides the variables in order."""
    encoding = list(e0)
    for a in pce.partialAssignments(n):
        in_order = bool(a) and abs(a[-1]) == len(a)
        if in_order and pce.implied(n, eref, a) is None and pce.unitPropagate(encoding, a) is not None:
            encoding.append([-literal for literal in a])
    return encoding


# minimise


@mistake("minimise", "It is not enough that propagation yields something. It must yield that very literal.")
def anything_propagated(cnf: CNF) -> CNF:
    def can_go(others: CNF, clause: Clause) -> bool:
        return all(known is None or len(known) >= len(set(clause)) for _, known in trials(others, clause))

    return prune(cnf, lambda others, clause: can_go(others, clause) if clause else pce.absorbs(others, []))


IMPLIED = "A clause can follow from the others and still be needed, as they may not propagate it."


@mistake("minimise", IMPLIED)
def drops_implied(cnf: CNF) -> CNF:
    return prune(cnf, lambda others, clause: pce.implied(0, others, [-x for x in clause]) is None)


@mistake("minimise", IMPLIED)
def drops_implied_longest_first(cnf: CNF) -> CNF:
    return drops_implied(sorted(cnf, key=len, reverse=True))


DIRECTIONS = "A clause propagates in one direction for each literal. The others must cover them all."


@mistake("minimise", DIRECTIONS)
def one_direction(cnf: CNF) -> CNF:
    return prune(cnf, lambda others, clause: pce.unitPropagate(others, [-x for x in clause]) is None)


@mistake("minimise", DIRECTIONS)
def some_literal(cnf: CNF) -> CNF:
    return prune(cnf, lambda others, c: any(known is None or x in known for x, known in trials(others, c)))


@mistake("minimise", DIRECTIONS)
def some_literal_longest_first(cnf: CNF) -> CNF:
    return some_literal(sorted(cnf, key=len, reverse=True))


@mistake("minimise", "Two clauses can each make the other needless. Test against the clauses that are left.")
def drops_all_at_once(cnf: CNF) -> CNF:
    return [clause for i, clause in enumerate(cnf) if not pce.absorbs(cnf[:i] + cnf[i + 1 :], clause)]


@mistake("minimise", "If the other clauses reach a conflict, that is as good as yielding the literal.")
def conflict_does_not_count(cnf: CNF) -> CNF:
    return prune(cnf, lambda others, c: bool(c) and all(x in (known or []) for x, known in trials(others, c)))


EMPTY = "The empty clause has no literal to test, yet it can go only if the others conflict."


@mistake("minimise", EMPTY)
def drops_empty_clause(cnf: CNF) -> CNF:
    return prune(cnf, lambda others, clause: not clause or pce.absorbs(others, clause))


@mistake("minimise", EMPTY)
def drops_empty_clause_last(cnf: CNF) -> CNF:
    return [clause for clause in pce.minimise(cnf) if clause]


@mistake("minimise", "A clause can go without containing another: several together may do its work.")
def only_subsumption(cnf: CNF) -> CNF:
    return prune(cnf, lambda others, clause: any(set(other) <= set(clause) for other in others))


@mistake("minimise", "A clause may be in the CNF twice. Set aside one copy at a time, not all that equal it.")
def keeps_copies(cnf: CNF) -> CNF:
    return prune(cnf, lambda others, clause: pce.absorbs([c for c in others if c != clause], clause))


# The gadgets


@mistake("iteGadget", "When y and z agree, x is known even while b is open. Propagation must see that.")
def four_clauses() -> CNF:
    return [[-2, -1, 3], [-2, -3, 1], [2, -1, 4], [2, 1, -4]]


@mistake("iteGadget", "The branches are the wrong way round: x is y when b is true.")
def branches_swapped() -> CNF:
    return [[-x if abs(x) == 2 else x for x in clause] for clause in pce.iteGadget()]


@mistake("iteGadget", "The variables are numbered in the order (x, b, y, z), with the result first.")
def result_last() -> CNF:
    return renamed(pce.iteGadget(), [4, 1, 2, 3])


SIGN_OF_B_IN = "Look at the sign of b_in: it is a true b_in, not a false one, that helps to make b_out true."


@mistake("ultGadget", SIGN_OF_B_IN)
def wrong_sign() -> CNF:
    return [[1, -2, 4], [1, 3, 4], [-2, 3, 4], [-4, -1, 2], [-4, -1, 3], [-4, 2, 3]]


@mistake("ultGadget", SIGN_OF_B_IN)
def wrong_sign_completed() -> CNF:
    return wrong_sign() + [[1, 2, 3], [-1, -2, 3]]


@mistake("ultGadget", "This compares the other way round: x < y means that x is false and y is true.")
def greater_than() -> CNF:
    return renamed(pce.ultGadget(), [2, 1, 3, 4])


@mistake("ultGadget", "A clause for each row of the truth table propagates only once three values are known.")
def row_by_row() -> CNF:
    return forbids_rows(4, [], pce.ultGadget())


@mistake("fullAdder", "Nothing here fixes the sum when all three inputs agree. Did minimise drop too much?")
def twelve_clauses() -> CNF:
    return anything_propagated(pce.fullAdder())


@mistake("fullAdder", "Encoding the sum and the carry apart misses what the two together say of the inputs.")
def sum_and_carry_apart() -> CNF:
    parity = [[-a, -b, -c, 4 if a * b * c > 0 else -4] for a, b, c in product((1, -1), (2, -2), (3, -3))]
    return parity + pce.majority(1, 2, 3, 5)


@mistake("fullAdder", "The variables are numbered in the order (a, b, carry in, sum, carry out).")
def outputs_swapped() -> CNF:
    return renamed(pce.fullAdder(), [1, 2, 3, 5, 4])


@mistake("fullAdder", "Some of these clauses do nothing that the others do not. Put them through minimise.")
def not_minimised() -> CNF:
    return pce.fullAdder() + sum_and_carry_apart()[1:7]
