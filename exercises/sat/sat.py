"""The sat exercise. README.md says what each function must do.

Replace each `raise NotImplementedError` with your code. Keep the names and the arguments, and add any
helper functions that you like.
"""

from typing import TypeVar

from formula import CNF, And, Formula, Not, Or, Var, distribute

Key = TypeVar("Key")
Value = TypeVar("Value")


def lookUp(key: Key, pairs: list[tuple[Key, Value]]) -> Value:
    """The value that is paired with `key`, which is there exactly once."""
    raise NotImplementedError


def vars(f: Formula) -> list[str]:
    """The names of the variables in `f`, sorted and without repeats."""
    raise NotImplementedError


def idMap(f: Formula) -> list[tuple[str, int]]:
    """The names in `f`, in sorted order, paired with 1, 2, ..."""
    raise NotImplementedError


def toNNF(f: Formula) -> Formula:
    """An equivalent formula in which `Not` stands only on variables."""
    raise NotImplementedError


def toCNF(f: Formula) -> Formula:
    """An equivalent formula in NNF that has no `And` under an `Or`."""
    raise NotImplementedError


def flatten(f: Formula) -> CNF:
    """The clauses of `f`, which is in CNF, with its variables numbered by `idMap`."""
    raise NotImplementedError


def propUnits(cnf: CNF) -> tuple[CNF, list[int]]:
    """What is left of `cnf` when no unit clause remains, and the units that were propagated."""
    raise NotImplementedError


def dp(cnf: CNF) -> list[list[int]]:
    """Partial assignments that do not overlap and that together cover exactly the models of `cnf`."""
    raise NotImplementedError


def allSat(f: Formula) -> list[list[tuple[str, bool]]]:
    """Every model of `f`, each as (name, value) pairs for all its variables, sorted by name."""
    raise NotImplementedError
