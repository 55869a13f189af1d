"""Plain propagators and searches, apart from the reference. The known answers are made by changing them."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from reference import cdcl
from reference.cdcl import CNF, Clause, Trail

Answer = tuple[bool, list[int] | CNF]


def variables(cnf: CNF) -> list[int]:
    return sorted({abs(x) for clause in cnf for x in clause})


def without_opposite_units(cnf: CNF) -> CNF:
    units = {abs(clause[0]): clause[0] for clause in reversed(cnf) if len(set(clause)) == 1}
    return [clause for clause in cnf if len(set(clause)) != 1 or units[abs(clause[0])] == clause[0]]


def resolved(trail: Trail, conflict: Clause) -> set[int]:
    """The whole first-UIP clause."""
    last = {-x for x, level, _ in trail if level == trail[-1][1]}
    clause = set(conflict)
    for x, _, reason in reversed(trail):
        if -x in clause and len(clause & last) > 1:
            clause = clause.union(reason or ()) - {x, -x}
    return clause


def with_level(trail: Trail, literals: Iterable[int]) -> tuple[Clause, int]:
    clause = set(literals)
    return list(clause), [0, *(level for x, level, _ in trail if -x in clause)][-2]


class Scanning:
    """Right, but it reads every clause until nothing changes."""

    def __init__(self, cnf: CNF) -> None:
        self.clauses: CNF = []
        self.trail: Trail = []
        self.true: set[int] = set()
        self.depth = 0
        for clause in cnf:
            self.add(clause)

    def add(self, clause: Clause) -> None:
        self.clauses.append(list(set(clause)))

    def assign(self, literal: int, reason: Clause | None) -> None:
        self.trail.append((literal, self.depth, reason))
        self.true.add(literal)

    def is_false(self, clause: Clause) -> bool:
        """If it is unit instead, its literal is assigned."""
        if not self.true.isdisjoint(clause):
            return False
        free = [x for x in clause if -x not in self.true]
        if len(free) == 1:
            self.assign(free[0], clause)
        return not free

    def decide(self, literal: int) -> None:
        self.depth += 1
        self.assign(literal, None)

    def propagate(self) -> Clause | None:
        while True:
            before = len(self.trail)
            conflict = next(filter(self.is_false, self.clauses), None)
            if conflict is not None or len(self.trail) == before:
                return conflict

    def learn(self, clause: Clause) -> None:
        self.add(clause)

    def backtrack(self, level: int) -> None:
        self.trail = [entry for entry in self.trail if entry[1] <= level]
        self.true, self.depth = {entry[0] for entry in self.trail}, level

    def getTrail(self) -> Trail:
        return list(self.trail)


class Occurrences(Scanning):
    """Right, but it reads every clause that holds a literal which has become false."""

    def __init__(self, cnf: CNF) -> None:
        self.holding: dict[int, CNF] = defaultdict(list)
        self.head = 0
        super().__init__(cnf)

    def add(self, clause: Clause) -> None:
        super().add(clause)
        for literal in self.clauses[-1]:
            self.holding[literal].append(self.clauses[-1])

    def propagate(self) -> Clause | None:
        new, self.clauses = self.clauses, []
        conflict = next(filter(self.is_false, new), None)
        while conflict is None and self.head < len(self.trail):
            conflict = next(filter(self.is_false, self.holding[-self.trail[self.head][0]]), None)
            self.head += 1
        return conflict

    def backtrack(self, level: int) -> None:
        super().backtrack(level)
        self.head = len(self.trail)


def learning(
    cnf: CNF,
    propagator: Callable[[CNF], Scanning | cdcl.Propagator] = cdcl.Propagator,
    analyse: Callable[[Trail, Clause], tuple[Clause, int]] = cdcl.analyse,
    bump: bool = True,
) -> Answer:
    """CDCL from the tasks alone, as on the sheet, with no restarts and no phases."""
    state = propagator(cnf)
    proof: CNF = []
    score = dict.fromkeys(variables(cnf), 0.0)
    while True:
        conflict, trail = state.propagate(), state.getTrail()
        if conflict is None:
            assigned = {abs(entry[0]) for entry in trail}
            if not (free := [v for v in score if v not in assigned]):
                return True, [entry[0] for entry in trail]
            state.decide(max(free, key=score.__getitem__))
        elif not trail or trail[-1][1] == 0:
            return False, [*proof, []]
        else:
            clause, level = analyse(trail, conflict)
            state.backtrack(level)
            state.learn(clause)
            proof.append(clause)
            if bump:
                score = {v: 0.95 * s + (v in clause or -v in clause) for v, s in score.items()}


def splitting(cnf: CNF, jump: bool = False) -> Answer:
    """DPLL, whose proof has a clause for each failed branch. It may backjump, but it keeps no clause."""
    state, proof = cdcl.Propagator(cnf), []
    order = variables(cnf)

    def blamed(conflict: Clause) -> set[int]:
        clause = set(conflict)
        for literal in reversed(state.trail):
            if -literal in clause and state.reason[literal]:
                clause = clause.union(state.reason[literal]) - {literal, -literal}
        return clause

    def refute(path: list[int]) -> set[int] | None:
        """A clause that the decisions on the path make false, or None if they extend to a model."""
        if (conflict := state.propagate()) is not None:
            clause = blamed(conflict) if jump else {-x for x in path}
        elif variable := next((v for v in order if v not in state.level and -v not in state.level), None):
            clause = set()
            for choice in (variable, -variable):
                state.decide(choice)
                if (failed := refute([*path, choice])) is None:
                    return None
                state.backtrack(len(path))
                if -choice not in failed:
                    return failed
                clause |= failed - {-choice}
        else:
            return None
        proof.append(sorted(clause))
        return clause

    return (True, state.trail) if refute([]) is None else (False, proof)
