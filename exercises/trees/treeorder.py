"""The lexicographic path order as a constraint, and a reader for term rewriting systems."""

import re
from dataclasses import dataclass
from typing import Any

from treelists import Cons, List, Nil, linked, unlinked

MAX_NESTING = 50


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
    tokens = re.findall(r"\w+|[(),]|[^\w\s(),]+", text)[::-1]

    def term(depth: int) -> Term:
        if depth > MAX_NESTING:
            raise ValueError(f"a term is nested more than {MAX_NESTING} deep")
        if not tokens or (name := tokens.pop()) in "(),":
            raise ValueError(f"a name is missing in {text.strip()!r}")
        if tokens[-1:] != ["("]:
            return Var(name) if re.fullmatch("[u-z][0-9]*", name) else App(name, Nil())
        tokens.pop()
        args = [] if tokens[-1:] == [")"] else [term(depth + 1)]
        while tokens[-1:] == [","]:
            tokens.pop()
            args.append(term(depth + 1))
        if not tokens or tokens.pop() != ")":
            raise ValueError(f"a comma or a closing bracket is missing in {text.strip()!r}")
        return App(name, linked(args))

    result = term(0)
    if tokens:
        raise ValueError(f"{text.strip()!r} is not one term (write f(a, b), and end each rule with ;)")
    return result


def signature(rules: list[Rule]) -> list[str]:
    """The function symbols. Each must always have the same number of arguments."""
    arity: dict[str, int] = {}
    terms = [term for rule in rules for term in rule]
    for term in terms:
        if isinstance(term, App):
            terms += (args := unlinked(term.args))
            if arity.setdefault(term.symbol, len(args)) != len(args):
                raise ValueError(
                    f"{term.symbol} is used with {arity[term.symbol]} and with {len(args)} arguments"
                )
    return sorted(arity)
