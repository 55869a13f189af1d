"""A model-written solution in a student's style: explicit stacks, a polarity flag and accumulators."""

from formula import And, Not, Or, Var, distribute


def lookUp(key, pairs):
    i = 0
    while pairs[i][0] != key:
        i += 1
    return pairs[i][1]


def vars(f):
    found = []
    stack = [f]
    while len(stack) > 0:
        node = stack.pop()
        if isinstance(node, Var):
            if node.name not in found:
                found.append(node.name)
        elif isinstance(node, Not):
            stack.append(node.arg)
        else:
            stack.append(node.left)
            stack.append(node.right)
    found.sort()
    return found


def idMap(f):
    names = vars(f)
    ids = range(1, len(names) + 1)
    return list(zip(names, ids, strict=False))


def push(f, negated):
    # negated says whether there is an odd number of Nots above f
    if isinstance(f, Var):
        return Not(f) if negated else f
    if isinstance(f, Not):
        return push(f.arg, not negated)
    lhs = push(f.left, negated)
    rhs = push(f.right, negated)
    if isinstance(f, And):
        if negated:
            return Or(lhs, rhs)
        return And(lhs, rhs)
    if negated:
        return And(lhs, rhs)
    return Or(lhs, rhs)


def toNNF(f):
    return push(f, False)


def toCNF(f):
    g = toNNF(f)
    if isinstance(g, Var | Not):
        return g
    first = toCNF(g.left)
    second = toCNF(g.right)
    if isinstance(g, Or):
        return distribute(first, second)
    return And(first, second)


def split(f, kind, out):
    if isinstance(f, kind):
        split(f.left, kind, out)
        split(f.right, kind, out)
    else:
        out.append(f)
    return out


def flatten(f):
    table = idMap(f)
    result = []
    for part in split(f, And, []):
        row = []
        for leaf in split(part, Or, []):
            sign = 1
            if isinstance(leaf, Not):
                sign = -1
                leaf = leaf.arg
            row.append(sign * lookUp(leaf.name, table))
        result.append(row)
    return result


def findUnit(clauses):
    for c in clauses:
        if len(c) == 1:
            return c[0]
    return 0


def simplify(clauses, lit):
    smaller = []
    for c in clauses:
        if lit in c:
            continue
        c = c[:]
        while -lit in c:
            c.remove(-lit)
        smaller.append(c)
    return smaller


def propUnits(cnf):
    done = []
    unit = findUnit(cnf)
    while unit != 0:
        cnf = simplify(cnf, unit)
        done.append(unit)
        unit = findUnit(cnf)
    return cnf, done


def dp(cnf):
    answers = []
    todo = [(cnf, [])]
    while todo:
        current, chosen = todo.pop()
        rest, units = propUnits(current)
        chosen = chosen + units
        if [] in rest:
            continue
        if rest == []:
            answers.append(chosen)
        else:
            guess = rest[0][0]
            todo.append((rest + [[-guess]], chosen))
            todo.append((rest + [[guess]], chosen))
    return answers


def expand(partial, table):
    rows = [[]]
    for name, number in table:
        longer = []
        for row in rows:
            if number not in partial:
                longer.append(row + [(name, False)])
            if -number not in partial:
                longer.append(row + [(name, True)])
        rows = longer
    return rows


def allSat(f):
    clauses = flatten(toCNF(f))
    models = []
    for partial in dp(clauses):
        models.extend(expand(partial, idMap(f)))
    return models
