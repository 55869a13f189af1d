from formula import And, Not, Or, Var


def lookUp(key, pairs):
    return dict(pairs)[key]


def vars(f):
    if isinstance(f, Var):
        return [f.name]
    if isinstance(f, Not):
        return vars(f.arg)
    return sorted(set(vars(f.left) + vars(f.right)))


def idMap(f):
    names = vars(f)
    return list(zip(names, range(1, len(names) + 1), strict=True))


def toNNF(f, negated=False):
    if isinstance(f, Var):
        return Not(f) if negated else f
    if isinstance(f, Not):
        return toNNF(f.arg, not negated)
    join = And if isinstance(f, And) != negated else Or
    return join(toNNF(f.left, negated), toNNF(f.right, negated))
