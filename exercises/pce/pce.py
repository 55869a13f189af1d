"""The pce exercise. README.md says what each function must do.

Replace each `raise NotImplementedError` with your code. Keep the names and the arguments, and add any
helper functions that you like.
"""

from pysat.solvers import Minisat22

Clause = list[int]
CNF = list[Clause]
Assignment = list[int]


def unitPropagate(cnf: CNF, assumed: Assignment) -> Assignment | None:
    """All literals that unit propagation yields, the assumed ones included, or None on a conflict."""
    raise NotImplementedError


def implied(n: int, cnf: CNF, assumed: Assignment) -> Assignment | None:
    """All literals over 1..n that cnf and assumed entail together, or None if they have no model."""
    raise NotImplementedError


def pcWitness(n: int, cnf: CNF) -> tuple[Assignment, int] | None:
    """None if cnf is propagation complete on 1..n, or else an (assumed, literal) that shows it is not."""
    raise NotImplementedError


def pce(n: int, e0: CNF, eref: CNF) -> CNF:
    """A propagation complete CNF over 1..n that keeps e0's clauses and has eref's models on 1..n.

    eref entails e0. If eref has no model, the answer is any CNF that propagation refutes.
    """
    raise NotImplementedError


def minimise(cnf: CNF) -> CNF:
    """Some of cnf's clauses, which propagate as much as all of them, and from which no clause can go."""
    raise NotImplementedError


def iteGadget() -> CNF:
    """x = (y if b else z), propagation complete in 6 clauses. (x, b, y, z) are variables 1 to 4."""
    raise NotImplementedError


def ultGadget() -> CNF:
    """b_out = x < y or (x == y and b_in), propagation complete in 6 clauses.

    (x, y, b_in, b_out) are variables 1 to 4.
    """
    raise NotImplementedError


def fullAdder() -> CNF:
    """a + b + carry_in = sum + 2 * carry_out, propagation complete in 14 clauses.

    (a, b, carry_in, sum, carry_out) are variables 1 to 5.
    """
    raise NotImplementedError
