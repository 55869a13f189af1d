"""What the contracts need to know, from truth tables, BDDs and backtracking. The reference asks a solver."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, islice
from math import isqrt
from random import Random
from typing import Any

from formula import And, Formula, Not, Var

from specs.common.tables import column, full
from specs.encoders.checks import EVERY_ROW, Edge, Grid, Pairs, variables

MOST_SOLUTIONS = 300  # An empty 4×4 grid has 288. No case has more, so those checks are exact.
_LARGEST_TABLE = 16


def _parts(f: Formula) -> list[Formula]:
    """Every node, from left to right."""
    found, pending = [], [f]
    while pending:
        found.append(part := pending.pop())
        pending += (
            [] if isinstance(part, Var) else [part.arg] if isinstance(part, Not) else [part.right, part.left]
        )
    return found


def _names(f: Formula) -> list[str]:
    return list(dict.fromkeys(part.name for part in _parts(f) if isinstance(part, Var)))


def _meaning(f: Formula, leaves: Mapping[str, Any]) -> Any:
    if isinstance(f, Var):
        return leaves[f.name]
    if isinstance(f, Not):
        return ~_meaning(f.arg, leaves)
    left, right = _meaning(f.left, leaves), _meaning(f.right, leaves)
    return left & right if isinstance(f, And) else left | right


def _model(f: Formula) -> set[str] | None:
    """The names that are true in one model."""
    names = _names(f)
    if len(names) <= _LARGEST_TABLE:
        table = _meaning(f, {name: column(i, len(names)) for i, name in enumerate(names)}) & full(len(names))
        row = (table & -table).bit_length() - 1
        return {name for i, name in enumerate(names) if row >> i & 1} if table else None
    from dd.autoref import BDD

    bdd = BDD()
    bdd.declare(*names)
    node, true = _meaning(f, {name: bdd.var(name) for name in names}), set()
    if node == bdd.false:
        return None
    for name in names:
        if (rest := bdd.let({name: False}, node)) == bdd.false:
            true.add(name)
            rest = bdd.let({name: True}, node)
        node = rest
    return true


def tseitin(f: Formula) -> tuple[list[str], int, list[list[int]] | None]:
    """The names, the number of nodes and, if there are many names, rows on both sides of the formula."""
    names, nodes = sorted(_names(f)), len(_parts(f))
    if len(names) <= EVERY_ROW:
        return names, nodes, None
    rng = Random(nodes)
    rows = [{name for name in names if rng.random() < share / 30} for share in range(31)]
    for true in _model(f), _model(Not(f)):
        rows += [] if true is None else [true, *(true ^ {name} for name in names)]
    return names, nodes, [[i for i, name in enumerate(names, 1) if name in row] for row in rows]


def equivalent(f: Formula, g: Formula) -> tuple[list[str], Pairs | None]:
    names = sorted(_names(And(f, g)))
    for one, other in (f, g), (g, f):
        if (true := _model(And(one, Not(other)))) is not None:
            return names, [(name, name in true) for name in names]
    return names, None


def _colourings(
    start: list[int], edges: Sequence[Edge], k: int, renamings: bool = True
) -> Iterator[list[int]]:
    """Each way to colour the vertices that start as 0. The one with the fewest colours left goes first."""
    near: list[set[int]] = [set() for _ in start]
    for u, v in edges:
        near[u - 1].add(v - 1)
        near[v - 1].add(u - 1)

    def extend(colours: list[int]) -> Iterator[list[int]]:
        top = k if renamings else min(k, max(colours, default=0) + 1)
        palette = set(range(1, top + 1))
        left = {v: palette - {colours[u] for u in near[v]} for v, colour in enumerate(colours) if not colour}
        if not left:
            yield colours
            return
        v = min(left, key=lambda v: (len(left[v]), -len(near[v])))
        for colour in sorted(left[v]):
            yield from extend([*colours[:v], colour, *colours[v + 1 :]])

    if not any(start[u - 1] == start[v - 1] != 0 for u, v in edges):
        yield from extend(start)


def colouringCNF(n: int, edges: list[Edge], k: int) -> list[list[int]]:
    """Rows to try: every colouring or, if they are too many, some and each near miss of the first."""
    if next(_colourings([0] * n, edges, k, renamings=False), None) is None:
        return []
    rows = [variables(each, k) for each in islice(_colourings([0] * n, edges, k), MOST_SOLUTIONS + 1)]
    if len(rows) > MOST_SOLUTIONS:
        return rows[::10] + [sorted(set(rows[0]) ^ {v}) for v in range(1, n * k + 1)]
    return rows


def chromatic(n: int, edges: list[Edge]) -> list[int]:
    return next(each for k in range(n + 1) for each in _colourings([0] * n, edges, k, renamings=False))


def sudokuCNF(grid: Grid) -> list[list[int]]:
    """The solutions, row after row. They are the colourings of the graph of cells that see each other."""
    size, side = len(grid), isqrt(len(grid))
    cells = [(r, c) for r in range(size) for c in range(size)]
    edges = [
        (i, j)
        for (i, (r, c)), (j, (s, d)) in combinations(enumerate(cells, 1), 2)
        if r == s or c == d or (r // side, c // side) == (s // side, d // side)
    ]
    return list(islice(_colourings([grid[r][c] for r, c in cells], edges, size), MOST_SOLUTIONS))
