"""The cdcl exercise. README.md says what each function must do.

Replace each `raise NotImplementedError` with your code. Keep the names and the arguments, and add any
helper functions that you like.
"""

Clause = list[int]
CNF = list[Clause]
Trail = list[tuple[int, int, Clause | None]]
Proof = list[tuple[str, Clause]]


def luby(i: int) -> int:
    """The i-th term of 1, 1, 2, 1, 1, 2, 4, ..., counting from 1."""
    raise NotImplementedError


class Propagator:
    """A formula and a trail, with unit propagation by two watched literals."""

    def __init__(self, cnf: CNF) -> None:
        """Start at level 0, with no decision made."""
        raise NotImplementedError

    def decide(self, literal: int) -> None:
        """Open the next level, and make the unassigned `literal` true in it."""
        raise NotImplementedError

    def propagate(self) -> Clause | None:
        """Assign all that unit propagation forces. Return a clause that has become false, or else None."""
        raise NotImplementedError

    def learn(self, clause: Clause) -> None:
        """Add a clause for good. One of its literals is unassigned, and the others are false."""
        raise NotImplementedError

    def backtrack(self, level: int) -> None:
        """Undo every assignment above `level`, which becomes the current level."""
        raise NotImplementedError

    def getTrail(self) -> Trail:
        """A (literal, level, reason) for each true literal, oldest first. A decision's reason is None."""
        raise NotImplementedError


def analyse(trail: Trail, conflict: Clause) -> tuple[Clause, int]:
    """The first-UIP clause of a conflict, and the level to jump back to."""
    raise NotImplementedError


def isRUP(cnf: CNF, clause: Clause) -> bool:
    """Whether unit propagation reaches a conflict once every literal of `clause` is made false."""
    raise NotImplementedError


def checkDRAT(cnf: CNF, proof: Proof) -> bool:
    """Whether the steps ("a", clause) and ("d", clause) are a DRAT refutation of `cnf`."""
    raise NotImplementedError


def solve(cnf: CNF) -> tuple[bool, list[int] | CNF]:
    """(True, a model with a literal for each variable), or (False, RUP clauses that end with [])."""
    raise NotImplementedError
