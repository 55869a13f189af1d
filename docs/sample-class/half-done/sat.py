"""A sample submission: a few tasks tried, with a beginner's slips."""

from formula import Not, Var


def lookUp(key, pairs):
    for first, second in pairs:
        if first == key:
            print(second)


def vars(f):
    match f:
        case Var(name):
            return [name]
        case Not(g):
            return vars(g)
    return sorted(vars(f.left) + vars(f.right))


def idMap(f):
    return list(zip(vars(f), range(1, 1000), strict=False))


def toNNF(f):
    raise NotImplementedError


def propUnits(cnf):
    units = []
    while any(len(clause) == 1 for clause in cnf):
        unit = min(cnf, key=lambda clause: len(clause) != 1)[0]
        units.append(unit)
        cnf = [clause for clause in cnf if unit not in clause]
        for clause in cnf:
            if -unit in clause:
                clause.remove(-unit)
    return cnf, units
