"""The recursive path order with status. The unknown is a place in the order for each symbol."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Any, Generic, TypeVar

from treedomains import Bound
from treesolve import solve

from applications.numbered import Label, NumberedRule, Tree, Variable, numbered, several, tableOf, unlabelled
from applications.proofs import PathOrder, Step
from applications.terms import Rule, arities

T = TypeVar("T")


@dataclass(frozen=True)
class Place(Generic[T]):
    rank: int  # in the precedence
    multiset: bool  # the status, which is otherwise lexicographic
    turns: T  # for each argument: the lower its turn, the sooner it is compared


def orients(rules: tuple[NumberedRule, ...], places: Any) -> bool:
    return all(greater(places, unlabelled, rule.left, rule.right) for rule in rules)


@lru_cache(maxsize=100_000)
def greater(places: Any, label: Label, s: Tree, t: Tree) -> bool:
    if isinstance(s, Variable):
        return False
    if any(arg == t or greater(places, label, arg, t) for arg in s.args):
        return True
    if isinstance(t, Variable) or not all(greater(places, label, s, arg) for arg in t.args):
        return False
    f, g = places[s.symbol][label(s)], places[t.symbol][label(t)]
    if s.symbol != t.symbol or label(s) != label(t):
        return bool(f.rank > g.rank)
    if f.multiset:
        return multisetGreater(places, label, s.args, t.args)
    return lexicographicGreater(places, label, f.turns, s.args, t.args)


def lexicographicGreater(places: Any, label: Label, turns: Any, ss: Any, ts: Any) -> bool:
    """Some argument decreases, and all others are equal or have a later turn."""
    return any(
        greater(places, label, ss[i], ts[i])
        and all(j == i or ss[j] == ts[j] or turns[j] > turns[i] for j in range(len(ss)))
        for i in range(len(ss))
    )


def multisetGreater(places: Any, label: Label, ss: Any, ts: Any) -> bool:
    """Some arguments are taken away, and each that is added is less than one of them."""
    return any(surplus(s, ss, ts) for s in ss) and all(
        not surplus(t, ts, ss) or any(surplus(s, ss, ts) and greater(places, label, s, t) for s in ss)
        for t in ts
    )


def surplus(term: Tree, these: Any, those: Any) -> bool:
    return sum(term == other for other in these) > sum(term == other for other in those)


# From here on, Python that is not compiled.


def findPathOrder(rules: Sequence[Rule], compiler: Any) -> Step | None:
    for places in solve(orients, placesOf(rules), numbered(rules), compiler=compiler).solutions:
        return Step(pathOrder({symbol: row[0] for symbol, row in zip(arities(rules), places, strict=True)}))
    return None


def placesOf(rules: Sequence[Rule], size: int = 1) -> Any:
    """The type of the unknown, with enough ranks and turns for every order."""
    place: Any = Place
    symbols = sum(size**arity for arity in arities(rules).values())

    def entry(arity: int) -> Any:
        turn = Annotated[int, Bound(bits=(arity - 1).bit_length())]
        return Annotated[place[several(turn, arity)], Bound(bits=(symbols - 1).bit_length())]

    return tableOf(rules, entry, size)


def pathOrder(places: Mapping[str, Place[tuple[int, ...]]]) -> PathOrder:
    """The constraint never relies on a tie between ranks or turns, so ties may be broken in any way."""
    status = {
        symbol: None
        if place.multiset
        else tuple(sorted(range(len(place.turns)), key=place.turns.__getitem__))
        for symbol, place in places.items()
    }
    return PathOrder(tuple(sorted(places, key=lambda symbol: -places[symbol].rank)), status)
