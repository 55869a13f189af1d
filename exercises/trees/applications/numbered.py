"""Rules as the constraints see them: symbols and variables are numbers, so that they can index tables."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from treedomains import tupleOf

from applications.terms import Rule, Term, Var, arities, variables


@dataclass(frozen=True)
class Variable:
    number: int


@dataclass(frozen=True)
class Apply:
    symbol: int
    args: "tuple[Tree, ...]"


Tree = Variable | Apply


@dataclass(frozen=True)
class NumberedRule:
    left: Tree
    right: Tree
    variables: int  # how many


# A table has an entry for each symbol and label: `table[term.symbol][label(term)]`.
Label = Callable[[Apply], int]


def unlabelled(term: Apply) -> int:
    return 0


def numbered(rules: Sequence[Rule]) -> tuple[NumberedRule, ...]:
    symbols = {symbol: i for i, symbol in enumerate(arities(rules))}

    def tree(term: Term, names: list[str]) -> Tree:
        if isinstance(term, Var):
            return Variable(names.index(term.name))
        return Apply(symbols[term.symbol], tuple(tree(arg, names) for arg in term.args))

    named = [(left, right, variables(left, right)) for left, right in rules]
    return tuple(
        NumberedRule(tree(left, names), tree(right, names), len(names)) for left, right, names in named
    )


def several(item: Any, count: int) -> Any:
    """The type of tuples with that many items."""
    return tupleOf(*[item] * count)


def tableOf(rules: Sequence[Rule], entry: Callable[[int], Any], size: int = 1) -> Any:
    """The type of a table, for labels from a model of that size. `entry` gives the type for an arity."""
    return tupleOf(*(several(entry(arity), size**arity) for arity in arities(rules).values()))
