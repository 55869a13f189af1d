"""A model-written solution of horn, in a student's style: loops, flags, counters and indexes."""


def positives(clause):
    found = set()
    for lit in clause:
        if lit > 0:
            found.add(lit)
    return found


def isHorn(cnf):
    horn = True
    for clause in cnf:
        if len(positives(clause)) > 1:
            horn = False
    return horn


def toImplications(cnf):
    rules = []
    for clause in cnf:
        body = []
        head = None
        for lit in set(clause):
            if lit < 0:
                body.append(-lit)
            else:
                head = lit
        rules.append((body, head))
    return rules


def hornSatNaive(cnf):
    rules = toImplications(cnf)
    model = []
    changed = True
    while changed:
        changed = False
        for body, head in rules:
            fires = True
            for v in body:
                if v not in model:
                    fires = False
                    break
            if fires and head is None:
                return None
            if fires and head not in model:
                model.append(head)
                changed = True
    return model


def hornSat(cnf):
    rules = toImplications(cnf)
    missing = []
    watchers = {}
    ready = []
    for i in range(len(rules)):
        body = rules[i][0]
        missing.append(len(body))
        for v in body:
            if v not in watchers:
                watchers[v] = []
            watchers[v].append(i)
        if len(body) == 0:
            ready.append(i)
    true = set()
    while len(ready) > 0:
        head = rules[ready.pop()][1]
        if head is None:
            return None
        if head in true:
            continue
        true.add(head)
        for j in watchers.get(head, []):
            missing[j] -= 1
            if missing[j] == 0:
                ready.append(j)
    return list(true)


def renamingCNF(cnf):
    result = []
    for clause in cnf:
        lits = list(set(clause))
        for i in range(len(lits)):
            for j in range(i + 1, len(lits)):
                result.append([lits[i], lits[j]])
    return result


def follow(start, graph):
    reached = {start}
    stack = [start]
    while stack:
        lit = stack.pop()
        for other in graph.get(lit, []):
            if -other in reached:
                return None
            if other not in reached:
                reached.add(other)
                stack.append(other)
    return reached


def twoSat(cnf):
    graph = {}
    variables = set()
    for clause in cnf:
        if len(clause) == 0:
            return None
        a = clause[0]
        b = clause[-1]
        graph.setdefault(-a, []).append(b)
        graph.setdefault(-b, []).append(a)
        variables.add(abs(a))
        variables.add(abs(b))
    chosen = set()
    for v in sorted(variables):
        if v in chosen or -v in chosen:
            continue
        attempt = follow(v, graph)
        if attempt is None:
            attempt = follow(-v, graph)
        if attempt is None:
            return None
        chosen.update(attempt)
    return list(chosen)


def renameHorn(cnf):
    answer = twoSat(renamingCNF(cnf))
    if answer is None:
        return None
    flips = []
    for lit in answer:
        if lit > 0:
            flips.append(lit)
    return flips
