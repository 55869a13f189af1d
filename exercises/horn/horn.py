"""The horn exercise. README.md says what each function must do.

Replace each `raise NotImplementedError` with your code. Keep the names and the arguments, and add any
helper functions that you like.
"""

Clause = list[int]
CNF = list[Clause]
Implication = tuple[list[int], int | None]


def isHorn(cnf: CNF) -> bool:
    """Whether every clause, read as a set, has at most one positive literal."""
    raise NotImplementedError


def toImplications(cnf: CNF) -> list[Implication]:
    """A pair (body, head) for each clause of a Horn formula.

    The body lists the variables that the clause negates. The head is its positive variable, or None.
    """
    raise NotImplementedError


def hornSatNaive(cnf: CNF) -> list[int] | None:
    """The true variables of a Horn formula's least model, in any order, or None if it has no model."""
    raise NotImplementedError


def hornSat(cnf: CNF) -> list[int] | None:
    """The same answer as hornSatNaive, in time linear in the number of literals."""
    raise NotImplementedError


def renamingCNF(cnf: CNF) -> CNF:
    """A 2-CNF whose models are exactly the sets of flips that make `cnf` Horn.

    Variable v true means "flip v". Variables that do not occur in `cnf` may be used as extras.
    """
    raise NotImplementedError


def twoSat(cnf: CNF) -> list[int] | None:
    """A model of a 2-CNF, as one literal for each of its variables, or None. In polynomial time."""
    raise NotImplementedError


def renameHorn(cnf: CNF) -> list[int] | None:
    """Variables whose flipping makes `cnf` Horn, or None if there are none. In polynomial time."""
    raise NotImplementedError
