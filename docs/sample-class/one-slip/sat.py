"""A sample submission with one slip, in toCNF. It passes every example on the sheet."""

from itertools import product

from formula import And, Not, Or, Var, distribute


def lookUp(key, pairs):
    return dict(pairs)[key]


def vars(f):
    if isinstance(f, Var):
        return [f.name]
    if isinstance(f, Not):
        return vars(f.arg)
    return sorted({*vars(f.left), *vars(f.right)})


def idMap(f):
    return [(name, index + 1) for index, name in enumerate(vars(f))]


def toNNF(f, negated=False):
    if isinstance(f, Var):
        return Not(f) if negated else f
    if isinstance(f, Not):
        return toNNF(f.arg, not negated)
    join = Or if isinstance(f, And) == negated else And
    return join(toNNF(f.left, negated), toNNF(f.right, negated))


def toCNF(f):
    f = toNNF(f)
    if isinstance(f, And):
        return And(toCNF(f.left), toCNF(f.right))
    if isinstance(f, Or):
        return distribute(f.left, f.right)
    return f


def parts(f, kind):
    return parts(f.left, kind) + parts(f.right, kind) if isinstance(f, kind) else [f]


def flatten(f):
    ids = idMap(f)
    return [
        [-lookUp(each.arg.name, ids) if isinstance(each, Not) else lookUp(each.name, ids) for each in clause]
        for clause in (parts(part, Or) for part in parts(f, And))
    ]


def propUnits(cnf):
    for clause in cnf:
        if len(clause) == 1:
            unit = clause[0]
            rest, units = propUnits([[n for n in c if n != -unit] for c in cnf if unit not in c])
            return rest, units + [unit]
    return cnf, []


def dp(cnf):
    rest, units = propUnits(cnf)
    if rest == []:
        return [units]
    if [] in rest:
        return []
    guess = rest[0][0]
    return [more + units for more in dp([[-guess]] + rest) + dp([[guess]] + rest)]


def allSat(f):
    rows = []
    for found in dp(flatten(toCNF(f))):
        pairs = [[(name, n > 0) for n in (i, -i) if -n not in found] for name, i in idMap(f)]
        rows.extend(product(*pairs))
    return rows
