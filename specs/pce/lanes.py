"""Many trials side by side, as the bits of Python ints: bit i of every mask belongs to trial i."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product

from specs.common.tables import column, full

Masks = defaultdict[int, int]
"""For each literal, the trials in which it is true."""


def masks(starts: Iterable[Iterable[int]]) -> Masks:
    """One trial for each list of literals."""
    true: Masks = defaultdict(int)
    for lane, start in enumerate(starts):
        for literal in start:
            true[literal] |= 1 << lane
    return true


def lowest(lanes: int) -> int:
    """The number of the first trial in a mask that is not 0."""
    return (lanes & -lanes).bit_length() - 1


def table(cnf: Iterable[Iterable[int]], width: int) -> int:
    """A trial for each total assignment of 1..width. Returns those that satisfy the CNF."""
    rows = full(width)
    for clause in cnf:
        falsified = rows
        for literal in clause:
            true = column(abs(literal) - 1, width)
            falsified &= ~true if literal > 0 else true
        rows ^= falsified
    return rows


@dataclass(frozen=True)
class Grid:
    """A trial for each of the 3^n partial assignments of 1..n, fewest literals first."""

    starts: list[list[int]]
    true: Masks
    everywhere: int

    def below(self, assignment: Sequence[int]) -> int:
        """The trials that assume nothing beyond this assignment."""
        lanes = self.everywhere
        for literal in self.true.keys() - assignment:
            lanes &= ~self.true[literal]
        return lanes

    def fires(self, clause: Iterable[int]) -> int:
        """The trials that satisfy no literal of the clause, and leave at most one open."""
        none, one = self.everywhere, 0
        for literal in set(clause):
            false = self.true[-literal]
            none, one = none & false, one & false | none & ~false & ~self.true[literal]
        return none | one


@cache
def grid(n: int) -> Grid:
    rows = product(*[(v, -v, 0) for v in range(1, n + 1)])
    starts = sorted(([literal for literal in row if literal] for row in rows), key=len)
    return Grid(starts, masks(starts), (1 << len(starts)) - 1)
