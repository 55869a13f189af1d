def distinct(clause):
    lits = []
    i = 0
    while i < len(clause):
        if clause[i] not in lits:
            lits.append(clause[i])
        i += 1
    return lits


def isHorn(cnf):
    i = 0
    while i < len(cnf):
        lits = distinct(cnf[i])
        positives = 0
        for j in range(len(lits)):
            if lits[j] > 0:
                positives += 1
        if positives > 1:
            return False
        i += 1
    return True


def toImplications(cnf):
    rules = []
    for i in range(len(cnf)):
        body = []
        head = None
        j = 0
        while j < len(cnf[i]):
            lit = cnf[i][j]
            if lit > 0:
                head = lit
            else:
                body.append(-lit)
            j += 1
        rules.append((body, head))
    return rules


def allTrue(body, model):
    k = 0
    while k < len(body) and body[k] in model:
        k += 1
    return k == len(body)


def hornSatNaive(cnf):
    rules = toImplications(cnf)
    model = []
    i = 0
    while i < len(rules):
        body, head = rules[i]
        if allTrue(body, model) and head not in model:
            if head is None:
                return None
            model.append(head)
            i = 0  # look again from the top
        else:
            i += 1
    return model


def hornSat(cnf):
    rules = toImplications(cnf)
    need = [0] * len(rules)
    uses = {}
    queue = []
    for r in range(len(rules)):
        body = rules[r][0]
        need[r] = len(body)
        for v in body:
            if v not in uses:
                uses[v] = []
            uses[v].append(r)
        if need[r] == 0:
            queue.append(r)
    done = set()
    front = 0
    while front < len(queue):
        head = rules[queue[front]][1]
        front += 1
        if head is None:
            return None
        if head in done:
            continue
        done.add(head)
        if head in uses:
            for other in uses[head]:
                need[other] -= 1
                if need[other] == 0:
                    queue.append(other)
    return list(done)


def renamingCNF(cnf):
    pairs = []
    for c in range(len(cnf)):
        lits = distinct(cnf[c])
        a = 0
        while a < len(lits) - 1:
            b = a + 1
            while b < len(lits):
                pairs.append([lits[a], lits[b]])
                b += 1
            a += 1
    return pairs


def follow(start, edges, chosen):
    # chosen, with start and all that it implies, or None after a conflict
    trial = chosen.copy()
    stack = [start]
    while len(stack) > 0:
        lit = stack.pop()
        if -lit in trial:
            return None
        if lit not in trial:
            trial.add(lit)
            stack.extend(edges[lit])
    return trial


def twoSat(cnf):
    variables = []
    edges = {}
    for i in range(len(cnf)):
        if len(cnf[i]) == 0:
            return None
        x = cnf[i][0]
        y = cnf[i][-1]
        for v in (abs(x), abs(y)):
            if v not in edges:
                variables.append(v)
                edges[v] = []
                edges[-v] = []
        edges[-x].append(y)
        edges[-y].append(x)
    chosen = set()
    n = 0
    while n < len(variables):
        attempt = follow(variables[n], edges, chosen)
        if attempt is None:
            attempt = follow(-variables[n], edges, chosen)
        if attempt is None:
            return None
        chosen = attempt
        n += 1
    return list(chosen)


def renameHorn(cnf):
    pairs = renamingCNF(cnf)
    answer = twoSat(pairs)
    if answer is None:
        return None
    flips = []
    for i in range(len(answer)):
        if answer[i] > 0:
            flips.append(answer[i])
    return flips
