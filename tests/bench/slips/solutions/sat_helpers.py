"""A model-written solution of sat, in a second-year style: small helpers, sets and an explicit stack."""

from itertools import product

from formula import And, Not, Or, Var, distribute


def lookUp(key, pairs):
    position = 0
    while pairs[position][0] != key:
        position += 1
    return pairs[position][1]


def vars(f):
    seen = set()
    stack = [f]
    while stack:
        node = stack.pop()
        match node:
            case Var(name):
                seen.add(name)
            case Not(arg):
                stack.append(arg)
            case And(left, right) | Or(left, right):
                stack.extend([left, right])
    return sorted(seen)


def idMap(f):
    names = vars(f)
    return [(names[i], i + 1) for i in range(len(names))]


def push_not(f, negated):
    match f:
        case Var(_):
            return Not(f) if negated else f
        case Not(arg):
            return push_not(arg, not negated)
        case And(left, right):
            gate = Or if negated else And
        case Or(left, right):
            gate = And if negated else Or
    return gate(push_not(left, negated), push_not(right, negated))


def toNNF(f):
    return push_not(f, False)


def lift_ands(f):
    match f:
        case And(p, q):
            return And(lift_ands(p), lift_ands(q))
        case Or(p, q):
            return distribute(lift_ands(p), lift_ands(q))
        case _:
            return f


def toCNF(f):
    return lift_ands(toNNF(f))


def split(f, kind):
    if isinstance(f, kind):
        return split(f.left, kind) + split(f.right, kind)
    return [f]


def flatten(f):
    number = dict(idMap(f))
    result = []
    for conjunct in split(f, And):
        clause = []
        for literal in split(conjunct, Or):
            if isinstance(literal, Not):
                clause.append(-number[literal.arg.name])
            else:
                clause.append(number[literal.name])
        result.append(clause)
    return result


def find_unit(cnf):
    for clause in cnf:
        if len(clause) == 1:
            return clause[0]
    return None


def assign(cnf, literal):
    unsatisfied = [clause for clause in cnf if literal not in clause]
    return [[x for x in clause if x != -literal] for clause in unsatisfied]


def has_conflict(cnf):
    return any(len(clause) == 0 for clause in cnf)


def propUnits(cnf):
    made_true = []
    unit = find_unit(cnf)
    while unit is not None:
        made_true.append(unit)
        cnf = assign(cnf, unit)
        unit = find_unit(cnf)
    return (cnf, made_true)


def dp(cnf):
    solutions = []
    branches = [(cnf, [])]
    while branches:
        current, chosen = branches.pop()
        current, forced = propUnits(current)
        chosen = chosen + forced
        if has_conflict(current):
            continue
        if not current:
            solutions.append(chosen)
        else:
            pick = min(current, key=len)[0]
            branches.append((assign(current, -pick), chosen + [-pick]))
            branches.append((assign(current, pick), chosen + [pick]))
    return solutions


def completions(partial, count):
    known = {abs(x): x > 0 for x in partial}
    free = [v for v in range(1, count + 1) if v not in known]
    full = []
    for values in product([False, True], repeat=len(free)):
        row = known.copy()
        for i in range(len(free)):
            row[free[i]] = values[i]
        full.append(row)
    return full


def allSat(f):
    pairs = idMap(f)
    clauses = flatten(toCNF(f))
    everything = []
    for partial in dp(clauses):
        for row in completions(partial, len(pairs)):
            everything.append([(name, row[v]) for name, v in pairs])
    return everything
