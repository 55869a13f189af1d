"""A model-written solution of horn, in a tidy student's style: many short functions, each with one job."""

from collections import defaultdict, deque


def heads_of(clause):
    return sorted({x for x in clause if x > 0})


def is_horn_clause(clause):
    return len(heads_of(clause)) <= 1


def isHorn(cnf):
    if not cnf:
        return True
    return is_horn_clause(cnf[0]) and isHorn(cnf[1:])


def body_of(clause):
    return list({-x for x in clause if x < 0})


def head_of(clause):
    heads = heads_of(clause)
    if not heads:
        return None
    return heads[0]


def to_rule(clause):
    return body_of(clause), head_of(clause)


def toImplications(cnf):
    return list(map(to_rule, cnf))


def is_broken(rule, known):
    body, head = rule
    return head not in known and set(body) <= known


def first_broken(rules, known):
    for rule in rules:
        if is_broken(rule, known):
            return rule
    return None


def hornSatNaive(cnf):
    rules = toImplications(cnf)
    known = set()
    broken = first_broken(rules, known)
    while broken is not None:
        if broken[1] is None:
            return None
        known.add(broken[1])
        broken = first_broken(rules, known)
    return sorted(known)


def index_bodies(rules):
    uses = defaultdict(list)
    for number, (body, _) in enumerate(rules):
        for variable in body:
            uses[variable].append(number)
    return uses


def count_down(numbers, counts):
    finished = []
    for number in numbers:
        counts[number] -= 1
        if counts[number] == 0:
            finished.append(number)
    return finished


def hornSat(cnf):
    rules = toImplications(cnf)
    uses = index_bodies(rules)
    counts = [len(body) for body, _ in rules]
    queue = deque(head for body, head in rules if len(body) == 0)
    model = set()
    while queue:
        variable = queue.popleft()
        if variable is None:
            return None
        if variable not in model:
            model.add(variable)
            for number in count_down(uses[variable], counts):
                queue.append(rules[number][1])
    return list(model)


def pairs_of(items):
    if not items:
        return []
    first, others = items[0], items[1:]
    return [[first, other] for other in others] + pairs_of(others)


def distinct(clause):
    return sorted(set(clause))


def renamingCNF(cnf):
    constraints = []
    for clause in cnf:
        constraints.extend(pairs_of(distinct(clause)))
    return constraints


def implication_graph(cnf):
    edges = defaultdict(list)
    for clause in cnf:
        p, q = clause[0], clause[-1]
        edges[-p].append(q)
        edges[-q].append(p)
    return edges


def visit(node, edges, seen):
    seen.add(node)
    for successor in edges[node]:
        if successor not in seen:
            visit(successor, edges, seen)
    return seen


def is_consistent(literals):
    return all(-x not in literals for x in literals)


def variables_of(cnf):
    return sorted({abs(x) for clause in cnf for x in clause})


def twoSat(cnf):
    if [] in cnf:
        return None
    edges = implication_graph(cnf)
    assignment = set()
    for v in variables_of(cnf):
        if -v not in assignment:
            forced = visit(v, edges, set())
            if not is_consistent(forced):
                forced = visit(-v, edges, set())
            assignment |= forced
    if is_consistent(assignment):
        return sorted(assignment, key=abs)
    return None


def renameHorn(cnf):
    conditions = renamingCNF(cnf)
    solution = twoSat(conditions)
    if solution is None:
        return None
    return heads_of(solution)
