"""A model-written solution of sat, in a terse style: comprehensions, recursion and early returns."""

from formula import And, Not, Or, Var, distribute


def lookUp(key, pairs):
    matches = [v for k, v in pairs if k == key]
    return matches[0]


def children(f):
    if type(f) is Var:
        return []
    return [f.arg] if type(f) is Not else [f.left, f.right]


def leaves(f):
    if type(f) is Var:
        return [f.name]
    return [name for child in children(f) for name in leaves(child)]


def vars(f):
    names = leaves(f)
    unique = [name for i, name in enumerate(names) if name not in names[:i]]
    return sorted(unique)


def idMap(f):
    names = vars(f)
    return [(name, 1 + len([other for other in names if other < name])) for name in names]


def opposite(g):
    """The negation of g, where both are in NNF."""
    if type(g) is Var:
        return Not(g)
    if type(g) is Not:
        return g.arg
    a, b = [opposite(child) for child in children(g)]
    return Or(a, b) if type(g) is And else And(a, b)


def toNNF(f):
    if type(f) is Var:
        return f
    parts = [toNNF(child) for child in children(f)]
    if type(f) is Not:
        return opposite(parts[0])
    return type(f)(parts[0], parts[1])


def toCNF(f):
    nnf = toNNF(f)
    if type(nnf) in (Var, Not):
        return nnf
    first, second = [toCNF(side) for side in children(nnf)]
    if type(nnf) is Or:
        return distribute(first, second)
    return And(first, second)


def operands(f, op):
    if type(f) is not op:
        return [f]
    return [x for child in children(f) for x in operands(child, op)]


def encode(lit, table):
    number = lookUp(leaves(lit)[0], table)
    return -number if type(lit) is Not else number


def flatten(f):
    table = idMap(f)
    return [[encode(lit, table) for lit in operands(c, Or)] for c in operands(f, And)]


def propUnits(cnf):
    singles = [c[0] for c in cnf if len(c) == 1]
    if len(singles) == 0:
        return cnf, []
    u = singles[0]
    alive = [c for c in cnf if u not in c]
    shorter = [[x for x in c if x != -u] for c in alive]
    rest, later = propUnits(shorter)
    return rest, [u] + later


def dp(cnf):
    rest, units = propUnits(cnf)
    if rest == []:
        return [units]
    sizes = [len(c) for c in rest]
    if 0 in sizes:
        return []
    x = rest[sizes.index(min(sizes))][0]
    found = []
    for choice in [x, -x]:
        branch = rest + [[choice]]
        found += [units + tail for tail in dp(branch)]
    return found


def expand(partial, table):
    if not table:
        return [[]]
    name, number = table[0]
    values = [b for b, lit in [(False, -number), (True, number)] if -lit not in partial]
    tails = expand(partial, table[1:])
    return [[(name, b)] + tail for b in values for tail in tails]


def allSat(f):
    ids = idMap(f)
    partials = dp(flatten(toCNF(f)))
    return [model for partial in partials for model in expand(partial, ids)]
