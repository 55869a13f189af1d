"""A model-written solution of sat, in a beginner's style: loops, flags, indexes and isinstance chains."""

from formula import And, Not, Or, Var, distribute


def lookUp(key, pairs):
    for i in range(len(pairs)):
        if pairs[i][0] == key:
            return pairs[i][1]
    return None


def collect(f, found):
    if isinstance(f, Var):
        if f.name not in found:
            found.append(f.name)
    elif isinstance(f, Not):
        collect(f.arg, found)
    else:
        collect(f.left, found)
        collect(f.right, found)


def vars(f):
    names = []
    collect(f, names)
    names.sort()
    return names


def idMap(f):
    table = []
    number = 1
    for name in vars(f):
        table.append((name, number))
        number += 1
    return table


def toNNF(f):
    if isinstance(f, Var):
        return f
    elif isinstance(f, And):
        return And(toNNF(f.left), toNNF(f.right))
    elif isinstance(f, Or):
        return Or(toNNF(f.left), toNNF(f.right))
    inner = f.arg
    if isinstance(inner, Not):
        return toNNF(inner.arg)
    elif isinstance(inner, And):
        return Or(toNNF(Not(inner.left)), toNNF(Not(inner.right)))
    elif isinstance(inner, Or):
        return And(toNNF(Not(inner.left)), toNNF(Not(inner.right)))
    else:
        return f


def toCNF(f):
    f = toNNF(f)
    if isinstance(f, And):
        return And(toCNF(f.left), toCNF(f.right))
    if isinstance(f, Or):
        left = toCNF(f.left)
        right = toCNF(f.right)
        return distribute(left, right)
    return f


def getLiterals(f, ids):
    if isinstance(f, Var):
        return [lookUp(f.name, ids)]
    if isinstance(f, Not):
        return [-lookUp(f.arg.name, ids)]
    return getLiterals(f.left, ids) + getLiterals(f.right, ids)


def flatten(f):
    ids = idMap(f)
    clauses = []
    todo = [f]
    while len(todo) > 0:
        part = todo.pop()
        if isinstance(part, And):
            todo.append(part.right)
            todo.append(part.left)
        else:
            clauses.append(getLiterals(part, ids))
    return clauses


def simplify(cnf, unit):
    newCnf = []
    for clause in cnf:
        if unit in clause:
            continue
        newClause = []
        for lit in clause:
            if lit != -unit:
                newClause.append(lit)
        newCnf.append(newClause)
    return newCnf


def propUnits(cnf):
    units = []
    changed = True
    while changed:
        changed = False
        for clause in cnf:
            if len(clause) == 1:
                unit = clause[0]
                units.append(unit)
                cnf = simplify(cnf, unit)
                changed = True
                break
    return cnf, units


def dp(cnf):
    rest, units = propUnits(cnf)
    if len(rest) == 0:
        return [units]
    if [] in rest:
        return []
    guess = rest[0][0]
    answers = []
    for answer in dp(rest + [[guess]]):
        answers.append(units + answer)
    for answer in dp(rest + [[-guess]]):
        answers.append(units + answer)
    return answers


def allSat(f):
    ids = idMap(f)
    models = []
    for answer in dp(flatten(toCNF(f))):
        rows = [[]]
        for name, number in ids:
            longer = []
            for row in rows:
                if -number not in answer:
                    longer.append(row + [(name, True)])
                if number not in answer:
                    longer.append(row + [(name, False)])
            rows = longer
        models.extend(rows)
    return models
