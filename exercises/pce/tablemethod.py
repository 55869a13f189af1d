"""The method for large circuits, which README.md's last section explains.

A table has a bit for each partial assignment of 1..n, set if no model agrees with it. The bit's number
has a digit in base 3 for each variable, variable 1 lowest: 0 for open, 1 for true and 2 for false.

It stands on your own pce, unitPropagate and minimise, so it is no answer to any of them.
"""

import re
from collections import defaultdict
from functools import cache, reduce
from itertools import product
from operator import or_

import answers
import pce
from pysat.solvers import Minisat22

CNF = list[list[int]]

MAX_INTERFACE = 16  # a table of 5 MB
SMALLEST = 3  # variables in the tables that the others are joined from
FEW = 40  # clauses, which minimise can take all at once


def ones(bits: int) -> list[int]:
    """The numbers of the bits that are set."""
    return [one.start() for one in re.finditer("1", f"{bits:b}"[::-1])]


def place(assignment: list[int]) -> int:
    """The number of an assignment's bit."""
    return sum((1 if x > 0 else 2) * int(3 ** (abs(x) - 1)) for x in assignment)


def assignment_at(number: int, n: int) -> list[int]:
    digits = [number // 3**power % 3 for power in range(n)]
    return [v if digit == 1 else -v for v, digit in enumerate(digits, 1) if digit]


@cache
def smallest_table(n: int, forbidden: tuple[tuple[int, ...], ...]) -> int:
    """On a propagation complete encoding, having no model shows as a conflict."""
    encoding = answers.checked("pce", pce.pce(n, [], [[-x for x in row] for row in forbidden]))
    return sum(
        1 << number
        for number in range(3**n)
        if pce.unitPropagate([list(clause) for clause in encoding], assignment_at(number, n)) is None
    )


def table(n: int, solver: Minisat22, decided: list[int]) -> int:
    """The table of 1..n, with the higher interface variables as they are decided."""
    size = int(3**n)
    if decided and not solver.solve(decided):
        return (1 << size) - 1
    if n <= SMALLEST:
        rows = product(*[(v, -v) for v in range(1, n + 1)])
        return smallest_table(n, tuple(row for row in rows if not solver.solve([*decided, *row])))
    true, false = table(n - 1, solver, [*decided, n]), table(n - 1, solver, [*decided, -n])
    return true & false | true << size // 3 | false << 2 * size // 3


def shortest(n: int, impossible: int) -> CNF:
    """The table's assignments that drop out of it if any one variable is opened."""
    left = impossible
    for power in range(n):
        step = 3**power
        is_open = (1 << step) - 1
        for higher in range(power + 1, n):
            is_open |= is_open << 3**higher | is_open << 2 * 3**higher
        without = impossible & is_open
        left &= ~(without << step | without << 2 * step)
    return sorted((assignment_at(number, n) for number in ones(left)), key=len)


def encode(n: int, circuit: CNF) -> tuple[int, CNF]:
    """How many prime implicates the circuit has on 1..n, and those that propagation needs."""
    with Minisat22(circuit) as solver:
        impossible = table(n, solver, [])
    primes = [[-x for x in conflict] for conflict in shortest(n, impossible)]
    octets = impossible.to_bytes(3**n // 8 + 1, "little")
    holding: dict[int, int] = defaultdict(int)  # Here a set of primes is an int, with a bit for each.
    for index, prime in enumerate(primes):
        for literal in prime:
            holding[literal] |= 1 << index

    def rivals(index: int, literal: int, among: int) -> int:
        """The other primes that might yield this literal of a prime, when the rest of it is false."""
        assumed = trigger(index, literal)
        start, among = place(assumed), among & ~(1 << index)
        for x in assumed:
            among &= ~holding[x]
        # Propagation yields only what is entailed, so it has no use for a clause with a free variable.
        for v in set(range(1, n + 1)).difference(map(abs, assumed)):
            step = 3 ** (v - 1)
            if not any(octets[bit // 8] >> bit % 8 & 1 for bit in (start + step, start + 2 * step)):
                among &= ~(holding[v] | holding[-v])
        return among if among & holding[literal] else 0

    def trigger(index: int, literal: int) -> list[int]:
        return [-other for other in primes[index] if other != literal]

    def clauses(chosen: int) -> CNF:
        return [list(primes[index]) for index in ones(chosen)]

    kept = 0
    for index, prime in enumerate(primes):
        yields = (pce.unitPropagate(clauses(rivals(index, x, kept)), trigger(index, x)) for x in prime)
        if not prime or any(x not in (known or []) for x, known in zip(prime, yields, strict=True)):
            kept |= 1 << index
    if kept.bit_count() <= FEW:
        return len(primes), answers.checked("minimise", pce.minimise(clauses(kept)), n)
    for index in reversed(ones(kept)):  # A later clause may have made an earlier one needless.
        others = [rivals(index, literal, kept) for literal in primes[index]]
        if kept >> index & 1 and all(others):
            group = reduce(or_, others, 1 << index)
            left = set(map(frozenset, answers.checked("minimise", pce.minimise(clauses(group)), n)))
            kept -= sum(1 << each for each in ones(group) if frozenset(primes[each]) not in left)
    return len(primes), clauses(kept)
