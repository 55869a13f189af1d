"""A model-written solution in a student's style: a dict of values, truth tables and no solver."""

import heapq

from circuits import adderCircuit, iteCircuit


def unitPropagate(cnf, assumed):
    value = {}
    for lit in assumed:
        if -lit in assumed:
            return None
        value[abs(lit)] = lit > 0
    again = True
    while again:
        again = False
        for clause in cnf:
            free = []
            satisfied = False
            for x in set(clause):
                if abs(x) not in value:
                    free.append(x)
                elif value[abs(x)] == (x > 0):
                    satisfied = True
            if satisfied:
                continue
            if len(free) == 0:
                return None
            if len(free) == 1:
                value[abs(free[0])] = free[0] > 0
                again = True
    return [v if value[v] else -v for v in value]


def allModels(n, cnf):
    top = n
    for clause in cnf:
        for x in clause:
            top = max(top, abs(x))
    models = set()
    for bits in range(2**top):
        row = [v if (bits >> (v - 1)) & 1 else -v for v in range(1, top + 1)]
        if all(any(x in row for x in clause) for clause in cnf):
            models.add(frozenset(row[:n]))
    return models


def common(models, assumed):
    agreeing = [m for m in models if m.issuperset(assumed)]
    if not agreeing:
        return None
    shared = agreeing[0]
    for m in agreeing[1:]:
        shared = shared & m
    return list(shared)


def implied(n, cnf, assumed):
    return common(allModels(n, cnf), assumed)


def partials(n):
    if n == 0:
        return [[]]
    result = []
    for p in partials(n - 1):
        result += [p, p + [n], p + [-n]]
    return result


def pcWitness(n, cnf):
    models = allModels(n, cnf)
    for a in partials(n):
        got = unitPropagate(cnf, a)
        if got is None:
            continue
        wanted = common(models, a)
        if wanted is None:
            # everything is entailed
            wanted = [1, -1]
        for lit in wanted:
            if lit not in got:
                return a, lit
    return None


def pce(n, e0, eref):
    models = allModels(n, eref)
    if len(models) == 0:
        return [[]]
    enc = list(e0)
    heap = [(0, [])]
    queued = set()
    while heap:
        size, a = heapq.heappop(heap)
        fixed = unitPropagate(enc, a)
        for v in range(1, n + 1):
            if v in fixed or -v in fixed:
                continue
            for lit in (v, -v):
                b = a + [lit]
                if common(models, b) is None:
                    enc.append([-x for x in b])
                elif frozenset(b) not in queued:
                    queued.add(frozenset(b))
                    heapq.heappush(heap, (size + 1, b))
    return enc


def needed(clause, others):
    if clause == []:
        return unitPropagate(others, []) is not None
    for lit in clause:
        falsified = [-x for x in clause if x != lit]
        outcome = unitPropagate(others, falsified)
        if outcome is not None and lit not in outcome:
            return True
    return False


def minimise(cnf):
    keep = sorted(cnf, key=len)
    i = len(keep) - 1
    while i >= 0:
        others = keep[:i] + keep[i + 1 :]
        if not needed(keep[i], others):
            del keep[i]
        i -= 1
    return keep


def iteGadget():
    x, y, z = 1, 3, 4
    return iteCircuit() + [[-y, -z, x], [y, z, -x]]


def ultGadget():
    x, y, bin_, bout = 1, 2, 3, 4
    return [
        [x, -y, bout],
        [x, -bin_, bout],
        [-y, -bin_, bout],
        [-x, y, -bout],
        [-x, bin_, -bout],
        [y, bin_, -bout],
    ]


def fullAdder():
    return minimise(pce(5, [], adderCircuit()))
