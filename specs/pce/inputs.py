"""Cases for pce, each family aimed at one difficulty.

Sizes stay small, because the sheet allows brute force and a queue that visits an assignment once for
every order of its literals. Only the untidy and degenerate families hold repeated literals, clauses
that are always true, or the empty clause, so that one overlooked edge case costs few marks.
"""

from collections.abc import Callable, Iterator
from itertools import product
from random import Random
from typing import TypeVar

from hypothesis import strategies as st

from grader.kit import Named
from specs.pce import oracles
from specs.pce.shapes import (
    CNF,
    Encoding,
    chain,
    circuit,
    contradiction,
    distinct,
    encoding,
    every_cnf,
    exactly_one,
    one_gap,
    partial_assignments,
    primes,
    random_cnf,
    satisfiable,
    shuffled,
    signed,
    some_literals,
    split,
    truth_table,
    untidy,
)

T = TypeVar("T")


def drawn(build: Callable[[Random], T]) -> st.SearchStrategy[T]:
    """Cases from a seeded generator. The families need even odds, where Hypothesis favours the simplest."""
    return st.randoms(use_true_random=True).map(build)


# unitPropagate


def small_propagations(clauses: int) -> Iterator[tuple[CNF, list[int]]]:
    return product(every_cnf(2, clauses), partial_assignments(2))


def chains(length: int) -> st.SearchStrategy[tuple[CNF, list[int]]]:
    return drawn(lambda rng: chain(rng, rng.randint(3, length), conflict=False))


def long_chains(length: int) -> Iterator[Named]:
    """More steps than any likely fixed number of rounds, whichever way the rounds go."""
    cnf = [[-v, v + 1] for v in range(1, length)]
    for assumed in ([-length], [1], [1, -length]):
        yield Named((cnf, assumed), f"[[-v, v + 1] for v in range(1, {length})], {assumed}")


def conflicts(length: int) -> st.SearchStrategy[tuple[CNF, list[int]]]:
    def build(rng: Random) -> tuple[CNF, list[int]]:
        if rng.random() < 0.4:
            return chain(rng, rng.randint(3, length), conflict=rng.random() < 0.8)
        cnf = random_cnf(rng, 6, rng.randint(4, 12), (1, 2, 2, 2, 2, 3, 3))
        return cnf, some_literals(rng, 7, rng.randint(0, 3))

    return drawn(build)


def stalls() -> st.SearchStrategy[tuple[CNF, list[int]]]:
    """More is entailed than propagation finds."""

    def build(rng: Random) -> tuple[CNF, list[int]]:
        variables = rng.randint(3, 5)
        cnf = contradiction(rng, variables) if rng.random() < 0.3 else satisfiable(rng, variables, (2, 3, 3))
        return cnf, some_literals(rng, variables, rng.randint(0, 1))

    return drawn(build)


def untidy_propagations() -> st.SearchStrategy[tuple[CNF, list[int]]]:
    def build(rng: Random) -> tuple[CNF, list[int]]:
        cnf, assumed = chain(rng, rng.randint(2, 6), conflict=rng.random() < 0.3)
        return untidy(rng, cnf), assumed + assumed[: rng.randint(0, 1)]

    return drawn(build)


DEGENERATE: list[CNF] = [[], [[]], [[], []], [[1], []], [[], [1, 2]], [[1], [-1]], [[2]], [[1, 2]]]


def degenerate_propagations() -> Iterator[tuple[CNF, list[int]]]:
    return product(DEGENERATE, [[], [-1], [3], [1, -1], [-3, 2, 3]])


# implied


def small_entailments(clauses: int) -> Iterator[tuple[int, CNF, list[int]]]:
    return ((n, cnf, a) for n in (1, 2) for cnf in every_cnf(2, clauses) for a in partial_assignments(n))


def entailments(auxiliary: bool) -> st.SearchStrategy[tuple[int, CNF, list[int]]]:
    """Some model agrees with the assumptions."""

    def build(rng: Random) -> tuple[int, CNF, list[int]]:
        n = rng.randint(3, 6)
        n, cnf = encoding(rng, 6) if auxiliary else (n, satisfiable(rng, n, (2, 3, 3, 3)))
        return n, cnf, rng.sample(rng.choice(oracles.models(n, cnf)), rng.choice((0, 1, 1, 2, 2, 3)))

    return drawn(build)


def refutations() -> st.SearchStrategy[tuple[int, CNF, list[int]]]:
    """Often no model agrees with the assumptions, or there is none at all."""

    def build(rng: Random) -> tuple[int, CNF, list[int]]:
        n, cnf = encoding(rng, 5)
        if rng.random() < 0.3:
            cnf = contradiction(rng, n + rng.randint(0, 2))
        return n, cnf, some_literals(rng, n, rng.randint(0, n))

    return drawn(build)


def degenerate_entailments() -> Iterator[tuple[int, CNF, list[int]]]:
    messy = [[[1, 1], [-1, 2, -1]], [[1, -1]], [[2, -2, 3], [-3, -3]], [[1, 5], [1, -5]]]
    return product([3], DEGENERATE + messy, [[], [-1], [3, 3], [1, -1], [-3, 2, 3]])


# pcWitness


def small_encodings(clauses: int) -> Iterator[Encoding]:
    yield from product((1, 2), every_cnf(2, clauses))


def nearly_complete() -> st.SearchStrategy[Encoding]:
    """All the prime implicates, or all but one or two, which may or may not be missed."""

    def build(rng: Random) -> Encoding:
        n = rng.choice((3, 4, 4))
        table = truth_table(rng, n)
        cnf = shuffled(rng, primes(n, table))[rng.choice((0, 1, 1, 2)) :]
        return n, shuffled(rng, distinct(cnf + table) if rng.random() < 0.6 else cnf)

    return drawn(build)


def auxiliary_encodings() -> st.SearchStrategy[Encoding]:
    """As they come, or made complete on the interface though not on the auxiliary variables."""

    def build(rng: Random) -> Encoding:
        n, cnf = encoding(rng, 4)
        return n, shuffled(rng, distinct(cnf + primes(n, cnf))) if rng.random() < 0.3 else cnf

    return drawn(build)


def deep_encodings(seed: int) -> Iterator[Encoding]:
    """The only witnesses assume all variables but one. Most cases have a single witness."""
    rng = Random(seed)
    for n, hide in product((3, 4, 5, 6), (True, False)):
        yield n, exactly_one(rng, n, hide)
    clauses = [*partial_assignments(2)[-4:], *partial_assignments(3)[-8:], signed(rng, range(1, 5))]
    for clause in clauses:
        yield from ((len(clause), one_gap(clause, literal)) for literal in clause)


def unsatisfiable_encodings() -> st.SearchStrategy[Encoding]:
    def build(rng: Random) -> Encoding:
        n = rng.randint(1, 3)
        cnf = contradiction(rng, n + rng.randint(1, 2))
        return n, cnf + random_cnf(rng, n + 1, rng.choice((0, 0, 1, 2)), (1,))

    return drawn(build)


def degenerate_encodings(seed: int) -> Iterator[Encoding]:
    rng = Random(seed)
    yield from product((1, 3), [*DEGENERATE, [[1, 1]], [[1, -1]], [[2, 5], [2, -5]], [[1, 2], [1, -2], []]])
    for _ in range(20):
        n, cnf = encoding(rng, 3)
        yield n, untidy(rng, primes(n, cnf) if rng.random() < 0.5 else cnf)


# pce

Problem = tuple[int, CNF, CNF]


def small_problems(clauses: int) -> Iterator[Problem]:
    return ((n, [], cnf) for n, cnf in small_encodings(clauses) if oracles.models(n, cnf))


def tables() -> st.SearchStrategy[Problem]:
    def build(rng: Random) -> Problem:
        n = rng.choice((3, 4, 4))
        return n, [], truth_table(rng, n) if rng.random() < 0.6 else satisfiable(rng, n, (2, 3, 3, 3))

    return drawn(build)


def circuits() -> st.SearchStrategy[Problem]:
    def build(rng: Random) -> Problem:
        n, cnf = encoding(rng, rng.choice((4, 4, 5)))
        return n, [], cnf

    return drawn(build)


def head_starts() -> st.SearchStrategy[Problem]:
    """e0 holds prime implicates, and weaker clauses that nobody would learn."""

    def build(rng: Random) -> Problem:
        n, eref = encoding(rng, 4) if rng.random() < 0.5 else (3, truth_table(rng, 3))
        strong = primes(n, eref)
        weak = [c for c in partial_assignments(n) if any(set(prime) < set(c) for prime in strong)]
        e0 = shuffled(rng, strong)[: rng.randint(0, len(strong))] + shuffled(rng, weak)[: rng.randint(0, 3)]
        return n, shuffled(rng, e0), eref

    return drawn(build)


def deep_problems(seed: int) -> Iterator[Problem]:
    """Some clause of every answer is as wide as the interface."""
    rng = Random(seed)
    for n in (3, 4, 4, 5, 5, 6):
        yield n, [], exactly_one(rng, n, hide=True)
    for n in (3, 4, 5):
        yield n, [], split(some_literals(rng, n, n), [n + 1])


def unsatisfiable_problems() -> st.SearchStrategy[Problem]:
    """Mostly with no model, and sometimes one clause short of that."""

    def build(rng: Random) -> Problem:
        n = rng.randint(1, 3)
        eref = contradiction(rng, n + rng.randint(1, 2))
        if rng.random() < 0.3:
            return n, [], eref[:-1]
        return n, random_cnf(rng, n, rng.choice((0, 0, 1, 2)), (1, 2)), eref

    return drawn(build)


def degenerate_problems(seed: int) -> Iterator[Problem]:
    yield from ((n, [], cnf) for n, cnf in degenerate_encodings(seed))
    yield 1, [[]], [[]]
    yield 1, [[1]], [[1], [-1]]
    yield 2, [[-1], [1, 2]], split([], [1, 3])
    yield 2, [[1, 1, 2], [2, -2]], [[1, 3], [-3, 1]]
    yield 2, [[-2, -2], [-2]], [[-2], [1, 2]]


# minimise


def small_cnfs(clauses: int) -> Iterator[tuple[CNF]]:
    return ((cnf,) for cnf in every_cnf(2, clauses))


def complete_cnfs() -> st.SearchStrategy[tuple[CNF]]:
    """Prime implicates, of which at least one follows from the others."""

    def build(rng: Random) -> tuple[CNF]:
        while True:
            n = rng.choice((4, 4, 5))
            cnf = shuffled(rng, primes(n, rng.choice((truth_table, circuit))(rng, n)))
            if cnf and oracles.models(n, cnf[1:]) == oracles.models(n, cnf):
                return (shuffled(rng, cnf),)

    return drawn(build)


def rival_cnfs() -> st.SearchStrategy[tuple[CNF]]:
    """Cycles of implications with short cuts, where dropping one clause makes another needed."""

    def build(rng: Random) -> tuple[CNF]:
        ring = some_literals(rng, 6, rng.randint(3, 6))
        steps = [[-ring[i - 1], ring[i]] for i in range(rng.randint(0, 1), len(ring))]
        cuts = [[-a, b] for a, b in (rng.sample(ring, 2) for _ in range(rng.randint(1, 6)))]
        return (shuffled(rng, distinct(steps + cuts)),)

    return drawn(build)


def mixed_cnfs() -> st.SearchStrategy[tuple[CNF]]:
    """Clauses that the others match for some literals only, or only by a conflict."""
    widths = (1, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 4)
    return drawn(lambda rng: (random_cnf(rng, rng.randint(3, 5), rng.randint(3, 12), widths),))


def untidy_cnfs() -> st.SearchStrategy[tuple[CNF]]:
    return drawn(lambda rng: (untidy(rng, random_cnf(rng, 4, rng.randint(1, 5), (1, 2, 2, 2, 3))),))


def degenerate_cnfs() -> Iterator[tuple[CNF]]:
    refuted: list[CNF] = [
        [[], [1], [-1]],
        [[1], [-1], []],
        [[1], [-1, 2], [], [-2]],
        [[], *split([], [1, 2])],
    ]
    return ((cnf,) for cnf in DEGENERATE + refuted)


def no_arguments() -> list[tuple[()]]:
    return [()]
