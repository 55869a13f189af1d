"""Known wrong answers to the encoders exercise, each with its hint."""

from collections.abc import Callable
from itertools import combinations, count, product

from formula import CNF, And, Formula, Not, Or, Var

from grader.known import mistake
from reference import encoders
from reference.encoders import Edge
from specs.encoders.checks import value
from specs.encoders.variants import Pairs, binary, clues, coloured, first_fit, gate, houses, pairwise, sinz

Grid = list[list[int]]

COLLIDES = (
    "New variables must start at `first`. The problem may have variables that are not among the literals."
)
SIGNS = "The inputs are literals, so some may be negative. To say that one is false, negate it as it is."
NO_LITERALS = "What does your code do when there are no literals? Nothing then needs to be forbidden."
ONE_LITERAL = "What does your code do with a single literal? The first is then also the last."


def gates(
    f: Formula,
    numbers: dict[str, int],
    name: Callable[[int], int],
    clauses: Callable[[type, int, int, int], CNF] = gate,
) -> tuple[int, CNF]:
    """The root's literal and the clauses. `name` gives the variable for a gate at some depth."""
    cnf: CNF = []

    def literal(part: Formula, depth: int) -> int:
        if isinstance(part, Var):
            return numbers[part.name]
        if isinstance(part, Not):
            return -literal(part.arg, depth)
        out = name(depth)
        cnf.extend(clauses(type(part), out, literal(part.left, depth + 1), literal(part.right, depth + 1)))
        return out

    return literal(f, 0), cnf


def counting_from(first: int) -> Callable[[int], int]:
    fresh = count(first)
    return lambda depth: next(fresh)


@mistake(
    "tseitin", "Do two sibling gates get the same variable? A counter passed down is not passed back up."
)
def siblings_share(f: Formula) -> CNF:
    numbers = encoders.numbering(f)
    root, cnf = gates(f, numbers, lambda depth: len(numbers) + 1 + depth)
    return [*cnf, [root]]


@mistake("tseitin", "When the whole formula is a `Not`, the clause that asserts it must keep the minus sign.")
def root_loses_sign(f: Formula) -> CNF:
    root, cnf = gates(f, encoders.numbering(f), counting_from(len(encoders.names(f)) + 1))
    return [*cnf, [abs(root)]]


@mistake("tseitin", "The gates only give names to the parts. Is there a clause that says the whole is true?")
def root_not_asserted(f: Formula) -> CNF:
    return encoders.tseitin(f)[:-1]


@mistake("tseitin", "The gates' variables must start above all those of the formula.")
def gates_collide(f: Formula) -> CNF:
    root, cnf = gates(f, encoders.numbering(f), counting_from(len(encoders.names(f))))
    return [*cnf, [root]]


@mistake(
    "tseitin", "One direction of a gate is enough only if it is the right one. Under a `Not` it turns round."
)
def ignores_polarity(f: Formula) -> CNF:
    def forwards(kind: type, out: int, a: int, b: int) -> CNF:
        return [clause for clause in gate(kind, out, a, b) if -out in clause]

    root, cnf = gates(f, encoders.numbering(f), counting_from(len(encoders.names(f)) + 1), forwards)
    return [*cnf, [root]]


@mistake("tseitin", "Number the names in Python's string order, not in the order in which you meet them.")
def numbers_as_met(f: Formula) -> CNF:
    met = dict.fromkeys(repr(f).split("'")[1::2])
    root, cnf = gates(f, {name: i for i, name in enumerate(met, 1)}, counting_from(len(met) + 1))
    return [*cnf, [root]]


@mistake("tseitin", "Distributing `|` over `&` is exponential. Give each gate a variable of its own.")
def distributes(f: Formula) -> CNF:
    """It gives up early, so that the audit need not wait for it to run out of memory."""
    numbers = encoders.numbering(f)

    def clauses(part: Formula, sign: int) -> CNF:
        if isinstance(part, Var):
            return [[sign * numbers[part.name]]]
        if isinstance(part, Not):
            return clauses(part.arg, -sign)
        left, right = clauses(part.left, sign), clauses(part.right, sign)
        if len(left) * len(right) > 1000:
            raise OverflowError
        return left + right if isinstance(part, And) == (sign > 0) else [a + b for a in left for b in right]

    return clauses(f, 1)


def _differing(gap: Formula, named: Formula) -> Pairs | None:
    model, numbers = encoders.solve(encoders.tseitin(gap)), encoders.numbering(gap)
    return None if model is None else [(name, numbers[name] in model) for name in encoders.names(named)]


@mistake("equivalent", "The formulas can differ either way round: f true and g false, or g true and f false.")
def one_direction(f: Formula, g: Formula) -> Pairs | None:
    return _differing(And(f, Not(g)), And(f, g))


@mistake("equivalent", "The answer needs a value for the variables of both formulas.")
def names_of_f_only(f: Formula, g: Formula) -> Pairs | None:
    return _differing(Or(And(f, Not(g)), And(Not(f), g)), f)


@mistake("equivalent", "Two calls of tseitin give the same numbers to different things. Encode one formula.")
def joins_two_cnfs(f: Formula, g: Formula) -> Pairs | None:
    for one, other in (f, g), (g, f):
        if (model := encoders.solve(encoders.tseitin(one) + encoders.tseitin(Not(other)))) is not None:
            return [(name, v in model) for name, v in encoders.numbering(And(f, g)).items()]
    return None


@mistake("equivalent", "A truth table doubles with each variable. Ask a solver where they differ.", "time")
def truth_table(f: Formula, g: Formula) -> Pairs | None:
    names = sorted(encoders.names(And(f, g)))
    rows = (dict(zip(names, row, strict=True)) for row in product((False, True), repeat=len(names)))
    return next((list(row.items()) for row in rows if value(f, row) != value(g, row)), None)


@mistake("atMostOne", "A clause for each pair is quadratic. Let new variables sum up the literals so far.")
def every_pair(literals: list[int], first: int) -> CNF:
    return pairwise(literals)


@mistake(
    "atMostOne", "When you split the literals into groups, a last group of one still needs its commander."
)
def drops_group_of_one(literals: list[int], first: int) -> CNF:
    if len(literals) <= 3:
        return pairwise(literals)
    groups = {first + i // 3: literals[i : i + 3] for i in range(0, len(literals) - 1, 3)}
    cnf = [clause for chief, group in groups.items() for clause in pairwise([*group, -chief])]
    return cnf + drops_group_of_one(list(groups), first + len(groups))


@mistake("atMostOne", "At most one is not exactly one: all the literals may be false.")
def exactly_one(literals: list[int], first: int) -> CNF:
    return [literals, *encoders.atMostOne(literals, first)]


@mistake(
    "atMostOne", "Once a literal is true, that must be passed on to all the later ones, not only the next."
)
def only_neighbours(literals: list[int], first: int) -> CNF:
    return [[-a, -b] for a, b in zip(literals, literals[1:], strict=False)]


@mistake("atMostOne", COLLIDES)
def ladder_collides(literals: list[int], first: int) -> CNF:
    return encoders.atMostOne(literals, max(map(abs, literals), default=0) + 1)


@mistake("atMostOne", COLLIDES)
def bits_collide(literals: list[int], first: int) -> CNF:
    """Unlike the ladder, it needs no new variable for a single literal."""
    return binary(literals, max(map(abs, literals), default=0) + 1)


@mistake("atMostOne", SIGNS)
def ladder_drops_signs(literals: list[int], first: int) -> CNF:
    return encoders.atMostOne([abs(x) for x in literals], first)


@mistake("atMostOne", NO_LITERALS)
def ladder_needs_a_literal(literals: list[int], first: int) -> CNF:
    return sinz(literals, 1, first) if len(literals) != 1 else []


@mistake("atMostOne", ONE_LITERAL)
def ladder_needs_two(literals: list[int], first: int) -> CNF:
    return sinz(literals, 1, first) if literals else []


@mistake("atMostK", "A clause for each k + 1 of the literals is far too many. Count with new variables.")
def every_subset(literals: list[int], k: int, first: int) -> CNF:
    """Cut short, so that the audit need not wait for it to run out of memory."""
    return [[-x for x in subset] for subset in combinations(literals[:16], k + 1)]


@mistake("atMostK", "Is the last literal ever counted? It needs the clause that forbids an overflow too.")
def last_not_counted(literals: list[int], k: int, first: int) -> CNF:
    return encoders.atMostK(literals[:-1], k, first)


@mistake("atMostK", "The bound is one too low: exactly k true literals are allowed.")
def fewer_than_k(literals: list[int], k: int, first: int) -> CNF:
    return encoders.atMostK(literals, max(k - 1, 0), first)


@mistake("atMostK", COLLIDES)
def counter_collides(literals: list[int], k: int, first: int) -> CNF:
    return encoders.atMostK(literals, k, max(map(abs, literals), default=0) + 1)


@mistake("atMostK", SIGNS)
def counter_drops_signs(literals: list[int], k: int, first: int) -> CNF:
    return encoders.atMostK([abs(x) for x in literals], k, first)


@mistake("atMostK", "With k = 0 a counter has no digits. Every literal must then be false.")
def needs_a_digit(literals: list[int], k: int, first: int) -> CNF:
    return sinz(literals, k, first) if k < len(literals) else []


@mistake("atMostK", "When k is n or more, there is no output k + 1 to forbid, and nothing needs forbidding.")
def needs_an_excess(literals: list[int], k: int, first: int) -> CNF:
    return encoders.atMostK(literals, k, first) + [[literals[k], -literals[k]]]


@mistake(
    "atMostK",
    "The models are right, but propagation is weak. That is usual with counts in binary or modulo some "
    "number. Count in unary.",
)
def modulo_totalizer(literals: list[int], k: int, first: int) -> CNF:
    """A count is its remainder modulo 2, and its number of pairs in unary."""
    if not 0 < k < len(literals):
        return encoders.atMostK(literals, k, first)
    fresh, cnf = count(first), []

    def total(part: list[int]) -> tuple[int, list[int]]:
        if len(part) == 1:
            return part[0], []
        (a, left), (b, right) = total(part[: len(part) // 2]), total(part[len(part) // 2 :])
        odd, carry = next(fresh), next(fresh)
        pairs = [next(fresh) for _ in range(len(left) + len(right) + 1)]
        cnf.extend([[-a, carry, odd], [-b, carry, odd], [-a, -b, carry]])
        for i, j, c in product(range(len(left) + 1), range(len(right) + 1), (0, 1)):
            if i + j + c:
                cnf.append(
                    [*(-x for x in left[:i][-1:] + right[:j][-1:] + [carry] * c), pairs[i + j + c - 1]]
                )
        return odd, pairs

    odd, pairs = total(literals)
    cnf += [[-x] for x in pairs[k // 2 :]]
    return cnf if k % 2 else [*cnf, [-pairs[k // 2 - 1], -odd]]


@mistake("colouringCNF", "A vertex may not have two colours at once.")
def several_colours(n: int, edges: list[Edge], k: int) -> CNF:
    own = {tuple(clause) for clause in encoders.colouringCNF(n, [], k) if clause and clause[0] < 0}
    return [clause for clause in encoders.colouringCNF(n, edges, k) if tuple(clause) not in own]


@mistake(
    "colouringCNF", "Every vertex needs some colour. Without that, leaving all of them blank is a model."
)
def colour_is_optional(n: int, edges: list[Edge], k: int) -> CNF:
    return [clause for clause in encoders.colouringCNF(n, edges, k) if clause and clause[0] < 0]


@mistake("colouringCNF", "An edge may be listed with its larger end first, and only that way.")
def upward_edges_only(n: int, edges: list[Edge], k: int) -> CNF:
    return encoders.colouringCNF(n, [(u, v) for u, v in edges if u < v], k)


@mistake("colouringCNF", "The CNF must allow every proper colouring. Breaking symmetry belongs in chromatic.")
def fixes_first_colour(n: int, edges: list[Edge], k: int) -> CNF:
    return encoders.colouringCNF(n, edges, k) + [[1]] * (n * k > 0)


@mistake("chromatic", "A greedy colouring can take more colours than are needed. Ask whether fewer will do.")
def greedy(n: int, edges: list[Edge]) -> list[int]:
    return first_fit(n, edges, [*range(1, n + 1)])


@mistake(
    "chromatic", "A graph in which all vertices are joined needs n colours. Does your search get that far?"
)
def stops_before_n(n: int, edges: list[Edge]) -> list[int] | None:
    return next(filter(None, (coloured(n, edges, k) for k in range(1, n))), None) if n else []


@mistake("chromatic", "Colours run from 1 to k. Variable (v - 1) * k + k, taken modulo k, gives 0.")
def last_colour_is_zero(n: int, edges: list[Edge]) -> list[int]:
    colours = encoders.chromatic(n, edges)
    return [c % max(colours) for c in colours]


def sudoku(size: int, groups: list[list[int]]) -> CNF:
    """The rules, with these groups of cells as the houses."""
    choices = list(encoders.colourVariables(size * size, size).values())
    choices += [[cell * size + d for cell in group] for group in groups for d in range(1, size + 1)]
    return [clause for choice in choices for clause in encoders.exactlyOne(choice)]


@mistake(
    "sudokuCNF", "Each digit comes once in every row, every column and every box. Is one of these missing?"
)
def no_boxes(grid: Grid) -> CNF:
    return sudoku(len(grid), houses(len(grid))[: 2 * len(grid)]) + clues(grid)


@mistake("sudokuCNF", "The clues must be in the CNF too, each as a unit clause.")
def no_clues(grid: Grid) -> CNF:
    return sudoku(len(grid), houses(len(grid)))


@mistake("sudokuCNF", "Are rows and columns swapped? grid[r - 1][c - 1] is row r and column c.")
def transposed(grid: Grid) -> CNF:
    return encoders.sudokuCNF([list(column) for column in zip(*grid, strict=True)])


@mistake("sudokuCNF", "Forbidding repeats is not enough: every cell must also hold some digit.")
def blanks_stay_blank(grid: Grid) -> CNF:
    return [clause for clause in encoders.sudokuCNF(grid) if len(clause) <= 2]
