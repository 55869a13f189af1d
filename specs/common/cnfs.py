"""CNFs to test with: every small one, random ones, and ways to add one difficulty to a tidy one."""

from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement

from hypothesis import strategies as st

CNF = list[list[int]]


def all_cnfs(clauses: Sequence[list[int]], most: int) -> Iterator[CNF]:
    """Every choice of up to `most` of the clauses."""
    for count in range(most + 1):
        yield from map(list, combinations(clauses, count))


def all_clauses(variables: int, width: int) -> CNF:
    """Every clause of up to `width` literals, with repeated and opposite ones, in one order each."""
    literals = [sign * v for v in range(1, variables + 1) for sign in (1, -1)]
    return [list(c) for k in range(width + 1) for c in combinations_with_replacement(literals, k)]


def renumbered(cnf: CNF, numbers: Sequence[int]) -> CNF:
    """The CNF with its i-th smallest variable called numbers[i]. A negative number flips it as well."""
    new = dict(zip(sorted({abs(x) for clause in cnf for x in clause}), numbers, strict=False))
    return [[new[x] if x > 0 else -new[-x] for x in clause] for clause in cnf]


def count_variables(cnf: CNF) -> int:
    return len({abs(x) for clause in cnf for x in clause})


@st.composite
def shuffled(draw: st.DrawFn, cnf: CNF, flip: bool = False) -> CNF:
    """In any order of clauses and literals, over 1..n in any numbering, and with any signs if asked."""
    rng = draw(st.randoms(use_true_random=True))
    n = count_variables(cnf)
    numbers = [v * rng.choice((1, -1)) if flip else v for v in rng.sample(range(1, n + 1), n)]
    return [rng.sample(clause, len(clause)) for clause in rng.sample(renumbered(cnf, numbers), len(cnf))]


@st.composite
def spread(draw: st.DrawFn, cnf: CNF) -> CNF:
    """With gaps between the variables: narrow ones, where a new variable may collide, or wide ones."""
    n = count_variables(cnf)
    top = draw(st.sampled_from([n + 1, 2 * n + 2, 1000]))
    return renumbered(cnf, draw(st.randoms(use_true_random=True)).sample(range(1, top + 1), n))


@st.composite
def repeated(draw: st.DrawFn, cnf: CNF) -> CNF:
    """With some literals and clauses written more than once, and the same meaning."""
    rng = draw(st.randoms(use_true_random=True))
    longer = [clause + [x for x in clause * 2 if rng.random() < 0.25] for clause in cnf]
    longer += [clause for clause in longer if rng.random() < 0.2]
    return [rng.sample(clause, len(clause)) for clause in longer]


@st.composite
def inserted(draw: st.DrawFn, cnf: CNF, clause: list[int]) -> CNF:
    """With one more clause, anywhere."""
    place = draw(st.integers(0, len(cnf)))
    return [*cnf[:place], clause, *cnf[place:]]


@st.composite
def random_cnfs(draw: st.DrawFn, variables: int, clauses: int, widths: Sequence[int]) -> CNF:
    """Uniformly random clauses, each over different variables and of one of the widths."""
    rng = draw(st.randoms(use_true_random=True))
    chosen = [rng.sample(range(1, variables + 1), min(rng.choice(widths), variables)) for _ in range(clauses)]
    return [[rng.choice((v, -v)) for v in clause] for clause in chosen]
