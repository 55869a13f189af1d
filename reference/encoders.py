"""Encodings into CNF: formulas, counting, graph colouring and sudoku."""

from itertools import combinations, count, product
from math import isqrt

from formula import CNF, And, Formula, Not, Or, Var
from pysat.solvers import Minisat22

Edge = tuple[int, int]


def names(f: Formula) -> set[str]:
    match f:
        case Var(name):
            return {name}
        case Not(arg):
            return names(arg)
        case And(left, right) | Or(left, right):
            return names(left) | names(right)


def numbering(f: Formula) -> dict[str, int]:
    return {name: number for number, name in enumerate(sorted(names(f)), 1)}


def tseitin(f: Formula) -> CNF:
    """A CNF of linear size that encodes f. Its names, sorted, are variables 1, 2, ..."""
    numbers = numbering(f)
    fresh = count(len(numbers) + 1)
    cnf: CNF = []

    def conjunction(a: int, b: int) -> int:
        gate = next(fresh)
        cnf.extend([[-gate, a], [-gate, b], [gate, -a, -b]])  # gate <-> a & b
        return gate

    def literal(part: Formula) -> int:
        """A literal that is true exactly if this part is."""
        match part:
            case Var(name):
                return numbers[name]
            case Not(arg):
                return -literal(arg)
            case And(left, right):
                return conjunction(literal(left), literal(right))
            case Or(left, right):
                return -conjunction(-literal(left), -literal(right))  # a | b = !(!a & !b)

    root = literal(f)
    return [*cnf, [root]]


def solve(cnf: CNF) -> set[int] | None:
    """The literals of a model, or None."""
    with Minisat22(cnf) as solver:
        return set(solver.get_model()) if solver.solve() else None


def equivalent(f: Formula, g: Formula) -> list[tuple[str, bool]] | None:
    """None if f and g always agree, or else a value for each of their variables on which they differ."""
    miter = Or(And(f, Not(g)), And(Not(f), g))
    model = solve(tseitin(miter))
    if model is None:
        return None
    return [(name, number in model) for name, number in numbering(miter).items()]


def atMostOne(literals: list[int], first: int) -> CNF:
    """At most one of the literals is true, in linear size. New variables start at first."""
    cnf = []
    for before, literal in enumerate(literals, first):
        after = before + 1  # These two say: a literal was true before this one, and up to this one.
        cnf += [[-before, -literal], [-before, after], [-literal, after]]
    return cnf


def atMostK(literals: list[int], k: int, first: int) -> CNF:
    """At most k of the literals are true, in size O(nk) or O(n log² n). New variables start at first."""
    fresh = count(first)

    def counter() -> list[int]:
        """A number in unary: its variable j says that at least j literals are true so far."""
        return [next(fresh) for _ in range(k + 1)]

    before = counter()
    cnf = [[before[0]]]
    for literal in literals:
        after = counter()
        cnf += [[-old, new] for old, new in zip(before, after, strict=True)]  # The count never falls,
        cnf += [[-literal, -before[j], after[j + 1]] for j in range(k)]  # a true literal raises it,
        cnf.append([-literal, -before[k]])  # and it may not pass k.
        before = after
    return cnf


def exactlyOne(literals: list[int]) -> CNF:
    """Pair by pair, which is small enough for a few colours or nine digits."""
    return [literals, *([-a, -b] for a, b in combinations(literals, 2))]


def colourVariables(n: int, k: int) -> dict[int, list[int]]:
    """For each vertex, its variables for the colours 1..k."""
    return {v: [(v - 1) * k + c for c in range(1, k + 1)] for v in range(1, n + 1)}


def colouringCNF(n: int, edges: list[Edge], k: int) -> CNF:
    """Encodes the proper colourings of vertices 1..n. Vertex v in colour c is variable (v - 1) * k + c."""
    colours = colourVariables(n, k)
    cnf = [clause for choices in colours.values() for clause in exactlyOne(choices)]
    return cnf + [[-a, -b] for u, v in edges for a, b in zip(colours[u], colours[v], strict=True)]


def chromatic(n: int, edges: list[Edge]) -> list[int]:
    """The colours of vertices 1..n, numbered from 1, in a proper colouring with as few as possible."""
    for k in range(n + 1):
        colours = colourVariables(n, k)
        # Colours can be renamed in the order in which they appear, so vertex v needs none above v.
        renamed = [[-x] for v, choices in colours.items() for x in choices[v:]]
        model = solve(colouringCNF(n, edges, k) + renamed)
        if model is not None:
            break
    assert model is not None  # n colours are always enough.
    return [c for choices in colours.values() for c, x in enumerate(choices, 1) if x in model]


def sudokuCNF(grid: list[list[int]]) -> CNF:
    """Encodes the solutions of an N×N grid, in which 0 is a blank.

    Digit d in row r and column c, all counted from 1, is variable ((r - 1) * N + c - 1) * N + d.
    """
    size, side = len(grid), isqrt(len(grid))
    places, digits = range(size), range(1, size + 1)
    cells = list(product(places, places))

    def has(row: int, column: int, digit: int) -> int:
        return (row * size + column) * size + digit

    rows = [[(r, c) for c in places] for r in places]
    columns = [[(r, c) for r in places] for c in places]
    boxes = [[(r, c) for r, c in cells if r // side * side + c // side == box] for box in places]
    choices = [[has(r, c, d) for d in digits] for r, c in cells]
    choices += [[has(r, c, d) for r, c in house] for house in rows + columns + boxes for d in digits]
    clues = [[has(r, c, grid[r][c])] for r, c in cells if grid[r][c]]
    return clues + [clause for choice in choices for clause in exactlyOne(choice)]
