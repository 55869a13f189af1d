"""Inputs for the horn exercise. Each family aims at one difficulty, and is otherwise tidy."""

import random
from collections.abc import Callable, Iterator
from itertools import combinations, pairwise

from hypothesis import strategies as st

from grader.kit import Named
from specs.common.cnfs import (
    CNF,
    all_clauses,
    all_cnfs,
    inserted,
    random_cnfs,
    renumbered,
    repeated,
    shuffled,
    spread,
)

Case = tuple[CNF]


def _is_horn(clause: list[int]) -> bool:
    return len({x for x in clause if x > 0}) <= 1


def small(variables: int, width: int, clauses: int, horn: bool = False) -> Iterator[Case]:
    """Every small CNF, with empty clauses, repeats and opposite literals."""
    pool = [clause for clause in all_clauses(variables, width) if _is_horn(clause) or not horn]
    return ((cnf,) for cnf in all_cnfs(pool, clauses))


# Horn formulas


@st.composite
def rule_sets(draw: st.DrawFn) -> CNF:
    """Rules that derive some variables, many in two ways, beside rules and goals that just fail to fire."""
    rng = draw(st.randoms(use_true_random=True))
    derived = draw(st.integers(1, 7))
    true, false = range(1, derived + 1), range(derived + 1, derived + 1 + draw(st.integers(1, 4)))

    def body(pool: list[int], least: int) -> list[int]:
        return [-v for v in rng.sample(pool, min(len(pool), rng.randint(least, 4)))]

    cnf = [body(list(range(1, v)), 0) + [v] for v in true]
    cnf += [body([u for u in true if u != v], 0) + [v] for v in true if rng.random() < 0.4]
    for blocker in [*false, *false]:
        head = rng.choice([[], *([v] for v in false if v != blocker)])
        cnf.append([-blocker, *body(list(true), 0), *head])
    if rng.random() < 0.35:
        cnf.append(body(list(true), 1))
    return draw(shuffled(cnf))


@st.composite
def chain_sets(draw: st.DrawFn) -> CNF:
    """A long chain that is whole or cut, and may end in a goal or close into a cycle."""
    length = draw(st.integers(3, 30) | st.sampled_from([70, 150]))
    links = [[-a, b] for a, b in pairwise(range(1, length + 1))]
    if draw(st.booleans()):
        del links[draw(st.integers(0, len(links) - 1))]
    cnf = [[1], *links, *draw(st.sampled_from([[], [[-length]], [[-1, -length]], [[-length, 1]]]))]
    return draw(st.just(cnf[::-1]) | shuffled(cnf))


@st.composite
def nearly_horn(draw: st.DrawFn) -> CNF:
    """A Horn formula, in which one clause may gain one or two positive literals."""
    cnf = draw(rule_sets())
    fresh = 1 + max(abs(x) for clause in cnf for x in clause)
    place = draw(st.integers(0, len(cnf) - 1))
    gained = [fresh + i for i in range(draw(st.integers(0, 2)))]
    return draw(shuffled([clause + gained * (i == place) for i, clause in enumerate(cnf)]))


# Any formulas, for renaming


@st.composite
def disguised(draw: st.DrawFn, variables: int = 8, width: int = 4, clauses: int = 8) -> CNF:
    """A Horn formula with some variables flipped. A few more clauses may make it unrenamable."""
    rng = draw(st.randoms(use_true_random=True))
    cnf = []
    for _ in range(rng.randint(1 + clauses // 3, clauses)):
        first, *rest = rng.sample(range(1, variables + 1), rng.randint(1, width))
        cnf.append([first if rng.random() < 0.8 else -first, *(-v for v in rest)])
    if rng.random() < 0.5:
        cnf += draw(random_cnfs(variables, rng.randint(1, 6), [2, 3, 3]))
    return draw(shuffled(cnf, flip=True))


def wide_clauses() -> st.SearchStrategy[CNF]:
    return st.sampled_from([6, 9, 13, 25]).flatmap(lambda n: disguised(n + 2, n, 3))


def many_variables() -> st.SearchStrategy[CNF]:
    return disguised(32, 5, 50)


# 2-CNFs


@st.composite
def two_cnfs(draw: st.DrawFn, units: bool = False) -> CNF:
    """Random, at about the density where half have a model."""
    n = draw(st.integers(3, 9))
    count = draw(st.integers(n, 2 * n) if units else st.integers(3 * n // 2, 3 * n))
    return draw(shuffled(draw(random_cnfs(n, count, [1, 2, 2, 2, 2] if units else [2]))))


@st.composite
def cycles(draw: st.DrawFn) -> CNF:
    """A path from x to not x, and one back that may be cut: a bad choice shows only far away."""
    cnf = _cycle(draw(st.integers(1, 5)), draw(st.integers(1, 4)))
    if draw(st.integers(0, 2)):
        del cnf[draw(st.integers(0, len(cnf) - 1))]
    return draw(shuffled(cnf, flip=True))


def _cycle(there: int, back: int) -> CNF:
    path = [1, *range(2, 2 + there), -1, *range(2 + there, 2 + there + back), 1]
    return [[-a, b] for a, b in pairwise(path)]


def hard_two_cnfs(groups: int, path: int, seed: int) -> Iterator[Case | Named]:
    """All that is too much for a truth table, so that an exponential solver loses this check alone."""
    rng = random.Random(seed)
    cycle = _cycle(path, path)
    for cnf in (cycle, cycle[1:], cycle[:-1]):
        yield (rng.sample(cnf, len(cnf)),)
    yield from _decoys(groups)


def _decoys(groups: int) -> Iterator[Named]:
    """Many free choices, and in the middle of them a small contradiction, or a near miss.

    A search meets `groups` free choices before the contradiction: among the groups of two if it branches on
    the first or last variable, and among those of four if on the most frequent. None has a pure literal.
    """
    for size, count in ((2, 2 * groups), (4, groups)):
        blocks = [range(1 + size * i, 1 + size * (i + 1)) for i in range(count + 1)]
        parts = [[[s * a, -s * b] for a, b in combinations(block, 2) for s in (1, -1)] for block in blocks]
        x, y, z = blocks[count // 2][0], blocks[count // 2][1], blocks[count // 2][-1]
        for closed in (True, False):
            core = [[-x, y], [-y, -x], [x, z], [-z, x]]
            parts[count // 2] = core if closed else core[:-1]
            cnf = renumbered([clause for part in parts for clause in part], range(1, size * (count + 1) + 1))
            what = "a contradiction" if closed else "a near contradiction"
            yield Named((cnf,), f"<{count} groups of {size} equal variables, around {what}>")


# The families above as cases, each with at most one more difficulty

FAMILIES: dict[str, Callable[[], st.SearchStrategy[CNF]]] = {
    "rules": rule_sets,
    "chains": chain_sets,
    "nearly_horn": nearly_horn,
    "disguised": disguised,
    "wide": wide_clauses,
    "many": many_variables,
    "pairs": two_cnfs,
    "units": lambda: two_cnfs(units=True),
    "cycles": cycles,
}


@st.composite
def tidy(draw: st.DrawFn, family: str) -> Case:
    return (draw(FAMILIES[family]()),)


@st.composite
def gaps(draw: st.DrawFn, family: str) -> Case:
    return (draw(FAMILIES[family]().flatmap(spread)),)


@st.composite
def empties(draw: st.DrawFn, family: str) -> Case:
    """Half have an empty clause, and a few have nothing else. Some have no fact, and so an empty model."""
    cnf = draw(FAMILIES[family]()) if draw(st.integers(0, 5)) else []
    if not draw(st.integers(0, 2)):
        cnf = [clause for clause in cnf if min(clause) < 0]
    return (draw(inserted(cnf, [])) if draw(st.booleans()) else cnf,)


@st.composite
def untidy(draw: st.DrawFn, family: str) -> Case:
    """Repeated literals, and clauses with x and -x, which are Horn if they are to be."""
    cnf = draw(FAMILIES[family]())
    variables = st.integers(1, 1 + max(abs(x) for clause in cnf for x in clause))
    for _ in range(draw(st.integers(0, 2))):
        x, y = draw(variables), draw(variables)
        rest: CNF = [[], [-y], [y]][: {"units": 1, "rules": 2}.get(family, 3)]
        cnf = draw(inserted(cnf, draw(st.permutations([x, -x, *draw(st.sampled_from(rest))]))))
    if family == "units":  # No clause may grow past two literals.
        return ([clause * draw(st.integers(1, 2)) if len(clause) == 1 else clause for clause in cnf],)
    return (draw(repeated(cnf)),)


# Linear time. All shapes are in one check, so that any way of being quadratic loses all of its marks.


def awkward(chain: int, width: int, hub: int, facts: int, seed: int) -> Iterator[Named]:
    rng = random.Random(seed)

    # Against rescanning in any direction, sorting first, and searching or removing in lists.
    path = rng.sample(range(1, chain + 1), chain)
    cnf = [[path[0]], *([-a, b] for a, b in pairwise(path))]
    del cnf[-10]
    cnf.append([-path[-1]])
    rng.shuffle(cnf)
    yield Named((cnf,), f"<a chain of {chain:,} rules, shuffled>")

    # Against rebuilding or testing again a wide body. A test that stops at the first false variable is
    # slow only if they become true in the order in which it looks, be that a list's or a set's.
    for upwards in (True, False):
        body = list(range(1, width + 1))[:: 1 if upwards else -1]
        lead = list(range(width + 1, 2 * width + 1))  # `body <= true` is quick while `true` is smaller
        cnf = [[v] for v in lead] + [[*(-v for v in lead), body[0]]] + [[-a, b] for a, b in pairwise(body)]
        heads = range(2 * width + 1, 2 * width + 5)
        cnf += [[*(-v for v in body[:: 1 if head % 2 else -1]), head] for head in heads]
        cnf.append([-head for head in heads] + [-(heads[-1] + 1)] * upwards)
        way = "upwards" if upwards else "downwards"
        yield Named((cnf,), f"<clauses of {width:,} literals, which a chain makes false {way}>")

    # Against going through a variable's rules each time that it is derived.
    early = range(3, hub)  # They set off 2, and with it all of the rules for 1 at the same moment.
    cnf = [[v] for v in early] + [[2, *(-v for v in early)]] + [[-2, -v, 1] for v in early]
    cnf += [[-1, -hub, v] for v in range(hub + 1, 2 * hub)]
    yield Named((cnf,), f"<one variable in {hub:,} heads and {hub:,} bodies>")

    # Against a queue that is a list, shifted at each step. That is so quick a step that it needs many.
    cnf = [[v] for v in range(1, facts + 1)] + [[-1, *(-v for v in range(facts, 1, -(facts // 50)))]]
    yield Named((cnf,), f"<{facts:,} facts and a goal>")
