"""Correct answers to the cdcl exercise that are unlike the reference, and lazy ones."""

from collections import Counter, deque
from functools import cache
from typing import Any, cast

from grader.known import lazy, variant
from reference import cdcl
from reference.cdcl import CNF, Clause, Proof, Trail
from specs.cdcl import plain
from specs.cdcl.plain import Answer


@variant("luby")
def reluctant_doubling(i: int) -> int:
    u = v = 1
    for _ in range(i - 1):
        u, v = (u + 1, 1) if u & -u == v else (u, 2 * v)
    return v


@variant("Propagator")
class Eager:
    """It propagates as soon as it can, newest literal first. Clauses are tuples, with their watches apart."""

    def __init__(self, cnf: CNF) -> None:
        size = max(plain.variables(cnf), default=0)
        self.value = [0] * (2 * size + 1)
        self.watching: list[set[int]] = [set() for _ in self.value]
        self.clauses: list[tuple[int, ...]] = []
        self.watches: list[list[int]] = []
        self.levels: list[list[tuple[int, tuple[int, ...] | None]]] = [[]]
        self.conflict: tuple[int, ...] | None = None
        for clause in cnf:
            if len(set(clause)) > 1 and not any(-x in clause for x in clause):
                self.add(clause, list(set(clause))[:2])
        for clause in cnf:
            if len(set(clause)) < 2 and self.conflict is None:
                self.force(clause[0] if clause else 0, tuple(clause))

    def add(self, clause: Clause, watches: list[int]) -> None:
        for literal in watches:
            self.watching[literal].add(len(self.clauses))
        self.clauses.append(tuple(clause))
        self.watches.append(watches)

    def force(self, first: int, why: tuple[int, ...] | None) -> None:
        stack = deque([(first, why)])
        while stack:
            literal, reason = stack.pop()
            if not literal or self.value[literal] < 0:
                self.conflict = reason
                return
            if self.value[literal]:
                continue
            self.value[literal], self.value[-literal] = 1, -1
            # As in MiniSat, a unit clause's literal has no reason.
            self.levels[-1].append((literal, reason if len(set(reason or ())) > 1 else None))
            for index in list(self.watching[-literal]):
                clause, watches = self.clauses[index], self.watches[index]
                other = sum(watches) + literal
                if new := next((x for x in clause if x != other and self.value[x] >= 0), 0):
                    watches[:] = other, new
                    self.watching[-literal].remove(index)
                    self.watching[new].add(index)
                else:
                    stack.append((other, clause))

    def decide(self, literal: int) -> None:
        self.levels.append([])
        self.force(literal, None)

    def propagate(self) -> tuple[int, ...] | None:
        return self.conflict

    def learn(self, clause: Clause) -> None:
        [free] = {x for x in clause if not self.value[x]}
        if latest := [-x for x, _ in self.levels[-1] if -x in clause]:
            self.add(clause, [free, latest[-1]])
        self.force(free, tuple(clause))

    def backtrack(self, level: int) -> None:
        self.conflict = None
        while len(self.levels) > level + 1:
            for literal, _ in self.levels.pop():
                self.value[literal] = self.value[-literal] = 0

    def getTrail(self) -> list[tuple[int, int, tuple[int, ...] | None]]:
        return [(x, level, why) for level, entries in enumerate(self.levels) for x, why in entries]


@variant("Propagator", group="sets")
class InSets(cdcl.Propagator):
    """A conflict is a set, and a reason is a frozenset."""

    def propagate(self) -> Any:
        conflict = super().propagate()
        return None if conflict is None else set(conflict)

    def getTrail(self) -> Any:
        return [(x, level, reason and frozenset(reason)) for x, level, reason in super().getTrail()]


@variant("Propagator", group="tuples")
class InTuples(cdcl.Propagator):
    """Its clauses are tuples that hold each literal twice. It empties the lists that it is given."""

    def __init__(self, cnf: CNF) -> None:
        super().__init__(cnf)
        cnf.clear()

    def learn(self, clause: Clause) -> None:
        super().learn(clause)
        clause.clear()

    def propagate(self) -> Any:
        conflict = super().propagate()
        return None if conflict is None else tuple(conflict * 2)

    def getTrail(self) -> Any:
        return tuple([x, level, reason and tuple(reason * 2)] for x, level, reason in super().getTrail())


@variant("analyse", group="sets")
def learns_a_set(trail: Trail, conflict: Clause) -> tuple[set[int], int]:
    clause, level = cdcl.analyse(trail, conflict)
    return set(clause), level


@variant("analyse", group="tuples")
def learns_a_tuple(trail: Trail, conflict: Clause) -> list[Any]:
    """The UIP's literal comes last, and each literal twice. It empties the trail."""
    clause, level = cdcl.analyse(trail, conflict)
    trail.clear()
    return [tuple(reversed(clause * 2)), level]


@variant("analyse")
def keeps_every_literal(trail: Trail, conflict: Clause) -> tuple[Clause, int]:
    return plain.with_level(trail, plain.resolved(trail, conflict))


@variant("analyse")
def minimises_recursively(trail: Trail, conflict: Clause) -> tuple[Clause, int]:
    clause = plain.resolved(trail, conflict)
    reasons = {-x: reason for x, level, reason in trail if level < trail[-1][1]}

    @cache
    def redundant(x: int) -> bool:
        reason = reasons.get(x)
        return reason is not None and all(y in clause or redundant(y) for y in reason if y != -x)

    return plain.with_level(trail, (x for x in clause if not redundant(x)))


@variant("isRUP")
def by_watches(cnf: CNF, clause: Clause) -> bool:
    return cdcl.Propagator([*cnf, *([-x] for x in clause)]).propagate() is not None


@variant("checkDRAT")
def as_drat_trim(cnf: CNF, proof: Proof) -> bool:
    """It never deletes a unit, and stops as soon as propagation refutes the clauses."""
    copies = Counter(map(frozenset, cnf))
    for kind, clause in proof:
        clauses = [list(each) for each in +copies]
        if by_watches(clauses, []):
            return True
        if kind == "d":
            copies[frozenset(clause)] -= copies[frozenset(clause)] > 0 and len(set(clause)) > 1
        elif by_watches(clauses, clause) or (clause and cdcl.isRAT(clauses, clause)):
            copies[frozenset(clause)] += 1
        else:
            return False
    return by_watches([list(each) for each in +copies], [])


@variant("checkDRAT")
def drops_tautologies(cnf: CNF, proof: Proof) -> bool:
    def is_proper(clause: Clause) -> bool:
        return not any(-x in clause for x in clause)

    steps = [(kind, clause) for kind, clause in proof if is_proper(clause)]
    return cdcl.checkDRAT(list(filter(is_proper, cnf)), steps)


@variant("solve")
def minimising(cnf: CNF) -> Answer:
    return plain.learning(cnf, Eager, minimises_recursively)  # type: ignore[arg-type]


@variant("solve")
def plain_and_slow(cnf: CNF) -> Answer:
    """No restarts, phases or minimising, and a copy of the trail at each step: over three times slower."""
    return plain.learning(cnf, analyse=keeps_every_literal)


@variant("solve")
def in_a_fixed_order(cnf: CNF) -> Answer:
    return plain.learning(cnf, plain.Occurrences, keeps_every_literal, bump=False)


@variant("solve")
def by_scanning(cnf: CNF) -> Answer:
    return plain.learning(cnf, plain.Scanning, keeps_every_literal, bump=False)


@variant("solve", group="sets")
def answers_in_sets(cnf: CNF) -> tuple[bool, Any]:
    satisfiable, evidence = cdcl.solve(cnf)
    if satisfiable:
        return True, set(evidence)
    return False, [frozenset(clause) for clause in cast(CNF, evidence)]


@variant("solve", group="tuples")
def answers_with_spares(cnf: CNF) -> list[Any]:
    """Tuples, with repeats. A model has other variables too, and a refutation has needless clauses."""
    satisfiable, evidence = cdcl.solve(cnf)
    variables = plain.variables(cnf)
    if satisfiable:
        unused = set(range(1, max(variables, default=0) + 3)).difference(variables)
        return [True, (*unused, *reversed(evidence), *evidence)]
    tautologies = [[v, -v] for v in variables[:2]]
    clauses = [*tautologies, *cnf[:2], *cast(CNF, evidence), *cnf[:2], []]
    return [False, tuple(tuple(clause * 2) for clause in clauses)]


@lazy("Propagator")
class NeverPropagates(plain.Scanning):
    def propagate(self) -> None:
        return None


@lazy("analyse")
def the_conflict_itself(trail: Trail, conflict: Clause) -> tuple[Clause, int]:
    return conflict, trail[-1][1] - 1


@lazy("isRUP")
def any_but_the_empty_clause(cnf: CNF, clause: Clause) -> bool:
    return bool(clause)


@lazy("checkDRAT")
def ends_well(cnf: CNF, proof: Proof) -> bool:
    return ("a", []) in proof


@lazy("solve")
def all_true_or_nothing(cnf: CNF) -> Answer:
    if all(max(clause, default=0) > 0 for clause in cnf):
        return True, plain.variables(cnf)
    refutation: CNF = [[]]
    return False, refutation
