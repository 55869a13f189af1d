"""The contracts of the horn exercise."""

from itertools import combinations_with_replacement

from grader.kit import Wrong, contract, require, show

CNF = list[list[int]]
Ints = list[int] | set[int]
Implication = tuple[Ints, int | None]
Clash = tuple[int, int, int]
"""A clause's index and two of its literals."""


def _cnf(cnf: CNF) -> bool:
    return all(0 < abs(literal) <= 1_000_000 for clause in cnf for literal in clause)


def _objection(cnf: CNF, flips: set[int], clashes: list[Clash]) -> str:
    """Why these flips are no renaming, or the empty string."""
    for index, a, b in clashes:
        if (a < 0) == (abs(a) in flips) and (b < 0) == (abs(b) in flips):
            clause, after = cnf[index], [-x if abs(x) in flips else x for x in cnf[index]]
            becomes = f" becomes {show(after)}, which" if after != clause else ""
            return f"the clause {show(clause)}{becomes} has the positive literals {abs(a)} and {abs(b)}"
    return ""


def _as_set(answer: Ints | None) -> list[int] | None:
    return None if answer is None else sorted(set(answer))


def _variables(cnf: CNF) -> set[int]:
    return {abs(literal) for clause in cnf for literal in clause}


def _only_variables(numbers: Ints, what: str) -> None:
    if (least := min(numbers, default=1)) <= 0:
        raise Wrong(f"{what} must hold variables, which are positive, but it holds {show(least)}.")


@contract(valid=_cnf)
def isHorn(cnf: CNF, *, answer: bool, expected: Clash | None) -> None:
    if expected is None:
        require(answer, "The formula is Horn: no clause has two different positive literals.")
    else:
        require(not answer, f"The formula is not Horn: {_objection(cnf, set(), [expected])}.")


def _rules(answer: list[Implication]) -> list[tuple[list[int], list[int]]]:
    return sorted((sorted(set(body)), [] if head is None else [head]) for body, head in answer)


@contract(valid=_cnf, essence=_rules)
def toImplications(cnf: CNF, *, answer: list[Implication], expected: list[frozenset[int]]) -> None:
    clauses = set(expected)
    covered = set()
    for body, head in answer:
        _only_variables(body, "A body")
        if head is not None and head <= 0:
            raise Wrong(f"A head must be a variable or None, but one is {show(head)}.")
        meant = frozenset([-x for x in body] + ([head] if head else []))
        if meant not in clauses:
            pair, clause = (sorted(body), head), sorted(meant)
            raise Wrong(
                f"The pair {show(pair)} means the clause {show(clause)}, which is not in the formula."
            )
        covered.add(meant)
    for clause in cnf:
        if frozenset(clause) not in covered:
            raise Wrong(f"No pair stands for the clause {show(clause)}.")


def _least_model(cnf: CNF, answer: Ints | None, expected: list[int] | None) -> None:
    if answer is None:
        if expected is not None:
            raise Wrong(f"The answer is None, but there is a model. The least one is {show(expected)}.")
        return
    true = set(answer)
    if expected is not None and true == set(expected):
        return
    _only_variables(true, "The answer")
    broken = next((c for c in cnf if not any((x > 0) == (abs(x) in true) for x in c)), None)
    if expected is None:
        raise Wrong(f"The formula has no model. This answer leaves the clause {show(broken)} false.")
    require(broken is None, f"With only these variables true, the clause {show(broken)} is false.")
    spare = min(true - set(expected))
    raise Wrong(f"This is a model, but not the least one: nothing forces {show(spare)} to be true.")


@contract(valid=_cnf, essence=_as_set)
def hornSatNaive(cnf: CNF, *, answer: Ints | None, expected: list[int] | None) -> None:
    _least_model(cnf, answer, expected)


@contract(valid=_cnf, essence=_as_set)
def hornSat(cnf: CNF, *, answer: Ints | None, expected: list[int] | None) -> None:
    _least_model(cnf, answer, expected)


def _clause_set(answer: list[Ints]) -> list[tuple[int, ...]]:
    return sorted({tuple(sorted(set(c))) for c in answer if not any(-x in c for x in list(c)[:2])})


@contract(valid=_cnf, essence=_clause_set)
def renamingCNF(cnf: CNF, *, answer: list[Ints], expected: tuple[list[list[int]], list[Clash]]) -> None:
    """`good` holds good sets of flips, enough to show every pair of choices that any good set makes.

    The models of a 2-CNF, with or without extra variables, are fixed by the pairs of literals that
    occur in them. So the answer is right if it allows those sets, and no other pair.
    """
    from pysat.solvers import Minisat22

    good, clashes = expected
    for clause in answer:
        require(0 not in clause, "A clause holds 0, which is not a literal.")
        if len(set(clause)) > 2:
            raise Wrong(f"The clause {show(sorted(clause))} has more than two literals.")
    own = sorted(_variables(cnf))
    names = own + sorted({abs(x) for clause in answer for x in clause} - set(own))
    small = {sign * name: sign * i for i, name in enumerate(names, 1) for sign in (1, -1)}

    with Minisat22(bootstrap_with=[[small[x] for x in clause] for clause in answer]) as solver:
        seen: set[tuple[int, int]] = set()
        for flips in good:
            choices = [small[v if v in flips else -v] for v in own]
            if not solver.solve(assumptions=choices):
                raise Wrong(f"{_flipping(flips)} makes the formula Horn, but the answer has no such model.")
            seen.update(combinations_with_replacement(sorted(choices), 2))
        pairs = combinations_with_replacement(sorted(small[s * v] for v in own for s in (1, -1)), 2)
        for unseen in [pair for pair in pairs if pair not in seen] if good else [()]:
            if solver.solve(assumptions=list(unseen)):
                true = set(solver.get_model() or ())
                flips = [v for v in own if small[v] in true]
                why = _objection(cnf, set(flips), clashes)
                raise Wrong(f"{_flipping(flips)} is a model of the answer, but then {why}.")


def _gives_up(answer: Ints | None) -> bool:
    """Where any model will do, two solvers with the same mistake agree on no more than this."""
    return answer is None


def _flipping(flips: list[int]) -> str:
    return f"Flipping just {show(flips)}" if flips else "Flipping nothing"


@contract(valid=lambda cnf: _cnf(cnf) and all(len(clause) <= 2 for clause in cnf), essence=_gives_up)
def twoSat(cnf: CNF, *, answer: Ints | None, expected: list[int] | None) -> None:
    if answer is None:
        require(expected is None, f"The answer is None, but {show(expected)} is a model.")
        return
    model = set(answer)
    require(0 not in model, "The answer holds 0, which is not a literal.")
    require(expected is not None, "The formula has no model, so the answer must be None.")
    if both := sorted(x for x in model if x > 0 and -x in model):
        raise Wrong(f"The answer holds both {show(both[0])} and its negation.")
    if absent := sorted(v for v in _variables(cnf) if v not in model and -v not in model):
        raise Wrong(
            f"The answer needs a literal for each variable, but has neither {absent[0]} nor -{absent[0]}."
        )
    for clause in cnf:
        if model.isdisjoint(clause):
            raise Wrong(f"The answer makes the clause {show(clause)} false.")


@contract(valid=_cnf, essence=_gives_up)
def renameHorn(cnf: CNF, *, answer: Ints | None, expected: tuple[list[int] | None, list[Clash]]) -> None:
    good, clashes = expected
    if answer is None:
        if good is not None:
            raise Wrong(f"The answer is None, but {_flipping(good).lower()} makes the formula Horn.")
        return
    _only_variables(answer, "The answer")
    why = _objection(cnf, set(answer), clashes)
    hopeless = " No flips make this formula Horn." if good is None else ""
    require(not why, f"After these flips, {why}.{hopeless}")
