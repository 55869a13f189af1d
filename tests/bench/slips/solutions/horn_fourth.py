"""A model-written solution in a student's style: a small class, shrinking sets and Kosaraju's algorithm."""

from collections import deque


def positives(clause):
    return {x for x in clause if x > 0}


def isHorn(cnf):
    bad = 0
    for clause in cnf:
        if len(positives(clause)) > 1:
            bad += 1
    return bad == 0


def toImplications(cnf):
    pairs = []
    for clause in cnf:
        head = None
        if clause and max(clause) > 0:
            head = max(clause)
        body = [abs(x) for x in clause if x < 0]
        pairs.append((body, head))
    return pairs


def hornSatNaive(cnf):
    rules = toImplications(cnf)
    known = set()
    before = -1
    while len(known) != before:
        before = len(known)
        for body, head in rules:
            if set(body) <= known:
                if head is None:
                    return None
                known.add(head)
    return list(known)


class Rule:
    def __init__(self, body, head):
        self.left = len(body)
        self.head = head

    def tick(self):
        self.left -= 1
        return self.left == 0


def hornSat(cnf):
    watch = {}
    agenda = deque()
    for body, head in toImplications(cnf):
        if len(body) == 0:
            agenda.append(head)
            continue
        rule = Rule(body, head)
        for v in body:
            if v not in watch:
                watch[v] = []
            watch[v].append(rule)
    model = set()
    while agenda:
        p = agenda.popleft()
        if p is None:
            return None
        if p in model:
            continue
        model.add(p)
        for r in watch.get(p, []):
            if r.tick():
                agenda.append(r.head)
    return list(model)


def renamingCNF(cnf):
    out = []
    for clause in cnf:
        lits = list(set(clause))
        while len(lits) >= 2:
            last = lits.pop()
            for other in lits:
                out.append([other, last])
    return out


def visit(node, edges, seen, finished):
    seen.add(node)
    for nxt in edges[node]:
        if nxt not in seen:
            visit(nxt, edges, seen, finished)
    finished.append(node)


def twoSat(cnf):
    if [] in cnf:
        return None
    variables = {abs(x) for clause in cnf for x in clause}
    nodes = list(variables) + [-v for v in variables]
    forward = {x: [] for x in nodes}
    backward = {x: [] for x in nodes}
    for clause in cnf:
        a, b = clause[0], clause[-1]
        forward[-a].append(b)
        forward[-b].append(a)
        backward[b].append(-a)
        backward[a].append(-b)

    order = []
    seen = set()
    for x in nodes:
        if x not in seen:
            visit(x, forward, seen, order)

    # the components come out in topological order
    component = {}
    count = 0
    placed = set()
    for x in order[::-1]:
        if x not in placed:
            members = []
            visit(x, backward, placed, members)
            for m in members:
                component[m] = count
            count += 1

    answer = []
    for v in variables:
        if component[v] == component[-v]:
            return None
        answer.append(v if component[v] > component[-v] else -v)
    return answer


def renameHorn(cnf):
    constraints = renamingCNF(cnf)
    solution = twoSat(constraints)
    if solution is None:
        return None
    return list(positives(solution))
