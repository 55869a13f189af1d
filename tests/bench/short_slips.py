"""Slips in short functions, where any failing case runs only a few lines. They measure `Look:` alone."""

from tests.bench.feedback_trial import Slip

SHORT = """
from itertools import product
from formula import And, Not, Or, Var, distribute

def lookUp(key, pairs):
    if pairs[0][0] == key:
        return pairs[0][1]
    rest = pairs[1:]
    return lookUp(key, rest)

def names(f):
    if type(f) is Var:
        return [f.name]
    if type(f) is Not:
        return names(f.arg)
    return names(f.left) + names(f.right)

def vars(f):
    found = set(names(f))
    return sorted(found)

def idMap(f):
    found = vars(f)
    numbers = range(1, len(found) + 1)
    return list(zip(found, numbers))

def negate(f):
    if isinstance(f, Var):
        return Not(f)
    if isinstance(f, Not):
        return toNNF(f.arg)
    other = Or if isinstance(f, And) else And
    left = negate(f.left)
    right = negate(f.right)
    return other(left, right)

def toNNF(f):
    match f:
        case Var():
            return f
        case Not(inner):
            return negate(inner)
    return type(f)(toNNF(f.left), toNNF(f.right))

def toCNF(f):
    f = toNNF(f)
    if not isinstance(f, (And, Or)):
        return f
    a = toCNF(f.left)
    b = toCNF(f.right)
    if isinstance(f, And):
        return And(a, b)
    return distribute(a, b)

def parts(f, kind):
    if isinstance(f, kind):
        return parts(f.left, kind) + parts(f.right, kind)
    return [f]

def number(f, ids):
    sign = 1
    if isinstance(f, Not):
        sign = -1
        f = f.arg
    return sign * ids[f.name]

def flatten(f):
    ids = dict(idMap(f))
    return [[number(x, ids) for x in parts(c, Or)] for c in parts(f, And)]

def propUnits(cnf):
    ones = [c[0] for c in cnf if len(c) == 1]
    if not ones:
        return cnf, []
    u = ones[0]
    kept = [c for c in cnf if u not in c]
    cut = [[x for x in c if x != -u] for c in kept]
    rest, units = propUnits(cut)
    return rest, [u] + units

def dp(cnf):
    cnf, units = propUnits(cnf)
    if [] in cnf:
        return []
    if len(cnf) == 0:
        return [units]
    x = cnf[0][0]
    yes = dp([[x]] + cnf)
    no = dp([[-x]] + cnf)
    return [units + m for m in yes + no]

def holds(f, row):
    if isinstance(f, Var):
        return row[f.name]
    if isinstance(f, Not):
        return not holds(f.arg, row)
    if isinstance(f, And):
        return holds(f.left, row) and holds(f.right, row)
    return holds(f.left, row) or holds(f.right, row)

def allSat(f):
    rows = []
    for values in product([False, True], repeat=len(vars(f))):
        row = list(zip(vars(f), values))
        if holds(f, dict(row)):
            rows.append(row)
    return rows
"""

SLIPS = [
    Slip("lookUp", "pairs[0][0] == key", "pairs[0][1] == key"),
    Slip("lookUp", "return pairs[0][1]", "return pairs[-1][1]"),
    Slip("lookUp", "rest = pairs[1:]", "rest = pairs[2:]"),
    Slip("lookUp", "return lookUp(key, rest)", "lookUp(key, rest)"),
    Slip("vars", "return [f.name]", "return list(f.name)"),
    Slip("vars", "return names(f.arg)", "return []"),
    Slip("vars", "names(f.left) + names(f.right)", "names(f.left) or names(f.right)"),
    Slip("vars", "if type(f) is Not:", "if f is Not:"),
    Slip("vars", "found = set(names(f))", "found = names(f)"),
    Slip("vars", "return sorted(found)", "return sorted(found)[::-1]"),
    Slip("idMap", "range(1, len(found) + 1)", "range(1, len(found))"),
    Slip("idMap", "found = vars(f)", "found = names(f)"),
    Slip("toNNF", "other = Or if isinstance(f, And) else And", "other = type(f)"),
    Slip("toNNF", "return other(left, right)", "return type(f)(left, right)"),
    Slip("toNNF", "Or if isinstance(f, And) else And", "Or if f is And else And"),
    Slip("toNNF", "return toNNF(f.arg)", "return f.arg"),
    Slip("toNNF", "return toNNF(f.arg)", "return negate(f.arg)"),
    Slip("toNNF", "return Not(f)", "return f"),
    Slip("toNNF", "right = negate(f.right)", "right = Not(f.right)"),
    Slip("toNNF", "return negate(inner)", "return Not(toNNF(inner))"),
    Slip("toNNF", "return negate(inner)", "return negate(f)"),
    Slip("toNNF", "return type(f)(toNNF(f.left), toNNF(f.right))", "return f"),
    Slip("toCNF", "f = toNNF(f)", "toNNF(f)"),
    Slip("toCNF", "isinstance(f, (And, Or))", "isinstance(f, Or)"),
    Slip("toCNF", "isinstance(f, (And, Or))", "isinstance(f, And)"),
    Slip("toCNF", "b = toCNF(f.right)", "b = f.right"),
    Slip("toCNF", "a = toCNF(f.left)", "a = toCNF(f.right)"),
    Slip("toCNF", "return And(a, b)", "return Or(a, b)"),
    Slip("toCNF", "return distribute(a, b)", "return Or(a, b)"),
    Slip("flatten", "parts(f.left, kind) + parts", "[f.left] + parts"),
    Slip("flatten", "sign = 1\n", "sign = -1\n"),
    Slip("flatten", "        sign = -1", "        sign -= 1"),
    Slip("flatten", "return sign * ids[f.name]", "return ids[f.name]"),
    Slip("flatten", "ids = dict(idMap(f))", "ids = idMap(f)"),
    Slip("propUnits", "if len(c) == 1]", "if len(c) == 1 and c[0] > 0]"),
    Slip("propUnits", "return cnf, []", "return [], []"),
    Slip("propUnits", "if u not in c]", "if c != [u]]"),
    Slip("propUnits", "if x != -u]", "if x != u]"),
    Slip("propUnits", "return rest, [u] + units", "return rest, units"),
    Slip("dp", "if [] in cnf:", "if cnf == [[]]:"),
    Slip("dp", "        return []\n", "        return [[]]\n"),
    Slip("dp", "return [units]", "return [[]]"),
    Slip("dp", "cnf, units = propUnits(cnf)", "cnf, units = propUnits(cnf[1:])"),
    Slip("dp", "no = dp([[-x]] + cnf)", "no = dp([[x]] + cnf)"),
    Slip("dp", "for m in yes + no]", "for m in yes or no]"),
    Slip("allSat", "return not holds(f.arg, row)", "return holds(f.arg, row)"),
    Slip("allSat", "row) or holds", "row) != holds"),
    Slip("allSat", "row) and holds", "row) or holds"),
    Slip("allSat", "rows.append(row)", "rows = [row]"),
    Slip("allSat", "product([False, True],", "product([True],"),
]
