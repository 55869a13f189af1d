"""Right answers for the horn exercise, from a general SAT solver."""

from itertools import combinations, combinations_with_replacement

from pysat.card import CardEnc, EncType
from pysat.solvers import Minisat22

CNF = list[list[int]]
Clash = tuple[int, int, int]


def _variables(cnf: CNF) -> list[int]:
    return sorted({abs(literal) for clause in cnf for literal in clause})


def _model(solver: Minisat22, variables: list[int]) -> list[int]:
    true = set(solver.get_model() or ())
    return [v if v in true else -v for v in variables]


def _clashes(cnf: CNF) -> list[Clash]:
    """The pairs of literals that may not both end up positive. As code, this would give isHorn away."""
    first: dict[tuple[int, int], int] = {}
    for index, clause in enumerate(cnf):
        for a, b in combinations(sorted(set(clause), key=abs), 2):
            first.setdefault((a, b), index)
    return [(index, a, b) for (a, b), index in first.items()]


def isHorn(cnf: CNF) -> Clash | None:
    """Two positive literals in one clause, if there are any."""
    for index, clause in enumerate(cnf):
        match sorted(set(clause))[-2:]:
            case [a, b] if a > 0:
                return index, a, b
    return None


def _horn(cnf: CNF) -> bool:
    return isHorn(cnf) is None


valid_toImplications = valid_hornSatNaive = valid_hornSat = _horn


def toImplications(cnf: CNF) -> list[frozenset[int]]:
    return [frozenset(clause) for clause in cnf]


def hornSat(cnf: CNF) -> list[int] | None:
    """Any model, then smaller ones for as long as the solver finds them."""
    variables = _variables(cnf)
    least = None
    with Minisat22(bootstrap_with=cnf) as solver:
        while solver.solve():
            model = _model(solver, variables)
            least = [x for x in model if x > 0]
            solver.append_formula([[x] for x in model if x < 0] + [[-x for x in least]])
    return least


def hornSatNaive(cnf: CNF) -> list[int] | None:
    return hornSat(cnf)


def twoSat(cnf: CNF) -> list[int] | None:
    with Minisat22(bootstrap_with=cnf) as solver:
        return _model(solver, _variables(cnf)) if solver.solve() else None


def _renamings(cnf: CNF) -> Minisat22:
    """A solver for the flips, from a library's encoding of "at most one literal ends up positive"."""
    solver = Minisat22()
    top = max(_variables(cnf), default=0)
    for clause in cnf:
        if len(positive := sorted({-x for x in clause})) > 1:
            encoding = CardEnc.atmost(positive, bound=1, top_id=top, encoding=EncType.totalizer)
            solver.append_formula(encoding.clauses)
            top = max(top, encoding.nv)
    return solver


def renameHorn(cnf: CNF) -> tuple[list[int] | None, list[Clash]]:
    with _renamings(cnf) as solver:
        flips = [x for x in _model(solver, _variables(cnf)) if x > 0] if solver.solve() else None
    return flips, _clashes(cnf)


def renamingCNF(cnf: CNF) -> tuple[list[list[int]], list[Clash]]:
    """Good sets of flips, among which is every pair of choices that any good set makes."""
    variables = _variables(cnf)
    literals = sorted(sign * v for v in variables for sign in (1, -1))
    found = []
    seen: set[tuple[int, ...]] = set()
    with _renamings(cnf) as solver:
        for pair in combinations_with_replacement(literals, 2) if variables else [()]:
            if pair not in seen and solver.solve(assumptions=list(pair)):
                true = set(solver.get_model() or ()) | set(pair)
                model = sorted(v if v in true else -v for v in variables)
                seen.update(combinations_with_replacement(model, 2))
                found.append([x for x in model if x > 0])
    return sorted(found, key=len), _clashes(cnf)
