"""Inputs for the pigeonhole exercise. Each family aims at one difficulty, and is otherwise tidy."""

from collections.abc import Iterator
from itertools import combinations, pairwise, permutations, product
from random import Random

from hypothesis import strategies as st

from grader.kit import Named
from specs.common.cnfs import CNF, all_clauses, all_cnfs, inserted, random_cnfs, repeated
from specs.pigeonhole import oracles

# DIMACS

COMMENTS = ["c", "c a comment", "c 1 2 0", "c p cnf 9 9", "c------", "comment", "c 100% caf\xe9"]


@st.composite
def _formula(draw: st.DrawFn) -> tuple[int, CNF]:
    """Variables such as 10 and 105 hold the digit 0, and are no end of a clause."""
    n = draw(st.sampled_from([3, 5, 12, 30, 110]))
    cnf = draw(random_cnfs(n, draw(st.integers(1, 5)), [1, 2, 3, 3, 6]))
    return max(abs(x) for clause in cnf for x in clause), cnf


def _lines(n: int, declared: int, cnf: CNF) -> list[str]:
    return [f"p cnf {n} {declared}", *(" ".join(map(str, [*clause, 0])) for clause in cnf)]


def _rewrapped(lines: list[str], rng: Random) -> list[str]:
    words = " ".join(lines[1:]).split()
    return [lines[0], *"".join(word + rng.choice("  \n") for word in words).strip().split("\n")]


@st.composite
def files(draw: st.DrawFn, quirk: str) -> tuple[str]:
    """A file that follows the rules, with one kind of liberty taken."""
    rng = draw(st.randoms(use_true_random=True))
    n, cnf = draw(_formula())
    declared, end = len(cnf), "\n"
    if quirk == "counts":
        n = rng.choice([n, n + 7, rng.randint(0, n), n - 1])
        declared = rng.randint(0, declared)
    elif quirk == "zeros":
        for _ in range(rng.randint(0, 2)):
            cnf.insert(rng.randint(0, len(cnf)), [])
        declared = len(cnf)
        cnf += [[]] * rng.randint(0, 2)
    elif quirk == "repeats":
        cnf = draw(repeated([[*clause, -clause[0]] if rng.random() < 0.3 else clause for clause in cnf]))
        declared = len(cnf)
    lines = _lines(n, declared, cnf)
    if quirk == "wrapping":
        lines = _rewrapped(lines, rng)
    elif quirk == "comments":
        for _ in range(rng.randint(1, 4)):
            lines.insert(rng.randint(0, len(lines)), rng.choice(COMMENTS))
    elif quirk == "spaces":
        gaps = [" ", "  ", "\t", " \t "]
        lines = [
            rng.choice(["", *gaps]) + line.replace(" ", rng.choice(gaps)) + rng.choice(["", *gaps])
            for line in lines
        ]
        lines.insert(rng.randint(0, len(lines)), rng.choice(["", *gaps]))
        end = rng.choice(["\n", "\r\n"])
    elif quirk == "percent":
        lines += rng.choice([["%"], ["%", "0", ""], ["%", "1 -2 0"], ["%", "the end"], ["% 7 0"]])
    elif quirk == "mixed":
        lines = _rewrapped(lines, rng)
        for _ in range(rng.randint(1, 3)):
            lines.insert(
                rng.randint(0, len(lines)), rng.choice(["", " ", "\t"]) + rng.choice(["", *COMMENTS])
            )
    return (end.join(lines) + (rng.choice(["", end]) if quirk == "spaces" else end),)


def small_files() -> Iterator[tuple[str]]:
    """Every sequence of up to three words after a header, unless the sheet leaves its reading open."""
    for declared, length in product(range(3), range(4)):
        for words in product(["1", "-2", "0"], repeat=length):
            text = f"p cnf 1 {declared}\n" + " ".join(words)
            if not all(oracles.parseDimacs(text)):
                yield (text,)
    yield from [("p cnf 0 0\n",), ("p cnf 0 1\n0\n",), ("p cnf 0 1\n1 0\n",)]


def broken_files() -> Iterator[tuple[str]]:
    """Each way to break the rules, and the sound files that they are made from."""
    headers = ["p cnf 3 2", "p", "p cnf", "p cnf 3", "p cnf 3 2 1", "p dnf 3 2", "q cnf 3 2", "p 3 2"]
    headers += ["p cnf x 2", "p cnf 3 x", "p cnf -3 2", "p cnf 3 -2", "p cnf 3.0 2", "", "c p cnf 3 2"]
    headers += ["px cnf 3 2", "p cnfx 3 2", "pcnf 3 2"]
    yield from ((f"{header}\n1 -2 0\n3 0\n",) for header in headers)
    bodies = ["1 x 0\n3 0\n", "1 2.5 0\n3 0\n", "1 - 2 0\n3 0\n", "1,2 0\n3 0\n", "1 --2 0\n3 0\n"]
    bodies += ["1 -2 0\n3\n", "1 -2 0\n3 0\n-1", "1 -2 0\n3\n%\n0\n", "1 0\n3 0\nthe end\n", "1 0\n-3 2 0\n"]
    bodies += ["p cnf 3 2\n1 0\n3 0\n", "1 0\np cnf 3 2\n3 0\n", "1-2 0\n3 0\n", "1 2x 0\n3 0\n"]
    yield from ((f"p cnf 3 2\n{body}",) for body in bodies)
    yield from [("",), ("c only a comment\n",), ("1 0\np cnf 3 2\n3 0\n",), ("%\np cnf 0 0\n",)]
    yield ("p cnf 0 0\np cnf 0 0\n",)


# Pigeons


def shapes(pigeons: list[int], holes: list[int]) -> Iterator[tuple[int, int]]:
    return product(pigeons, holes)


def shapes_with_spare(spare: list[int], most: int) -> Iterator[tuple[int, int]]:
    """With so many more holes than pigeons."""
    return ((p, p + s) for p in range(2, most + 1) for s in spare if p + s > 0)


def degenerate_shapes() -> Iterator[tuple[int, int]]:
    return ((p, h) for p in range(4) for h in range(4) if min(p, h) < 2 or (p, h) == (3, 2))


# Formulas over 1..n


def small(variables: int, clauses: int, ordered: bool = False) -> Iterator[tuple[int | list[int], CNF]]:
    """Every small CNF, with empty clauses, repeats and opposite literals; and with each order if asked."""
    for n in range(variables + 1):
        for cnf in all_cnfs(all_clauses(n, 2), clauses):
            if ordered:
                yield from ((list(order), cnf) for order in permutations(range(1, n + 1)))
            else:
                yield n, cnf


@st.composite
def formulas(draw: st.DrawFn, quirk: str = "", ordered: bool = False) -> tuple[int | list[int], CNF]:
    """Random formulas, of which about a third have no model."""
    rng = draw(st.randoms(use_true_random=True))
    n = rng.randint(3, 12 if quirk == "many" else 6)
    cnf = draw(random_cnfs(n, rng.randint(n, 2 * n if ordered else 5 * n), [2, 3, 3]))
    cnf += [[v, -(v % n + 1)] for v in range(1, n + 1) if not any(v in map(abs, c) for c in cnf)]
    if quirk == "unused":
        n += rng.randint(1, 4)
        numbers = rng.sample(range(1, n + 1), n)
        cnf = [[numbers[x - 1] if x > 0 else -numbers[-x - 1] for x in clause] for clause in cnf]
    elif quirk == "untidy":
        v = rng.randint(1, n)
        cnf = draw(repeated(draw(inserted(cnf, [v, -v, *cnf[0][: rng.randint(0, 1)]]))))
    elif quirk == "empty":
        n, cnf = rng.choice([(n, cnf), (n, cnf), (n, []), (0, [])])
        cnf = draw(inserted(cnf, [])) if rng.random() < 0.5 else cnf
    return (rng.sample(range(1, n + 1), n) if ordered else n), cnf


def pigeon_formulas(most: int) -> Iterator[Named]:
    for p, h in shapes_with_spare([-1, 0], most):
        yield Named((p * h, oracles.pigeonhole(p, h)), f"{p * h}, pigeonhole({p}, {h})")


def hopeless(fewer: int = 0) -> Iterator[tuple[int, CNF]]:
    """Too many assignments, models and paths to list, and counts that a float cannot hold."""
    yield 70 - fewer, [list(range(1, 71 - fewer))]
    yield 80 - fewer, [[a, b] for a, b in pairwise(range(1, 81 - fewer))]
    yield 100 - fewer, [[v, -(v + 1), v + 2] for v in range(1, 79 - fewer, 3)]
    n = 60 - fewer
    equal = [[s * a, -s * b] for a, b in pairwise(range(1, n + 1)) for s in (1, -1)]
    yield n, [*equal, [1, 2], [1 - n, -n]]
    yield n, [*equal, [29, -40], [-1, -n], [30, -31]]


def telling_orders() -> Iterator[tuple[list[int], CNF]]:
    """Formulas whose size turns on the order, with enough nodes to set off reordering if it is on."""
    for k in (3, 6, 8):
        pairs = [[v, v + k] for v in range(1, k + 1)]
        yield list(range(1, 2 * k + 1)), pairs
        yield [v for pair in pairs for v in pair], pairs
    no_two = [[-a, -b] for a, b in combinations(range(1, 21), 2) if (a - b) % 4 == 0]
    yield list(range(1, 21)), no_two
    yield sorted(range(1, 21), key=lambda v: v % 4), no_two
    parity = [
        [s * v for s, v in zip(signs, range(1, 5), strict=True)] for signs in product((1, -1), repeat=4)
    ]
    yield [2, 4, 1, 3], [clause for clause in parity if sum(x < 0 for x in clause) % 2]
