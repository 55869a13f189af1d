"""The pieces that pce's known mistakes are built from."""

from collections.abc import Callable, Iterable, Iterator
from itertools import product

from pysat.solvers import Glucose3

from reference import pce
from reference.pce import CNF, Assignment, Clause

Witness = tuple[Assignment, int] | None


# For mistakes.py


def sweep(cnf: CNF, true: set[int], rest: Callable[[Clause], list[int] | None]) -> Assignment | None:
    """Sweep until nothing changes. `rest` is what is left of a clause, or None to pass it over."""
    size = -1
    while size < len(true):
        size = len(true)
        for left in map(rest, cnf):
            if left == []:
                return None
            if left is not None and len(left) == 1:
                true.add(left[0])
    return None if any(-literal in true for literal in true) else list(true)


def search(n: int, cnf: CNF, starts: Iterable[Assignment], goals: Iterable[int]) -> Witness:
    for assumed, literal in product(starts, goals):
        known = pce.unitPropagate(cnf, assumed)
        if known is not None and literal not in known and pce.implied(n, cnf, [*assumed, -literal]) is None:
            return assumed, literal
    return None


def explore(n: int, e0: CNF, eref: CNF, choose: Callable[[list[int]], list[int]]) -> CNF:
    """The sheet's algorithm, trying only some of the open literals."""
    encoding = list(e0)
    queue: list[Assignment] = [[]]
    for assumed in queue:
        if pce.unitPropagate(encoding, assumed) is None:
            continue
        for literal in choose(pce.openLiterals(n, encoding, assumed)):
            extended = sorted([*assumed, literal], key=abs)
            if extended not in queue:
                if pce.implied(n, eref, extended) is None:
                    encoding.append([-x for x in extended])
                else:
                    queue.append(extended)
    return encoding


def prune(cnf: CNF, can_go: Callable[[CNF, Clause], bool]) -> CNF:
    kept: CNF = []
    for index, clause in enumerate(cnf):
        if not can_go(kept + cnf[index + 1 :], clause):
            kept.append(clause)
    return kept


def trials(others: CNF, clause: Clause) -> list[tuple[int, Assignment | None]]:
    """Each literal, with what propagation yields when the rest of the clause is false."""
    return [(x, pce.unitPropagate(others, [-y for y in clause if y != x])) for x in clause]


def renamed(cnf: CNF, names: list[int]) -> CNF:
    return [[names[x - 1] if x > 0 else -names[-x - 1] for x in clause] for clause in cnf]


# For retold.py, which shares none of the above


def width(n: int, cnf: CNF) -> int:
    return max([n] + [abs(x) for clause in cnf for x in clause])


def rows(n: int) -> Iterator[Assignment]:
    return map(list, product(*[(v, -v) for v in range(1, n + 1)]))


def partial(n: int) -> Iterator[Assignment]:
    return ([x for x in row if x] for row in product(*[(0, -v, v) for v in range(1, n + 1)]))


def unsatisfiable(cnf: CNF, assumed: Assignment) -> bool:
    with Glucose3(cnf) as solver:
        return not solver.solve(assumed)


def simplified(cnf: CNF, literal: int) -> CNF:
    return [[x for x in clause if x != -literal] for clause in cnf if literal not in clause]


def shared(n: int, cnf: CNF, assumed: Assignment) -> set[int] | None:
    """The literals of all variables, auxiliary or not, that every model has."""
    clauses = cnf + [[x] for x in assumed]
    models = [row for row in map(set, rows(width(n, cnf))) if not any(map(row.isdisjoint, clauses))]
    return set.intersection(*models) if models else None


def witnesses(n: int, cnf: CNF) -> Iterator[tuple[Assignment, int]]:
    for assumed in partial(n):
        if (found := pce.unitPropagate(cnf, assumed)) is not None:
            entailed = pce.implied(n, cnf, assumed)
            yield from (
                (assumed, x) for x in (pce.literals(n) if entailed is None else entailed) if x not in found
            )


def learn(n: int, start: CNF, eref: CNF, worth_trying: Callable[[Assignment], bool] = lambda a: True) -> CNF:
    """A clause against each hopeless assignment that propagation does not foresee, shortest first."""
    encoding = list(start)
    for assumed in sorted(filter(worth_trying, partial(n)), key=len):
        clause = [-x for x in assumed]
        if unsatisfiable(eref, assumed) and not pce.absorbs(encoding, clause):
            encoding.append(clause)
    return encoding


def restarting(cnf: CNF, needless: Callable[[CNF, Clause], bool]) -> CNF:
    for index in range(len(cnf)):
        if needless(rest := cnf[:index] + cnf[index + 1 :], cnf[index]):
            return restarting(rest, needless)
    return cnf


def directions(clause: Clause) -> list[tuple[Assignment, int]]:
    return [([-y for y in set(clause) - {x}], x) for x in set(clause)] or [([], 0)]


def table(n: int, holds: Callable[..., object]) -> CNF:
    return [[-x for x in row] for row in rows(n) if not holds(*(x > 0 for x in row))]


def encode(n: int, holds: Callable[..., object]) -> CNF:
    return pce.minimise(learn(n, [], table(n, holds)))
