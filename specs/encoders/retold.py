"""Mistakes of mistakes.py, written a second way."""

from itertools import combinations, count, product

from formula import CNF, Formula, Not, Or, Var

from grader.known import retold
from reference import encoders
from reference.encoders import Edge
from specs.encoders import variants
from specs.encoders.variants import Pairs, binary, commander, gate, pairwise, sorting_network, totalizer

Grid = list[list[int]]


@retold("siblings_share")
def counter_by_value(f: Formula) -> CNF:
    numbers = encoders.numbering(f)

    def encode(part: Formula, free: int) -> tuple[int, CNF]:
        if isinstance(part, Var):
            return numbers[part.name], []
        if isinstance(part, Not):
            literal, cnf = encode(part.arg, free)
            return -literal, cnf
        (a, left), (b, right) = encode(part.left, free + 1), encode(part.right, free + 1)
        return free, left + right + gate(type(part), free, a, b)

    root, cnf = encode(f, len(numbers) + 1)
    return [[root], *cnf]


@retold("root_loses_sign")
def asserts_last_gate(f: Formula) -> CNF:
    while isinstance(f, Not):
        f = f.arg
    return variants.plaisted_greenbaum(f)


@retold("root_not_asserted")
def definitions_only(f: Formula) -> CNF:
    return variants.variable_for_every_distinct_node(f)[1:]


@retold("one_direction")
def tests_implication(f: Formula, g: Formula) -> Pairs | None:
    return encoders.equivalent(Or(Not(f), g), Or(f, Not(f)))


@retold("names_of_f_only")
def filters_the_pairs(f: Formula, g: Formula) -> Pairs | None:
    pairs = variants.each_direction(f, g)
    return pairs and [pair for pair in pairs if pair[0] in encoders.names(f)]


@retold("every_pair")
def each_against_the_others(literals: list[int], first: int) -> CNF:
    return [[-x, -y] for i, x in enumerate(literals) for y in literals[:i]]


@retold("drops_group_of_one")
def skips_short_group(literals: list[int], first: int) -> CNF:
    cnf: CNF = []
    fresh = count(first)
    while len(literals) > 3:
        groups = [group for i in range(0, len(literals), 3) if len(group := literals[i : i + 3]) > 1]
        literals = [next(fresh) for _ in groups]
        for chief, group in zip(literals, groups, strict=True):
            cnf += [*pairwise(group), *([-x, chief] for x in group), [-chief, *group]]
    return cnf + pairwise(literals)


@retold("exactly_one")
def commander_and_a_clause(literals: list[int], first: int) -> CNF:
    return [*commander(literals, first), literals]


@retold("ladder_collides")
def counter_above_the_literals(literals: list[int], first: int) -> CNF:
    return variants.sequential(literals, 1, 1 + max([0, *literals, *(-x for x in literals)]))


@retold("ladder_drops_signs")
def commander_of_variables(literals: list[int], first: int) -> CNF:
    return commander(list(map(abs, literals)), first)


@retold("ladder_needs_a_literal")
def starts_from_the_first(literals: list[int], first: int) -> CNF:
    return binary([literals[0], *literals[1:]], first)


@retold("every_subset")
def one_false_in_each_subset(literals: list[int], k: int, first: int) -> CNF:
    return list(map(list, combinations([-x for x in literals[-16:]], k + 1)))


@retold("last_not_counted")
def loop_ends_early(literals: list[int], k: int, first: int) -> CNF:
    return totalizer([literals[i] for i in range(len(literals) - 1)], k, first)


@retold("fewer_than_k")
def forbids_output_k(literals: list[int], k: int, first: int) -> CNF:
    return sorting_network(literals, k - 1 if k else 0, first)


@retold("counter_collides")
def totalizer_collides(literals: list[int], k: int, first: int) -> CNF:
    return totalizer(literals, k, 1 + max([0, *map(abs, literals)]))


@retold("several_colours")
def two_kinds_of_clause(n: int, edges: list[Edge], k: int) -> CNF:
    apart = [[-(u - 1) * k - c, -(v - 1) * k - c] for u, v in edges for c in range(1, k + 1)]
    return apart + [[v * k + c for c in range(1, k + 1)] for v in range(n)]


@retold("upward_edges_only")
def looks_up_each_pair(n: int, edges: list[Edge], k: int) -> CNF:
    return variants.ladder_for_each_vertex(n, [e for e in combinations(range(1, n + 1), 2) if e in edges], k)


@retold("greedy")
def one_colour_at_a_time(n: int, edges: list[Edge]) -> list[int]:
    colours: dict[int, int] = {}
    for c, v in product(range(1, n + 1), repeat=2):
        if v not in colours and all(colours.get(u) != c for edge in edges if v in edge for u in edge):
            colours[v] = c
    return [colours[v] for v in range(1, n + 1)]


@retold("last_colour_is_zero")
def counts_from_zero(n: int, edges: list[Edge]) -> list[int]:
    return [c - 1 for c in variants.downwards_from_greedy(n, edges)]


@retold("no_boxes")
def latin_square(grid: Grid) -> CNF:
    size = len(grid)
    edges = [
        (a + 1, b + 1)
        for a, b in combinations(range(size**2), 2)
        if a // size == b // size or (a - b) % size == 0
    ]
    return encoders.colouringCNF(size**2, edges, size) + variants.clues(grid)


@retold("no_clues")
def rules_alone(grid: Grid) -> CNF:
    return variants.fewest_kinds_of_clause([[0] * len(grid) for _ in grid])
