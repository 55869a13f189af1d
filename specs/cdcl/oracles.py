"""What each answer must mean: by rewriting formulas and by paths in graphs, with no watch or resolution."""

from collections.abc import Iterable, Iterator
from itertools import islice

from grader.kit import Script
from specs.cdcl.checks import CNF, Clause, Proof, Trail

Sets = list[frozenset[int]]


def luby(i: int) -> int:
    terms = [1]
    while len(terms) < i:
        terms = [*terms, *terms, 2 * terms[-1]]
    return terms[i - 1]


def forced(cnf: Iterable[Iterable[int]], assumed: Iterable[int] = ()) -> set[int] | None:
    """The literals that propagation yields, or None, by simplifying with all the units at once."""
    rest = [*map(frozenset, cnf), *(frozenset([x]) for x in assumed)]
    true: set[int] = set()
    while all(rest):
        units = {x for clause in rest if len(clause) == 1 for x in clause}
        if not units:
            return true
        false = {-x for x in units}
        if units & false:
            break
        true |= units
        rest = [clause - false for clause in rest if units.isdisjoint(clause)]
    return None


class Search:
    """What any correct Propagator has after the same calls, and which calls the sheet allows next."""

    def __init__(self, cnf: CNF) -> None:
        self.clauses = list(cnf)
        self.variables = {abs(x) for clause in cnf for x in clause}
        self.decisions: list[int] = []
        self.levels: dict[int, int] = {}  # After a conflict, without the last level.
        self.due, self.conflict = True, False
        self.known: dict[tuple[int, ...], set[int] | None] = {}

    def free(self) -> list[int]:
        return sorted(v for v in self.variables if v not in self.levels and -v not in self.levels)

    def call(self, *step: object) -> bool:
        """Whether the step is allowed. If so, it is taken."""
        depth, quiet = len(self.decisions), not self.due and not self.conflict
        match step:
            case ("propagate",) if not self.conflict:
                self._propagate()
            case ("getTrail",) if not self.due:
                pass
            case ("decide", int(literal)) if quiet and self._is_free(literal):
                self.decisions.append(literal)
                self.due = True
            case ("backtrack", int(level)) if not self.due and 0 <= level <= depth - self.conflict:
                self.decisions, self.conflict = self.decisions[:level], False
                self.levels = {x: k for x, k in self.levels.items() if k <= level}
            case ("learn", list(clause)) if quiet and self._asserts(clause):
                self.clauses.append(clause)
                self.due, self.known = True, {}
            case _:
                return False
        return True

    def _is_free(self, literal: int) -> bool:
        return abs(literal) in self.variables and literal not in self.levels and -literal not in self.levels

    def _asserts(self, clause: Clause) -> bool:
        rest = {x for x in clause if -x not in self.levels}
        highest = max((self.levels.get(-x, 0) for x in clause), default=0)
        return len(rest) == 1 and self._is_free(*rest) and highest == len(self.decisions)

    def _propagate(self) -> None:
        if (key := tuple(self.decisions)) not in self.known:
            self.known[key] = forced(self.clauses, key)
        true = self.known[key]
        self.due, self.conflict = False, true is None
        if true is None:
            self.levels = {x: k for x, k in self.levels.items() if k < len(key)}
        else:
            self.levels = dict.fromkeys(sorted(true), len(key)) | self.levels


def valid_Propagator(script: Script) -> bool:
    match script:
        case [("Propagator", list(cnf)), *steps] if all(type(c) is list and 0 not in c for c in cnf):
            search = Search(cnf)
            return all(search.call(*step) for step in steps)
    return False


def Propagator(script: Script) -> tuple[set[int], dict[int, dict[int, int]]]:
    search, conflicts, trails = Search(script[0][1]), set(), {}
    for place, step in islice(enumerate(script), 1, None):
        search.call(*step)
        if step == ("getTrail",):
            trails[place] = search.levels
        elif search.conflict:
            conflicts.add(place)
    return conflicts, trails


def analyse(trail: Trail, conflict: Clause) -> Clause:
    """The UIP is the last node on every path from the decision to the conflict. The clause is its cut."""
    last = [literal for literal, level, _ in trail if level == trail[-1][1]]
    causes = {x: {-y for y in why or () if y != x} for x, _, why in trail[-len(last) :]}

    def upstream(stop: int) -> set[int]:
        """The nodes with a path to the conflict that passes only through the last level, and not `stop`."""
        found, edge = set(), {-x for x in conflict}
        while edge:
            found |= edge
            edge = {cause for x in edge - {stop} for cause in causes.get(x, ())} - found
        return found

    nodes = upstream(0)
    uip = next(x for x in reversed(last) if x in nodes and (x == last[0] or last[0] not in upstream(x)))
    return [-uip, *sorted((-x for x in upstream(uip) if x not in causes), key=abs)]


def isRUP(cnf: CNF, clause: Clause) -> list[int] | None:
    true = forced(cnf, [-x for x in clause])
    return None if true is None else sorted(true, key=abs)


def follows(clauses: Sets, clause: Iterable[int]) -> bool:
    return forced(clauses, [-x for x in clause]) is None


def may_add(clauses: Sets, clause: Clause) -> bool:
    if follows(clauses, clause):
        return True
    return bool(clause) and all(
        follows(clauses, [*clause, *other - {-clause[0]}]) for other in clauses if -clause[0] in other
    )


def _formulas(cnf: CNF, proof: Proof) -> Iterator[Sets]:
    """The clauses before each step, and after the last."""
    clauses = list(map(frozenset, cnf))
    for kind, clause in proof:
        yield clauses
        if kind == "a":
            clauses.append(frozenset(clause))
        elif frozenset(clause) in clauses:
            clauses.remove(frozenset(clause))
    yield clauses


def checkDRAT(cnf: CNF, proof: Proof) -> int | None:
    for place, ((kind, clause), clauses) in enumerate(zip(proof, _formulas(cnf, proof), strict=False)):
        if kind == "a" and not may_add(clauses, clause):
            return place
    return None if proof and proof[-1] == ("a", []) else len(proof)


def _turns_on_a_tautology(clauses: Sets, clause: Clause) -> bool:
    """A tautology never propagates, but a resolvent with it can keep a clause from being RAT."""
    proper = [other for other in clauses if not any(-x in other for x in other)]
    return len(proper) < len(clauses) and may_add(proper, clause) != may_add(clauses, clause)


def valid_checkDRAT(cnf: CNF, proof: Proof) -> bool:
    """Nothing on which checkers differ.

    That is deleting a unit or a reason, a step that a tautology decides, steps after [], or an implicit [].
    """
    steps: Proof = [*proof, ("end", [])]
    for (kind, clause), clauses in zip(steps, _formulas(cnf, proof), strict=True):
        if kind == "d":
            true = forced(clauses)
            if true is None or len({x for x in clause if -x not in true}) < 2:
                return False
        if kind == "a" and _turns_on_a_tautology(clauses, clause):
            return False
        if kind == "end" and forced(clauses) is None and ("a", []) not in proof:
            return False
    return ("a", []) not in proof[:-1]
