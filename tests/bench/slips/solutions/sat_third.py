from formula import And, Not, Or, Var, distribute


def lookUp(key, pairs):
    first = pairs[0]
    if first[0] == key:
        return first[1]
    return lookUp(key, pairs[1:])


def collect(f, seen):
    if isinstance(f, Var):
        if f.name not in seen:
            seen.append(f.name)
    elif isinstance(f, Not):
        collect(f.arg, seen)
    else:
        collect(f.left, seen)
        collect(f.right, seen)


def vars(f):
    found = []
    collect(f, found)
    found.sort()
    return found


def numberFrom(names, n):
    if len(names) == 0:
        return []
    return [(names[0], n)] + numberFrom(names[1:], n + 1)


def idMap(f):
    return numberFrom(vars(f), 1)


def push(f, negated):
    # negated says whether there is a Not waiting to go on f
    if isinstance(f, Var):
        if negated:
            return Not(f)
        return f
    elif isinstance(f, Not):
        return push(f.arg, not negated)
    lhs = push(f.left, negated)
    rhs = push(f.right, negated)
    if isinstance(f, And):
        if negated:
            return Or(lhs, rhs)
        return And(lhs, rhs)
    else:
        if negated:
            return And(lhs, rhs)
        return Or(lhs, rhs)


def toNNF(f):
    return push(f, False)


def liftAnds(f):
    if isinstance(f, And):
        return And(liftAnds(f.left), liftAnds(f.right))
    elif isinstance(f, Or):
        a = liftAnds(f.left)
        b = liftAnds(f.right)
        return distribute(a, b)
    else:
        return f


def toCNF(f):
    nnf = toNNF(f)
    return liftAnds(nnf)


def clauseOf(f, ids):
    if isinstance(f, Var):
        return [lookUp(f.name, ids)]
    elif isinstance(f, Not):
        return [-lookUp(f.arg.name, ids)]
    else:
        return clauseOf(f.left, ids) + clauseOf(f.right, ids)


def addClauses(f, ids, out):
    if isinstance(f, And):
        addClauses(f.left, ids, out)
        addClauses(f.right, ids, out)
    else:
        out.append(clauseOf(f, ids))


def flatten(f):
    out = []
    addClauses(f, idMap(f), out)
    return out


def simplify(cnf, unit):
    result = []
    for clause in cnf:
        satisfied = False
        kept = []
        for lit in clause:
            if lit == unit:
                satisfied = True
            elif lit != -unit:
                kept.append(lit)
        if not satisfied:
            result.append(kept)
    return result


def propUnits(cnf):
    found = False
    for clause in cnf:
        if len(clause) == 1:
            unit = clause[0]
            found = True
            break
    if not found:
        return cnf, []
    smaller = simplify(cnf, unit)
    rest, later = propUnits(smaller)
    return rest, [unit] + later


def search(cnf, sofar, answers):
    rest, units = propUnits(cnf)
    assigned = sofar + units
    if len(rest) == 0:
        answers.append(assigned)
    elif [] not in rest:
        guess = rest[0][0]
        search(rest + [[guess]], assigned, answers)
        search(rest + [[-guess]], assigned, answers)


def dp(cnf):
    answers = []
    search(cnf, [], answers)
    return answers


def complete(partial, ids):
    # every way to give the names in ids a value that agrees with partial
    if ids == []:
        return [[]]
    name, number = ids[0]
    canBeTrue = -number not in partial
    canBeFalse = number not in partial
    models = []
    for tail in complete(partial, ids[1:]):
        if canBeTrue:
            models.append([(name, True)] + tail)
        if canBeFalse:
            models.append([(name, False)] + tail)
    return models


def allSat(f):
    ids = idMap(f)
    clauses = flatten(toCNF(f))
    everything = []
    for partial in dp(clauses):
        everything.extend(complete(partial, ids))
    return everything
