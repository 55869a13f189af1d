"""The lexicographic path order as a constraint on linked lists. applications/ has stronger methods."""

from dataclasses import dataclass
from typing import Any

from applications import terms
from applications.formats import typed
from treelists import Cons, List, Nil, linked, unlinked


@dataclass(frozen=True)
class Var:
    name: str


@dataclass(frozen=True)
class App:
    symbol: str
    args: "List[Var | App]"


Term = Var | App
Rule = tuple[Term, Term]


def terminates(system: tuple[Any, Any], precedence: List[str]) -> bool:
    """The precedence lists every symbol, highest first, and each rule decreases in its path order."""
    symbols, rules = system
    return every(lambda f: some(lambda g: f == g, precedence), symbols) and every(
        lambda rule: greater(precedence, rule[0], rule[1]), rules
    )


def greater(precedence: List[str], s: Term, t: Term) -> bool:
    if isinstance(s, Var):
        return False
    if some(lambda arg: arg == t or greater(precedence, arg, t), s.args):
        return True
    if isinstance(t, Var) or not every(lambda arg: greater(precedence, s, arg), t.args):
        return False
    if s.symbol == t.symbol:
        return lexicographic(precedence, s.args, t.args)
    return before(precedence, s.symbol, t.symbol)


def lexicographic(precedence: List[str], left: List[Term], right: List[Term]) -> bool:
    match left, right:
        case Cons(s, more), Cons(t, others):
            return lexicographic(precedence, more, others) if s == t else greater(precedence, s, t)
    return False


def before(precedence: List[str], f: str, g: str) -> bool:
    match precedence:
        case Cons(head, tail):
            return head == f or (head != g and before(tail, f, g))
    return False


def some(test: Any, items: List[Any]) -> bool:
    return not isinstance(items, Nil) and (test(items.head) or some(test, items.tail))


def every(test: Any, items: List[Any]) -> bool:
    return not some(lambda item: not test(item), items)


# Reading: ordinary Python from here on.


def readTerm(text: str) -> Term:
    """A term such as `plus(s(x), 0)`. A letter from u to z, with any digits after it, is a variable."""
    return linkedTerm(typed.readTerm(text))


def signature(rules: list[Rule]) -> list[str]:
    """The function symbols. Each must always have the same number of arguments."""
    return list(terms.arities([(_unlinkedTerm(left), _unlinkedTerm(right)) for left, right in rules]))


def linkedTerm(term: terms.Term) -> Term:
    if isinstance(term, terms.Var):
        return Var(term.name)
    return App(term.symbol, linked(map(linkedTerm, term.args)))


def _unlinkedTerm(term: Term) -> terms.Term:
    if isinstance(term, Var):
        return terms.Var(term.name)
    return terms.App(term.symbol, tuple(map(_unlinkedTerm, unlinked(term.args))))
