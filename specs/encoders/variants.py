"""Correct answers that are unlike the reference, and answers that do no work."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations, count, product
from math import isqrt

from formula import CNF, And, Formula, Not, Or, Var

from grader.known import lazy, variant
from reference import encoders
from reference.encoders import Edge

Pairs = list[tuple[str, bool]]


def gate(kind: type, out: int, a: int, b: int) -> CNF:
    return [[-out, a], [-out, b], [out, -a, -b]] if kind is And else [[out, -a], [out, -b], [-out, a, b]]


def pairwise(literals: list[int]) -> CNF:
    return [[-a, -b] for a, b in combinations(literals, 2)]


def first_fit(n: int, edges: list[Edge], order: list[int]) -> list[int]:
    colours = [0] * n
    for v in order:
        taken = {colours[u - 1] for edge in edges if v in edge for u in edge}
        colours[v - 1] = next(c for c in count(1) if c not in taken)
    return colours


def coloured(n: int, edges: list[Edge], k: int) -> list[int] | None:
    model = encoders.solve(encoders.colouringCNF(n, edges, k))
    return None if model is None else [(x - 1) % k + 1 for x in sorted(model) if 0 < x <= n * k]


def houses(size: int) -> list[list[int]]:
    """The rows, the columns and the boxes, as lists of cells that are numbered from 0."""
    side, cells = isqrt(size), range(size * size)
    keys = [(cell // size, cell % size, cell // size // side * side + cell % size // side) for cell in cells]
    return [[cell for cell in cells if keys[cell][kind] == i] for kind in range(3) for i in range(size)]


def clues(grid: list[list[int]]) -> CNF:
    return [[cell * len(grid) + d] for cell, d in enumerate(d for row in grid for d in row) if d]


@variant("tseitin")
def plaisted_greenbaum(f: Formula) -> CNF:
    numbers, cnf = encoders.numbering(f), []
    fresh = count(len(numbers) + 1)

    def implying(part: Formula, sign: int) -> int:
        if isinstance(part, Var):
            return sign * numbers[part.name]
        if isinstance(part, Not):
            return implying(part.arg, -sign)
        out, a, b = next(fresh), implying(part.left, sign), implying(part.right, sign)
        cnf.extend([[-out, a], [-out, b]] if isinstance(part, And) == (sign > 0) else [[-out, a, b]])
        return out

    return [[implying(f, 1)], *cnf]


@variant("tseitin")
def variable_for_every_distinct_node(f: Formula) -> CNF:
    numbers, fresh, cnf = encoders.numbering(f), count(1000, 7), []

    @cache
    def name(part: Formula) -> int:
        out = next(fresh)
        if isinstance(part, And | Or):
            cnf.extend(gate(type(part), out, name(part.left), name(part.right)))
        else:
            same = numbers[part.name] if isinstance(part, Var) else -name(part.arg)
            cnf.extend(gate(And, out, same, same))
        return out

    return [[name(f)], *cnf]


@variant("equivalent")
def each_direction(f: Formula, g: Formula) -> Pairs | None:
    for gap in And(f, Not(g)), And(g, Not(f)):
        if (model := encoders.solve(encoders.tseitin(gap))) is not None:
            return [(name, -v not in model) for name, v in reversed(encoders.numbering(gap).items())]
    return None


@variant("atMostOne")
def commander(literals: list[int], first: int) -> CNF:
    if len(literals) <= 3:
        return pairwise(literals)
    groups = {first + i // 3: literals[i : i + 3] for i in range(0, len(literals), 3)}
    cnf = commander(list(groups), first + len(groups))
    for chief, group in groups.items():
        cnf += [*pairwise([*group, -chief]), [-chief, *group]]
    return cnf


@variant("atMostOne")
def binary(literals: list[int], first: int) -> CNF:
    bits = range((len(literals) - 1).bit_length())
    return [[-x, (first + b) * (1 if i >> b & 1 else -1)] for i, x in enumerate(literals) for b in bits]


@variant("atMostOne")
def rows_and_columns(literals: list[int], first: int) -> CNF:
    side = isqrt(len(literals)) + 1
    cnf = [
        [-x, line] for i, x in enumerate(literals) for line in (first + i // side, first + side + i % side)
    ]
    return cnf + pairwise([*range(first, first + side)]) + pairwise([*range(first + side, first + 2 * side)])


@variant("atMostOne")
def totalizer_for_one(literals: list[int], first: int) -> CNF:
    return totalizer(literals, 1, first)


def sinz(literals: list[int], k: int, first: int) -> CNF:
    """The sequential counter as it is published, for n > 1 and k > 0."""
    s = [[first + i * k + j for j in range(k)] for i in range(len(literals) - 1)]
    cnf = [[-literals[0], s[0][0]], *([-x] for x in s[0][1:]), [-literals[-1], -s[-1][-1]]]
    for x, old, new in zip(literals[1:], s, s[1:], strict=False):
        cnf += [[-x, new[0]], [-x, -old[-1]], *([-old[j], new[j]] for j in range(k))]
        cnf += [[-x, -old[j - 1], new[j]] for j in range(1, k)]
    return cnf


@variant("atMostK")
def sequential(literals: list[int], k: int, first: int) -> CNF:
    return [] if k >= len(literals) else sinz(literals, k, first) if k else [[-x] for x in literals]


@variant("atMostK")
def totalizer(literals: list[int], k: int, first: int) -> CNF:
    fresh, cnf = count(first), []

    def total(part: list[int]) -> list[int]:
        if len(part) < 2:
            return part
        left, right = total(part[: len(part) // 2]), total(part[len(part) // 2 :])
        out = [next(fresh) for _ in part[: k + 1]]
        for i, j in product(range(len(left) + 1), range(len(right) + 1)):
            if 0 < i + j <= len(out):
                cnf.append([*(-x for x in left[:i][-1:] + right[:j][-1:]), out[i + j - 1]])
            if i + j < len(out):
                cnf.append([*left[i : i + 1], *right[j : j + 1], -out[i + j]])
        return out

    return [[-x] for x in total(literals)[k:]] + cnf


def _bitonic(size: int) -> Iterator[tuple[int, int]]:
    for stage in range(1, size.bit_length()):
        for mask in [2**stage - 1, *(2**step for step in reversed(range(stage - 1)))]:
            yield from ((i, i ^ mask) for i in range(size) if i < i ^ mask)


@variant("atMostK")
def sorting_network(literals: list[int], k: int, first: int) -> CNF:
    """Padded to a power of two, with both directions of each gate: as large as such an encoding gets."""
    size = 1 << (len(literals) - 1).bit_length()
    wires, fresh, cnf = literals + [first] * (size - len(literals)), count(first + 1), [[-first]]
    for i, j in _bitonic(size):
        high, low = next(fresh), next(fresh)
        cnf += gate(Or, high, wires[i], wires[j]) + gate(And, low, wires[i], wires[j])
        wires[i], wires[j] = high, low
    return cnf + [[-x] for x in wires[k : k + 1]]


@variant("colouringCNF")
def ladder_for_each_vertex(n: int, edges: list[Edge], k: int) -> CNF:
    cnf = [[-(u - 1) * k - c, -(v - 1) * k - c] for u, v in set(edges) for c in range(1, k + 1)]
    for v, colours in encoders.colourVariables(n, k).items():
        cnf += [colours, *encoders.atMostOne(colours, n * k + v * (k + 1))]
    return cnf


@variant("chromatic")
def downwards_from_greedy(n: int, edges: list[Edge]) -> list[int]:
    best = first_fit(n, edges, [*range(1, n + 1)])
    while best and (better := coloured(n, edges, max(best) - 1)):
        best = better
    return best


@variant("chromatic")
def every_colouring_in_turn(n: int, edges: list[Edge]) -> list[int]:
    """Brute force on the small graphs, to show that their time limits allow it."""
    if n > 9:
        return encoders.chromatic(n, edges)
    every = (colours for k in range(n + 1) for colours in product(range(1, k + 1), repeat=n))
    return next(list(each) for each in every if all(each[u - 1] != each[v - 1] for u, v in edges))


@variant("sudokuCNF")
def fewest_kinds_of_clause(grid: list[list[int]]) -> CNF:
    """Some digit in each cell, and none twice in a house. The rest follows, though not by propagation."""
    size = len(grid)
    cnf = clues(grid) + list(encoders.colourVariables(size * size, size).values())
    for house, d in product(houses(size), range(1, size + 1)):
        cnf += pairwise([cell * size + d for cell in house])
    return cnf


@variant("sudokuCNF")
def as_a_graph(grid: list[list[int]]) -> CNF:
    edges = {(a + 1, b + 1) for house in houses(len(grid)) for a, b in combinations(house, 2)}
    return ladder_for_each_vertex(len(grid) ** 2, sorted(edges), len(grid)) + clues(grid)


@lazy("tseitin")
def every_variable_true(f: Formula) -> CNF:
    return [[v] for v in encoders.numbering(f).values()]


@lazy("equivalent")
def all_false_unless_equal(f: Formula, g: Formula) -> Pairs | None:
    return None if f == g else [(name, False) for name in encoders.numbering(And(f, g))]


@lazy("atMostOne")
def not_all(literals: list[int], first: int) -> CNF:
    return [[-x for x in literals]]


@lazy("atMostK")
def none_at_all(literals: list[int], k: int, first: int) -> CNF:
    return [[-x] for x in literals]


@lazy("chromatic")
def a_colour_each(n: int, edges: list[Edge]) -> list[int]:
    return [*range(1, n + 1)]


@lazy("sudokuCNF")
def only_the_clues(grid: list[list[int]]) -> CNF:
    return clues(grid)
