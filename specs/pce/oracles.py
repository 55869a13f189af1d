"""What the contracts need to know, from truth tables, prime implicates and a counting propagator.

A model is a list with one literal for each interface variable. The reference asks a solver instead.
"""

from collections import deque
from collections.abc import Callable
from functools import reduce
from itertools import combinations, product
from operator import and_, or_

from specs.common.tables import true_rows
from specs.pce.checks import renumbered
from specs.pce.lanes import Masks, grid, lowest, table

Clause = list[int]
CNF = list[Clause]
Model = list[int]
Witness = tuple[list[int], int]
Step = tuple[int, Clause | None]


def unitPropagate(cnf: CNF, assumed: list[int]) -> tuple[list[Step], Clause | None]:
    """Each literal with the clause that yields it (None if it is assumed), and the clause left false."""
    steps: dict[int, Clause | None] = dict.fromkeys(assumed)
    standing = [set(clause) for clause in cnf]
    news = deque([0, *steps])  # 0 strikes nothing out, and so finds the clauses that begin as units
    while news:
        struck = -news.popleft()
        for clause, rest in zip(cnf, standing, strict=True):
            rest.discard(struck)
            if not rest:
                return list(steps.items()), clause
            if len(rest) == 1 and (unit := min(rest)) not in steps and -unit not in steps:
                steps[unit] = clause
                news.append(unit)
    return list(steps.items()), None


def models(n: int, cnf: CNF) -> list[Model]:
    """The models of cnf, cut down to the interface."""
    width = max([n, *(abs(literal) for clause in cnf for literal in clause)])
    rows = table(cnf, width)
    for variable in range(width, n, -1):  # Either value will do: lay one half of the table on the other.
        true, false = divmod(rows, 1 << 2 ** (variable - 1))
        rows = true | false
    return [[v if row >> v - 1 & 1 else -v for v in range(1, n + 1)] for row in true_rows(rows)]


def prime_implicates(n: int, rows: list[Model]) -> CNF:
    """The clauses over 1..n that hold in all the models, and would not with a literal fewer."""
    primes: list[set[int]] = []
    for size in range(n + 1):
        for variables in combinations(range(1, n + 1), size):
            for clause in map(set, product(*[(-v, v) for v in variables])):
                if not any(p <= clause for p in primes) and not any(map(clause.isdisjoint, rows)):
                    primes.append(clause)
    return [sorted(prime, key=abs) for prime in primes]


def implied(n: int, cnf: CNF, assumed: list[int]) -> list[Model]:
    return models(n, cnf + [[literal] for literal in assumed])


def _saturate(true: Masks, cnf: CNF, lanes: int) -> int:
    """Grow the masks by propagation in all the trials at once. Returns the trials that reach a conflict."""
    clauses, dead, growing = [set(clause) for clause in cnf], 0, True
    while growing:
        growing = False
        for clause in clauses:
            none, one = lanes & ~dead, 0  # the trials with no literal, and with one, that is not false
            for literal in clause:
                false = true[-literal]
                none, one = none & false, one & false | none & ~false
            dead |= none
            for literal in clause:
                if new := one & ~true[-literal] & ~true[literal]:
                    true[literal] |= new
                    growing = True
    return dead


def pcWitness(n: int, cnf: CNF) -> tuple[list[Model], Witness | None, int, dict[int, int]]:
    """The models, a witness, and the trials in which propagation reaches a conflict and each literal."""
    rows, trials = models(n, cnf), grid(n)
    true = trials.true.copy()
    dead = _saturate(true, cnf, trials.everywhere)
    return rows, _witness(n, cnf, rows), dead, {x: true[x] for v in range(1, n + 1) for x in (v, -v)}


def _witness(n: int, cnf: CNF, rows: list[Model]) -> Witness | None:
    """The CNF is complete exactly if it does the work of each prime implicate."""
    for prime in prime_implicates(n, rows):
        for literal in prime or [1, -1]:  # The empty clause entails both, so it takes a conflict.
            assumed = [-other for other in prime if other != literal]
            steps, conflict = unitPropagate(cnf, assumed)
            if conflict is None and literal not in dict(steps):
                return assumed, literal
    return None


def pce(n: int, e0: CNF, eref: CNF) -> list[Model]:
    return models(n, eref)


def minimise(cnf: CNF) -> list[tuple[list[int], list[int]]]:
    """Partial assignments, each with the indices of the clauses that are unit or false under it.

    A subset propagates as much exactly if it has a clause from each list. A list that holds all of
    another's clauses asks for nothing more, and is left out.
    """
    number = renumbered(cnf)
    original, trials = {new: old for old, new in number.items()}, grid(len(number) // 2)
    fires = [trials.fires(number[literal] for literal in clause) for clause in cnf]
    found, unseen = [], reduce(or_, fires, 0)
    while unseen:
        lanes = unseen
        for busy in fires:  # Narrow down to trials in which as few clauses as can be have work to do.
            lanes = lanes & ~busy or lanes
        lane = lowest(lanes)
        indices = [index for index, busy in enumerate(fires) if busy >> lane & 1]
        found.append(([original[literal] for literal in trials.starts[lane]], indices))
        unseen &= ~reduce(and_, (fires[index] for index in indices))
    return found


def _relation(n: int, holds: Callable[..., bool]) -> list[Model]:
    rows = [bits for bits in product((0, 1), repeat=n) if holds(*bits)]
    return [[v if bit else -v for v, bit in enumerate(bits, 1)] for bits in rows]


def iteGadget() -> list[Model]:
    return _relation(4, lambda x, b, y, z: x == (y if b else z))


def ultGadget() -> list[Model]:
    return _relation(4, lambda x, y, b_in, b_out: b_out == (x < y or (x == y and b_in)))


def fullAdder() -> list[Model]:
    return _relation(5, lambda a, b, carry_in, total, carry_out: a + b + carry_in == total + 2 * carry_out)
