"""Conflict-driven clause learning, and checking its proofs. The sheet is README.md."""

from collections import defaultdict
from itertools import accumulate, count

Clause = list[int]
CNF = list[Clause]
Trail = list[tuple[int, int, Clause | None]]
Proof = list[tuple[str, Clause]]

RESTART_UNIT = 100  # conflicts
DECAY = 0.95
TOO_ACTIVE = 100.0  # Any bound will do that keeps the floats from overflowing.


def luby(i: int) -> int:
    """The i-th term of 1, 1, 2, 1, 1, 2, 4, ..., counting from 1."""
    half: int = 2 ** (i.bit_length() - 1)
    return half if i == 2 * half - 1 else luby(i - half + 1)


class Propagator:
    """A formula and a trail, with unit propagation by two watched literals."""

    def __init__(self, cnf: CNF) -> None:
        """Start at level 0, with no decision made."""
        self.trail: list[int] = []
        self.level: dict[int, int] = {}  # Its keys are just the literals that are true.
        self.reason: dict[int, Clause] = {}  # Empty for a decision.
        self.depth = 0  # The current level.
        self.head = 0  # The literals before this place on the trail have been propagated.
        self.watchers: dict[int, CNF] = defaultdict(list)  # A clause watches its first two literals.
        self.pending: CNF = []  # Clauses in which nothing after the first literal can be true.
        for clause in cnf:
            clause = list(dict.fromkeys(clause))
            self._watch(clause)
            if len(clause) < 2:
                self.pending.append(clause)

    def decide(self, literal: int) -> None:
        """Open the next level, and make the unassigned `literal` true in it."""
        self.depth += 1
        self._assign(literal, [])

    def propagate(self) -> Clause | None:
        """Assign all that unit propagation forces. Return a clause that has become false, or else None."""
        true = self.level
        while self.pending:
            clause = self.pending.pop()
            if not clause or -clause[0] in true:
                return clause
            if clause[0] not in true:
                self._assign(clause[0], clause)
        while self.head < len(self.trail):
            if conflict := self._visit(-self.trail[self.head]):
                return conflict
            self.head += 1
        return None

    def learn(self, clause: Clause) -> None:
        """Add a clause for good. One of its literals is unassigned, and the others are false."""
        # Watch the free literal and the one that backtracking will free first.
        clause = sorted(set(clause), key=lambda x: (-x in self.level, -self.level.get(-x, 0)))
        self._watch(clause)
        self.pending.append(clause)

    def backtrack(self, level: int) -> None:
        """Undo every assignment above `level`, which becomes the current level."""
        while self.trail and self.level[self.trail[-1]] > level:
            del self.level[self.trail.pop()]
        self.depth, self.head = level, len(self.trail)

    def getTrail(self) -> Trail:
        """A (literal, level, reason) for each true literal, oldest first. A decision's reason is None."""
        return [(literal, self.level[literal], self.reason[literal] or None) for literal in self.trail]

    def _assign(self, literal: int, reason: Clause) -> None:
        self.trail.append(literal)
        self.level[literal], self.reason[literal] = self.depth, reason

    def _watch(self, clause: Clause) -> None:
        if len(clause) > 1:
            self.watchers[clause[0]].append(clause)
            self.watchers[clause[1]].append(clause)

    def _visit(self, false: int) -> Clause | None:
        """Each clause that watches the false literal finds another to watch, or is unit, or is false."""
        true, watchers = self.level, self.watchers
        waiting = iter(watchers[false])
        staying = watchers[false] = []
        for clause in waiting:
            other = clause[0]
            if other == false:
                other = clause[0] = clause[1]
                clause[1] = false
            if other in true:
                staying.append(clause)
                continue
            for literal in clause:
                if -literal not in true and literal != other:
                    clause[clause.index(literal)] = false
                    clause[1] = literal
                    watchers[literal].append(clause)
                    break
            else:
                staying.append(clause)
                if -other in true:
                    staying.extend(waiting)
                    return clause
                self._assign(other, clause)
        return None


def analyse(trail: Trail, conflict: Clause) -> tuple[Clause, int]:
    """The first-UIP clause of a conflict, and the level to jump back to."""
    level = {literal: depth for literal, depth, _ in trail}
    reason = {literal: why or [] for literal, _, why in trail}
    clause, _ = firstUIP(level, reason, conflict)
    return clause, backjumpLevel(level, clause)


def firstUIP(level: dict[int, int], reason: dict[int, Clause], conflict: Clause) -> tuple[Clause, set[int]]:
    """Resolve away the literals of the last level, latest first, until one is left.

    The keys of `level` are the trail, in order. Returns the clause, and every literal met on the way.
    """
    top = next(reversed(level.values()))
    met = set(conflict)
    last = {x for x in met if level[-x] == top}
    for literal in reversed(level):
        if -literal in last:
            if len(last) == 1:
                break
            last.remove(-literal)
            causes = set(reason[literal]) - {literal}
            met |= causes
            last |= {x for x in causes if level[-x] == top}
    earlier = [x for x in met if 0 < level[-x] < top]
    # A literal adds nothing if all that made it false is in the clause too.
    return [*last, *(x for x in earlier if set(reason[-x]) - met != {-x})], met


def backjumpLevel(level: dict[int, int], clause: Clause) -> int:
    """The lowest level at which the clause forces its first literal."""
    return max((level[-x] for x in clause[1:]), default=0)


def isRUP(cnf: CNF, clause: Clause) -> bool:
    """Whether unit propagation reaches a conflict once every literal of `clause` is made false."""
    false = set(clause)
    if any(-literal in false for literal in clause):
        return True
    while True:
        before = len(false)
        for other in cnf:
            rest = set(other) - false
            if not rest:
                return True
            if len(rest) == 1:
                false.add(-rest.pop())
        if len(false) == before:
            return False


def checkDRAT(cnf: CNF, proof: Proof) -> bool:
    """Whether the steps ("a", clause) and ("d", clause) are a DRAT refutation of `cnf`."""
    clauses = [sorted(set(clause)) for clause in cnf]
    for kind, clause in proof:
        tidy = sorted(set(clause))
        if kind == "d":
            if tidy in clauses:
                clauses.remove(tidy)
        elif not clause:
            return isRUP(clauses, clause)
        elif isRUP(clauses, clause) or isRAT(clauses, clause):
            clauses.append(tidy)
        else:
            return False
    return False


def isRAT(cnf: CNF, clause: Clause) -> bool:
    """Whether every resolvent on the clause's first literal is RUP."""
    pivot = clause[0]
    return all(isRUP(cnf, [*clause, *(x for x in other if x != -pivot)]) for other in cnf if -pivot in other)


class Solver(Propagator):
    """A propagator that also chooses its decisions, by VSIDS with saved phases."""

    def __init__(self, cnf: CNF) -> None:
        super().__init__(cnf)
        self.activity = dict.fromkeys((abs(literal) for clause in cnf for literal in clause), 0.0)
        self.order = list(self.activity)
        self.phase = {variable: -variable for variable in self.order}
        self.reward = 1.0
        self.candidates = iter(self.order)

    def choose(self) -> int | None:
        """The most active unassigned variable, with the sign that it last had."""
        for variable in self.candidates:
            if variable not in self.level and -variable not in self.level:
                return self.phase[variable]
        return None

    def bump(self, literals: set[int]) -> None:
        """Favour these over the variables of earlier conflicts."""
        for literal in literals:
            self.activity[abs(literal)] += self.reward
        self.reward /= DECAY
        if self.reward > TOO_ACTIVE:
            self.activity = {variable: score / self.reward for variable, score in self.activity.items()}
            self.reward = 1.0

    def backtrack(self, level: int) -> None:
        before = self.trail.copy()
        super().backtrack(level)
        for literal in before[len(self.trail) :]:
            self.phase[abs(literal)] = literal
        self.order.sort(key=self.activity.__getitem__, reverse=True)
        self.candidates = iter(self.order)


def solve(cnf: CNF) -> tuple[bool, list[int] | CNF]:
    """(True, a model with a literal for each variable), or (False, RUP clauses that end with [])."""
    solver = Solver(cnf)
    learnt: CNF = []
    restarts = (RESTART_UNIT * total for total in accumulate(map(luby, count(1))))
    restart = next(restarts)
    while True:
        if (conflict := solver.propagate()) is not None:
            if solver.depth == 0:
                return False, [*learnt, []]
            clause, met = firstUIP(solver.level, solver.reason, conflict)
            solver.bump(met)
            solver.backtrack(backjumpLevel(solver.level, clause))
            solver.learn(clause)
            learnt.append(clause)
        elif len(learnt) >= restart:
            solver.backtrack(0)
            restart = next(restarts)
        elif literal := solver.choose():
            solver.decide(literal)
        else:
            return True, solver.trail
