"""The pigeonhole principle, DIMACS files and BDDs. The sheet is README.md."""

import re
from collections.abc import Iterable, Iterator
from itertools import combinations

from dd.autoref import BDD, Function

Clause = list[int]
CNF = list[Clause]


def parseDimacs(text: str) -> tuple[int, CNF]:
    """The pair (n, cnf) that a DIMACS text holds, or ValueError if it breaks the sheet's rules.

    n is the larger of the header's number of variables and the largest variable in a clause.
    """
    lines = content(text)
    start, header = next(lines, (1, []))
    counts = re.fullmatch(r"p cnf ([0-9]{1,18}) ([0-9]{1,18})", " ".join(header))
    if counts is None:
        raise ValueError(f"line {start}: expected the header 'p cnf VARIABLES CLAUSES'")
    n, declared = int(counts[1]), int(counts[2])

    cnf: CNF = []
    clause: Clause = []
    for number, words in lines:
        for word in words:
            if not re.fullmatch(r"-?[0-9]{1,18}", word):
                raise ValueError(f"line {number}: expected a literal or 0, but found {word!r:.40}")
            if literal := int(word):
                clause.append(literal)
                n = max(n, abs(literal))
            elif clause or len(cnf) < declared:  # Otherwise it is a stray 0, as old files end with.
                cnf.append(clause)
                clause = []
    if clause:
        raise ValueError(f"line {number}: the last clause does not end with 0")
    if len(cnf) < declared:
        raise ValueError(f"line {start}: the header declares {declared} clauses, but the file has {len(cnf)}")
    return n, cnf


def content(text: str) -> Iterator[tuple[int, list[str]]]:
    """The number and the words of each line before the closing %, less comments and blank lines."""
    for number, line in enumerate(text.split("\n"), start=1):
        words = line.split()
        if not words or words[0].startswith("c"):
            continue
        if words[0].startswith("%"):
            return
        yield number, words[: words.index("c")] if "c" in words else words


def toDimacs(n: int, cnf: CNF) -> str:
    """The formula, whose variables are among 1..n, as strict DIMACS that reads back the same."""
    lines = [f"p cnf {n} {len(cnf)}"] + [" ".join(map(str, [*clause, 0])) for clause in cnf]
    return "\n".join(lines) + "\n"


def pigeonhole(pigeons: int, holes: int) -> CNF:
    """Clauses that put each pigeon in some hole, and no two pigeons in one.

    Variable (p - 1) * holes + h says that pigeon p is in hole h. Both are counted from 1.
    """
    rows = grid(pigeons, holes)
    some_hole = rows
    no_two = [[-a, -b] for hole in zip(*rows, strict=True) for a, b in combinations(hole, 2)]
    return some_hole + no_two


def grid(pigeons: int, holes: int) -> list[list[int]]:
    """The variables, with a row for each pigeon and a column for each hole."""
    return [[(p - 1) * holes + h for h in range(1, holes + 1)] for p in range(1, pigeons + 1)]


def bddSat(n: int, cnf: CNF) -> bool:
    """Whether the formula, whose variables are among 1..n, has a model."""
    f = build(range(1, n + 1), cnf)
    return bool(f != f.bdd.false)


def bddCount(n: int, cnf: CNF) -> int:
    """The exact number of assignments to the variables 1..n that satisfy the formula."""
    return int(build(range(1, n + 1), cnf).count(nvars=n))


def bddSize(order: list[int], cnf: CNF) -> int:
    """The `dag_size` of the formula's BDD, with reordering off.

    `order` lists the variables 1..n, from the top of the diagram to the bottom.
    """
    return int(build(order, cnf).dag_size)


def build(order: Iterable[int], cnf: CNF) -> Function:
    """The BDD of a CNF: an `and` of `or`s, in a manager of its own."""
    bdd = BDD()  # Reordering is off until it is asked for.
    bdd.declare(*(f"x{variable}" for variable in order))
    formula = bdd.true
    for clause in cnf:
        either = bdd.false
        for literal in clause:
            x = bdd.var(f"x{abs(literal)}")
            either |= ~x if literal < 0 else x
        formula &= either
    return formula


def goodOrder(pigeons: int, holes: int) -> list[int]:
    """An order of the variables 1..pigeons*holes, top first, that suits the no-two-in-one clauses.

    Their BDD must have no more nodes than it has when the variables come hole by hole.
    """
    return [variable for hole in zip(*grid(pigeons, holes), strict=True) for variable in hole]
