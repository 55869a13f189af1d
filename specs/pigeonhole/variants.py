"""Correct answers to the pigeonhole exercise that are unlike the reference, and lazy ones."""

from collections.abc import Iterable
from functools import cache
from itertools import takewhile
from typing import Any

import dd
import dd.bdd
from dd.autoref import BDD, Function

from grader.known import lazy, variant
from reference.pigeonhole import CNF


def header_and_rows(text: str) -> tuple[int, int, list[list[int]]]:
    lines = takewhile(lambda line: line[:1] != "%", map(str.strip, text.splitlines()))
    (p, kind, n, declared), *rows = [line.split() for line in lines if line and line[0] != "c"]
    if (p, kind) != ("p", "cnf") or min(int(n), int(declared)) < 0:
        raise ValueError
    return int(n), int(declared), [list(map(int, row)) for row in rows]


def clauses_of(rows: list[list[int]], declared: int) -> CNF:
    numbers = [x for row in rows for x in row]
    cnf: CNF = []
    while numbers:
        end = numbers.index(0)  # ValueError if the last clause is open
        if end or len(cnf) < declared:
            cnf.append(numbers[:end])
        numbers = numbers[end + 1 :]
    return cnf


@variant("parseDimacs")
def lets_python_raise(text: str) -> list[object]:
    """It also accepts a file with too few clauses, and answers with tuples in a list."""
    n, declared, rows = header_and_rows(text)
    return [max([n, *(abs(x) for row in rows for x in row)]), tuple(map(tuple, clauses_of(rows, declared)))]


@variant("toDimacs")
def with_a_comment(n: int, cnf: CNF) -> str:
    return "\r\n".join(["c my file", f"p cnf {n} {len(cnf)}", *(" ".join(map(str, c)) + " 0" for c in cnf)])


@variant("pigeonhole")
def each_pair_twice(pigeons: int, holes: int) -> list[tuple[int, ...]]:
    flock = range(pigeons)
    clash = [
        (-p * holes - h, -q * holes - h) for p in flock for q in flock if p != q for h in range(1, holes + 1)
    ]
    return [*clash, *(tuple(range((p + 1) * holes, p * holes, -1)) for p in flock)]


def by_expression(order: Iterable[int], cnf: CNF) -> tuple[BDD, Function]:
    bdd = BDD()
    for variable in order:
        bdd.add_var(f"var_{variable}")
    f = bdd.true
    for clause in cnf:
        f &= bdd.add_expr(" | ".join(f"{'~' * (x < 0)}var_{abs(x)}" for x in clause) or "FALSE")
    return bdd, f


@variant("bddSat")
def picks_a_model(n: int, cnf: CNF) -> bool:
    bdd, f = by_expression(range(n, 0, -1), cnf)
    return bdd.pick(f) is not None


def _by_cubes(bdd: Any, names: Iterable[int], cnf: CNF) -> Any:
    bdd.configure(reordering=False)
    bdd.declare(*map(str, names))
    f = bdd.true
    for clause in cnf:
        if not any(-x in clause for x in clause):
            f = bdd.apply("diff", f, bdd.cube({str(abs(x)): x < 0 for x in clause}))
    return f


@variant("bddCount")
def in_the_order_of_strings(n: int, cnf: CNF) -> int:
    bdd = dd.bdd.BDD()
    return int(bdd.count(_by_cubes(bdd, sorted(range(1, n + 1), key=str), cnf), n))


@variant("bddCount")
def walks_the_diagram(n: int, cnf: CNF) -> int:
    bdd, root = by_expression(range(1, n + 1), cnf)

    @cache
    def models(f: Function) -> int:
        if f.var is None:
            return 1 << n if f == bdd.true else 0
        half = (models(f.low) + models(f.high)) // 2
        return (1 << n) - half if f.negated else half

    return models(root)


@variant("bddSize")
def with_the_fastest_backend(order: list[int], cnf: CNF) -> int:
    """`dd.BDD` is CUDD's where that is installed."""
    return int(_by_cubes(dd.BDD(), order, cnf).dag_size)


@variant("bddSize")
def orders_afterwards(order: list[int], cnf: CNF) -> int:
    bdd, f = by_expression(sorted(order), cnf)
    bdd.reorder({f"var_{variable}": level for level, variable in enumerate(order)})
    return len(f)


@variant("goodOrder")
def last_hole_first(pigeons: int, holes: int) -> tuple[int, ...]:
    return tuple(sorted(range(pigeons * holes, 0, -1), key=lambda v: -v % holes))


@lazy("bddCount")
def every_assignment(n: int, cnf: CNF) -> int:
    return 1 << n


@lazy("bddSize")
def node_for_each_variable(order: list[int], cnf: CNF) -> int:
    return len(order) + 1


@lazy("goodOrder")
def one_to_n(pigeons: int, holes: int) -> list[int]:
    return list(range(1, pigeons * holes + 1))
