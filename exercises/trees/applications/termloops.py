"""Loops on terms: steps from a term to one that holds an instance of it.

This search uses no solver. It starts from each rule and narrows the last term: it fills in the variables
just enough for a rule to apply. `showTermLoop` replays the result by matching alone.
"""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

from labkit import LabError

from applications.terms import App, Rule, Term, Var, subterms

MAX_DERIVATIONS = 1000
MAX_SIZE = 60  # of a term that is narrowed further

Substitution = dict[str, Term]


def findTermLoop(rules: Sequence[Rule]) -> list[Term] | None:
    fresh = [_renamed(rule, "y") for rule in rules]
    derivations = [_renamed(rule, "x") for rule in rules]
    seen = set(derivations)
    for terms in islice(derivations, MAX_DERIVATIONS):
        for part in subterms(terms[-1]):
            if _matches(terms[0], part, {}):
                return list(terms)
            if (unifier := _unifier(terms[0], part)) is not None:
                return [_filled(term, unifier) for term in terms]
        for left, right in fresh if len(derivations) < MAX_DERIVATIONS else ():
            for unifier, result in _narrowings(terms[-1], left, right):
                longer = _renamed([_filled(term, unifier) for term in (*terms, result)], "x")
                if (ends := (longer[0], longer[-1])) not in seen and all(map(_small, ends)):
                    seen.add(ends)
                    derivations.append(longer)
    return None


def _small(term: Term) -> bool:
    return not any(islice(subterms(term), MAX_SIZE, None))


def _narrowings(term: Term, left: Term, right: Term) -> Iterator[tuple[Substitution, Term]]:
    if isinstance(term, App):
        if (unifier := _unifier(term, left)) is not None:
            yield unifier, right
        for i, arg in enumerate(term.args):
            for unifier, result in _narrowings(arg, left, right):
                yield unifier, App(term.symbol, (*term.args[:i], result, *term.args[i + 1 :]))


def _unifier(s: Term, t: Term) -> Substitution | None:
    """None also where a variable would need a large term, as those can double with each variable."""
    found: Substitution = {}
    pending = [(s, t)]
    while pending:
        s, t = (found.get(term.name, term) if isinstance(term, Var) else term for term in pending.pop())
        if isinstance(s, App) and isinstance(t, App):
            if s.symbol != t.symbol:
                return None
            pending += zip(s.args, t.args, strict=True)
        elif s != t:
            variable, term = (s, _filled(t, found)) if isinstance(s, Var) else (t, _filled(s, found))
            binding = {str(variable): term}
            found = {name: _filled(old, binding) for name, old in found.items()} | binding
            if variable in subterms(term) or not all(map(_small, found.values())):
                return None
    return found


def _filled(term: Term, substitution: Substitution) -> Term:
    if isinstance(term, Var):
        return substitution.get(term.name, term)
    return App(term.symbol, tuple(_filled(arg, substitution) for arg in term.args))


def _renamed(terms: Sequence[Term], stem: str) -> tuple[Term, ...]:
    names = dict.fromkeys(part.name for part in subterms(*terms) if isinstance(part, Var))
    renaming: Substitution = {name: Var(f"{stem}{i}") for i, name in enumerate(names, 1)}
    return tuple(_filled(term, renaming) for term in terms)


def showTermLoop(rules: Sequence[Rule], terms: list[Term]) -> list[str]:
    """The derivation with the rule of each step. A LabError if it is not a loop."""
    lines = []
    for term, following in pairwise(terms):
        if not (fitting := [rule for rule in rules if _rewrites(rule, term, following)]):
            raise LabError(f"The loop that was found is wrong: no rule turns {term} into {following}.")
        lines.append(f"{term}   by {fitting[0][0]} -> {fitting[0][1]}")
    instances = [part for part in subterms(terms[-1]) if _matches(terms[0], part, {})]
    if not lines or not instances:
        raise LabError(f"The loop that was found is wrong: it does not come back to {terms[0]}.")
    return [*lines, f"{terms[-1]}   holds {instances[0]}, an instance of the first term"]


def _rewrites(rule: Rule, s: Term, t: Term) -> bool:
    if _matches(App("", rule), App("", (s, t)), {}):
        return True
    if isinstance(s, Var) or isinstance(t, Var) or s.symbol != t.symbol:
        return False
    pairs = list(zip(s.args, t.args, strict=True))
    differing = [(a, b) for a, b in pairs if a != b]
    return len(differing) <= 1 and any(_rewrites(rule, a, b) for a, b in differing or pairs)


def _matches(pattern: Term, term: Term, found: Substitution) -> bool:
    if isinstance(pattern, Var):
        return found.setdefault(pattern.name, term) == term
    return (
        isinstance(term, App)
        and pattern.symbol == term.symbol
        and all(_matches(a, b, found) for a, b in zip(pattern.args, term.args, strict=True))
    )
