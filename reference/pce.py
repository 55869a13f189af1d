"""Propagation complete encodings.

Variables 1..n are the interface, and higher ones are auxiliary. A partial assignment is a list of
literals, and None is the contradiction. A clause is read as a set.
"""

from collections.abc import Iterator
from itertools import combinations, product

from pysat.solvers import Minisat22

Clause = list[int]
CNF = list[Clause]
Assignment = list[int]


def unitPropagate(cnf: CNF, assumed: Assignment) -> Assignment | None:
    """All literals that unit propagation yields, the assumed ones included, or None on a conflict."""
    true = set(assumed)
    while True:
        false = {-literal for literal in true}
        remainders = [set(clause) - false for clause in cnf if true.isdisjoint(clause)]
        if true & false or not all(remainders):
            return None
        units = {remainder.pop() for remainder in remainders if len(remainder) == 1}
        if not units:
            return sorted(true, key=abs)
        true |= units


def literals(n: int) -> list[int]:
    """Both literals of each interface variable."""
    return [literal for variable in range(1, n + 1) for literal in (variable, -variable)]


def entails(solver: Minisat22, assumed: Assignment, literal: int) -> bool:
    """Proof by refutation: F and a entail l exactly if F, a and -l have no model."""
    return not solver.solve([*assumed, -literal])


def implied(n: int, cnf: CNF, assumed: Assignment) -> Assignment | None:
    """All literals over 1..n that cnf and assumed entail together, or None if they have no model."""
    with Minisat22(cnf) as solver:
        if not solver.solve(assumed):
            return None
        return [literal for literal in literals(n) if entails(solver, assumed, literal)]


def partialAssignments(n: int) -> Iterator[Assignment]:
    """All 3^n partial assignments of the interface, fewest literals first."""
    for size in range(n + 1):
        for variables in combinations(range(1, n + 1), size):
            yield from map(list, product(*[(variable, -variable) for variable in variables]))


def pcWitness(n: int, cnf: CNF) -> tuple[Assignment, int] | None:
    """None if cnf is propagation complete on 1..n, or else an (assumed, literal) that shows it is not."""
    with Minisat22(cnf) as solver:
        for assumed in partialAssignments(n):
            known = unitPropagate(cnf, assumed)
            if known is None:
                continue
            for literal in literals(n):
                if literal not in known and entails(solver, assumed, literal):
                    return assumed, literal
    return None


def openLiterals(n: int, cnf: CNF, assumed: Assignment) -> list[int]:
    """The interface literals that propagation makes neither true nor false, where it meets no conflict."""
    settled = set(map(abs, unitPropagate(cnf, assumed) or []))
    return [literal for literal in literals(n) if abs(literal) not in settled]


def pce(n: int, e0: CNF, eref: CNF) -> CNF:
    """A propagation complete CNF over 1..n that keeps e0's clauses and has eref's models on 1..n.

    eref entails e0. If eref has no model, the answer is any CNF that propagation refutes.
    """
    encoding = list(e0)
    with Minisat22(eref) as solver:
        if not solver.solve():
            return [*encoding, []]
        # A push is one literal longer than the pop that led to it, so the priority queue comes down
        # to a set for each size. Being a set, it holds a + l once, in however many ways it is reached.
        queue: set[tuple[int, ...]] = {()}
        while queue:
            shortest, queue = sorted(queue), set()
            for assumed in shortest:
                for literal in openLiterals(n, encoding, list(assumed)):
                    extended = tuple(sorted([*assumed, literal]))
                    if extended in queue or solver.solve(extended):
                        queue.add(extended)
                    else:
                        encoding.append(sorted((-culprit for culprit in solver.get_core()), key=abs))
    return encoding


def absorbs(cnf: CNF, clause: Clause) -> bool:
    """Whether propagation on cnf already does all that the clause would do."""
    if not clause:
        return unitPropagate(cnf, []) is None
    for literal in clause:
        known = unitPropagate(cnf, [-other for other in clause if other != literal])
        if known is not None and literal not in known:
            return False
    return True


def minimise(cnf: CNF) -> CNF:
    """Some of cnf's clauses, which propagate as much as all of them, and from which no clause can go."""
    # Long clauses are tried first, because short ones do more. One pass is enough: fewer clauses
    # propagate less, so a clause that is needed now stays needed.
    untried = sorted(cnf, key=len)
    kept: CNF = []
    while untried:
        clause = untried.pop()
        if not absorbs(untried + kept, clause):
            kept.append(clause)
    return kept[::-1]


def iteGadget() -> CNF:
    """x = (y if b else z), propagation complete in 6 clauses. (x, b, y, z) are variables 1 to 4."""
    x, b, y, z = 1, 2, 3, 4
    then = [[-b, -y, x], [-b, y, -x]]
    otherwise = [[b, -z, x], [b, z, -x]]
    branches_agree = [[-y, -z, x], [y, z, -x]]
    return then + otherwise + branches_agree


def majority(a: int, b: int, c: int, out: int) -> CNF:
    """out is the majority of three literals: any two that agree decide it."""
    pairs = list(combinations((a, b, c), 2))
    return [[-p, -q, out] for p, q in pairs] + [[p, q, -out] for p, q in pairs]


def ultGadget() -> CNF:
    """b_out = x < y or (x == y and b_in), propagation complete in 6 clauses.

    (x, y, b_in, b_out) are variables 1 to 4.
    """
    x, y, b_in, b_out = 1, 2, 3, 4
    return majority(-x, y, b_in, b_out)


def fullAdder() -> CNF:
    """a + b + carry_in = sum + 2 * carry_out, propagation complete in 14 clauses.

    (a, b, carry_in, sum, carry_out) are variables 1 to 5.
    """
    a, b, carry_in, total, carry_out = 1, 2, 3, 4, 5
    # The outputs are both true exactly if all inputs are, and both false exactly if all inputs are.
    all_true = [[-total, -carry_out, bit] for bit in (a, b, carry_in)] + [[-a, -b, -carry_in, total]]
    all_false = [[-literal for literal in clause] for clause in all_true]
    return majority(a, b, carry_in, carry_out) + all_true + all_false
