"""Slips of a line or two, made in solutions written as a first-year student would write them.

The rule for `Look:` was tuned on them. Which hints are true of a slip is model-labelled. Those of the five
slips in `_TRUE_TOO` were judged only after they had been seen.
"""

from typing import NamedTuple

SAT = """
from formula import And, Not, Or, Var, distribute

def lookUp(key, pairs):
    for first, second in pairs:
        if first == key:
            return second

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
    seen = []
    collect(f, seen)
    return sorted(seen)

def idMap(f):
    result = []
    number = 1
    for name in vars(f):
        result.append((name, number))
        number += 1
    return result

def toNNF(f):
    if isinstance(f, Var):
        return f
    if isinstance(f, And):
        return And(toNNF(f.left), toNNF(f.right))
    if isinstance(f, Or):
        return Or(toNNF(f.left), toNNF(f.right))
    inner = f.arg
    if isinstance(inner, Not):
        return toNNF(inner.arg)
    if isinstance(inner, And):
        return Or(toNNF(Not(inner.left)), toNNF(Not(inner.right)))
    if isinstance(inner, Or):
        return And(toNNF(Not(inner.left)), toNNF(Not(inner.right)))
    return Not(inner)

def convert(g):
    if isinstance(g, And):
        return And(convert(g.left), convert(g.right))
    if isinstance(g, Or):
        return distribute(convert(g.left), convert(g.right))
    return g

def toCNF(f):
    return convert(toNNF(f))

def clause_of(f, ids):
    if isinstance(f, Var):
        return [lookUp(f.name, ids)]
    if isinstance(f, Not):
        return [-lookUp(f.arg.name, ids)]
    return clause_of(f.left, ids) + clause_of(f.right, ids)

def clauses_of(f, ids):
    if isinstance(f, And):
        return clauses_of(f.left, ids) + clauses_of(f.right, ids)
    return [clause_of(f, ids)]

def flatten(f):
    return clauses_of(f, idMap(f))

def find_unit(cnf):
    for clause in cnf:
        if len(clause) == 1:
            return clause[0]
    return None

def simplify(cnf, unit):
    result = []
    for clause in cnf:
        if unit in clause:
            continue
        if -unit in clause:
            clause = [x for x in clause if x != -unit]
        result.append(clause)
    return result

def propUnits(cnf):
    units = []
    unit = find_unit(cnf)
    while unit is not None:
        units.append(unit)
        cnf = simplify(cnf, unit)
        unit = find_unit(cnf)
    return cnf, units

def dp(cnf):
    rest, units = propUnits(cnf)
    if rest == []:
        return [units]
    if [] in rest:
        return []
    guess = rest[0][0]
    found = dp(rest + [[guess]])
    found = found + dp(rest + [[-guess]])
    return [units + more for more in found]

def complete(row, free):
    if not free:
        return [sorted(row)]
    low = complete(row + [(free[0], False)], free[1:])
    high = complete(row + [(free[0], True)], free[1:])
    return low + high

def allSat(f):
    names = vars(f)
    rows = []
    for assignment in dp(flatten(toCNF(f))):
        row = []
        for literal in assignment:
            if literal > 0:
                row.append((names[literal - 1], True))
            else:
                row.append((names[-literal - 1], False))
        free = [name for name in names if name not in dict(row)]
        rows.extend(complete(row, free))
    return rows
"""

HORN = """
def isHorn(cnf):
    for clause in cnf:
        positives = set()
        for literal in clause:
            if literal > 0:
                positives.add(literal)
        if len(positives) > 1:
            return False
    return True

def hornSatNaive(cnf):
    if not isHorn(cnf):
        raise ValueError("not Horn")
    true = set()
    changed = True
    while changed:
        changed = False
        for clause in cnf:
            if all(-x in true for x in clause if x < 0):
                heads = [x for x in clause if x > 0]
                if not heads:
                    return None
                if heads[0] not in true:
                    true.add(heads[0])
                    changed = True
    return sorted(true)
"""
SOLUTIONS = {"sat": SAT, "horn": HORN}


class Slip(NamedTuple):
    task: str
    old: str
    new: str
    hints: tuple[str, ...] = ()
    """Words from each hint that would be true of it."""
    exercise: str = "sat"


UNFORESEEN = [
    Slip("lookUp", "if first == key:", "if first is key:"),
    Slip("lookUp", "return second", "return first"),
    Slip("lookUp", "if first == key:", "if str(first) == str(key):"),
    Slip("vars", "collect(f.arg, seen)", "collect(f.arg, [])"),
    Slip("vars", "collect(f.right, seen)", "collect(f.left, seen)  "),
    Slip("vars", "return sorted(seen)", "return seen.sort()"),
    Slip("vars", "seen.append(f.name)", "seen.append(f)"),
    Slip("vars", "return sorted(seen)", "return sorted(seen, key=len)"),
    Slip("idMap", "number += 1", "number = +1"),
    Slip("idMap", "result.append((name, number))", "result.append((number, name))"),
    Slip("toNNF", "return Or(toNNF(f.left), toNNF(f.right))", "return And(toNNF(f.left), toNNF(f.right))"),
    Slip("toNNF", "return toNNF(inner.arg)", "return toNNF(inner)"),
    Slip(
        "toNNF",
        "Or(toNNF(Not(inner.left)), toNNF(Not(inner.right)))",
        "Or(Not(inner.left), Not(inner.right))",
    ),
    Slip(
        "toNNF",
        "And(toNNF(Not(inner.left)), toNNF(Not(inner.right)))",
        "And(toNNF(Not(inner.left)), toNNF(inner.right))",
    ),
    Slip("toNNF", "return Not(inner)", "return inner"),
    Slip("toNNF", "return Not(inner)", "return Not(toNNF(f))"),
    Slip("toNNF", "return Or(toNNF(Not(inner.left))", "return Or(toNNF(Not(f.left))"),
    Slip(
        "toCNF",
        "return distribute(convert(g.left), convert(g.right))",
        "return Or(convert(g.left), convert(g.right))",
    ),
    Slip(
        "toCNF",
        "return And(convert(g.left), convert(g.right))",
        "return distribute(convert(g.left), convert(g.right))",
    ),
    Slip(
        "toCNF",
        "distribute(convert(g.left), convert(g.right))",
        "distribute(convert(g.left), g.right)",
        ("have not been converted",),
    ),
    Slip("toCNF", "return convert(toNNF(f))", "return toNNF(convert(f))", ("not put into NNF first",)),
    Slip("flatten", "return [-lookUp(f.arg.name, ids)]", "return [-lookUp(f.name, ids)]"),
    Slip("flatten", "return [-lookUp(f.arg.name, ids)]", "return [~lookUp(f.arg.name, ids)]"),
    Slip(
        "flatten",
        "clause_of(f.left, ids) + clause_of(f.right, ids)",
        "[clause_of(f.left, ids), clause_of(f.right, ids)]",
    ),
    Slip("flatten", "return [clause_of(f, ids)]", "return clause_of(f, ids)"),
    Slip(
        "flatten",
        "clauses_of(f.left, ids) + clauses_of(f.right, ids)",
        "clauses_of(f.left, ids).extend(clauses_of(f.right, ids))",
    ),
    Slip("propUnits", "            continue", "            break"),
    Slip("propUnits", "if x != -unit]", "if x != -abs(unit)]"),
    Slip("propUnits", "if len(clause) == 1:", "if len(clause) <= 1:"),
    Slip("propUnits", "return clause[0]", "return abs(clause[0])"),
    Slip("propUnits", "units.append(unit)", "units = [unit]"),
    Slip("propUnits", "while unit is not None:", "while unit is not None and unit > 0:"),
    Slip("propUnits", "clause = [x for x in clause if x != -unit]", "clause = clause.remove(-unit)"),
    Slip("dp", "return [units]\n", "return units\n"),
    Slip("dp", "if [] in rest:", "if rest == [[]]:"),
    Slip("dp", "return [units + more for more in found]", "return found"),
    Slip("dp", "dp(rest + [[-guess]])", "dp(rest + [[guess]])"),
    Slip("dp", "found = dp(rest + [[guess]])", "found = dp(rest[1:])"),
    Slip("allSat", "names[-literal - 1]", "names[literal - 1]"),
    Slip("allSat", "names[literal - 1], True", "names[literal], True"),
    Slip("allSat", "rows.extend(complete(row, free))", "rows.append(complete(row, free))"),
    Slip("allSat", "(free[0], True)], free[1:])", "(free[0], True)], free[2:])"),
    Slip("allSat", "return low + high", "return low + low"),
    Slip("allSat", "dp(flatten(toCNF(f)))", "dp(flatten(toNNF(f)))"),
    Slip("isHorn", "if len(positives) > 1:", "if len(positives) > 2:", exercise="horn"),
    Slip("isHorn", "positives.add(literal)", "positives = {literal}", exercise="horn"),
    Slip("isHorn", "            return False", "            continue", exercise="horn"),
    Slip("hornSatNaive", "                    return None", "                    return []", exercise="horn"),
    Slip("hornSatNaive", "if all(-x in true", "if all(x in true", exercise="horn"),
    Slip("hornSatNaive", "return sorted(true)", "return sorted(true) or None", exercise="horn"),
]

_TRUE_TOO = {
    "return sorted(seen, key=len)": "not sorted",
    "names[literal - 1]": "negative literal",
    "(free[0], True)], free[2:])": "may leave several free",
    "return []": "no positive literal",
    "return sorted(true) or None": "not the same as None",
}
UNFORESEEN = [
    slip._replace(hints=(_TRUE_TOO[text],)) if (text := slip.new.strip()) in _TRUE_TOO else slip
    for slip in UNFORESEEN
]

# Mistakes that the spec lists. Any two in one task are tried together, unless they change the same text.
KNOWN = [
    Slip("lookUp", "return second", "return first, second", ("whole pair",)),
    Slip("lookUp", "if first == key:", "if key in (first, second):", ("also found where",)),
    Slip("vars", "if f.name not in seen:", "if True:", ("listed twice",)),
    Slip("vars", "return sorted(seen)", "return seen", ("not sorted",)),
    Slip("vars", "return sorted(seen)", "return sorted(seen, key=str.lower)", ("ignores case",)),
    Slip(
        "vars",
        "seen.append(f.name)",
        "seen.extend(c for c in f.name if len(f.name) == 1 or c not in seen)",
        ("taken apart",),
    ),
    Slip("toNNF", "return toNNF(inner.arg)", "return inner.arg", ("double negation",)),
    Slip(
        "toNNF",
        "    inner = f.arg\n",
        "    inner = f.arg\n    if isinstance(inner, And | Or):\n"
        "        return type(inner)(toNNF(Not(inner.left)), toNNF(Not(inner.right)))\n",
        ("change places",),
    ),
    Slip(
        "toNNF",
        "    if isinstance(f, Var):\n        return f\n",
        "    if not isinstance(f, Not):\n        return f\n",
        ("left as they are",),
    ),
    Slip(
        "toCNF",
        "distribute(convert(g.left), convert(g.right))",
        "distribute(g.left, g.right)",
        ("have not been converted", "outermost"),
    ),
    Slip("toCNF", "And(convert(g.left), convert(g.right))", "g", ("does not go on", "outermost")),
    Slip("toCNF", "convert(toNNF(f))", "convert(f)", ("not put into NNF",)),
    Slip(
        "toCNF",
        "def toCNF(f):\n",
        "def toCNF(f):\n    if isinstance(f, Var):\n        return None\n",
        ("just a variable",),
    ),
    Slip(
        "flatten",
        "return clauses_of(f.left, ids) +",
        "return [clause_of(f.left, ids)] +",
        ("nest to the right",),
    ),
    Slip("flatten", "return [clause_of(f, ids)]", "return [clause_of(f, idMap(f))]", ("numbered afresh",)),
    Slip("flatten", "[-lookUp(f.arg.name, ids)]", "[lookUp(f.arg.name, ids)]", ("positive number",)),
    Slip(
        "propUnits",
        "clause = [x for x in clause if x != -unit]",
        "clause = clause[:]; clause.remove(-unit)",
        ("first copy",),
    ),
    Slip("propUnits", "if unit in clause:", "if clause == [unit]:", ("that it satisfies stay",)),
    Slip("propUnits", "result.append(clause)", "result += [clause] if clause else []", ("thrown away",)),
    Slip(
        "propUnits",
        "while unit is not None:",
        "while unit is not None and len(units) < 2:",
        ("fixed number",),
    ),
    Slip("dp", "def dp(cnf):\n", "def dp(cnf):\n    if not cnf:\n        return []\n", ("no clauses",)),
    Slip(
        "dp",
        "    if [] in rest:\n        return []",
        "    if [] in rest:\n        return [units]",
        ("ended in a conflict",),
    ),
    Slip("dp", "found = found + dp(", "found = found or dp(", ("first model",)),
    Slip("allSat", "return [sorted(row)]", "return [row]", ("order of their names",)),
    Slip("allSat", "return low + high", "return low", ("given one value",)),
    Slip("allSat", "rows.extend(complete(row, free))", "rows.extend(complete(row, []))", ("left out",)),
    Slip("allSat", "names[-literal - 1]", "dict(enumerate(names, 1))[literal]", ("negative literal",)),
]
