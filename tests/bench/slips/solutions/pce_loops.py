"""A model-written solution of pce, in a student's style: flags, lists and brute force."""

from pysat.solvers import Minisat22


def unitPropagate(cnf, assumed):
    true = set(assumed)
    for lit in assumed:
        if -lit in true:
            return None
    progress = True
    while progress:
        progress = False
        for clause in cnf:
            satisfied = False
            unknown = []
            for lit in set(clause):
                if lit in true:
                    satisfied = True
                elif -lit not in true:
                    unknown.append(lit)
            if satisfied:
                continue
            if len(unknown) == 0:
                return None
            if len(unknown) == 1:
                true.add(unknown[0])
                progress = True
    return list(true)


def hasModel(cnf, assumed):
    with Minisat22() as solver:
        for clause in cnf:
            solver.add_clause(clause)
        return solver.solve(assumptions=assumed)


def implied(n, cnf, assumed):
    assumed = list(assumed)
    if not hasModel(cnf, assumed):
        return None
    entailed = []
    for v in range(1, n + 1):
        if not hasModel(cnf, assumed + [-v]):
            entailed.append(v)
        elif not hasModel(cnf, assumed + [v]):
            entailed.append(-v)
    return entailed


def allAssignments(n):
    result = [[]]
    for v in range(1, n + 1):
        bigger = []
        for a in result:
            bigger.append(a)
            bigger.append(a + [v])
            bigger.append(a + [-v])
        result = bigger
    result.sort(key=len)
    return result


def pcWitness(n, cnf):
    for a in allAssignments(n):
        found = unitPropagate(cnf, a)
        if found is None:
            continue
        wanted = implied(n, cnf, a)
        if wanted is None:
            wanted = [1, -1]
        for lit in wanted:
            if lit not in found:
                return (a, lit)
    return None


def negate(literals):
    return [-x for x in literals]


def pce(n, e0, eref):
    if not hasModel(eref, []):
        return [[]]
    encoding = list(e0)
    for a in allAssignments(n):
        known = unitPropagate(encoding, a)
        if known is None or not hasModel(eref, a):
            continue
        for lit in implied(n, eref, a):
            if lit not in known:
                encoding.append(negate(a) + [lit])
    return encoding


def canGo(clause, others):
    if len(clause) == 0:
        return unitPropagate(others, []) is None
    for lit in clause:
        rest = [x for x in clause if x != lit]
        outcome = unitPropagate(others, negate(rest))
        if outcome is not None and lit not in outcome:
            return False
    return True


def minimise(cnf):
    kept = list(cnf)
    i = 0
    while i < len(kept):
        others = kept[:i] + kept[i + 1 :]
        if canGo(kept[i], others):
            kept = others
        else:
            i += 1
    return kept


def iteGadget():
    x, b, y, z = 1, 2, 3, 4
    cnf = [[-b, -x, y], [-b, -y, x]]
    cnf += [[b, -x, z], [b, -z, x]]
    cnf += [[-y, -z, x], [y, z, -x]]
    return cnf


def ultGadget():
    x, y, b_in, b_out = 1, 2, 3, 4
    return [
        [x, -y, b_out],
        [x, -b_in, b_out],
        [-y, -b_in, b_out],
        [-x, y, -b_out],
        [-x, b_in, -b_out],
        [y, b_in, -b_out],
    ]


def fullAdder():
    table = []
    for a in [0, 1]:
        for b in [0, 1]:
            for c in [0, 1]:
                total = a + b + c
                inputs = [-1 if a else 1, -2 if b else 2, -3 if c else 3]
                table.append(inputs + [4 if total % 2 == 1 else -4])
                table.append(inputs + [5 if total >= 2 else -5])
    return minimise(pce(5, [], table))
