"""The contracts of `encoders`. They judge what a CNF means and how it propagates, never how it is built."""

from collections.abc import Iterator
from itertools import combinations
from math import isqrt
from random import Random

from formula import CNF, And, Formula, Not, Or, Var, readF

from grader.kit import Wrong, contract, require, show
from specs.common.encoding import Encoding, Row

Edge = tuple[int, int]
Grid = list[list[int]]
Pairs = list[tuple[str, bool]]

EVERY_ROW = 8  # Up to so many literals, every assignment of them is tried.


def notation(text: str) -> Formula:
    """How examples write a formula."""
    return readF(text)


def unseen(answer: object) -> None:
    """Encodings of one idea look nothing alike, so hints go by where and how an answer fails."""


# Formulas


def value(f: Formula, values: dict[str, bool]) -> bool:
    match f:
        case Var(name):
            return values[name]
        case Not(arg):
            return not value(arg, values)
        case And(left, right):
            return value(left, values) and value(right, values)
        case Or(left, right):
            return value(left, values) or value(right, values)


def spelled(values: dict[str, bool]) -> str:
    if len(values) > 8:
        return f"just {show([name for name in values if values[name]])} true"
    return ", ".join(f"{name} = {values[name]}" for name in values)


@contract(essence=unseen)
def tseitin(f: Formula, *, answer: CNF, expected: tuple[list[str], int, list[list[int]] | None]) -> None:
    names, nodes, rows = expected

    def values(row: Row) -> dict[str, bool]:
        return {name: number in row for number, name in enumerate(names, 1)}

    encoding = Encoding(answer, range(1, len(names) + 1))
    encoding.require_size(20 * nodes)
    encoding.require_condition(lambda row: value(f, values(row)), rows, lambda row: spelled(values(row)))


@contract(essence=lambda answer: answer is None)
def equivalent(
    f: Formula, g: Formula, *, answer: Pairs | None, expected: tuple[list[str], Pairs | None]
) -> None:
    names, difference = expected
    if answer is None:
        require(difference is None, f"The formulas differ, with {spelled(dict(difference or []))}.")
        return
    require(difference is not None, "The formulas are equivalent, so the answer must be None.")
    given = [name for name, _ in answer]
    require(sorted(given) == names, f"The answer must name each of {show(names)} once, not {show(given)}.")
    if (both := value(f, dict(answer))) == value(g, dict(answer)):
        raise Wrong(f"With {spelled(dict(answer))}, both formulas are {both}.")


# Counting


def countable(literals: list[int], k: int, first: int) -> bool:
    variables = set(map(abs, literals))
    return len(variables) == len(literals) and all(0 < v < first for v in variables) and k >= 0 < first


def groups(literals: list[int], size: int) -> list[list[int]]:
    """Ways to choose so many of the literals: all if they are few, or each run and some at random."""
    if len(literals) <= EVERY_ROW or not 0 < size < len(literals):
        return list(map(list, combinations(literals, size)))
    rng, twice = Random(size), literals * 2
    return [twice[i : i + size] for i in range(len(literals))] + [
        rng.sample(literals, size) for _ in range(30)
    ]


def rows_near(literals: list[int], k: int) -> list[set[int]] | None:
    if len(literals) <= EVERY_ROW:
        return None
    chosen = [
        set(group)
        for size in sorted({0, k // 2, k, k + 1, len(literals)})
        for group in groups(literals, size)
    ]
    return [{x if x in group else -x for x in literals} for group in chosen]


def others_false(literals: list[int], k: int) -> Iterator[tuple[list[int], list[int]]]:
    return ((group, [-x for x in literals if x not in group]) for group in groups(literals, k))


def true_ones(literals: list[int], row: Row) -> str:
    true = [x for x in literals if x in row]
    return f"just {show(true)} of the literals true" if true else "all the literals false"


@contract(valid=lambda literals, first: countable(literals, 1, first), essence=unseen)
def atMostOne(literals: list[int], first: int, *, answer: CNF) -> None:
    encoding = Encoding(answer, map(abs, literals), first)
    encoding.require_size(40 * (len(literals) + 1))
    encoding.require_condition(
        lambda row: len(row.intersection(literals)) <= 1,
        rows_near(literals, 1),
        lambda row: true_ones(literals, row),
    )
    encoding.require_propagation(others_false(literals, 1))


@contract(valid=countable, essence=unseen)
def atMostK(literals: list[int], k: int, first: int, *, answer: CNF) -> None:
    n = len(literals)
    encoding = Encoding(answer, map(abs, literals), first)
    encoding.require_size(20 * (n + 1) * (k + 1 + n.bit_length() ** 2))
    encoding.require_condition(
        lambda row: len(row.intersection(literals)) <= k,
        rows_near(literals, k),
        lambda row: true_ones(literals, row),
    )
    encoding.require_propagation(others_false(literals, k))


# Colouring and sudoku


def is_graph(n: int, edges: list[Edge], k: int = 0) -> bool:
    return n >= 0 <= k and all(u != v and 1 <= u <= n and 1 <= v <= n for u, v in edges)


def choices(row: Row, places: int, k: int) -> list[list[int]]:
    """The colours of each vertex, or the digits of each cell."""
    return [[c for c in range(1, k + 1) if place * k + c in row] for place in range(places)]


def variables(chosen: list[int], k: int) -> list[int]:
    return [place * k + c for place, c in enumerate(chosen)]


def clash(edges: list[Edge], colours: list[int]) -> str:
    same = [(u, v) for u, v in edges if colours[u - 1] == colours[v - 1]]
    return f"the edge {same[0]} has colour {colours[same[0][0] - 1]} at both ends" if same else ""


@contract(valid=is_graph, essence=unseen)
def colouringCNF(n: int, edges: list[Edge], k: int, *, answer: CNF, expected: list[list[int]]) -> None:
    def fault(row: Row) -> str:
        chosen = choices(row, n, k)
        for v, colours in enumerate(chosen, 1):
            if len(colours) != 1:
                return f"vertex {v} has {f'the colours {colours}' if colours else 'no colour'}"
        return clash(edges, [colour for [colour] in chosen])

    def describe(row: Row) -> str:
        if why := fault(row):
            return f"an assignment in which {why}"
        return f"the colouring {show([colour for [colour] in choices(row, n, k)])}"

    Encoding(answer, range(1, n * k + 1)).require_condition(lambda row: not fault(row), expected, describe)


@contract(valid=is_graph, essence=lambda answer: len(set(answer)))
def chromatic(n: int, edges: list[Edge], *, answer: list[int], expected: list[int]) -> None:
    require(
        len(answer) == n, f"The answer's length is {len(answer)}. It needs a colour for each of {n} vertices."
    )
    require(min(answer, default=1) >= 1, "Colours are numbered from 1.")
    require(not clash(edges, answer), f"The colouring is not proper: {clash(edges, answer)}.")
    fewest = max(expected, default=0)
    require(
        max(answer, default=0) <= fewest,
        f"The answer has a colour above {fewest}, but {show(expected)} shows that none is needed.",
    )


def is_grid(grid: Grid) -> bool:
    size = len(grid)
    return size in (4, 9) and all(len(row) == size and all(0 <= d <= size for d in row) for row in grid)


@contract(valid=is_grid, essence=unseen)
def sudokuCNF(grid: Grid, *, answer: CNF, expected: list[list[int]]) -> None:
    size, side = len(grid), isqrt(len(grid))

    def fault(row: Row) -> str:
        seen = set()
        for place, digits in enumerate(choices(row, size * size, size)):
            r, c = divmod(place, size)
            cell = f"row {r + 1}, column {c + 1}"
            if len(digits) != 1 or grid[r][c] not in (0, *digits):
                clue = f", where the clue is {grid[r][c]}" if grid[r][c] else ""
                return f"{cell} holds {' and '.join(map(str, digits)) or 'no digit'}{clue}"
            for house in ("row", r), ("column", c), ("box", r // side * side + c // side):
                if (house, digits[0]) in seen:
                    return f"the {digits[0]} in {cell} is the second in its {house[0]}"
                seen.add((house, digits[0]))
        return ""

    def describe(row: Row) -> str:
        if why := fault(row):
            return f"a grid in which {why}"
        digits = "".join(str(digit) for [digit] in choices(row, size * size, size))
        return f"the solution {' '.join(digits[i : i + size] for i in range(0, size * size, size))}"

    rows = [variables(solution, size) for solution in expected]
    Encoding(answer, range(1, size**3 + 1)).require_condition(lambda row: not fault(row), rows, describe)
