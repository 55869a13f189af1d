"""Testing a step of a termination proof against the definitions. Nothing here is shared with a constraint."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import product

from labkit import LabError

from applications.proofs import Interpretation, Model, PathOrder, Step, labelledName
from applications.terms import App, Rule, Term, Var, arities, variables

# A vector that depends on the variables: for each row, the factor of each (variable, entry), or of ONE.
Linear = list[Counter[tuple[str, int]]]
ONE = ("", -1)


def removedBy(step: Step, rules: Sequence[Rule]) -> list[Rule]:
    """The rules that decrease strictly: at least one, while no other grows. Otherwise a LabError."""
    cases = {rule: labelled(step.model, rule) if step.model else [rule] for rule in rules}
    symbols = arities([case for rule in rules for case in cases[rule]])
    if isinstance(order := step.order, PathOrder):
        _checkPathOrder(order, symbols)
        for left, right in (case for rule in rules for case in cases[rule]):
            _require(pathGreater(order, left, right), f"{left} is not greater than {right}")
        return list(rules)
    _checkInterpretation(order, symbols)
    removed = [rule for rule in rules if min(_drop(order, *case) for case in cases[rule]) > 0]
    _require(removed, "no rule decreases strictly")
    return removed


def _require(condition: object, otherwise: str) -> None:
    if not condition:
        raise LabError(f"The proof that was found is wrong: {otherwise:.300}.")


def labelled(model: Model, rule: Rule) -> list[Rule]:
    """The rule under each assignment to its variables. Both sides must then have the same value."""

    def walk(term: Term, values: dict[str, int]) -> tuple[Term, int]:
        if isinstance(term, Var):
            return term, values[term.name]
        parts = [walk(arg, values) for arg in term.args]
        args = tuple(value for _, value in parts)
        result = model.values.get((term.symbol, args), -1)
        _require(0 <= result < model.size, f"the model gives {term.symbol} no value at {args}")
        return App(labelledName(term.symbol, args), tuple(part for part, _ in parts)), result

    names, cases = variables(*rule), []
    for values in product(range(model.size), repeat=len(names)):
        (left, a), (right, b) = (walk(side, dict(zip(names, values, strict=True))) for side in rule)
        _require(a == b, f"{rule[0]} and {rule[1]} differ in the model")
        cases.append((left, right))
    return cases


def _checkPathOrder(order: PathOrder, symbols: dict[str, int]) -> None:
    for symbol, arity in symbols.items():
        _require(order.precedence.count(symbol) == 1, f"{symbol} needs one place in the precedence")
        turns = order.status.get(symbol, (-1,))
        _require(turns is None or sorted(turns) == list(range(arity)), f"{symbol} has no proper status")


def pathGreater(order: PathOrder, left: Term, right: Term) -> bool:
    @cache
    def above(s: Term, t: Term) -> bool:
        if isinstance(s, Var):
            return False
        if isinstance(t, Var):
            return t.name in variables(s)
        if t in s.args or any(above(arg, t) for arg in s.args):
            return True
        if order.precedence.index(s.symbol) > order.precedence.index(t.symbol):
            return False
        if s.symbol != t.symbol:
            return all(above(s, arg) for arg in t.args)
        if (turns := order.status[s.symbol]) is None:
            gone, added = Counter(s.args) - Counter(t.args), Counter(t.args) - Counter(s.args)
            return bool(gone) and all(any(above(old, new) for old in gone) for new in added)
        differing = [(s.args[i], t.args[i]) for i in turns if s.args[i] != t.args[i]]
        return bool(differing) and above(*differing[0]) and all(above(s, arg) for arg in t.args)

    return above(left, right)


def _checkInterpretation(order: Interpretation, symbols: dict[str, int]) -> None:
    for symbol, arity in symbols.items():
        _require(symbol in order.functions, f"{symbol} has no function")
        f = order.functions[symbol]
        vectors = [f.constant, *(row for matrix in f.matrices for row in matrix)]
        sizes = set(map(len, [*vectors, *f.matrices]))
        _require((len(f.matrices), sizes) == (arity, {order.dimension}), f"{symbol} has the wrong shape")
        _require(min(map(min, vectors)) >= 0, f"{symbol} leaves the naturals")
        _require(all(matrix[0][0] >= 1 for matrix in f.matrices), f"{symbol} is not strictly monotone")


def _drop(order: Interpretation, left: Term, right: Term) -> int:
    """By how much the first entry falls, at least. No entry may grow, whatever the variables are."""
    before, after = _linear(order, left), _linear(order, right)
    _require(all(a >= b for a, b in zip(before, after, strict=True)), f"{left} -> {right} can grow")
    return before[0][ONE] - after[0][ONE]


def _linear(order: Interpretation, term: Term) -> Linear:
    if isinstance(term, Var):
        return [Counter({(term.name, i): 1}) for i in range(order.dimension)]
    f = order.functions[term.symbol]
    rows: Linear = [Counter({ONE: n}) for n in f.constant]
    for matrix, arg in zip(f.matrices, term.args, strict=True):
        for k, inner in enumerate(_linear(order, arg)):
            for row, factors in zip(rows, matrix, strict=True):
                row.update({key: factors[k] * n for key, n in inner.items()})
    return rows
