"""Correct answers to the horn exercise that are unlike the reference, and lazy ones."""

from collections import defaultdict, deque
from itertools import count

from grader.known import lazy, variant
from reference import horn
from reference.horn import CNF

Answer = list[int] | None


def _top(cnf: CNF) -> int:
    return max((abs(x) for clause in cnf for x in clause), default=0)


@variant("isHorn")
def no_two_positives(cnf: CNF) -> bool:
    return not any(0 < a < b for clause in cnf for a in clause for b in clause)


@variant("toImplications")
def sets_in_reverse(cnf: CNF) -> list[tuple[set[int], int | None]]:
    return [({-x for x in c if x < 0}, max([0, *c]) or None) for c in reversed(cnf)]


@variant("hornSatNaive")
def by_recursion(cnf: CNF) -> Answer:
    if [] in cnf:
        return None
    fact = next((clause[0] for clause in cnf if min(clause) > 0), None)
    if fact is None:
        return []
    rest = by_recursion([[x for x in clause if x != -fact] for clause in cnf if fact not in clause])
    return None if rest is None else [fact, *rest]


@variant("hornSatNaive")
def restarts_with_lists(cnf: CNF) -> tuple[int, ...] | None:
    true: list[int] = []
    while broken := [c for c in cnf if not any((x > 0) == (abs(x) in true) for x in c)]:
        if max(broken[0], default=0) <= 0:
            return None
        true.append(max(broken[0]))
    return tuple(true)


@variant("hornSat")
def by_watching(cnf: CNF) -> Answer:
    """Each rule waits for one variable of its body at a time."""
    watchers = defaultdict(list)
    awake = deque((iter(clause), max(clause, default=-1)) for clause in cnf)
    true = set()
    while awake:
        rest, head = rule = awake.popleft()
        for literal in rest:
            if literal < 0 and -literal not in true:
                watchers[-literal].append(rule)
                break
        else:
            if head < 0:
                return None
            true.add(head)
            awake.extend(watchers.pop(head, ()))
    return sorted(true)


@variant("hornSat")
def with_arrays_and_sets(cnf: CNF) -> Answer:
    rules = [(set(body), head) for body, head in horn.toImplications(cnf)]
    value = [False] * (_top(cnf) + 1)
    occurs: list[list[int]] = [[] for _ in value]
    for i, (body, _) in enumerate(rules):
        for variable in body:
            occurs[variable].append(i)
    queue = deque(head for body, head in rules if not body)
    while queue:
        if (head := queue.popleft()) is None:
            return None
        if not value[head]:
            value[head] = True
            for i in occurs[head]:
                rules[i][0].remove(head)
                if not rules[i][0]:
                    queue.append(rules[i][1])
    return [v for v, true in enumerate(value) if true]


@variant("hornSat")
def five_times_slower(cnf: CNF) -> Answer:
    return [horn.hornSat(cnf) for _ in range(5)][-1]


@variant("renamingCNF")
def sequential_counter(cnf: CNF) -> CNF:
    """Linear in size: an extra variable for each literal says that it or an earlier one is positive."""
    fresh = count(_top(cnf) + 1)
    result = []
    for clause in cnf:
        before = None
        for literal in sorted(set(clause)):
            so_far = next(fresh)
            result.append([literal, so_far])
            if before:
                result += [[-before, so_far], [-before, literal]]
            before = so_far
    return result


@variant("renamingCNF")
def binary_code(cnf: CNF) -> CNF:
    """Extra variables, with huge numbers, spell out the place of the one positive literal."""
    result = []
    for i, clause in enumerate(cnf):
        for place, literal in enumerate(set(clause)):
            bits = [10**15 + 100 * i + k for k in range(len(clause).bit_length())]
            result += [[literal, bit if place >> k & 1 else -bit] for k, bit in enumerate(bits)]
    return result


@variant("renamingCNF")
def both_ways_round(cnf: CNF) -> list[tuple[int, int]]:
    return [(a, b) for clause in cnf for a in clause for b in clause if a not in (b, -b)]


@variant("twoSat")
def by_components(cnf: CNF) -> Answer:
    """Kosaraju's algorithm, recursive. The reversed graph is the graph with every literal negated."""
    if [] in cnf:
        return None
    edges = defaultdict(list)
    for clause in cnf:
        edges[-clause[0]].append(clause[-1])
        edges[-clause[-1]].append(clause[0])
    variables = sorted({abs(x) for clause in cnf for x in clause})
    finished: list[int] = []
    seen = set()
    component: dict[int, int] = {}

    def visit(x: int) -> None:
        if x not in seen:
            seen.add(x)
            for y in edges[x]:
                visit(y)
            finished.append(x)

    def label(x: int, number: int) -> None:
        if x not in component:
            component[x] = number
            for y in edges[-x]:
                label(-y, number)

    for v in variables:
        visit(v)
        visit(-v)
    for number, x in enumerate(reversed(finished)):
        label(x, number)
    if any(component[v] == component[-v] for v in variables):
        return None
    return [v if component[v] > component[-v] else -v for v in variables]


@variant("twoSat")
def by_warshall(cnf: CNF) -> Answer:
    """Cubic, and with a literal for every number up to the largest variable."""
    if [] in cnf:
        return None
    literals = {s * x for clause in cnf for x in clause for s in (1, -1)}
    path = {a: {b: a == b for b in literals} for a in literals}
    for clause in cnf:
        path[-clause[0]][clause[-1]] = path[-clause[-1]][clause[0]] = True
    for k in literals:
        for a in literals:
            for b in literals:
                if path[a][k] and path[k][b]:
                    path[a][b] = True
    model: set[int] = set()
    for x in literals:
        if path[x][-x] and path[-x][x]:
            return None
        if -x not in model and not path[x][-x]:
            model |= {y for y in literals if path[x][y]}
    return [v if v in model else -v for v in range(1, _top(cnf) + 1)]


@variant("renameHorn")
def leaves_extras_in(cnf: CNF) -> Answer:
    if horn.isHorn(cnf):
        return []
    model = by_components(sequential_counter(cnf))
    return model and [x for x in reversed(model) if x > 0]


@lazy("hornSat")
@lazy("hornSatNaive")
def only_the_facts(cnf: CNF) -> Answer:
    return [clause[0] for clause in cnf if len(clause) == 1 and clause[0] > 0]


@lazy("twoSat")
@lazy("renameHorn")
def every_variable(cnf: CNF) -> Answer:
    return sorted({abs(x) for clause in cnf for x in clause})


@lazy("renamingCNF")
def first_two_literals(cnf: CNF) -> CNF:
    return [clause[:2] for clause in cnf]
