"""Each mistake of mistakes.py, written a second way."""

from collections import Counter
from collections.abc import Callable
from math import isqrt

from grader.known import retold
from reference import cdcl
from reference.cdcl import CNF, Clause, Proof, Trail
from specs.cdcl import plain, variants
from specs.cdcl.plain import Answer, with_level


@retold("counts_from_zero")
def index_into_a_list(i: int) -> int:
    terms = [1]
    while len(terms) <= i:
        terms += [*terms, 2 * terms[-1]]
    return terms[i]


@retold("ruler_sequence")
def ever_longer_runs(i: int) -> int:
    run = (isqrt(8 * i - 7) - 1) // 2
    return 1 << (i - 1 - run * (run + 1) // 2)


# Propagator


@retold("SkipsEmptyClause")
class TestsTheConflictForTruth(variants.Eager):
    def __init__(self, cnf: CNF) -> None:
        super().__init__(list(filter(None, cnf)))


@retold("WatchesEmptyClause")
class SortsByLargestVariable(variants.Eager):
    def __init__(self, cnf: CNF) -> None:
        super().__init__(sorted(cnf, key=lambda clause: sorted(map(abs, clause))[-1]))


@retold("CountsRepeats")
class ListsFreeLiterals(plain.Scanning):
    def add(self, clause: Clause) -> None:
        self.clauses.append(clause)


@retold("NeedsAVariable")
class SizesByLastVariable(variants.Eager):
    def __init__(self, cnf: CNF) -> None:
        self.size = max(abs(x) for clause in cnf for x in clause)
        super().__init__(cnf)


@retold("CountsVariables")
class ListsForOneToN(cdcl.Propagator):
    def __init__(self, cnf: CNF) -> None:
        n = len(plain.variables(cnf))
        counts = dict.fromkeys(range(-n, n + 1), 0)
        for clause in cnf:
            for literal in clause:
                counts[literal] += 1
        super().__init__(cnf)


@retold("AssignsUnitsAgain")
class QueuesEveryUnit(cdcl.Propagator):
    def __init__(self, cnf: CNF) -> None:
        super().__init__(cnf)
        for clause in self.pending:
            if clause and -clause[0] not in self.level:
                self._assign(clause[0], clause)


@retold("FirstUnitWins")
class LastUnitWins(variants.Eager):
    def __init__(self, cnf: CNF) -> None:
        super().__init__(plain.without_opposite_units(cnf[::-1]))


@retold("WatchesAnyFalseLiteral")
class SwapsTheFreeLiteralForward(cdcl.Propagator):
    def learn(self, clause: Clause) -> None:
        clause = list(dict.fromkeys(clause))
        clause.insert(0, clause.pop([-x in self.level for x in clause].index(False)))
        self._watch(clause)
        self._assign(clause[0], clause)


@retold("ForgetsLearnt")
class OnlyAssertsLearnt(cdcl.Propagator):
    def learn(self, clause: Clause) -> None:
        self._assign(next(x for x in clause if -x not in self.level), clause)


@retold("DropsWatchersAtConflict")
class ReturnsFromTheLoop(cdcl.Propagator):
    def _visit(self, false: int) -> Clause | None:
        staying, conflict = [], None
        for clause in self.watchers[false]:
            self.watchers[false] = [clause]
            conflict = super()._visit(false)
            staying += self.watchers[false]
            if conflict:
                break
        self.watchers[false] = staying
        return conflict


@retold("UndoesOwnLevel")
class KeepsOnlyLowerLevels(cdcl.Propagator):
    def backtrack(self, level: int) -> None:
        self.level = {x: k for x, k in self.level.items() if k < level}
        self.trail, self.head, self.depth = list(self.level), len(self.level), level


@retold("KeepsItsPlace")
class OnlyCutsTheTrail(cdcl.Propagator):
    def backtrack(self, level: int) -> None:
        self.level = {x: k for x, k in self.level.items() if k <= level}
        self.trail, self.depth = list(self.level), level


@retold("SearchesForWatchers")
class WatchesAfreshAfterBacktrack(cdcl.Propagator):
    def __init__(self, cnf: CNF) -> None:
        self.clauses: CNF = []
        super().__init__(cnf)

    def _watch(self, clause: Clause) -> None:
        self.clauses.append(clause)
        super()._watch(clause)

    def backtrack(self, level: int) -> None:
        super().backtrack(level)
        self.watchers.clear()
        for clause in self.clauses:
            super()._watch(clause)


# analyse


def _resolving(
    trail: Trail, conflict: Clause, pick: Callable[[Clause], int], left: int
) -> tuple[Clause, int]:
    """`pick` chooses among the last level's implied literals, while more than `left` of that level remain."""
    last = {-x: reason for x, level, reason in trail if level == trail[-1][1]}
    clause = set(conflict)
    while len(mine := [x for x in last if x in clause]) > left and any(map(last.get, mine)):
        x = pick([x for x in mine if last[x]])
        clause = clause.union(last[x] or ()) - {x, -x}
    return with_level(trail, clause)


@retold("learns_decisions")
def first_of_each_level(trail: Trail, conflict: Clause) -> tuple[Clause, int]:
    firsts = {level: -x for x, level, _ in reversed(trail) if level}
    return list(firsts.values()), len(firsts) - 1


@retold("goes_to_the_decision")
def while_there_is_a_reason(trail: Trail, conflict: Clause) -> tuple[Clause, int]:
    return _resolving(trail, conflict, lambda literals: literals[-1], 0)


@retold("out_of_trail_order")
def oldest_first(trail: Trail, conflict: Clause) -> tuple[Clause, int]:
    return _resolving(trail, conflict, lambda literals: literals[0], 1)


@retold("one_level_back")
def backtracks_in_order(trail: Trail, conflict: Clause) -> tuple[Clause, int]:
    return variants.minimises_recursively(trail, conflict)[0], max(level for _, level, _ in trail) - 1


@retold("returns_the_cut")
def collects_trail_literals(trail: Trail, conflict: Clause) -> tuple[Clause, int]:
    clause, level = variants.keeps_every_literal(trail, conflict)
    return [x for x, _, _ in trail if -x in clause], level


@retold("no_level_for_a_unit")
def max_of_no_levels(trail: Trail, conflict: Clause) -> tuple[Clause, int]:
    clause = plain.resolved(trail, conflict)
    return list(clause), max(level for x, level, _ in trail if -x in clause and level < trail[-1][1])


# isRUP


@retold("assumes_the_clause")
def adds_its_literals(cnf: CNF, clause: Clause) -> bool:
    return plain.Scanning([*cnf, *([x] for x in clause)]).propagate() is not None


@retold("one_pass")
def reads_each_clause_once(cnf: CNF, clause: Clause) -> bool:
    state = plain.Scanning([*([-x] for x in clause), *cnf])
    return any(map(state.is_false, state.clauses))


@retold("asks_a_solver")
def by_splitting(cnf: CNF, clause: Clause) -> bool:
    return not plain.splitting([*([-x] for x in clause), *cnf])[0]


@retold("rup_skips_empty_clause")
def conflict_must_be_truthy(cnf: CNF, clause: Clause) -> bool:
    return bool(plain.Scanning([*filter(None, cnf), *([-x] for x in clause)]).propagate())


@retold("rup_counts_repeats")
def units_by_length(cnf: CNF, clause: Clause) -> bool:
    rest = [*cnf, *([-x] for x in clause)]
    while all(rest) and (unit := next((c[0] for c in rest if len(c) == 1), 0)):
        rest = [[x for x in c if x != -unit] for c in rest if unit not in c]
    return not all(rest)


@retold("misses_tautologies")
def first_value_stays(cnf: CNF, clause: Clause) -> bool:
    return variants.by_watches(cnf, [x for i, x in enumerate(clause) if -x not in clause[i:]])


# checkDRAT


def _replayed(cnf: CNF, proof: Proof, slip: str) -> bool:
    copies = Counter(map(frozenset, cnf))
    for kind, clause in proof:
        key, now = frozenset(clause), [list(each) for each in +copies]
        if kind == "d":
            if slip != "no deletion" and copies[key]:
                copies[key] = 0 if slip == "a set" else copies[key] - 1
            continue
        others = [c for c in now if slip != "input only" or set(c) in map(set, cnf)]
        pivots = {"no RAT": [], "any pivot": clause}.get(slip, clause[:1])
        tries = [[clause], *([[*clause, *{*c} - {-p}] for c in others if -p in c] for p in pivots)]
        if not any(all(variants.by_watches(now, each) for each in needed) for needed in tries):
            return False
        copies[key] += 1
    return slip == "no end" or frozenset() in copies


@retold("rup_only")
def checks_drup(cnf: CNF, proof: Proof) -> bool:
    return _replayed(cnf, proof, "no RAT")


@retold("any_pivot")
def tries_each_literal(cnf: CNF, proof: Proof) -> bool:
    return _replayed(cnf, proof, "any pivot")


@retold("smallest_pivot")
def sorts_each_step(cnf: CNF, proof: Proof) -> bool:
    return variants.as_drat_trim(cnf, [(kind, sorted(clause)) for kind, clause in proof])


@retold("rat_against_the_input")
def resolves_with_cnf(cnf: CNF, proof: Proof) -> bool:
    return _replayed(cnf, proof, "input only")


@retold("ignores_deletions")
def skips_d_steps(cnf: CNF, proof: Proof) -> bool:
    return _replayed(cnf, proof, "no deletion")


@retold("deletes_all_copies")
def keeps_a_set_of_clauses(cnf: CNF, proof: Proof) -> bool:
    return _replayed(cnf, proof, "a set")


@retold("needs_no_empty_clause")
def true_after_the_loop(cnf: CNF, proof: Proof) -> bool:
    return _replayed(cnf, proof, "no end")


# solve


@retold("solve_skips_empty_clause")
def solve_filters_clauses(cnf: CNF) -> Answer:
    return plain.learning(list(filter(None, cnf)))


@retold("solve_watches_empty_clause")
def solve_sorts_clauses(cnf: CNF) -> Answer:
    return cdcl.solve(sorted(cnf, key=lambda clause: abs(clause[0])))


@retold("solve_needs_a_variable")
def solve_sizes_by_max(cnf: CNF) -> Answer:
    return cdcl.solve(cnf[: len(cnf) * max(plain.variables(cnf))])


@retold("solve_counts_variables")
def solve_lists_one_to_n(cnf: CNF) -> Answer:
    return plain.learning(cnf, ListsForOneToN)


@retold("solve_lets_first_unit_win")
def solve_lets_last_unit_win(cnf: CNF) -> Answer:
    return plain.learning(plain.without_opposite_units(cnf[::-1]))


@retold("no_proof")
def only_the_last_clause(cnf: CNF) -> Answer:
    satisfiable, evidence = plain.learning(cnf)
    return satisfiable, evidence if satisfiable else evidence[-1:]


@retold("no_last_clause")
def returns_the_learnt_clauses(cnf: CNF) -> Answer:
    satisfiable, evidence = plain.learning(cnf)
    return satisfiable, evidence[: None if satisfiable else -1]


@retold("backjumps_only")
def keeps_only_reasons(cnf: CNF) -> Answer:
    """First-UIP clauses and VSIDS, but a clause is forgotten when its literal is unassigned."""
    state, proof = cdcl.Solver(cnf), []
    while (conflict := state.propagate()) is None or state.depth:
        if conflict is not None:
            clause, met = cdcl.firstUIP(state.level, state.reason, conflict)
            state.bump(met)
            state.backtrack(cdcl.backjumpLevel(state.level, clause))
            state.pending.append(clause)
            proof.append(clause)
        elif literal := state.choose():
            state.decide(literal)
        else:
            return True, state.trail
    return False, [*proof, []]
