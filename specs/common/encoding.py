"""Judging a CNF that may have auxiliary variables: what it encodes, and how far propagation gets on it.

Students get this file. It only puts questions to a solver, and never works out what propagation yields.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import count, product

from pysat.solvers import Minisat22

from grader.kit import Wrong, show

Row = frozenset[int]
"""An assignment of the named variables, as one literal for each."""

CONFLICTS = 20_000  # for one question, so that no answer can keep the grader busy
_FURTHER_MODELS = 3


def as_literals(row: Row) -> str:
    return show(sorted(row, key=abs))


class Encoding:
    """A CNF in which `variables` are named. Any other must be `first` or more: by default, above them all."""

    def __init__(self, cnf: Sequence[Sequence[int]], variables: Iterable[int], first: int | None = None):
        self.variables = list(variables)
        self.size = sum(map(len, cnf))
        first = max(self.variables, default=0) + 1 if first is None else first
        others = sorted({abs(x) for clause in cnf for x in clause}.difference(self.variables))
        if others and others[0] == 0:
            raise Wrong("A clause holds 0, which is not a literal.")
        if others and others[0] < first:
            raise Wrong(
                f"The CNF uses variable {others[0]}, which belongs to the rest of the problem. "
                f"New variables start at {first}."
            )
        # A solver sets aside room for every variable up to the largest.
        self._number = {
            s * old: s * new for new, old in enumerate(self.variables + others, 1) for s in (1, -1)
        }
        self._cnf = [[self._number[x] for x in clause] for clause in cnf]

    def require_size(self, most: int) -> None:
        """The lengths of the clauses add up to at most this."""
        if self.size > most:
            raise Wrong(f"The CNF's size is {self.size:,} literals, and this input allows {most:,}.")

    def require_condition(
        self,
        holds: Callable[[Row], object],
        rows: Iterable[Iterable[int]] | None = None,
        describe: Callable[[Row], str] = as_literals,
    ) -> None:
        """A row extends to a model exactly if the condition holds for it.

        By default every row is tried. Otherwise `rows` are, each given by its true variables, and then a
        few other models that a solver finds. That is exact if `rows` has all that meet the condition.
        """
        if rows is None:
            rows = product(*[(-v, v) for v in self.variables])
        tried = [frozenset(v if v in true else -v for v in self.variables) for true in map(set, rows)]
        with Minisat22(self._cnf) as solver:
            allowed = []
            for row in tried:
                solver.conf_budget(CONFLICTS)
                extends = solver.solve_limited([self._number[x] for x in row])
                if extends is None:
                    raise Wrong(
                        f"MiniSat gave up on the CNF after {CONFLICTS:,} conflicts, with {describe(row)}."
                    )
                if extends:
                    allowed.append(row)
                elif holds(row):
                    raise Wrong(f"The CNF should allow {describe(row)}, but has no such model.")
            for row in allowed:
                solver.add_clause([-self._number[x] for x in row])
            for _ in range(_FURTHER_MODELS):
                solver.conf_budget(CONFLICTS)
                if solver.solve_limited():
                    model = set(solver.get_model())
                    allowed.append(frozenset(v if self._number[v] in model else -v for v in self.variables))
                    solver.add_clause([-self._number[x] for x in allowed[-1]])
                else:
                    break
        for row in allowed:
            if not holds(row):
                raise Wrong(f"The CNF should rule out {describe(row)}, but has such a model.")

    def require_propagation(self, trials: Iterable[tuple[Sequence[int], Sequence[int]]]) -> None:
        """For each `(assumed, wanted)`, unit propagation yields every wanted literal, or a conflict.

        It fails to exactly if some partial assignment has `assumed`, lacks a wanted literal, and leaves
        no clause unit or false. A solver looks for one, with a variable for "this literal is set".
        """
        fresh = count(len(self._number) // 2 + 1)
        narrow = []
        for literals in map(set, self._cnf):
            clause = sorted(literals)
            if literals.isdisjoint(-x for x in clause):
                while len(clause) > 4:  # A chain of short clauses propagates just as the long one does.
                    link = next(fresh)
                    narrow.append([clause.pop(), clause.pop(), clause.pop(), link])
                    clause.append(-link)
                narrow.append(clause)
        top = next(fresh)

        def is_set(literal: int) -> int:
            return literal if literal > 0 else top - literal

        with Minisat22([-is_set(v), -is_set(-v)] for v in range(1, top)) as solver:
            for clause in narrow:
                for x in clause:
                    solver.add_clause([is_set(y) if y == x else -is_set(-y) for y in clause])
            if [] in narrow:
                return
            for trial, (assumed, wanted) in enumerate(trials, 2 * top):
                lacking = {-is_set(self._number[x]): x for x in wanted}
                solver.add_clause([-trial, *lacking])
                if solver.solve([trial, *(is_set(self._number[x]) for x in assumed)]):
                    stuck = set(solver.get_model())
                    missed = next(x for lacks, x in lacking.items() if lacks in stuck)
                    raise Wrong(
                        f"From {show(list(assumed))}, unit propagation should yield {missed}, and does not."
                    )
