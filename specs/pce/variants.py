"""Correct answers to pce that differ from the reference in method and in result, and lazy answers."""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, count, product
from typing import Any

import circuits
from pysat.formula import CNF as Formula
from pysat.solvers import Cadical153, Glucose4, Solver

from grader.known import lazy, variant
from reference import pce
from reference.pce import CNF, Assignment, Clause
from specs.pce.parts import Witness


def partial(n: int) -> Iterator[Assignment]:
    """Longest first, and so in nearly the opposite order to the reference's."""
    return ([x for x in row if x] for row in product(*[(-v, v, 0) for v in range(n, 0, -1)]))


def models(n: int, cnf: CNF) -> Iterator[tuple[int, ...]]:
    width = max([n, *(abs(x) for clause in cnf for x in clause)])
    rows = product(*[(-v, v) for v in range(1, width + 1)])
    return (row for row in rows if all(any(row[abs(x) - 1] == x for x in clause) for clause in cnf))


def implicates(n: int, cnf: CNF) -> CNF:
    rows = {row[:n] for row in models(n, cnf)}
    return [clause for clause in partial(n) if all(set(clause).intersection(row) for row in rows)]


def allows(cnf: CNF, assumed: Assignment) -> bool:
    """A new solver for every question."""
    with Solver(name="g3", bootstrap_with=Formula(from_clauses=cnf).clauses) as solver:
        return bool(solver.solve(assumptions=assumed))


# unitPropagate


@variant("unitPropagate")
def recursive_rewriting(cnf: CNF, assumed: Assignment) -> Any:
    """A tuple, last literal first, with the assumed ones repeated."""
    clauses = [set(clause) for clause in cnf] + [{x} for x in assumed]
    if set() in clauses:
        return None
    for (unit,) in (clause for clause in clauses if len(clause) == 1):
        rest = recursive_rewriting([list(c - {-unit}) for c in clauses if unit not in c], [])
        return None if rest is None else (*rest, unit, *assumed)
    return ()


@variant("unitPropagate")
def occurrence_lists(cnf: CNF, assumed: Assignment) -> Assignment | None:
    clauses = [set(clause) for clause in cnf]
    if not all(clauses):
        return None
    holding = defaultdict(list)
    for clause in clauses:
        for literal in clause:
            holding[literal].append(clause)
    trail = assumed + [x for clause in clauses if len(clause) == 1 for x in clause]
    for literal in trail:
        if -literal in trail:
            return None
        for clause in holding.pop(-literal, []):
            clause.remove(-literal)
            if len(clause) == 1:
                trail.extend(clause)
    return trail


# implied


@variant("implied")
def intersects_models(n: int, cnf: CNF, assumed: Assignment) -> Assignment | None:
    rows = [set(row[:n]) for row in models(n, cnf) if all(x in row for x in assumed)]
    return list(set.intersection(*rows)) if rows else None


@variant("implied")
def backbone(n: int, cnf: CNF, assumed: Assignment) -> Any:
    """Each new model strikes out candidates."""
    with Cadical153(bootstrap_with=cnf + [[x] for x in assumed]) as solver:
        candidates = set(pce.literals(n))
        if not solver.solve():
            return None
        for literal in pce.literals(n):
            if literal in candidates and solver.solve([-literal]):
                candidates -= {-x for x in solver.get_model()} | {literal}
    return (*assumed, *candidates)


@variant("implied")
def splits_and_propagates(n: int, cnf: CNF, assumed: Assignment) -> Assignment | None:
    def satisfiable(start: Assignment) -> bool:
        known = pce.unitPropagate(cnf, start)
        if known is None:
            return False
        free = [x for clause in cnf for x in clause if x not in known and -x not in known]
        return not free or satisfiable([*known, free[0]]) or satisfiable([*known, -free[0]])

    return [x for x in pce.literals(n) if not satisfiable([*assumed, -x])] if satisfiable(assumed) else None


# pcWitness


@variant("pcWitness")
def longest_witness(n: int, cnf: CNF) -> Any:
    """Brute force afresh for every assignment. Its witnesses often have no model, and it gives a list."""
    for assumed in partial(n):
        known, entailed = pce.unitPropagate(cnf, assumed), intersects_models(n, cnf, assumed)
        for literal in pce.literals(n) if entailed is None else entailed:
            if known is not None and literal not in known:
                return [tuple(assumed + assumed[:1]), literal]
    return None


@variant("pcWitness")
def tests_implicates(n: int, cnf: CNF) -> Witness:
    for clause in implicates(n, cnf)[::-1]:
        for literal in clause:
            assumed = [-x for x in clause if x != literal]
            known = pce.unitPropagate(cnf, assumed)
            if known is not None and literal not in known:
                return assumed, literal
    return None


@variant("pcWitness")
def failed_literals(n: int, cnf: CNF) -> Witness:
    """Visits only what propagation leaves open, and gives all that is known as the assumption."""

    def visit(assumed: Assignment, seen: set[frozenset[int]]) -> Witness:
        known = pce.unitPropagate(cnf, assumed)
        if known is None or frozenset(known) in seen:
            return None
        seen.add(frozenset(known))
        assumed = [x for x in known if abs(x) <= n]
        if not allows(cnf, assumed):
            return assumed, next(x for x in pce.literals(n) if x not in known)
        for literal in pce.openLiterals(n, cnf, assumed):
            if not allows(cnf, [*assumed, literal]):
                return assumed, -literal
            if witness := visit([*assumed, literal], seen):
                return witness
        return None

    return visit([], set())


# pce


@variant("pce")
def every_implicate(n: int, e0: CNF, eref: CNF) -> CNF:
    return implicates(n, eref) + e0


@variant("pce")
def resolution(n: int, e0: CNF, eref: CNF) -> Any:
    """The prime implicates, as tuples. It leaves out e0's clauses that are always true."""
    clauses = {frozenset(c) for c in eref if not any(-x in c for x in c)}
    for v in sorted({abs(x) for clause in clauses for x in clause}):
        pairs = product([c for c in clauses if v in c], [c for c in clauses if -v in c])
        clauses |= {r for a, b in pairs for r in [(a | b) - {v, -v}] if not any(-x in r for x in r)}
        clauses = {c for c in clauses if not any(d < c for d in clauses)}
    clauses |= {frozenset(c) for c in e0 if not any(-x in c for x in c)}
    return tuple(tuple(c) for c in clauses if all(abs(x) <= n for x in c))


@variant("pce")
def word_for_word(n: int, e0: CNF, eref: CNF) -> CNF:
    """No memory of what was queued, no cores, and a new solver each time. It adds to e0 itself."""
    if not allows(eref, []):
        return [[1], [-1]]
    ticket = count()
    queue: list[tuple[int, int, Assignment]] = [(0, next(ticket), [])]
    while queue:
        _, _, assumed = heapq.heappop(queue)
        if pce.unitPropagate(e0, assumed) is None:
            continue
        for literal in pce.openLiterals(n, e0, assumed):
            if allows(eref, [*assumed, literal]):
                heapq.heappush(queue, (len(assumed) + 1, next(ticket), [*assumed, literal]))
            else:
                e0.append([-x for x in [*assumed, literal]])
    return e0


@variant("pce")
def depth_first_cores(n: int, e0: CNF, eref: CNF) -> CNF:
    """Cores as the solver gives them. Without a model, a refutation over a variable of its own."""
    if not allows(eref, []):
        return [*eref, [11], [-11]]
    encoding, seen = list(e0), set()
    stack: list[Assignment] = [[]]
    with Glucose4(bootstrap_with=eref) as solver:
        while stack:
            assumed = stack.pop()
            for literal in pce.openLiterals(n, encoding, assumed)[::-1]:
                if not solver.solve([literal, *assumed]):
                    encoding.append([-x for x in solver.get_core()])
                elif (key := frozenset([literal, *assumed])) not in seen:
                    seen.add(key)
                    stack.append([literal, *assumed])
    return encoding


@variant("pce")
def brute_force_questions(n: int, e0: CNF, eref: CNF) -> CNF:
    """A truth table afresh for every question, and a minimised result with e0 put back."""
    encoding = list(e0) if any(models(n, eref)) else [[]]
    for assumed in sorted(partial(n), key=len):
        known = pce.unitPropagate(encoding, assumed)
        for literal in [] if known is None else pce.openLiterals(n, encoding, assumed):
            if not any(models(n, eref + [[x] for x in [*assumed, literal]])):
                encoding.append([-x for x in [*assumed, literal]])
    return pce.minimise(encoding) + e0


# minimise


@variant("minimise")
def last_first_until_stable(cnf: CNF) -> Any:
    for index in reversed(range(len(cnf))):
        if pce.absorbs(cnf[:index] + cnf[index + 1 :], cnf[index]):
            del cnf[index]
            return last_first_until_stable(cnf)
    return tuple(tuple(set(clause)) for clause in cnf)


@variant("minimise")
def by_definition(cnf: CNF) -> CNF:
    """Compares propagation from every partial assignment, and tries the shortest clauses first."""
    starts = list(partial(max([0, *(abs(x) for clause in cnf for x in clause)])))
    wanted = [pce.unitPropagate(cnf, assumed) for assumed in starts]
    kept = sorted(cnf, key=len)
    for clause in list(kept):
        kept.remove(clause)
        if any(pce.unitPropagate(kept, a) != known for a, known in zip(starts, wanted, strict=True)):
            kept.append(clause)
    return kept


@variant("minimise")
def grows_then_prunes(cnf: CNF) -> CNF:
    if [] in cnf:
        return [[]]
    chosen: CNF = []
    for clause in sorted(cnf):
        if not pce.absorbs(chosen, clause):
            chosen.append(sorted(clause, reverse=True))
    return pce.minimise(chosen)


# The gadgets


@variant("iteGadget")
def ite_computed() -> CNF:
    return pce.minimise(word_for_word(4, [], circuits.iteCircuit()))


@variant("ultGadget")
def ult_computed() -> Any:
    return last_first_until_stable(implicates(4, circuits.ultCircuit())[::-1])


@variant("fullAdder")
def adder_computed() -> CNF:
    return pce.minimise(brute_force_questions(5, [], circuits.adderCircuit()))


@variant("fullAdder")
def adder_by_symmetry() -> Any:
    half: list[Clause] = [[5, -a, -b] for a, b in combinations((3, 2, 1), 2)]
    half += [[5, 4, -a] for a in (1, 2, 3)] + [[4, -3, -2, -1]]
    return tuple(tuple(sign * x for x in clause) for clause in half for sign in (-1, 1))


# Lazy answers


@lazy("unitPropagate")
def returns_assumed(cnf: CNF, assumed: Assignment) -> Assignment:
    return assumed


@lazy("implied")
def entails_assumed(n: int, cnf: CNF, assumed: Assignment) -> Assignment:
    return assumed


@lazy("pcWitness")
def always_complete(n: int, cnf: CNF) -> Witness:
    return None


@lazy("pcWitness")
def same_witness(n: int, cnf: CNF) -> Witness:
    return [], 1


@lazy("pce")
def returns_both(n: int, e0: CNF, eref: CNF) -> CNF:
    return e0 + eref


@lazy("pce")
def returns_e0(n: int, e0: CNF, eref: CNF) -> CNF:
    return e0


@lazy("pce")
def always_refuted(n: int, e0: CNF, eref: CNF) -> CNF:
    return [*e0, []]


@lazy("minimise")
def drops_nothing(cnf: CNF) -> CNF:
    return cnf


@lazy("minimise")
def drops_repeats(cnf: CNF) -> CNF:
    return [list(clause) for clause in set(map(frozenset, cnf))]


@lazy("iteGadget")
def given_ite() -> CNF:
    return circuits.iteCircuit()


@lazy("ultGadget")
def given_ult() -> CNF:
    return circuits.ultCircuit()


@lazy("fullAdder")
def given_adder() -> CNF:
    return circuits.adderCircuit()
