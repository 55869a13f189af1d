"""The encoders exercise. README.md says what each function must do.

Replace each `raise NotImplementedError` with your code. Keep the names and the arguments, and add any
helper functions that you like.
"""

from formula import CNF, And, Formula, Not, Or, Var
from pysat.solvers import Minisat22

Edge = tuple[int, int]


def tseitin(f: Formula) -> CNF:
    """A CNF of linear size that encodes f. Its names, sorted, are variables 1, 2, ..."""
    raise NotImplementedError


def equivalent(f: Formula, g: Formula) -> list[tuple[str, bool]] | None:
    """None if f and g always agree, or else a value for each of their variables on which they differ."""
    raise NotImplementedError


def atMostOne(literals: list[int], first: int) -> CNF:
    """At most one of the literals is true, in linear size. New variables start at first."""
    raise NotImplementedError


def atMostK(literals: list[int], k: int, first: int) -> CNF:
    """At most k of the literals are true, in size O(nk) or O(n log² n). New variables start at first."""
    raise NotImplementedError


def colouringCNF(n: int, edges: list[Edge], k: int) -> CNF:
    """Encodes the proper colourings of vertices 1..n. Vertex v in colour c is variable (v - 1) * k + c."""
    raise NotImplementedError


def chromatic(n: int, edges: list[Edge]) -> list[int]:
    """The colours of vertices 1..n, numbered from 1, in a proper colouring with as few as possible."""
    raise NotImplementedError


def sudokuCNF(grid: list[list[int]]) -> CNF:
    """Encodes the solutions of an N×N grid, in which 0 is a blank.

    Digit d in row r and column c, all counted from 1, is variable ((r - 1) * N + c - 1) * N + d.
    """
    raise NotImplementedError
