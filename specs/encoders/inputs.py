"""The inputs of `encoders`, each family aimed at one difficulty. A case is a tuple of arguments."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, reduce
from itertools import combinations, count, islice, product
from math import isqrt
from random import Random
from typing import Any

from formula import And, Formula, Not, Or, Var

from specs.encoders import oracles
from specs.encoders.checks import Edge, Grid, value

Case = tuple[Any, ...]
Cases = Iterator[Case]

_JOINS: list[type[And] | type[Or]] = [And, Or]
AWKWARD_NAMES = ["B", "a", "x10", "x2", "Z", "b", "x1", "t1", "g2", "aux1", "p_1"]


def _family(build: Callable[..., Case | None]) -> Callable[..., Cases]:
    """A generator of `cases` inputs from a builder of one, which gives None where it missed its aim."""

    def cases(seed: int, cases: int, options: Sequence[Any] = ()) -> Cases:
        rng = Random(seed)
        return islice(filter(None, (build(rng, *options) for _ in count())), cases)

    return cases


# Formulas


@cache
def _of_size(nodes: int) -> list[Formula]:
    if nodes == 1:
        return [Var("a"), Var("b")]
    halves = [pair for i in range(1, nodes - 1) for pair in product(_of_size(i), _of_size(nodes - 1 - i))]
    return [*map(Not, _of_size(nodes - 1)), *(join(*pair) for pair in halves for join in (And, Or))]


def small_formulas(nodes: int) -> Cases:
    return ((f,) for size in range(1, nodes + 1) for f in _of_size(size))


def small_pairs(nodes: int) -> Cases:
    return ((f, g) for (f,), (g,) in product(small_formulas(nodes), repeat=2))


def _tree(rng: Random, leaves: Sequence[str], negations: float = 0.3) -> Formula:
    f: Formula = Var(leaves[0])
    if len(leaves) > 1:
        cut = rng.randint(1, len(leaves) - 1)
        f = rng.choice((And, Or))(_tree(rng, leaves[:cut], negations), _tree(rng, leaves[cut:], negations))
    while rng.random() < negations:
        f = Not(f)
    return f


def _many(size: int) -> list[str]:
    return [f"x{i}" for i in range(1, size + 1)]


@_family
def nested(rng: Random) -> Case:
    return (_tree(rng, rng.choices("abcde", k=rng.randint(4, 9))),)


@_family
def named(rng: Random) -> Case:
    return (_tree(rng, rng.sample(AWKWARD_NAMES, rng.randint(2, 5)), 0.15),)


@_family
def shared(rng: Random) -> Case:
    """One part comes twice, with both signs, or with its twin under the other connective."""
    a, b, c, d = (_tree(rng, [name]) for name in rng.sample("abcd", 4))
    one, other = rng.sample(_JOINS, 2)
    again: list[Formula] = [Not(one(a, b)), other(a, b)]
    parts = [rng.choice(_JOINS)(one(a, b), c), rng.choice(_JOINS)(rng.choice(again), d)]
    return (rng.choice(_JOINS)(*rng.sample(parts, 2)),)


@_family
def sums(rng: Random, least: int, most: int) -> Case:
    """Distribution doubles the CNF with each term."""
    names = _many(2 * rng.randint(least, most))
    leaves = [_tree(rng, [name], 0.1) for name in names]
    inner, outer = rng.sample(_JOINS, 2)
    terms: list[Formula] = list(map(inner, leaves[::2], leaves[1::2]))
    f: Formula = reduce(outer, terms)
    return (f if outer is Or else Not(f),)


def _rewritten(rng: Random, f: Formula) -> Formula:
    """The same function, by commuting, regrouping and De Morgan's laws."""
    if isinstance(f, Var):
        return f
    if isinstance(f, Not):
        return Not(_rewritten(rng, f.arg))
    join, dual = (And, Or) if isinstance(f, And) else (Or, And)
    a, b = rng.sample([_rewritten(rng, f.left), _rewritten(rng, f.right)], 2)
    if isinstance(a, And | Or) and type(a) is join:
        b, a = join(a.right, b), a.left
    return Not(dual(Not(a), Not(b))) if rng.random() < 0.4 else join(a, b)


def _near(rng: Random, f: Formula, names: list[str]) -> Case:
    """f and a rewriting of it which, two times in three, differs on just one row."""
    g, true = _rewritten(rng, f), {name: rng.random() < 0.5 for name in names}
    if rng.random() < 2 / 3:
        literals: list[Formula] = [Var(name) if true[name] else Not(Var(name)) for name in names]
        row = reduce(And, literals)
        g = And(g, Not(row)) if value(f, true) else Or(g, row)
    return tuple(rng.sample([f, g], 2))


@_family
def near_pairs(rng: Random, least: int, most: int) -> Case:
    names = _many(rng.randint(least, most))
    return _near(rng, _tree(rng, names), names)


@_family
def uneven_pairs(rng: Random) -> Case:
    """One side has a variable of its own, which may make no difference."""
    extra, *names = rng.sample(AWKWARD_NAMES, rng.randint(2, 4))
    f = _tree(rng, names)
    idle = Or(Var(extra), Not(Var(extra)))
    g = And(_rewritten(rng, f), rng.choice((idle, Var(extra), Not(Var(extra)))))
    return tuple(rng.sample([f, g], 2))


# Counting. With k None, a case is for atMostOne.


def _counting(literals: list[int], k: int | None, first: int) -> Case:
    return (literals, first) if k is None else (literals, k, first)


def in_order(sizes: list[int], ks: list[int | None] | None = None) -> Cases:
    """Variables 1..n, with each k that is listed, or else each from 1 to n - 1."""
    return (_counting([*range(1, n + 1)], k, n + 1) for n in sizes for k in ks or range(1, n))


def extremes(most: int) -> Cases:
    for n in range(most + 1):
        for k in sorted({0, n, n + 1, n + 3}):
            yield [*range(1, n + 1)], k, n + 1


def few_literals() -> Cases:
    return ((literals, first) for literals in ([], [1], [-2], [1, 2], [2, -1]) for first in (3, 4, 9))


@_family
def scattered(rng: Random, least: int, most: int, with_k: bool) -> Case:
    """Any signs and order, among variables of the problem that lie between and above them."""
    n = rng.randint(least, most)
    first = n + rng.randint(2, 2 * n)
    literals = [rng.choice((v, -v)) for v in rng.sample(range(1, first), n)]
    return _counting(literals, rng.randint(1 + n // 4, n - 1 - n // 4) if with_k else None, first)


# Graphs


def _random_edges(rng: Random, n: int, density: float) -> list[Edge]:
    return [edge for edge in combinations(range(1, n + 1), 2) if rng.random() < density]


def _shuffled(rng: Random, n: int, edges: list[Edge]) -> list[Edge]:
    """With the vertices renumbered, so that an edge may have either end first."""
    new = [0, *rng.sample(range(1, n + 1), n)]
    return [(new[u], new[v]) for u, v in rng.sample(edges, len(edges))]


def small_graphs(most: int, ks: list[int] | None = None) -> Cases:
    for n in range(1, most + 1):
        pairs = list(combinations(range(1, n + 1), 2))
        for edges in (list(each) for size in range(1, len(pairs) + 1) for each in combinations(pairs, size)):
            yield from ((n, edges, k) for k in ks) if ks else [(n, edges)]


def odd_graphs(ks: list[int] | None = None) -> Cases:
    graphs = [(n, list[Edge]()) for n in range(4)]
    graphs += [(2, [(2, 1)]), (2, [(1, 2), (2, 1)]), (3, [(2, 1), (2, 1)]), (4, [(3, 2), (2, 3), (3, 1)])]
    return ((n, edges, k) for n, edges in graphs for k in ks) if ks else iter(graphs)


@_family
def tight_colourings(rng: Random) -> Case | None:
    n, k = rng.randint(4, 8), rng.randint(2, 5)
    edges = _shuffled(rng, n, _random_edges(rng, n, 0.15 * k))
    rows = oracles.colouringCNF(n, edges, k)
    return (n, edges, k) if all(len(row) == n for row in rows) and (rows or rng.random() < 0.2) else None


def _greedy(n: int, edges: list[Edge]) -> int:
    """The fewest colours that first fit takes: by number, by degree, or by saturation."""
    near = {v: {u for edge in edges if v in edge for u in edge} - {v} for v in range(1, n + 1)}
    counts = []
    for by_degree, by_saturation in (0, 0), (1, 0), (1, 1):
        colours: dict[int, int] = {}
        for _ in near:
            taken = {v: {colours[u] for u in near[v] if u in colours} for v in near if v not in colours}
            v = -max((by_saturation * len(taken[v]), by_degree * len(near[v]), -v) for v in taken)[2]
            colours[v] = next(c for c in count(1) if c not in taken[v])
        counts.append(max(colours.values()))
    return min(counts)


@_family
def greedy_traps(rng: Random, least: int, most: int, colours: int) -> Case | None:
    """A colouring is planted, and the usual greedy methods miss it."""
    n, k = rng.randint(least, most), rng.randint(3, colours)
    density = min(0.6, 3.5 * k / n)
    edges = _shuffled(rng, n, [(u, v) for u, v in _random_edges(rng, n, density) if (u - v) % k])
    return (n, edges) if _greedy(n, edges) > k else None


@_family
def no_large_clique(rng: Random) -> Case:
    """An odd cycle, with up to two vertices joined to all others, needs one colour more than its cliques."""
    cycle = rng.choice((5, 7))
    n = cycle + rng.randint(0, 2)
    edges = [(v, v % cycle + 1) for v in range(1, cycle + 1)]
    return n, _shuffled(rng, n, edges + [(u, v) for v in range(cycle + 1, n + 1) for u in range(1, v)])


# Sudoku


def _solved(rng: Random, size: int) -> Grid:
    side = isqrt(size)

    def lines() -> list[int]:
        return [
            band * side + i for band in rng.sample(range(side), side) for i in rng.sample(range(side), side)
        ]

    digits, columns = rng.sample(range(1, size + 1), size), lines()
    return [[digits[(r % side * side + r // side + c) % size] for c in columns] for r in lines()]


def _with_clues(rng: Random, size: int, clues: int) -> Grid:
    solved, kept = _solved(rng, size), rng.sample(range(size * size), clues)
    return [[solved[r][c] * (r * size + c in kept) for c in range(size)] for r in range(size)]


@_family
def puzzles(rng: Random, size: int, least: int, most: int) -> Case | None:
    grid = _with_clues(rng, size, rng.randint(least, most))
    return (grid,) if len(oracles.sudokuCNF(grid)) < oracles.MOST_SOLUTIONS else None


@_family
def spoilt_puzzles(rng: Random) -> Case | None:
    """Clues at random, which clash at once or only later."""
    grid = [[0] * 4 for _ in range(4)]
    for place in rng.sample(range(16), rng.randint(2, 5)):
        grid[place // 4][place % 4] = rng.randint(1, 4)
    return (grid,) if not oracles.sudokuCNF(grid) or rng.random() < 0.5 else None
