"""Propagation completeness straight from its definition, sharing no code with the reference or the spec."""

from collections import defaultdict

from pysat.solvers import Glucose4


def interface_models(n, cnf):
    """The models of cnf, cut down to 1..n, each as a set of literals."""
    models = []
    with Glucose4([*cnf, *([v, -v] for v in range(1, n + 1))]) as solver:
        while solver.solve():
            true = set(solver.get_model())
            models.append(frozenset(v if v in true else -v for v in range(1, n + 1)))
            solver.add_clause([-literal for literal in models[-1]])
    return models


def is_complete(n, cnf, models):
    """Whether, from each of the 3^n partial assignments, propagation finds just what the models share.

    That takes in the total assignments, so cnf then has exactly these models. The walk decides the
    variables in order, as true, false or left open, and carries the propagation along.
    """
    clauses = [frozenset(clause) for clause in cnf]
    watching = defaultdict(list)
    for clause in clauses:
        for literal in clause:
            watching[-literal].append(clause)
    literals = [sign * v for v in range(1, n + 1) for sign in (1, -1)]
    having = {x: sum(1 << i for i, model in enumerate(models) if x in model) for x in literals}

    def propagate(true, news):
        true, false = set(true), {-x for x in true}
        while news:
            literal = news.pop()
            if literal in false:
                return None
            if literal not in true:
                true.add(literal)
                false.add(-literal)
                for clause in watching[literal]:
                    if true.isdisjoint(clause) and len(rest := clause - false) < 2:
                        if not rest:
                            return None
                        news += rest
        return true

    def walk(first, true, alive):
        if true is None or not alive:  # Both last in every extension, so these need no visit.
            return true is None and not alive
        if any((x in true) == bool(alive & having[-x]) for x in literals):
            return False
        # Deciding a variable that is settled leads nowhere new: to this state again, or to a dead end.
        choices = [x for x in literals[2 * (first - 1) :] if x not in true and -x not in true]
        return all(walk(abs(x) + 1, propagate(true, [x]), alive & having[x]) for x in choices)

    units = [x for clause in clauses if len(clause) == 1 for x in clause]
    return walk(1, propagate([], units) if all(clauses) else None, (1 << len(models)) - 1)
