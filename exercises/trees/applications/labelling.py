"""Semantic labelling. The unknown is a small model of the rules, and an order for the labelled rules.

A model gives each symbol a table of values, under which both sides of each rule are equal. Each symbol
in a term is labelled with the values of its arguments, and the order may treat each label differently.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import Annotated, Any

from treedomains import Bound, tupleOf
from treeforms import TooLarge
from treesolve import solve

from applications.interpretation import Shape, functionsOf, monotone, neverGrows, shrinks
from applications.numbered import Apply, Label, NumberedRule, Tree, Variable, numbered, tableOf
from applications.pathorder import greater, pathOrder, placesOf
from applications.proofs import Interpretation, Model, Step, labelledName
from applications.terms import Rule, arities

MAX_LABELLED = 500  # symbols, and also rules

Values = tuple[int, ...]  # one for each variable of a rule


@dataclass(frozen=True)
class System:
    size: int  # of the model
    rules: tuple[tuple[NumberedRule, tuple[Values, ...]], ...]  # each with all the values of its variables


def labelledPathOrder(system: System, unknown: Any) -> bool:
    model, places = unknown
    return isModel(system, model) and all(
        greater(places, labeller(system.size, model, values), rule.left, rule.right)
        for rule, cases in system.rules
        for values in cases
    )


def labelledInterpretation(problem: tuple[Shape, System], unknown: Any) -> bool:
    shape, system = problem
    model, functions = unknown

    def always(test: Any, rule: NumberedRule, cases: tuple[Values, ...]) -> bool:
        return all(test(shape, functions, labeller(system.size, model, values), rule) for values in cases)

    return (
        isModel(system, model)
        and monotone(functions)
        and all(always(neverGrows, rule, cases) for rule, cases in system.rules)
        and any(always(shrinks, rule, cases) for rule, cases in system.rules)
    )


def isModel(system: System, model: Any) -> bool:
    return all(result < system.size for row in model for result in row) and all(
        value(system.size, model, values, rule.left) == value(system.size, model, values, rule.right)
        for rule, cases in system.rules
        for values in cases
    )


def value(size: int, model: Any, values: Values, term: Tree) -> int:
    if isinstance(term, Variable):
        return values[term.number]
    return int(model[term.symbol][label(size, model, values, term)])


@lru_cache(maxsize=100_000)
def label(size: int, model: Any, values: Values, term: Apply) -> int:
    """The values of the arguments, as the digits of one number."""
    digits = 0
    for arg in term.args:
        digits = digits * size + value(size, model, values, arg)
    return digits


def labeller(size: int, model: Any, values: Values) -> Label:
    return lambda term: label(size, model, values, term)


# From here on, Python that is not compiled.


def findLabelling(rules: Sequence[Rule], compiler: Any, size: int, shape: Shape | None = None) -> Step | None:
    """A model of that size, with an interpretation of that shape or else with a path order."""
    known, symbols = numbered(rules), arities(rules)
    for exponents in (symbols.values(), [rule.variables for rule in known]):
        if sum(size**n for n in exponents) > MAX_LABELLED:
            raise TooLarge(f"There would be more than {MAX_LABELLED} labelled symbols or rules.")
    system = System(size, tuple((rule, tuple(product(range(size), repeat=rule.variables))) for rule in known))
    models = tableOf(rules, lambda _: Annotated[int, Bound(bits=(size - 1).bit_length())], size)
    if shape is None:
        report = solve(labelledPathOrder, tupleOf(models, placesOf(rules, size)), system, compiler=compiler)
    else:
        domain = tupleOf(models, functionsOf(rules, shape, size))
        report = solve(labelledInterpretation, domain, (shape, system), compiler=compiler)
    keys = [
        (symbol, args) for symbol, arity in symbols.items() for args in product(range(size), repeat=arity)
    ]
    for tables in report.solutions:
        model, order = (dict(zip(keys, sum(table, ()), strict=True)) for table in tables)
        named = {labelledName(*key): item for key, item in order.items()}
        return Step(Interpretation(shape.dimension, named) if shape else pathOrder(named), Model(size, model))
    return None
