"""The inputs of `sat`, each family aimed at one difficulty. A case is a tuple of arguments."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import permutations, product
from random import Random
from string import ascii_lowercase
from typing import Any

from formula import CNF, And, Formula, Not, Or, Var, queensCNF, queensFormula, readF
from hypothesis import strategies as st

from grader.kit import Named

# In Python's order, capitals come first and x10 comes before x2.
AWKWARD_NAMES = [
    "a",
    "b",
    "z",
    "A",
    "B",
    "Z",
    "x1",
    "x2",
    "x10",
    "x9",
    "ab",
    "aB",
    "ba",
    "Rain",
    "rain",
    "p_1",
]
# Distribution can multiply clauses, so a formula is kept only if its CNF is modest.
_MOST_CLAUSES = 48

Formulas = st.SearchStrategy[tuple[Formula]]
Cnfs = st.SearchStrategy[tuple[CNF]]


def _uniform(build: Callable[[Random], Any]) -> st.SearchStrategy[Any]:
    """Hypothesis favours simple choices, and these families are hard only when the choices are uniform."""
    return st.randoms(use_true_random=True).map(lambda random: (build(random),))


# Tables


def small_tables(length: int = 4) -> Iterator[tuple[Any, ...]]:
    for size in range(1, length + 1):
        for keys in permutations(range(1, size + 1)):
            yield from ((key, [(each, (each + size) % 5) for each in keys]) for key in keys)


@st.composite
def _tables(draw: st.DrawFn, length: int) -> tuple[Any, ...]:
    atoms = st.integers(-3, 9) | st.sampled_from([*AWKWARD_NAMES, "", 1000, 70_000])
    keys = draw(st.lists(atoms, min_size=1, max_size=length, unique=True))
    if isinstance(keys[0], int) and draw(st.booleans()):
        keys.append(str(keys[0]))
    values = atoms | st.sampled_from([*keys, 0, False, True, None])
    return draw(st.sampled_from(keys)), [(key, draw(values)) for key in keys]


def tables(length: int = 8) -> st.SearchStrategy[tuple[Any, ...]]:
    """Keys of mixed types, values that are also keys, and values that count as false."""
    return _tables(length)


# Formulas


@cache
def _of_size(nodes: int, names: str) -> list[Formula]:
    if nodes == 1:
        return [Var(name) for name in names]
    return [Not(f) for f in _of_size(nodes - 1, names)] + [
        join(left, right)
        for cut in range(1, nodes - 1)
        for left, right in product(_of_size(cut, names), _of_size(nodes - 1 - cut, names))
        for join in (And, Or)
    ]


def _relabelled(f: Formula, names: Iterator[str]) -> Formula:
    if isinstance(f, Var):
        return Var(next(names))
    if isinstance(f, Not):
        return Not(_relabelled(f.arg, names))
    return type(f)(_relabelled(f.left, names), _relabelled(f.right, names))


def small_formulas(nodes: int = 7, repeating: int = 5) -> Iterator[tuple[Formula]]:
    """Every shape up to `nodes`, with different variables; and everything over a and b up to `repeating`."""
    for size in range(1, nodes + 1):
        yield from ((_relabelled(shape, iter(ascii_lowercase)),) for shape in _of_size(size, "a"))
    for size in range(1, repeating + 1):
        yield from ((f,) for f in _of_size(size, "ab"))


def _clause_count(f: Formula, positive: bool = True) -> int:
    if isinstance(f, Var):
        return 1
    if isinstance(f, Not):
        return _clause_count(f.arg, not positive)
    left, right = _clause_count(f.left, positive), _clause_count(f.right, positive)
    return left + right if isinstance(f, And) == positive else left * right


def _joined(random: Random, parts: Sequence[Formula], join: Callable[[Formula, Formula], Formula]) -> Formula:
    """The parts in order, nested to the left, to the right or any way."""
    style = random.choice(["left", "right", "any", "any"])

    def nest(parts: Sequence[Formula]) -> Formula:
        if len(parts) == 1:
            return parts[0]
        cut = {"left": len(parts) - 1, "right": 1}.get(style) or random.randrange(1, len(parts))
        return join(nest(parts[:cut]), nest(parts[cut:]))

    return nest(parts)


def _names(random: Random, count: int, awkward: bool) -> list[str]:
    if not awkward:
        return list(ascii_lowercase[:count])
    return random.sample([*AWKWARD_NAMES, *(f"v{n}" for n in range(count - 12))], count)


def formulas(
    leaves: int = 8, variables: int = 5, negation: float = 0.3, awkward: bool = False, nnf: bool = False
) -> Formulas:
    """Between half of `leaves` and all. Each node is negated with chance `negation`, again and again."""

    def build(random: Random) -> Formula:
        def negated(f: Formula) -> Formula:
            for _ in range(isinstance(f, Var) if nnf else 6):
                if random.random() >= negation:
                    break
                f = Not(f)
            return f

        names = _names(random, variables, awkward)
        parts = [negated(Var(random.choice(names))) for _ in range(random.randint((leaves + 1) // 2, leaves))]
        joins: list[Callable[[Formula, Formula], Formula]] = [And, Or]
        return _joined(random, parts, lambda left, right: negated(random.choice(joins)(left, right)))

    return _uniform(build)


def modest_formulas(
    leaves: int = 8, variables: int = 5, negation: float = 0.3, awkward: bool = False, nnf: bool = False
) -> Formulas:
    """Formulas whose CNF stays small."""
    drawn = formulas(leaves, variables, negation, awkward, nnf)
    return drawn.filter(lambda case: _clause_count(case[0]) <= _MOST_CLAUSES)


def _in_cnf(f: Formula, under_or: bool = False) -> bool:
    if isinstance(f, And | Or):
        inner = isinstance(f, Or)
        return (inner or not under_or) and _in_cnf(f.left, inner) and _in_cnf(f.right, inner)
    return isinstance(f.arg if isinstance(f, Not) else f, Var)


def small_cnf_formulas(nodes: int = 8, repeating: int = 5) -> Iterator[tuple[Formula]]:
    return (case for case in small_formulas(nodes, repeating) if _in_cnf(case[0]))


def cnf_formulas(clauses: int = 5, width: int = 4, variables: int = 6, awkward: bool = False) -> Formulas:
    def build(random: Random) -> Formula:
        names = _names(random, variables, awkward)
        literals: list[Formula] = [*map(Var, names), *(Not(Var(name)) for name in names)]
        rows = [
            random.choices(literals, k=random.randint(1, width)) for _ in range(random.randint(2, clauses))
        ]
        return _joined(random, [_joined(random, row, Or) for row in rows], And)

    return _uniform(build)


def wide_formulas(variables: int = 32, queens: int = 4) -> Iterator[Named]:
    """Few models among very many rows. The second formula is not in CNF, and leaves a variable free."""
    yield Named((queensFormula(queens),), f"queensFormula({queens})")
    chain = " & ".join(f"!(x{n} & !x{n + 1})" for n in range(1, variables))
    text = f"{chain} & (y | x1)"
    yield Named((readF(text),), f"readF({text!r})")


# CNFs


def small_cnfs(variables: int = 2, width: int = 2, clauses: int = 2) -> Iterator[tuple[CNF]]:
    literals = [sign * variable for variable in range(1, variables + 1) for sign in (1, -1)]
    rows = [row for size in range(width + 1) for row in product(literals, repeat=size)]
    for size in range(clauses + 1):
        yield from (([list(row) for row in cnf],) for cnf in product(rows, repeat=size))


def _signed(random: Random, variables: Sequence[int]) -> list[int]:
    return [random.choice([variable, -variable]) for variable in variables]


def _shuffled(random: Random, cnf: CNF) -> CNF:
    return [random.sample(clause, len(clause)) for clause in random.sample(cnf, len(cnf))]


def chains(length: int = 12, spare: int = 3, conflicts: float = 0.3) -> Cnfs:
    """Each literal is forced by earlier ones. Other clauses get shorter, and some end in a conflict."""

    def build(random: Random) -> CNF:
        size = random.randint((length + 1) // 2, length)
        literals = _signed(random, random.sample(range(1, size + spare + 1), size + spare))
        forced, free = literals[:size], literals[size:]
        cnf = [[forced[0]]]
        for index in range(1, size):
            causes = {forced[index - 1], *random.choices(forced[:index], k=random.randint(0, 1))}
            cnf.append([forced[index], *(-cause for cause in sorted(causes))])
        for _ in range(random.randint(0, 4)):
            cnf.append(_signed(random, [random.choice(forced), *random.sample(free, min(2, spare))]))
        if random.random() < conflicts:
            cnf.append([-forced[-1], -random.choice(forced[:-1] or forced)])
        return _shuffled(random, cnf)

    return _uniform(build)


def repeats(variables: int = 4, clauses: int = 6) -> Cnfs:
    """Clauses that repeat a literal or hold both signs, and clauses that come twice."""

    def build(random: Random) -> CNF:
        pool = range(1, variables + 1)
        cnf = [_signed(random, random.choices(pool, k=1)) for _ in range(random.randint(0, 2))]
        for _ in range(random.randint(1, clauses)):
            clause = _signed(random, random.choices(pool, k=random.randint(1, 3)))
            cnf.append(clause + random.choices(clause, k=random.randint(1, 2)))
        return _shuffled(random, cnf + random.choices(cnf, k=random.randint(0, 1)))

    return _uniform(build)


def mixed(variables: int = 6, clauses: int = 9, largest: int = 0, empty: float = 0) -> Cnfs:
    """Clauses of one to four different variables, numbered sparsely up to `largest` if that is given."""

    def build(random: Random) -> CNF:
        pool = list(range(1, variables + 1))
        if largest:
            pool = [random.randint(1, random.choice([40, 1000, largest])) for _ in pool]
        widths = random.choices([1, 2, 3, 4], [2, 4, 3, 1], k=random.randint(2, clauses))
        cnf = [_signed(random, random.sample(pool, min(width, variables))) for width in widths]
        return _shuffled(random, cnf + [[]] * (random.random() < empty))

    return _uniform(build)


def three_sat(variables: int = 7, ratio: float = 4.8) -> Cnfs:
    """Uniform 3-SAT near the threshold, where search has to back out of deep decisions."""

    def build(random: Random) -> CNF:
        size = random.randint(max(variables - 2, 3), variables)
        return [_signed(random, random.sample(range(1, size + 1), 3)) for _ in range(round(size * ratio))]

    return _uniform(build)


def queens(sizes: Sequence[int] = (3, 8)) -> Iterator[Named]:
    return (Named((queensCNF(n),), f"queensCNF({n})") for n in sizes)
