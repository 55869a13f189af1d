"""The pigeonhole exercise. README.md says what each function must do.

Replace each `raise NotImplementedError` with your code. Keep the names and the arguments, and add any
helper functions that you like.
"""

from dd.autoref import BDD, Function

Clause = list[int]
CNF = list[Clause]


def parseDimacs(text: str) -> tuple[int, CNF]:
    """The pair (n, cnf) that a DIMACS text holds, or ValueError if it breaks the sheet's rules.

    n is the larger of the header's number of variables and the largest variable in a clause.
    """
    raise NotImplementedError


def toDimacs(n: int, cnf: CNF) -> str:
    """The formula, whose variables are among 1..n, as strict DIMACS that reads back the same."""
    raise NotImplementedError


def pigeonhole(pigeons: int, holes: int) -> CNF:
    """Clauses that put each pigeon in some hole, and no two pigeons in one.

    Variable (p - 1) * holes + h says that pigeon p is in hole h. Both are counted from 1.
    """
    raise NotImplementedError


def bddSat(n: int, cnf: CNF) -> bool:
    """Whether the formula, whose variables are among 1..n, has a model."""
    raise NotImplementedError


def bddCount(n: int, cnf: CNF) -> int:
    """The exact number of assignments to the variables 1..n that satisfy the formula."""
    raise NotImplementedError


def bddSize(order: list[int], cnf: CNF) -> int:
    """The `dag_size` of the formula's BDD, with reordering off.

    `order` lists the variables 1..n, from the top of the diagram to the bottom.
    """
    raise NotImplementedError


def goodOrder(pigeons: int, holes: int) -> list[int]:
    """An order of the variables 1..pigeons*holes, top first, that suits the no-two-in-one clauses.

    Their BDD must have no more nodes than it has when the variables come hole by hole.
    """
    raise NotImplementedError
