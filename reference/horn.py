"""Horn formulas: least models, 2-SAT and renaming. The sheet is README.md."""

from collections import defaultdict
from itertools import combinations

Clause = list[int]
CNF = list[Clause]
Implication = tuple[list[int], int | None]


def isHorn(cnf: CNF) -> bool:
    """Whether every clause, read as a set, has at most one positive literal."""
    return all(len({literal for literal in clause if literal > 0}) <= 1 for clause in cnf)


def toImplications(cnf: CNF) -> list[Implication]:
    """A pair (body, head) for each clause of a Horn formula.

    The body lists the variables that the clause negates. The head is its positive variable, or None.
    """
    return [implication(clause) for clause in cnf]


def implication(clause: Clause) -> Implication:
    """!a | !b | c is (a & b) -> c, and !a | !b is (a & b) -> false."""
    body, head = [], None
    for literal in clause:
        if literal < 0:
            body.append(-literal)
        else:
            head = literal
    return body, head


def hornSatNaive(cnf: CNF) -> list[int] | None:
    """The true variables of a Horn formula's least model, in any order, or None if it has no model."""
    rules = toImplications(cnf)
    true: set[int] = set()
    while True:
        # A rule is broken if its body holds and its head does not. Only its head can mend it.
        wanted = [head for body, head in rules if head not in true and true.issuperset(body)]
        if not wanted:
            return list(true)
        for head in wanted:
            if head is None:
                return None
            true.add(head)


def hornSat(cnf: CNF) -> list[int] | None:
    """The same answer as hornSatNaive, in time linear in the number of literals."""
    heads: list[int | None] = []
    missing: list[int] = []  # for each rule, how much of its body is not yet true
    waiting: dict[int, list[int]] = defaultdict(list)  # for each variable, the rules with it in the body
    for rule, clause in enumerate(cnf):
        body, head = implication(clause)
        heads.append(head)
        missing.append(len(body))
        for variable in body:  # A repeated variable is counted twice, and so is listed twice.
            waiting[variable].append(rule)

    true: set[int] = set()
    ready = [rule for rule, count in enumerate(missing) if count == 0]
    while ready:
        head = heads[ready.pop()]
        if head is None:
            return None
        if head not in true:
            true.add(head)
            for rule in waiting.get(head, ()):
                missing[rule] -= 1
                if missing[rule] == 0:
                    ready.append(rule)
    return list(true)


def renamingCNF(cnf: CNF) -> CNF:
    """A 2-CNF whose models are exactly the sets of flips that make `cnf` Horn.

    Variable v true means "flip v". Variables that do not occur in `cnf` may be used as extras.
    """
    # A literal ends up negative exactly if it is true of the flips. Of any two, one must.
    return [[a, b] for clause in cnf for a, b in combinations(set(clause), 2)]


def twoSat(cnf: CNF) -> list[int] | None:
    """A model of a 2-CNF, as one literal for each of its variables, or None. In polynomial time."""
    implies: dict[int, list[int]] = defaultdict(list)
    for clause in cnf:
        if not clause:
            return None
        a, b = min(clause), max(clause)  # A unit clause is a | a.
        implies[-a].append(b)
        implies[-b].append(a)

    # A choice without a conflict satisfies every clause that it touches, so it is never taken back.
    model: set[int] = set()
    for variable in {abs(literal) for clause in cnf for literal in clause}:
        if variable not in model and -variable not in model:
            forced = consequences(variable, implies, model) or consequences(-variable, implies, model)
            if forced is None:
                return None
            model |= forced
    return sorted(model, key=abs)


def consequences(choice: int, implies: dict[int, list[int]], model: set[int]) -> set[int] | None:
    """The literals outside the model that follow from the choice, or None if they conflict."""
    forced: set[int] = set()
    todo = [choice]
    while todo:
        literal = todo.pop()
        if -literal in forced:
            return None
        if literal not in forced and literal not in model:
            forced.add(literal)
            todo += implies[literal]
    return forced


def renameHorn(cnf: CNF) -> list[int] | None:
    """Variables whose flipping makes `cnf` Horn, or None if there are none. In polynomial time."""
    model = twoSat(renamingCNF(cnf))
    if model is None:
        return None
    return [literal for literal in model if literal > 0]
