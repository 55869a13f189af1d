"""RNA design. The unknown is a sequence of bases whose one best folding is the target structure.

A structure is a set of pairs of positions that do not cross, with at least three bases inside each pair.
One structure is better than another if it has more pairs.
"""

from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from labkit import LabError
from treedomains import oneOf
from treesolve import solve

from applications.numbered import several

HAIRPIN = 3
MAX_BASES = 40
PAIRS = (("A", "U"), ("U", "A"), ("C", "G"), ("G", "C"), ("G", "U"), ("U", "G"))

Bases = tuple[str, ...]


@dataclass(frozen=True)
class Target:
    pairs: tuple[tuple[int, int], ...]
    length: int


def designs(target: Target, bases: Bases) -> bool:
    """The target's pairs can form. A rival would have as many, and one at least that the target lacks."""
    return all(bonds(bases, i, j) for i, j in target.pairs) and not folds(
        target, bases, 0, target.length, max(len(target.pairs), 1), True
    )


def bonds(bases: Bases, i: int, j: int) -> bool:
    return (bases[i], bases[j]) in PAIRS


@lru_cache(maxsize=100_000)
def folds(target: Target, bases: Bases, i: int, end: int, count: int, stray: bool) -> bool:
    """Whether the bases from i up to `end` can form `count` pairs: with `stray`, not all the target's."""
    if count == 0:
        return not stray
    if not room(i, end, count):
        return False
    return folds(target, bases, i + 1, end, count, stray) or any(
        bonds(bases, i, j) and around(target, bases, i, j, end, count, stray and (i, j) in target.pairs)
        for j in range(i + HAIRPIN + 1, end)
    )


def around(target: Target, bases: Bases, i: int, j: int, end: int, count: int, stray: bool) -> bool:
    """With i and j as one of the pairs, some of the others lie inside it, and the rest after it."""

    def both(inside: int, after: int, strayInside: bool, strayAfter: bool) -> bool:
        first = folds(target, bases, i + 1, j, inside, strayInside)
        return first and folds(target, bases, j + 1, end, after, strayAfter)

    return any(
        both(inside, after, stray, False) or (stray and both(inside, after, False, True))
        for inside, after in zip(range(count), reversed(range(count)))  # noqa: B905
        if room(i + 1, j, inside) and room(j + 1, end, after)
    )


def room(i: int, end: int, count: int) -> bool:
    return count == 0 or i + 2 * count + HAIRPIN <= end


# From here on, Python that is not compiled.


def readStructure(text: str) -> Target:
    """A structure in dot-bracket notation, such as `((...))`."""
    text = "".join(text.replace("\ufeff", "").replace("\u2026", "...").split())
    if not 1 <= len(text) <= MAX_BASES:
        raise ValueError(f"it must have 1 to {MAX_BASES} bases, and has {len(text):,}")
    unclosed, pairs = [], []
    for j, sign in enumerate(text):
        if sign not in "(.)":
            knots = " (the lab does not handle pseudoknots)" if sign in "[]{}<>" else ""
            raise ValueError(f"{sign!r} at position {j + 1} is not a dot or a round bracket{knots}")
        if sign == "(":
            unclosed.append(j)
        elif sign == ")":
            if not unclosed:
                raise ValueError(f"the bracket at position {j + 1} closes nothing")
            if j - (i := unclosed.pop()) <= HAIRPIN:
                raise ValueError(f"the hairpin at position {i + 1} has fewer than {HAIRPIN} bases inside")
            pairs.append((i, j))
    if unclosed:
        raise ValueError(f"the bracket at position {unclosed[-1] + 1} is never closed")
    return Target(tuple(sorted(pairs)), len(text))


def showStructure(target: Target) -> str:
    signs = {position: sign for pair in target.pairs for position, sign in zip(pair, "()", strict=True)}
    return "".join(signs.get(i, ".") for i in range(target.length))


def findSequence(target: Target, compiler: Any) -> str | None:
    for bases in solve(designs, several(oneOf("ACGU"), target.length), target, compiler=compiler).solutions:
        if bestFoldings(sequence := "".join(bases)) != (1, showStructure(target)):
            raise LabError(f"The design {sequence} is wrong: the target is not its one best structure.")
        return sequence
    return None


def bestFoldings(sequence: str) -> tuple[int, str]:
    """How many structures have the most pairs, and one of them, by Nussinov's recurrence."""

    @cache
    def best(part: str) -> tuple[int, str]:
        if not part:
            return 1, ""
        ways, structure = best(part[:-1])
        options = [(ways, structure + ".")]
        for i in range(len(part) - 4):
            if "".join(sorted(part[i] + part[-1])) in ("AU", "CG", "GU"):
                (m, before), (n, inside) = best(part[:i]), best(part[i + 1 : -1])
                options.append((m * n, f"{before}({inside})"))
        most = max(structure.count("(") for _, structure in options)
        winners = [option for option in options if option[1].count("(") == most]
        return sum(ways for ways, _ in winners), winners[0][1]

    return best(sequence)
