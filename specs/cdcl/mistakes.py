"""Known wrong answers to the cdcl exercise, each with its hint."""

from collections.abc import Callable

from grader.known import mistake
from reference import cdcl
from reference.cdcl import CNF, Clause, Proof, Trail
from specs.cdcl import plain
from specs.cdcl.checks import LEARNING
from specs.cdcl.plain import Answer, with_level

AS_SET = (
    "A clause is read as a set: a literal that is written twice is still one literal, so [1, 1] is a unit."
)
EMPTY = (
    "The empty clause is false from the start. What happens when you meet []? Note that `if []:` is false."
)
NO_CLAUSES = "A formula may have no clause, or no variable, and `max` of nothing raises an error."
GAPS = "The variables need not be 1, 2, 3, ... without gaps: [[1, 3]] has two, and the larger is 3."
OPPOSITE = "A unit clause may be false already, as in [[1], [-1]]. Look at its literal before you assign it."
TWICE = "A unit clause may be true already, as in [[1], [1]]. Its literal must not go on the trail again."
WATCHES = (
    "The answers may be right, but too many clauses are visited. When a literal becomes false, look only at "
    "the clauses that watch it, and leave the watches where they are when you backtrack."
)
TOO_FAR = (
    "You go past the first UIP. Always resolve on the literal that is latest on the trail, and stop as soon "
    "as one of the last level is left. It need not be the decision."
)


@mistake("luby", "The terms are counted from 1, not from 0.")
def counts_from_zero(i: int) -> int:
    return cdcl.luby(i + 1)


@mistake("luby", "Before each new power of two, the whole sequence so far comes again, not just 1, 2, 4, ...")
def ruler_sequence(i: int) -> int:
    return [1 << k for run in range(1, 200) for k in range(run)][i - 1]


# Propagator


@mistake("Propagator", EMPTY)
class SkipsEmptyClause(cdcl.Propagator):
    def __init__(self, cnf: CNF) -> None:
        super().__init__([clause for clause in cnf if clause])


@mistake("Propagator", EMPTY)
class WatchesEmptyClause(cdcl.Propagator):
    def __init__(self, cnf: CNF) -> None:
        self.firsts = [clause[0] for clause in cnf]
        super().__init__(cnf)


@mistake("Propagator", AS_SET)
class CountsRepeats(plain.Occurrences):
    def add(self, clause: Clause) -> None:
        super().add(clause)
        self.clauses[-1][:] = clause


@mistake("Propagator", AS_SET)
class WatchesRepeats(cdcl.Propagator):
    def __init__(self, cnf: CNF) -> None:
        super().__init__([clause for clause in cnf if len(clause) < 2])
        for clause in cnf:
            self._watch(clause)


@mistake("Propagator", NO_CLAUSES)
class NeedsAVariable(cdcl.Propagator):
    def __init__(self, cnf: CNF) -> None:
        self.size = max(plain.variables(cnf))
        super().__init__(cnf)


@mistake("Propagator", GAPS)
class CountsVariables(cdcl.Propagator):
    def __init__(self, cnf: CNF) -> None:
        self.occurs = [False] * (len(plain.variables(cnf)) + 1)
        for variable in plain.variables(cnf):
            self.occurs[variable] = True
        super().__init__(cnf)


@mistake("Propagator", TWICE)
class AssignsUnitsAgain(cdcl.Propagator):
    def propagate(self) -> Clause | None:
        while self.pending and self.pending[-1] and -self.pending[-1][0] not in self.level:
            self._assign(self.pending[-1][0], self.pending.pop())
        return super().propagate()


@mistake("Propagator", OPPOSITE)
class FirstUnitWins(cdcl.Propagator):
    def __init__(self, cnf: CNF) -> None:
        super().__init__(plain.without_opposite_units(cnf))


@mistake("Propagator", "In a learnt clause, watch the free literal and a false one of the highest level.")
class WatchesAnyFalseLiteral(cdcl.Propagator):
    def learn(self, clause: Clause) -> None:
        clause = sorted(dict.fromkeys(clause), key=lambda x: -x in self.level)
        self._watch(clause)
        self.pending.append(clause)


@mistake("Propagator", "A learnt clause stays for good. After a backtrack it must still take part.")
class ForgetsLearnt(cdcl.Propagator):
    def learn(self, clause: Clause) -> None:
        self.pending.append(sorted(clause, key=lambda x: -x in self.level))


@mistake("Propagator", "At a conflict, the clauses that you have not yet visited must keep their watch.")
class DropsWatchersAtConflict(cdcl.Propagator):
    def _visit(self, false: int) -> Clause | None:
        if conflict := super()._visit(false):
            watchers = self.watchers[false]
            del watchers[watchers.index(conflict) + 1 :]
        return conflict


@mistake("Propagator", "backtrack(k) keeps all of level k, and undoes only the levels above it.")
class UndoesOwnLevel(cdcl.Propagator):
    def backtrack(self, level: int) -> None:
        super().backtrack(level - 1)
        self.depth = level


@mistake("Propagator", "After a backtrack the trail is shorter. Where does the next propagation start?")
class KeepsItsPlace(cdcl.Propagator):
    def backtrack(self, level: int) -> None:
        head = self.head
        super().backtrack(level)
        self.head = head


@mistake("Propagator", WATCHES, symptom="time")
class Scans(plain.Scanning):
    pass


@mistake("Propagator", WATCHES, symptom="time")
class VisitsOccurrences(plain.Occurrences):
    pass


@mistake("Propagator", WATCHES, symptom="time")
class SearchesForWatchers(cdcl.Propagator):
    """It keeps two watches in each clause, but no list of who watches what."""

    def __init__(self, cnf: CNF) -> None:
        self.clauses: CNF = []
        super().__init__(cnf)

    def _watch(self, clause: Clause) -> None:
        self.clauses += [clause] * (len(clause) > 1)

    def _visit(self, false: int) -> Clause | None:
        self.watchers[false] = [clause for clause in self.clauses if false in clause[:2]]
        return super()._visit(false)


# analyse


@mistake("analyse", "Stop at the first UIP. The negated decisions also follow, but make a far weaker clause.")
def learns_decisions(trail: Trail, conflict: Clause) -> tuple[Clause, int]:
    return with_level(trail, [-x for x, _, reason in trail if reason is None])


@mistake("analyse", TOO_FAR)
def goes_to_the_decision(trail: Trail, conflict: Clause) -> tuple[Clause, int]:
    clause = set(conflict)
    for x, level, reason in reversed(trail):
        if -x in clause and reason and level == trail[-1][1]:
            clause = clause.union(reason) - {x, -x}
    return with_level(trail, clause)


@mistake("analyse", TOO_FAR)
def out_of_trail_order(trail: Trail, conflict: Clause) -> tuple[Clause, int]:
    last = {-x: reason for x, level, reason in trail if level == trail[-1][1]}
    clause = conflict
    while len(last.keys() & clause) > 1:
        x = next(x for x in clause if last.get(x))
        clause = [y for y in dict.fromkeys([*clause, *(last[x] or ())]) if abs(y) != abs(x)]
    return with_level(trail, clause)


@mistake("analyse", "Jump to the highest level among the clause's other literals, which may be far back.")
def one_level_back(trail: Trail, conflict: Clause) -> tuple[Clause, int]:
    return cdcl.analyse(trail, conflict)[0], trail[-1][1] - 1


@mistake(
    "analyse", "The learnt clause is false under the trail: it holds the negations of the cut's literals."
)
def returns_the_cut(trail: Trail, conflict: Clause) -> tuple[Clause, int]:
    clause, level = cdcl.analyse(trail, conflict)
    return [-x for x in clause], level


@mistake("analyse", "A learnt clause may have one literal only, and then the level to jump to is 0.")
def no_level_for_a_unit(trail: Trail, conflict: Clause) -> tuple[Clause, int]:
    clause = plain.resolved(trail, conflict)
    return list(clause), sorted(level for x, level, _ in trail if -x in clause)[-2]


# isRUP


@mistake("isRUP", "Assume that each literal of the clause is false, not true.")
def assumes_the_clause(cnf: CNF, clause: Clause) -> bool:
    return cdcl.isRUP(cnf, [-x for x in clause])


@mistake("isRUP", "A new unit can make an earlier clause a unit. Go on until nothing changes.")
def one_pass(cnf: CNF, clause: Clause) -> bool:
    false = set(clause)
    for other in [*([-x] for x in clause), *cnf]:
        if len(rest := set(other) - false) < 2:
            if not rest:
                return True
            false.add(-rest.pop())
    return False


@mistake("isRUP", "Not every clause that follows is RUP. Only propagate: make no decision.")
def asks_a_solver(cnf: CNF, clause: Clause) -> bool:
    return not cdcl.solve([*cnf, *([-x] for x in clause)])[0]


@mistake("isRUP", EMPTY)
def rup_skips_empty_clause(cnf: CNF, clause: Clause) -> bool:
    return cdcl.isRUP([other for other in cnf if other], clause)


@mistake("isRUP", AS_SET)
def rup_counts_repeats(cnf: CNF, clause: Clause) -> bool:
    return CountsRepeats([*cnf, *([-x] for x in clause)]).propagate() is not None


@mistake("isRUP", "A clause with both x and -x cannot be made false, so that is a conflict at once.")
def misses_tautologies(cnf: CNF, clause: Clause) -> bool:
    return cdcl.isRUP(cnf, list({abs(x): x for x in clause}.values()))


# checkDRAT


def _check(
    cnf: CNF, proof: Proof, rat: Callable[[CNF, Clause], bool] = cdcl.isRAT, finished: bool = False
) -> bool:
    clauses = [sorted(set(clause)) for clause in cnf]
    for kind, clause in proof:
        if kind == "a":
            if not (cdcl.isRUP(clauses, clause) or (clause and rat(clauses, clause))):
                return False
            clauses.append(sorted(set(clause)))
        elif sorted(set(clause)) in clauses:
            clauses.remove(sorted(set(clause)))
    return finished or ("a", []) in proof


@mistake("checkDRAT", "A clause that is not RUP may still be RAT on its first literal.")
def rup_only(cnf: CNF, proof: Proof) -> bool:
    return _check(cnf, proof, lambda clauses, clause: False)


PIVOT = "RAT counts only on the clause's first literal, as it is written in the proof."


@mistake("checkDRAT", PIVOT)
def last_pivot(cnf: CNF, proof: Proof) -> bool:
    return _check(cnf, proof, lambda clauses, c: cdcl.isRAT(clauses, c[::-1]))


@mistake("checkDRAT", PIVOT)
def smallest_pivot(cnf: CNF, proof: Proof) -> bool:
    return _check(cnf, proof, lambda clauses, c: cdcl.isRAT(clauses, sorted(c)))


@mistake("checkDRAT", PIVOT)
def lowest_variable_pivot(cnf: CNF, proof: Proof) -> bool:
    return _check(cnf, proof, lambda clauses, c: cdcl.isRAT(clauses, sorted(c, key=abs)))


@mistake("checkDRAT", PIVOT)
def pivot_from_a_set(cnf: CNF, proof: Proof) -> bool:
    return _check(cnf, proof, lambda clauses, c: cdcl.isRAT(clauses, list(set(c))))


@mistake("checkDRAT", PIVOT)
def any_pivot(cnf: CNF, proof: Proof) -> bool:
    return _check(cnf, proof, lambda clauses, c: any(cdcl.isRAT(clauses, [x, *c]) for x in c))


@mistake(
    "checkDRAT", "For RAT, every resolvent must be RUP, those with the clauses that the proof added too."
)
def rat_against_the_input(cnf: CNF, proof: Proof) -> bool:
    def rat(clauses: CNF, c: Clause) -> bool:
        others = [set(other) for other in cnf if -c[0] in other and sorted(set(other)) in clauses]
        return all(cdcl.isRUP(clauses, [*c, *other - {-c[0]}]) for other in others)

    return _check(cnf, proof, rat)


DELETING = "A deleted clause is gone for all later steps, in whatever order the step lists its literals."


@mistake("checkDRAT", DELETING)
def ignores_deletions(cnf: CNF, proof: Proof) -> bool:
    return _check(cnf, [step for step in proof if step[0] == "a"])


@mistake("checkDRAT", DELETING)
def deletes_by_spelling(cnf: CNF, proof: Proof) -> bool:
    spelled = cnf + [clause for kind, clause in proof if kind == "a"]
    return _check(cnf, [(kind, clause) for kind, clause in proof if clause in spelled])


@mistake("checkDRAT", "A clause may be there twice, and a deletion takes away one copy only.")
def deletes_all_copies(cnf: CNF, proof: Proof) -> bool:
    return _check(cnf, [step for step in proof for _ in range(5 if step[0] == "d" else 1)])


@mistake("checkDRAT", "Steps that are all valid are not yet a refutation: the empty clause must be added.")
def needs_no_empty_clause(cnf: CNF, proof: Proof) -> bool:
    return _check(cnf, proof, finished=True)


# solve


@mistake("solve", EMPTY)
def solve_skips_empty_clause(cnf: CNF) -> Answer:
    return cdcl.solve([clause for clause in cnf if clause])


@mistake("solve", EMPTY)
def solve_watches_empty_clause(cnf: CNF) -> Answer:
    return plain.learning(cnf, WatchesEmptyClause)


@mistake("solve", NO_CLAUSES)
def solve_needs_a_variable(cnf: CNF) -> Answer:
    return plain.learning(cnf, NeedsAVariable)


@mistake("solve", GAPS)
def solve_counts_variables(cnf: CNF) -> Answer:
    return plain.learning(cnf, CountsVariables)


@mistake("solve", OPPOSITE)
def solve_lets_first_unit_win(cnf: CNF) -> Answer:
    return cdcl.solve(plain.without_opposite_units(cnf))


@mistake("solve", "A refutation lists every learnt clause in order, units too, and then the empty clause.")
def no_proof(cnf: CNF) -> Answer:
    satisfiable, evidence = cdcl.solve(cnf)
    refutation: CNF = [[]]
    return satisfiable, evidence if satisfiable else refutation


@mistake("solve", "At a conflict on level 0, add the empty clause to the refutation before you return it.")
def no_last_clause(cnf: CNF) -> Answer:
    satisfiable, evidence = cdcl.solve(cnf)
    return satisfiable, evidence if satisfiable else evidence[:-1]


@mistake("solve", LEARNING, symptom=("time", "memory", "size"))
def dpll(cnf: CNF) -> Answer:
    return plain.splitting(cnf)


@mistake("solve", LEARNING, symptom=("time", "memory", "size"))
def backjumps_only(cnf: CNF) -> Answer:
    return plain.splitting(cnf, jump=True)
